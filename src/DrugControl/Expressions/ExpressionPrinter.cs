using System.Globalization;

namespace DrugControl.Expressions;

/// <summary>Writes expressions out, with only the brackets that they need.</summary>
internal class ExpressionPrinter
{
    private static readonly ExpressionPrinter Plain = new();

    /// <summary>How tightly a piece of text holds together, loosest first.</summary>
    protected enum Binding
    {
        Sum,

        /// <summary>A slash among factors that are set side by side, which would misread if more followed.</summary>
        Quotient,
        Product,
        Power,
        Atom,
    }

    /// <summary>In the syntax of model files. Parsing it gives the same value, to the last bit.</summary>
    public static string Text(Expr expression) => Plain.Print(expression);

    /// <summary>
    /// For maths mode, needing no package. To print several formulas with one set of symbols, use a <see cref="LatexPrinter"/>.
    /// </summary>
    public static string Latex(Expr expression) => new LatexPrinter(new LatexNames(expression.Symbols())).Print(expression);

    public string Print(Expr expression)
    {
        var pieces = new Dictionary<Expr, Piece>();
        foreach (Expr node in ExprGraph.InOrder([expression]))
        {
            Piece? a = node.Left is null ? null : pieces[node.Left], b = node.Right is null ? null : pieces[node.Right];
            pieces[node] = node.Op switch
            {
                Op.Constant => Number(node.Value),
                Op.Symbol or Op.Lookup => Name(node.Name),
                Op.Add => new($"{a!.Text} + {Following(b!, Binding.Quotient)}", Binding.Sum),
                Op.Subtract => new($"{a!.Text} - {Following(b!, Binding.Quotient)}", Binding.Sum),
                Op.Negate => new("-" + Following(a!, Binding.Product), Binding.Product),
                Op.Multiply => Product(a!, b!),
                Op.Divide => Quotient(a!, b!),
                Op.Power => Power(a!, b!),
                Op.When => If(a!, b!, Number(0)),
                Op.Unless => If(a!, Number(0), b!),
                Op.Either => If(pieces[node.Left!.Left!], pieces[node.Left.Right!], pieces[node.Right!.Right!]),
                _ when node.Op.IsComparison() => new($"{a!.Text} {Sign(node.Op)} {b!.Text}", Binding.Sum),
                _ => Function(node.Op, a!, b),
            };
        }

        return pieces[expression].Text;
    }

    protected virtual string Bracket(string text) => $"({text})";

    protected virtual Piece Name(string name) => new(name, Binding.Atom);

    protected virtual Piece Number(double value) => double.IsFinite(value)
        ? new(value.ToString("R", CultureInfo.InvariantCulture).Replace("E+", "e").Replace("E-0", "e-").Replace('E', 'e'),
            value < 0 ? Binding.Product : Binding.Atom)
        : new(value > 0 ? "1 / 0" : value < 0 ? "-1 / 0" : "log(-1)", Binding.Product);

    protected virtual Piece Product(Piece a, Piece b) =>
        new($"{Leading(a, Binding.Product)} * {Following(b, Binding.Power)}", Binding.Product);

    protected virtual Piece Quotient(Piece a, Piece b) =>
        new($"{Leading(a, Binding.Product)} / {Following(b, Binding.Power)}", Binding.Product);

    protected virtual Piece Power(Piece a, Piece b) => new($"{Leading(a, Binding.Atom)}^{Following(b, Binding.Power)}", Binding.Power);

    protected virtual string Sign(Op comparison) =>
        comparison switch { Op.Less => "<", Op.LessOrEqual => "<=", Op.Greater => ">", _ => ">=" };

    protected virtual Piece If(Piece comparison, Piece then, Piece otherwise) =>
        new($"if({comparison.Text}, {then.Text}, {otherwise.Text})", Binding.Atom);

    // Model files have no step function, so it is spelt with the functions that they have.
    protected virtual Piece Function(Op op, Piece a, Piece? b) => op == Op.Step
        ? new($"(1 + {Following(a, Binding.Product)} / max(abs({a.Text}), 5e-324)) / 2", Binding.Product)
        : new($"{op.ToString().ToLowerInvariant()}({a.Text}{(b is null ? "" : ", " + b.Text)})", Binding.Atom);

    protected string Leading(Piece piece, Binding needed) => piece.Binding < needed ? Bracket(piece.Text) : piece.Text;

    /// <summary>An operand after an operator, where a minus sign needs brackets too.</summary>
    protected string Following(Piece piece, Binding needed) => piece.Text[0] == '-' ? Bracket(piece.Text) : Leading(piece, needed);

    protected sealed record Piece(string Text, Binding Binding);
}
