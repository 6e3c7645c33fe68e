using System.CommandLine;
using DrugControl.Input.Tables;

namespace DrugControl.Cli.Commands;

/// <summary>The options that settle which rows of any table named on the command line are read, and how its cells are.</summary>
internal sealed class RowFlags
{
    private readonly Option<string[]> where = new("--where")
    {
        Description = "Read only the table's rows with this value or, with !=, without it; may be repeated",
        HelpName = "COLUMN=VALUE",
    };

    private readonly Option<string?> decimalMark =
        new("--decimal") { Description = "The table's decimal mark, where its numbers do not show it", HelpName = "point|comma" };
    private readonly Option<string?> sheet = new("--sheet") { Description = "The sheet of an xlsx table", HelpName = "NAME" };
    private readonly Option<string[]> marks =
        new("--mark") { Description = "A sign for a missing value, or a footnote after a number; may be repeated", HelpName = "TEXT" };
    public Option[] All => [where, decimalMark, sheet, marks];

    /// <summary>Values given for one column are alternatives; different columns must all match.</summary>
    public TableOptions Read(ParseResult parsed) => new()
    {
        OnCommandLine = true,
        Sheet = parsed.GetValue(sheet),
        Decimal = (DecimalMark?)parsed.Choice(decimalMark, "point", "comma"),
        Marks = parsed.GetValue(marks) is [_, ..] given ? given : null,
        Where = [.. parsed.Pairs(where, "a column and a value", "\"State=New York\"").GroupBy(
            pair => pair[0],
            (column, pairs) => new RowFilter(column.TrimEnd('!', ' '), [.. pairs.Select(p => p[1])], Excludes: column.EndsWith('!')))],
    };
}
