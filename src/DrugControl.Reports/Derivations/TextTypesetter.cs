using System.Text;
using DrugControl.Expressions;

namespace DrugControl.Reports.Derivations;

/// <summary>Plain text, with formulas in the syntax of model files.</summary>
internal sealed class TextTypesetter(string hamiltonian) : Typesetter
{
    private const int Columns = 100;

    private readonly StringBuilder page = new();
    private readonly Printer printer = new();

    public override void Title(string text) => page.Append(text).Append('\n');

    public override void Heading(string text) => page.Append('\n').Append(text).Append('\n').Append('-', text.Length).Append('\n');

    public override void Paragraph(params IEnumerable<object> parts) =>
        page.Append(Prose.Wrap(string.Concat(parts.Select(part => part is Expr formula ? printer.Print(formula) : part)), Columns));

    public override void Equations(IEnumerable<Equation> equations)
    {
        foreach (Equation equation in equations)
        {
            string left = $"  {Left(equation)} = ", indent = new(' ', Math.Min(left.Length - 1, 20));
            List<string> lines = LineBreaker.Break(printer.Print(equation.Right), Math.Max(50, Columns - left.Length), text => text.Length);
            page.Append(left).AppendJoin("\n" + indent, lines).Append('\n');
        }
    }

    public override string Finish() => page.ToString();

    private string Left(Equation equation) => equation.Subject switch
    {
        Subject.RateOfChange => equation.Name + "'",
        Subject.Hamiltonian => hamiltonian,
        Subject.Slope => $"∂{hamiltonian}/∂{equation.Name}",
        Subject.Optimum => equation.Name + "*",
        Subject.Jump => $"{equation.Name}(before) - {equation.Name}(after)",
        _ => equation.Time is { } time ? $"{equation.Name}({printer.Print(time)})" : equation.Name,
    };

    private sealed class Printer : ExpressionPrinter
    {
        protected override Piece Function(Op op, Piece a, Piece? b) =>
            op == Op.Step ? new($"step({a.Text})", Binding.Atom) : base.Function(op, a, b);
    }
}
