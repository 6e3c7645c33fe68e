using System.Text.RegularExpressions;
using DrugControl.Input;
using DrugControl.Input.Tables;

namespace DrugControl.Economics;

/// <summary>Which columns of a user's table hold its strategies, costs, effects and draws, and whether more effect is better.</summary>
internal sealed partial record StrategyHeadings
{
    public const string Strategy = "strategy", Cost = "cost", Effect = "effect", Draw = "draw";

    public const string Hint = "To say which column is which, add --column NAME=HEADING, as in --column effect=QALYs. "
        + "For costs and effects in two files with a column for each strategy, add --effects FILE.";

    public static readonly string[] Roles = [Strategy, Cost, Effect, Draw];

    private static readonly Dictionary<string, string[]> Usual = new()
    {
        [Strategy] =
        [
            "strategies", "strategy name", "strategy id", ".strategy_names", "intervention", "interventions", "option", "alternative",
            "comparator", "treatment", "arm", "programme", "program", "scenario", "name",
        ],
        [Cost] = ["costs", "total cost", "total costs", "mean cost", "mean costs", ".cost"],
        [Effect] =
        [
            "effects", "effectiveness", "eff", "total effect", "mean effect", ".effect", "QALY", "QALYs", "total QALYs", "mean QALYs",
            "QALYs gained", "life years", "life years gained", "LY", "LYs", "LYG", "DALYs averted", "deaths averted", "DALY", "DALYs",
        ],
        [Draw] = ["draws", "sample", "sim", "simulation", "iteration", "iter", "run", "replicate", "replication", "trial", "psa", ".index"],
    };

    /// <summary>The headings that the user gives, by role.</summary>
    public IReadOnlyDictionary<string, string> Given { get; init; } = new Dictionary<string, string>();

    /// <summary>Null to go by the heading.</summary>
    public bool? IsLessBetter { get; init; }

    /// <summary>The heading that is looked for first.</summary>
    public string Of(string role) => Given.GetValueOrDefault(role, role);

    /// <summary>All that may head a role's column, the likeliest first.</summary>
    public IEnumerable<string> Spellings(string role) => Given.ContainsKey(role) ? [Of(role)] : Usual[role].Prepend(role);

    public bool IsIn(Header header, string role) => Spellings(role).Any(name => header.Positions(name).Count == 1);

    /// <summary>Null if the table has none. Two measures of cost or effect are for the user to choose between.</summary>
    public TableColumn? Find(InputTable table, string role)
    {
        if (Given.ContainsKey(role) || table.Find(role) is not null)
            return table.Column(Of(role));
        TableColumn[] found = [.. Usual[role].Select(table.Find).OfType<TableColumn>().Distinct()];
        return found.Length > 1 && role is Cost or Effect ? throw Choice(table, role, found.Select(c => c.Heading)) : found.FirstOrDefault();
    }

    public static InputException Choice(InputTable table, string role, IEnumerable<string> headings) => new([table.HeaderFault(
        $"The {role} could be {Wording.List(headings.Select(Wording.Quote), "or")}.",
        $"Choose one, as in {table.Options.Spell("column", $"{role}={headings.First()}")}")]);

    /// <summary>1 if more of the effect with this heading is better, and -1 if less is. Throws where it sounds like a harm.</summary>
    public double Sign(InputTable table, string heading)
    {
        if (IsLessBetter is null && Harm().IsMatch(heading) && !Prevented().IsMatch(heading))
        {
            throw new InputException([table.HeaderFault(
                $"{Wording.Quote(heading)} sounds like a harm, of which less is better, but it could also be the harm averted.",
                "Add --better less if it is the harm that is left, or --better more if it is the harm averted.")]);
        }

        if (IsLessBetter == true)
            table.NoteAt(table.Header.Row, "Since less is better, the effects are shown with their signs turned.");
        return IsLessBetter == true ? -1 : 1;
    }

    [GeneratedRegex(
        "(?<![a-z])(dalys?|ylls?|ylds?|ypll|deaths?|fatalities|mortality|overdoses?|cases|infections|hospitali[sz]ations|admissions|relapses"
        + "|burden|harms?|lost|loss|losses|disability)(?![a-z])",
        RegexOptions.IgnoreCase)]
    private static partial Regex Harm();

    [GeneratedRegex("avert|avoid|prevent|saved|gain|reduc|fewer|free|revers|detected|treated", RegexOptions.IgnoreCase)]
    private static partial Regex Prevented();
}
