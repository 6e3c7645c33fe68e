namespace DrugControl.Expressions;

/// <summary>Writes expressions for LaTeX's maths mode.</summary>
internal sealed class LatexPrinter(LatexNames names) : ExpressionPrinter
{
    protected override string Bracket(string text) => text.Contains(@"\frac", StringComparison.Ordinal) ? $@"\left({text}\right)" : $"({text})";

    protected override Piece Name(string name) => new(names[name], Binding.Atom);

    protected override Piece Number(double value)
    {
        if (double.IsInfinity(value))
            return value > 0 ? new(@"\infty", Binding.Atom) : new(@"-\infty", Binding.Product);
        Piece plain = base.Number(value);
        return plain.Text.Split('e') is [string digits, string exponent]
            ? new(digits == "1" ? $"10^{{{exponent}}}" : $@"{digits} \times 10^{{{exponent}}}", Binding.Product)
            : plain;
    }

    protected override Piece Product(Piece a, Piece b)
    {
        string left = Leading(a, Binding.Product), right = Following(b, Binding.Product);
        bool couldMerge = char.IsAsciiDigit(right[0]) || (char.IsAsciiDigit(left[^1]) && right.StartsWith(@"\frac", StringComparison.Ordinal));
        return new(left + (couldMerge ? @" \cdot " : @"\,") + right, Binding.Product);
    }

    protected override Piece Quotient(Piece a, Piece b) => new($@"\frac{{{a.Text}}}{{{b.Text}}}", Binding.Power);

    protected override Piece Power(Piece a, Piece b) =>
        new($"{(a.Text.Contains('^') ? Bracket(a.Text) : Leading(a, Binding.Atom))}^{{{b.Text}}}", Binding.Power);

    protected override Piece Function(Op op, Piece a, Piece? b) => op switch
    {
        Op.Sqrt => new($@"\sqrt{{{a.Text}}}", Binding.Power),
        Op.Abs => new($@"\left|{a.Text}\right|", Binding.Atom),
        Op.Exp when !names.Uses("e") && !a.Text.Contains(@"\frac", StringComparison.Ordinal) => new($"e^{{{a.Text}}}", Binding.Power),
        Op.Log => new(@"\ln" + Bracket(a.Text), Binding.Power),
        Op.Step => new(@"\mathrm{step}" + Bracket(a.Text), Binding.Power),
        _ => new($@"\{op.ToString().ToLowerInvariant()}{Bracket(b is null ? a.Text : $"{a.Text}, {b.Text}")}", Binding.Power),
    };
}
