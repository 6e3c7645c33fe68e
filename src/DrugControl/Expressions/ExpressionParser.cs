namespace DrugControl.Expressions;

/// <summary>A name as written in a formula, at an offset into its text.</summary>
internal sealed record NameUse(string Name, int Offset)
{
    /// <summary>Whether the formula can jump as this name's value changes, since an <c>if</c> compares it.</summary>
    public bool IsCompared { get; init; }
}

/// <summary>A formula cannot be read, at an offset into its text.</summary>
internal sealed class FormulaException(int offset, string message, string mend) : Exception(message)
{
    public int Offset => offset;

    public string Mend => mend;
}

/// <summary>Reads a formula by recursive descent. Powers bind tightest, and to the right; then signs, products and sums.</summary>
internal sealed partial class ExpressionParser
{
    /// <summary>The deepest that brackets, signs and powers may nest, which bounds the recursion.</summary>
    public const int MaxNesting = 200;

    private const string FunctionNames = "exp, log, sqrt, sin, cos, tanh, abs, min, max and if";
    private const string IfForm = "Write if(a < b, x, y), which is x where the condition holds and y elsewhere.";

    private readonly List<NameUse> names;
    private int nesting;

    private ExpressionParser(string text, List<NameUse> names) => (this.text, this.names) = (text, names);

    public static Expr Parse(string text) => Parse(text, []);

    /// <summary>Also adds every name to <paramref name="names"/>, even one that folds away, as in <c>0 * x</c>.</summary>
    public static Expr Parse(string text, List<NameUse> names)
    {
        var parser = new ExpressionParser(text, names);
        parser.Advance();
        Expr formula = parser.Sum();
        return parser.token == Token.End ? formula : throw parser.Unexpected();
    }

    private static Op? Function(string name) => name switch
    {
        "exp" => Op.Exp,
        "log" => Op.Log,
        "sqrt" => Op.Sqrt,
        "sin" => Op.Sin,
        "cos" => Op.Cos,
        "tanh" => Op.Tanh,
        "abs" => Op.Abs,
        "min" => Op.Min,
        "max" => Op.Max,
        _ => null,
    };

    private static Expr Build(int offset, Op op, Expr left, Expr? right = null)
    {
        if (op == Op.Divide && right!.IsZero)
            throw new FormulaException(offset, "This divides by zero.", "Correct the divisor.");
        Expr result = Expr.Apply(op, left, right);
        return !result.IsConstant || double.IsFinite(result.Value)
            ? result
            : throw new FormulaException(offset, "This does not give a finite number.", "Correct the numbers that it works on.");
    }

    private Expr Sum()
    {
        Expr sum = Product();
        while (token is Token.Plus or Token.Minus)
        {
            Op op = token == Token.Plus ? Op.Add : Op.Subtract;
            sum = Build(Advance(), op, sum, Product());
        }

        return sum;
    }

    private Expr Product()
    {
        Expr product = Signed();
        while (token is Token.Times or Token.Over)
        {
            Op op = token == Token.Times ? Op.Multiply : Op.Divide;
            product = Build(Advance(), op, product, Signed());
        }

        return product;
    }

    private Expr Signed()
    {
        if (++nesting > MaxNesting)
        {
            throw new FormulaException(
                start, $"The formula is nested more than {MaxNesting} deep, which is the limit.", "Name its parts under 'define'.");
        }

        Expr value;
        if (token is Token.Plus or Token.Minus)
        {
            bool negates = token == Token.Minus;
            Advance();
            value = negates ? -Signed() : Signed();
        }
        else
        {
            value = Operand();
            if (token == Token.Power)
                value = Build(Advance(), Op.Power, value, Signed());
        }

        nesting--;
        return value;
    }

    private Expr Operand()
    {
        switch (token)
        {
            case Token.Number:
                double value = number;
                Advance();
                return value;
            case Token.Name:
                string name = Spelling;
                int offset = Advance();
                if (token == Token.Open)
                    return name == "if" ? If(offset) : Call(name, offset);
                names.Add(new NameUse(name, offset));
                return Expr.Symbol(name);
            case Token.Open:
                int open = Advance();
                Expr inner = Sum();
                Close(open);
                return inner;
            case Token.End:
                throw new FormulaException(start, "The formula ends too soon.", "Add a number or a name here.");
            default:
                throw new FormulaException(start, $"A number or a name should come before '{Spelling}'.", "Add one, or remove this sign.");
        }
    }

