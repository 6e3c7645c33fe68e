using System.CommandLine;
using DrugControl.Economics;
using DrugControl.Input;
using DrugControl.Input.Tables;

namespace DrugControl.Cli.Commands;

/// <summary>The options that settle how a table named on the command line is read.</summary>
internal sealed class TableFlags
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
    private readonly Option<string[]> columns =
        new("--column") { Description = "The heading of the strategy, cost, effect or draw; may be repeated", HelpName = "NAME=HEADING" };
    private readonly Option<string?> better =
        new("--better") { Description = "Whether more of the table's effect is better, or less", HelpName = "more|less" };
    private readonly Option<string?> effects =
        new("--effects") { Description = "The samples of effects, where --table has those of costs", HelpName = "FILE" };
    private readonly Option<string?> effectsSheet =
        new("--effects-sheet") { Description = "The sheet with the samples of effects", HelpName = "NAME" };

    public TableFlags(Command command) => command.AddOptions(All);

    private Option[] All => [where, decimalMark, sheet, marks, columns, better, effects, effectsSheet];

    public Option? FirstGiven(ParseResult parsed) => parsed.FirstGiven(All);

    /// <summary>Values given for one column are alternatives; different columns must all match.</summary>
    public TableOptions Read(ParseResult parsed) => new()
    {
        OnCommandLine = true,
        Sheet = parsed.GetValue(sheet),
        Decimal = (DecimalMark?)Choice(parsed, decimalMark, "point", "comma"),
        Marks = parsed.GetValue(marks) is [_, ..] given ? given : null,
        Where = [.. Pairs(parsed, where, "a column and a value", "\"State=New York\"").GroupBy(
            pair => pair[0],
            (column, pairs) => new RowFilter(column.TrimEnd('!', ' '), [.. pairs.Select(p => p[1])], Excludes: column.EndsWith('!')))],
    };

    public StrategyHeadings Headings(ParseResult parsed)
    {
        var given = new Dictionary<string, string>();
        foreach (string[] pair in Pairs(parsed, columns, "a name and a heading", "effect=QALYs"))
        {
            string role = pair[0].ToLowerInvariant();
            if (!StrategyHeadings.Roles.Contains(role) || pair[1].Length == 0 || !given.TryAdd(role, pair[1]))
            {
                throw new InputException(
                    $"--column cannot be {Wording.Quote(string.Join('=', pair))}.",
                    $"Give {Wording.List(StrategyHeadings.Roles, "or")}, each once, and then its heading: --column effect=QALYs.");
            }
        }

        return new StrategyHeadings { Given = given, IsLessBetter = Choice(parsed, better, "more", "less") is { } choice ? choice == 1 : null };
    }

    /// <summary>The file and the sheet of the effects, if they are apart from the costs.</summary>
    public (string Path, string? Sheet)? Effects(ParseResult parsed, string costs) =>
        (parsed.GetValue(effects) ?? parsed.GetValue(effectsSheet)) is null
            ? null
            : (parsed.GetValue(effects) ?? costs, parsed.GetValue(effectsSheet));

    private static int? Choice(ParseResult parsed, Option<string?> option, params string[] words) =>
        parsed.GetValue(option) is not { } word ? null
        : Array.IndexOf(words, word.ToLowerInvariant()) is >= 0 and int index ? index
        : throw new InputException(
            $"{option.Name} cannot be {Wording.Quote(word)}.", $"Write {Wording.List(words.Select(one => $"{option.Name} {one}"), "or")}.");

    private static IEnumerable<string[]> Pairs(ParseResult parsed, Option<string[]> option, string needs, string example) =>
        (parsed.GetValue(option) ?? []).Select(text => text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 }, _] pair
            ? pair
            : throw new InputException(
                $"{option.Name} needs {needs}, not {Wording.Quote(text)}.", $"Write, for example, {option.Name} {example}."));
}
