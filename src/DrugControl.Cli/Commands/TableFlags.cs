using System.CommandLine;
using DrugControl.Economics;
using DrugControl.Input;
using DrugControl.Input.Tables;

namespace DrugControl.Cli.Commands;

/// <summary>The options that settle how a table of strategies or samples is read.</summary>
internal sealed class TableFlags
{
    private readonly RowFlags rows = new();

    private readonly Option<string[]> columns =
        new("--column") { Description = "The heading of the strategy, cost, effect or draw; may be repeated", HelpName = "NAME=HEADING" };
    private readonly Option<string?> better =
        new("--better") { Description = "Whether more of the table's effect is better, or less", HelpName = "more|less" };
    private readonly Option<string?> effects =
        new("--effects") { Description = "The samples of effects, where --table has those of costs", HelpName = "FILE" };
    private readonly Option<string?> effectsSheet =
        new("--effects-sheet") { Description = "The sheet with the samples of effects", HelpName = "NAME" };

    public TableFlags(Command command) => command.AddOptions(All);

    private Option[] All => [.. rows.All, columns, better, effects, effectsSheet];

    public Option? FirstGiven(ParseResult parsed) => parsed.FirstGiven(All);

    public TableOptions Read(ParseResult parsed) => rows.Read(parsed);

    public StrategyHeadings Headings(ParseResult parsed)
    {
        var given = new Dictionary<string, string>();
        foreach (string[] pair in parsed.Pairs(columns, "a name and a heading", "effect=QALYs"))
        {
            string role = pair[0].ToLowerInvariant();
            if (!StrategyHeadings.Roles.Contains(role) || pair[1].Length == 0 || !given.TryAdd(role, pair[1]))
            {
                throw new InputException(
                    $"--column cannot be {Wording.Quote(string.Join('=', pair))}.",
                    $"Give {Wording.List(StrategyHeadings.Roles, "or")}, each once, and then its heading: --column effect=QALYs.");
            }
        }

        return new StrategyHeadings { Given = given, IsLessBetter = parsed.Choice(better, "more", "less") is { } choice ? choice == 1 : null };
    }

    /// <summary>The file and the sheet of the effects, if they are apart from the costs.</summary>
    public (string Path, string? Sheet)? Effects(ParseResult parsed, string costs) =>
        (parsed.GetValue(effects) ?? parsed.GetValue(effectsSheet)) is null
            ? null
            : (parsed.GetValue(effects) ?? costs, parsed.GetValue(effectsSheet));
}
