using System.Text;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Input;
using DrugControl.Modeling;

namespace DrugControl.Cli.Summaries;

/// <summary>The readable form of a comparison.</summary>
internal static class ComparisonSummary
{
    public static string Of(Comparison comparison)
    {
        ComparedStrategy[] rows = [.. comparison.Strategies.OrderBy(s => s.Status == StrategyStatus.NoAnswer).ThenBy(s => s.Cost)];
        var text = new StringBuilder(TextTable.Of(
            rows,
            row => row.Name,
            ("Spend", row => Number(row.Run?.Spend)),
            ("Cost", row => Number(row.Cost, comparison.Scenario is null ? 7 : 4)),
            ("Effect", row => Number(row.Effect, comparison.Scenario is null ? 7 : 4)),
            ("Net benefit", row => Number(row.NetBenefit)),
            ("ICER", row => Number(row.Icer)),
            ("Status", row => row.Status.Key())));
        text.Append(Key(comparison)).Append('\n');
        if (comparison is { HasOwnReference: true, Reference: { } reference })
            text.Append('\n').Append(Increments([.. rows.Where(row => row != reference && row.Status != StrategyStatus.NoAnswer)], reference));
        if (comparison.Baseline?.Run is { } run && (run.FinalPrevalence ?? run.NewUsers ?? run.Deaths) is not null)
            text.Append('\n').Append(Outcomes([.. rows.Where(row => row.Run is not null)]));
        string[] reasons = [.. rows.Where(row => row.Reason.Length > 0).Select(row => $"{row.Name}: {row.Reason.TrimEnd('.')}.\n")];
        if (reasons.Length > 0)
            text.Append('\n').AppendJoin("", reasons);
        return text.Append('\n').Append(Recommendation(comparison)).Append('\n').ToString();
    }

    private static string Number(double? value, int digits = 4) =>
        value is { } number && !double.IsNaN(number) ? Numbers.Text(number, digits) : "";

    private static string Increments(ComparedStrategy[] rows, ComparedStrategy reference) => $"Against {reference.Name}\n" + TextTable.Of(
        rows,
        row => row.Name,
        ("Extra spend", row => Number(row.Run?.Spend - reference.Run?.Spend)),
        ("Extra cost", row => Number(row.Cost - reference.Cost)),
        ("Extra effect", row => Number(row.Effect - reference.Effect)),
        ("Cost per unit", row => Number(row.CostPerEffectOver(reference))));

    private static string Outcomes(ComparedStrategy[] rows)
    {
        return TextTable.Of(
            rows,
            row => row.Name,
            Column("Final prevalence", run => run.FinalPrevalence),
            Column("Peak prevalence", run => run.PeakPrevalence),
            Column("New users", run => run.NewUsers),
            Column("Deaths", run => run.Deaths));

        static (string, Func<ComparedStrategy, string>) Column(string heading, Func<Run, double?> outcome) =>
            (heading, row => Number(outcome(row.Run!)));
    }

    private static string Key(Comparison comparison)
    {
        var lines = new List<string>();
        if (comparison.Scenario is { } scenario)
        {
            lines.Add($"Effect is the fall in {scenario.Objective.Unit}."
                + (scenario.Currency.Length == 0 ? "" : $" Money is in {scenario.Currency}.")
                + (scenario.Discount == 0 ? "" : $" Cost and effect are discounted at {Numbers.Percent(scenario.Discount, 3)} a year."));
        }

        string origin = comparison.Scenario is null ? "" : ", and counts from no intervention";
        if (comparison.Value is { } value)
            lines.Add($"Net benefit values a unit of effect at {Numbers.Text(value, 6)}{origin}.");
        lines.Add("ICER is the extra cost of each extra unit of effect, against the next less effective strategy on the frontier.");
        return "\n" + string.Join('\n', lines);
    }

    private static string Recommendation(Comparison comparison)
    {
        if (comparison.Recommended is not { } best)
        {
            return comparison.Scenario is null
                ? "For net benefits and a recommendation, add --value with the money that one unit of effect is worth."
                : "No recommendation: none of these strategies keeps all the limits and rules.";
        }

        string merit = comparison.Scenario?.Objective.Minimize switch
        {
            null => "the highest net benefit",
            Goal.Net => "the highest net benefit within the limits",
            Goal.Burden => "the least burden within the limits",
            _ => "the least cost within the limits",
        };
        string ties = comparison.Ties.Count == 0 ? "" : $" It ties with {Wording.List(comparison.Ties.Select(tie => tie.Name))}.";
        return $"Recommended: {best.Name}, which has {merit}.{ties}";
    }
}
