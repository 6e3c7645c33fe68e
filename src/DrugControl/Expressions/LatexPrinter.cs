namespace DrugControl.Expressions;

/// <summary>Writes expressions for LaTeX's maths mode.</summary>
internal sealed class LatexPrinter(LatexNames names) : ExpressionPrinter
{
    private const int WidestFraction = 55;
    private const string Word = @"\mathrm";

    /// <summary>Roughly how many letters wide some of this printer's output is when set.</summary>
    public static double Width(ReadOnlySpan<char> latex)
    {
        double width = 0;
        for (int i = 0; i < latex.Length; i++)
        {
            if (latex[i..].StartsWith(@"\frac"))
            {
                int middle = GroupEnd(latex, i + 5), end = GroupEnd(latex, middle + 1);
                width += 0.5 + Math.Max(Width(latex[(i + 5)..middle]), Width(latex[(middle + 1)..end]));
                i = end;
            }
            else if (latex[i] == '\\')
            {
                int start = ++i;
                while (char.IsAsciiLetter(latex[start]) && i + 1 < latex.Length && char.IsAsciiLetter(latex[i + 1]))
                    i++;
                width += latex[start..(i + 1)] switch
                {
                    "mathrm" => 0,
                    "," or "Bigl" or "Bigr" => 0.35,
                    "min" or "max" or "tanh" => 3.6,
                    _ => 1.2
                };
            }
            else
            {
                width += latex[i] switch { '{' or '}' or '_' or '^' or ' ' => 0, '+' or '-' => 2.4, >= 'A' and <= 'Z' => 1.5, _ => 0.95 };
            }
        }

        return width;
    }

    // Unlike \left and \right, these let a line break between them.
    protected override string Bracket(string text) =>
        text.Contains(@"\frac", StringComparison.Ordinal) ? $@"\Bigl({text}\Bigr)" : $"({text})";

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
        bool areWords = right.StartsWith(Word, StringComparison.Ordinal) && left.EndsWith('}')
            && left.AsSpan(..left.LastIndexOf('{')).EndsWith(Word);
        bool couldMerge = areWords || char.IsAsciiDigit(right[0])
            || (char.IsAsciiDigit(left[^1]) && right.StartsWith(@"\frac", StringComparison.Ordinal));
        return new(left + (couldMerge ? @" \cdot " : @"\,") + right, Binding.Product);
    }

    protected override Piece Quotient(Piece a, Piece b) => Math.Max(Width(a.Text), Width(b.Text)) <= WidestFraction
        ? new($@"\frac{{{a.Text}}}{{{b.Text}}}", Binding.Power)
        : new($@"{Leading(a, Binding.Product)} \big/ {Following(b, Binding.Power)}", Binding.Quotient);

    protected override Piece Power(Piece a, Piece b) =>
        new($"{(a.Text.Contains('^') ? Bracket(a.Text) : Leading(a, Binding.Atom))}^{{{b.Text}}}", Binding.Power);

    protected override string Sign(Op comparison) =>
        comparison switch { Op.LessOrEqual => @"\le", Op.GreaterOrEqual => @"\ge", _ => base.Sign(comparison) };

    // On one line, so that it can be broken and can stand in a sentence.
    protected override Piece If(Piece comparison, Piece then, Piece otherwise) =>
        new(@"\mathrm{if}" + Bracket($@"{comparison.Text},\; {then.Text},\; {otherwise.Text}"), Binding.Power);

    protected override Piece Function(Op op, Piece a, Piece? b) => op switch
    {
        Op.Sqrt => new($@"\sqrt{{{a.Text}}}", Binding.Power),
        Op.Abs => new($@"\mathopen|{a.Text}\mathclose|", Binding.Atom),
        Op.Exp when !names.Uses("e") && !a.Text.Contains(@"\frac", StringComparison.Ordinal) => new($"e^{{{a.Text}}}", Binding.Power),
        Op.Log => new(@"\ln" + Bracket(a.Text), Binding.Power),
        Op.Step => new(@"\mathrm{step}" + Bracket(a.Text), Binding.Power),
        _ => new($@"\{op.ToString().ToLowerInvariant()}{Bracket(b is null ? a.Text : $"{a.Text}, {b.Text}")}", Binding.Power),
    };

    private static int GroupEnd(ReadOnlySpan<char> latex, int opening)
    {
        int at = opening;
        for (int depth = 1; depth > 0;)
            depth += latex[++at] switch { '{' => 1, '}' => -1, _ => 0 };
        return at;
    }
}