    private Expr Call(string name, int offset)
    {
        Op op = Function(name) ?? throw new FormulaException(
            offset,
            $"'{name}' is not a function.",
            name == "ln" ? "Write log(...), which is the natural logarithm."
            : Function(name.ToLowerInvariant()) is not null || name is "IF" or "If" ? $"Did you mean '{name.ToLowerInvariant()}'?"
            : $"To multiply, write {name} * (...). The functions are {FunctionNames}.");
        int open = Advance();
        Expr result = Sum();
        if (op is not (Op.Min or Op.Max))
        {
            if (token == Token.Comma)
                throw new FormulaException(start, $"{name} takes one value.", "Remove the other; write decimals with a point.");
            result = Build(offset, op, result);
        }
        else if (token == Token.Close)
        {
            throw new FormulaException(offset, $"{name} needs at least two values.", $"Write {name}(a, b).");
        }

        while (token == Token.Comma)
            result = Build(Advance(), op, result, Sum());
        Close(open);
        return result;
    }

    private Expr If(int offset)
    {
        int open = Advance(), firstName = names.Count;
        Expr left = Sum();
        if (token != Token.Comparison)
            throw new FormulaException(start, "An 'if' starts with a condition, which compares two values.", IfForm);
        Op op = comparison;
        Advance();
        Expr right = Sum();
        if (token == Token.Comparison)
        {
            throw new FormulaException(
                start, "A condition makes one comparison, and this is a second.", "For a window, write if(t >= 2, if(t < 3, x, y), y).");
        }

        int endOfNames = names.Count;
        (Expr then, Expr otherwise) = (Branch(), Branch());
        if (token == Token.Comma)
            throw new FormulaException(start, "An 'if' takes a condition and two values, and this is a third.", IfForm);
        Close(open);

        // Choosing between the two sides themselves is a corner and not a jump, so it is sound whatever they depend on.
        bool choosesLeft = AreSame(then, left) && AreSame(otherwise, right);
        if (choosesLeft || (AreSame(then, right) && AreSame(otherwise, left)))
            return Expr.Apply(choosesLeft == (op is Op.Less or Op.LessOrEqual) ? Op.Min : Op.Max, left, right);
        for (int i = firstName; i < endOfNames; i++)
            names[i] = names[i] with { IsCompared = true };
        return Expr.If(Expr.Apply(op, left, right), then, otherwise);

        static bool AreSame(Expr a, Expr b) =>
            a.Op == b.Op && new Tape([a, b], [.. a.Symbols(), .. b.Symbols()], []).Outputs.Distinct().Count() == 1;

        Expr Branch()
        {
            if (token != Token.Comma)
                throw token is Token.Close or Token.End ? new FormulaException(offset, "This 'if' lacks a value.", IfForm) : Unexpected();
            Advance();
            return Sum();
        }
    }

    private void Close(int open)
    {
        if (token == Token.End)
            throw new FormulaException(open, "This bracket is never closed.", "Add ')'.");
        if (token != Token.Close)
            throw Unexpected();
        Advance();
    }

    private FormulaException Unexpected() => token switch
    {
        Token.Close => new(start, "This bracket closes nothing.", "Remove it, or add the '(' that it belongs to."),
        Token.Comma => new(start, "A comma cannot stand here.", "Write decimals with a point, and thousands as 1500000 or 1_500_000."),
        Token.Comparison => new(
            start,
            $"'{Spelling}' cannot be used here.",
            "A comparison belongs under 'constraints', or first in if(t < 3, x, y). To cap a value, use min(a, b)."),
        Token.Name when Spelling.ToLowerInvariant() is "and" or "or" => new(start, $"'{Spelling}' cannot join conditions.", MendFor('&')),
        Token.Number when previous == Token.Number =>
            new(start, "Two numbers stand side by side.", "Write thousands as 1500000 or 1_500_000; to multiply, write *."),
        _ => new(
            start, $"An operator is missing before '{Spelling}'.", $"To multiply, write {text[previousStart..start].Trim()} * {Spelling}."),
    };
}
