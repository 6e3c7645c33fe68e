using System.Globalization;
using System.Text;
using DrugControl.Expressions;

namespace DrugControl.Input.Writing;

/// <summary>Builds YAML a line at a time. Values are YAML already; a null one leaves its key out.</summary>
internal sealed class YamlText
{
    private const int CommentColumn = 36;

    private const int LineWidth = 126;

    private readonly StringBuilder text = new();
    private string indent = "";

    /// <summary>The shortest text that reads back as this number.</summary>
    public static string Number(double value) =>
        double.IsInfinity(value) ? value > 0 ? ".inf" : "-.inf" : ExpressionPrinter.Text(value);

    /// <summary>The same, with a whole number's digits in threes.</summary>
    public static string Grouped(double amount) =>
        double.IsInteger(amount) ? amount.ToString("N0", CultureInfo.InvariantCulture).Replace(',', '_') : Number(amount);

    /// <summary>Null for no value, or the usual one.</summary>
    public static string? Optional(double? value, double? usual = null) => value is null || value == usual ? null : Number(value.Value);

    public static string? Formula(Expr? formula) => formula is null ? null : Scalar(ExpressionPrinter.Text(formula));

    public static string? NonZero(Expr formula) => formula.IsZero ? null : Formula(formula);

    public static string? Optional(string? value, string usual = "") => value is null || value == usual ? null : Scalar(value);

    /// <summary>In quotes unless it is safe without them, even inside brackets.</summary>
    public static string Scalar(string value)
    {
        bool isPlain = value.Length > 0 && value[^1] != ' ' && value != "null"
            && (char.IsLetterOrDigit(value[0]) || value[0] is '(' or '_' || value is ['-', not (' ' or '-'), ..])
            && value.All(c => char.IsLetterOrDigit(c) || " _+-*/^().;<>=%'".Contains(c));
        return isPlain ? value : $"\"{string.Concat(value.Select(Escape))}\"";

        static string Escape(char c) => c switch
        {
            '"' or '\\' => "\\" + c,
            < ' ' or (> '~' and <= '\u00A0') or '\u200B' or '\u2028' or '\u2029' or >= '\uFEFF' =>
                "\\u" + ((int)c).ToString("X4", CultureInfo.InvariantCulture),
            _ => c.ToString(),
        };
    }

    public static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";

    public static string List(IEnumerable<double> items) => List(items.Select(Number));

    public static string Map(params IEnumerable<(string Key, string? Value)> entries) =>
        $"{{{string.Join(", ", entries.Where(entry => entry.Value is not null).Select(entry => $"{Scalar(entry.Key)}: {entry.Value}"))}}}";

    public void Line(string line) => text.Append(line.Length == 0 ? "" : indent).Append(line).Append('\n');

    /// <summary>A line with a comment, lined up with those of its neighbours. The text may itself be commented out.</summary>
    public void Explained(string line, string? comment) => Line($"{line.PadRight(CommentColumn - indent.Length)}  # {comment}");

    public void Add(string key, string? value)
    {
        if (value is not null)
            Line($"{Scalar(key)}: {value}");
    }

    /// <summary>A key with entries indented under it, left out if there are none.</summary>
    public void Section(string key, params IEnumerable<(string Key, string? Value)> entries)
    {
        List<(string Key, string? Value)> given = [.. entries.Where(entry => entry.Value is not null)];
        if (given.Count > 0)
            Indented($"{key}:", () => given.ForEach(entry => Add(entry.Key, entry.Value)));
    }

    /// <summary>A key with one item a line, left out if there are none.</summary>
    public void BlockList(string key, IEnumerable<string> items)
    {
        List<string> lines = [.. items.Select(item => $"- {item}")];
        if (lines.Count > 0)
            Indented($"{Scalar(key)}:", () => lines.ForEach(Line));
    }

    /// <summary>A key with as many items on each line as fit.</summary>
    public void WrappedList(string key, IEnumerable<string> items) => Indented($"{Scalar(key)}: [", () =>
    {
        string line = "";
        foreach (string item in items)
        {
            if (line.Length > 0 && line.Length + item.Length > LineWidth)
            {
                Line(line.TrimEnd());
                line = "";
            }

            line += $"{item}, ";
        }

        Line(line.TrimEnd(',', ' ') + "]");
    });

    public void Indented(string heading, Action write)
    {
        Line(heading);
        indent += "  ";
        write();
        indent = indent[2..];
    }

    public override string ToString() => text.ToString();
}
