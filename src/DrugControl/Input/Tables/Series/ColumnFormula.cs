using System.Text.RegularExpressions;
using DrugControl.Expressions;
using DrugControl.Input.Tables.Times;

namespace DrugControl.Input.Tables.Series;

/// <summary>A formula of a table's columns, such as (upper - lower) / 3.92. A heading that is no name goes in quotes.</summary>
internal sealed partial class ColumnFormula
{
    private readonly Expr formula;
    private readonly Dictionary<string, string> quoted;

    private ColumnFormula(string text, Expr formula, Dictionary<string, string> quoted) =>
        (Text, this.formula, this.quoted) = (text, formula, quoted);

    public string Text { get; }

    /// <summary>Whether this can only be the heading of one column.</summary>
    public bool IsHeading => formula.Op == Op.Symbol && HeadingOf(formula.Name) == Text;

    /// <summary>Text that is no formula is taken as a heading.</summary>
    public static ColumnFormula Of(string text)
    {
        var quoted = new Dictionary<string, string>();
        try
        {
            return new ColumnFormula(text, ExpressionParser.Parse(Quotation().Replace(text, match => Stand(match.Value[1..^1]))), quoted);
        }
        catch (FormulaException)
        {
            return new ColumnFormula(text, Expr.Symbol(Stand(text)), quoted);
        }

        string Stand(string heading)
        {
            string name = FormattableString.Invariant($"__heading{quoted.Count}");
            quoted[name] = heading;
            return name;
        }
    }

    /// <summary>A column with the whole text as its heading wins over the formula.</summary>
    public TableColumn[] Columns(TimeTable table) =>
        table.Find(Text) is { } whole ? [whole] : [.. formula.Symbols().Select(name => table.Series(HeadingOf(name)))];

    /// <summary>For each entry; NaN where a column's value is missing.</summary>
    public double[] Values(TimeTable table, int count)
    {
        if (table.Find(Text) is { } whole)
            return whole.Numbers();
        var columns = formula.Symbols().ToDictionary(name => name, name => table.Series(HeadingOf(name)).Numbers());
        return [.. Enumerable.Range(0, count).Select(entry => columns.Values.Any(values => double.IsNaN(values[entry])) ? double.NaN
            : formula.Evaluate(name => columns[name][entry]) is var value && double.IsNaN(value) ? double.NegativeInfinity : value)];
    }

    private string HeadingOf(string name) => quoted.GetValueOrDefault(name, name);

    [GeneratedRegex("\"[^\"]+\"|'[^']+'|`[^`]+`")]
    private static partial Regex Quotation();
}
