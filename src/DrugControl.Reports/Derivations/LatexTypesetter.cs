using System.Text;
using DrugControl.Expressions;

namespace DrugControl.Reports.Derivations;

/// <summary>A whole document for pdflatex that needs amsmath alone. It is pure ASCII, so its parts paste into any paper.</summary>
internal sealed class LatexTypesetter(LatexNames names, IReadOnlyList<string> abbreviated) : Typesetter
{
    private const double LineWidth = 82;

    private const string Preamble = """
        \documentclass{article}
        \usepackage{amsmath}
        \setlength{\textwidth}{16cm}\setlength{\oddsidemargin}{0cm}
        \setlength{\textheight}{22cm}\setlength{\topmargin}{-1cm}
        \setlength{\parindent}{0pt}\setlength{\parskip}{4pt}\setlength{\emergencystretch}{4em}
        \allowdisplaybreaks
        \begin{document}

        """;

    private readonly StringBuilder page = new(Preamble.ReplaceLineEndings("\n"));
    private readonly LatexPrinter printer = new(names);

    public override void Title(string text)
    {
        page.Append($@"\section*{{\raggedright {Escape(text)}}}").Append('\n');
        if (abbreviated.Count > 0)
            Paragraph(["For short, ",
                .. abbreviated.SelectMany((name, k) => new object[] { k > 0 ? ", " : "", Expr.Symbol(name), $" is {name}" }), "."]);
    }

    public override void Heading(string text) => page.Append('\n').Append($@"\subsection*{{{Escape(text)}}}");

    public override void Paragraph(params IEnumerable<object> parts)
    {
        string text = string.Concat(parts.Select(part => part is Expr formula ? $"${printer.Print(formula)}$" : Escape((string)part)));
        page.Append('\n').Append(Prose.Wrap(text, 110));
    }

    public override void Equations(IEnumerable<Equation> equations)
    {
        (string Left, string Right)[] sides = [.. equations.Select(equation => (Left(equation), printer.Print(equation.Right)))];
        if (sides.Length == 0)
            return;
        double room = Math.Max(40, LineWidth - 5 - sides.Max(side => LatexPrinter.Width(side.Left)));
        IEnumerable<string> rows = sides.Select(side => $"  {side.Left} &= "
            + string.Join(" \\\\\n    &\\quad {}", LineBreaker.Break(side.Right, room, text => LatexPrinter.Width(text)).Select(WithSign)));
        page.Append("\\begin{align*}\n").AppendJoin(" \\\\\n", rows).Append("\n\\end{align*}\n");
    }

    public override string Finish()
    {
        if (names.Renamed.Count > 0)
            Heading("Names that pdflatex cannot set");
        foreach (string name in names.Renamed)
            Paragraph(Expr.Symbol(name),
                $" stands for the name with the characters {string.Join(' ', name.EnumerateRunes().Select(r => $"U+{r.Value:X4}"))}.");
        return page.Append("\n\\end{document}\n").ToString();
    }

    // A product that is broken needs its sign.
    private static string WithSign(string line) => line.StartsWith(@"\,", StringComparison.Ordinal) ? @" \times " + line[2..] : line;

    private static string Escape(string text) =>
        string.Concat(text.Replace("<=", "≤").Replace(">=", "≥").Replace("==", "=").Select(c => c switch
    {
        '&' or '%' or '#' or '_' => $@"\{c}",
        '{' or '}' or '$' => $@"$\{c}$",
        '<' or '>' or '|' => $"${c}$",
        '\\' => @"\textbackslash{}",
        '^' or '~' => $@"\{c}{{}}",
        '"' or '“' or '”' => "''",
        '‘' or '’' => "'",
        '–' or '—' => "--",
        '≤' => @"$\le$",
        '≥' => @"$\ge$",
        '£' => @"\pounds{}",
        _ when char.IsWhiteSpace(c) || char.IsControl(c) => " ",
        _ when char.IsAscii(c) => c.ToString(),
        _ => LatexNames.Character(c) is { } symbol ? $@"$\mathrm{{{symbol}}}$" : "?",
    }));

    private string Left(Equation equation) => equation.Subject switch
    {
        Subject.RateOfChange => $@"\frac{{\mathrm{{d}}{names[equation.Name]}}}{{\mathrm{{d}}t}}",
        Subject.Hamiltonian => @"\mathcal{H}",
        Subject.Slope => $@"\frac{{\partial \mathcal{{H}}}}{{\partial {names[equation.Name]}}}",
        Subject.Optimum => $"{names[equation.Name]}^{{*}}",
        Subject.Jump => $"{names[equation.Name]}^{{-}} - {names[equation.Name]}^{{+}}",
        _ => equation.Time is { } time ? $"{names[equation.Name]}({printer.Print(time)})" : names[equation.Name],
    };
}
