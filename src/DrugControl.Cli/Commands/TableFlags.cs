using System.CommandLine;
using DrugControl.Input;
using DrugControl.Input.Tables;

namespace DrugControl.Cli.Commands;

/// <summary>The options that settle how a table named on the command line is read.</summary>
internal sealed class TableFlags
{
    private readonly Option<string[]> where =
        new("--where") { Description = "Read only the table's rows with this value; may be repeated", HelpName = "COLUMN=VALUE" };
    private readonly Option<string?> mark =
        new("--decimal") { Description = "The table's decimal mark, where its numbers do not show it", HelpName = "point|comma" };
    private readonly Option<string?> sheet = new("--sheet") { Description = "The sheet of an xlsx table", HelpName = "NAME" };

    public TableFlags(Command command) => command.AddOptions(where, mark, sheet);

    public bool AreGiven(ParseResult parsed) =>
        parsed.GetValue(where)?.Length > 0 || (parsed.GetValue(mark) ?? parsed.GetValue(sheet)) is not null;

    /// <summary>Values given for one column are alternatives; different columns must all match.</summary>
    public TableOptions Read(ParseResult parsed) => new()
    {
        OnCommandLine = true,
        Sheet = parsed.GetValue(sheet),
        Decimal = parsed.GetValue(mark)?.ToLowerInvariant() switch
        {
            null => null,
            "point" => DecimalMark.Point,
            "comma" => DecimalMark.Comma,
            var other =>
                throw new InputException($"--decimal cannot be {Wording.Quote(other)}.", "Write --decimal point or --decimal comma."),
        },
        Where = [.. (parsed.GetValue(where) ?? []).Select(Split).GroupBy(
            pair => pair[0], (column, pairs) => new RowFilter(column, [.. pairs.Select(p => p[1])]))],
    };

    private static string[] Split(string filter) => filter.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 }, _] pair
        ? pair
        : throw new InputException(
            $"--where needs a column and a value, not {Wording.Quote(filter)}.", "Write, for example, --where \"State=New York\".");
}
