using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Appraisal;

/// <summary>
/// One year of a plan of grants as a budget office books it, in cash: the budget that arrives, the grants and set-up costs, what the
/// programmes cannot use of those, the budget left at the year's end, and the fall in other costs. Null where the scenario has no such thing.
/// </summary>
internal sealed record AccountYear(string Name, double? Budget, double Spend, double Unused, double? Left, double? Savings)
{
    public const string FollowUpName = "follow-up";

    // Of money: enough to keep any coin, and to drop what rounding leaves in a difference.
    private const int Decimals = 4;

    /// <summary>
    /// A row for each year or, where periods and years do not fit each other, each period; then one for any savings in the follow-up.
    /// Empty for a plan in levels.
    /// </summary>
    public static IReadOnlyList<AccountYear> Of(Scenario scenario, Run plan, Run? reference, CancellationToken cancellation)
    {
        if (scenario.Grants is null)
            return [];
        (Scenario fine, Run run) = YearlyView.Of(scenario, plan, cancellation, int.MaxValue);
        Run? without = reference is null || scenario.Objective.OtherCost.IsZero
            ? null : YearlyView.Of(scenario, reference, cancellation, int.MaxValue).Run;
        double inYear = 1 / (fine.PeriodStart(1) * scenario.Model.TimeUnit.Years);
        int parts = fine.Periods / scenario.Periods;
        int together = Math.Abs(inYear - Math.Round(inYear)) < Rounding.Slack ? Math.Max(1, (int)Math.Round(inYear)) : 1;
        Budget budget = scenario.Budget;
        List<AccountYear> years = [];
        foreach (int[] periods in Enumerable.Range(0, fine.Periods).Chunk(together))
        {
            (int first, int end) = (periods[0], periods[^1] + 1);
            string name = together > 1 ? Calendar.YearName(fine, years.Count) : Calendar.PeriodName(fine, first);
            double unused = run.UnusedGrants.Values.Sum(row => periods.Sum(k => row[k]));
            years.Add(new(
                name, budget.Available is null ? null : periods.Sum(Arrival), Spent(first, end), unused, Left(end), Saved(first, end)));
        }

        return scenario.FollowUp > 0 && without is not null
            ? [.. years, new(FollowUpName, null, 0, 0, null, Saved(fine.Periods, fine.Periods + 1))] : years;

        double Spent(int first, int end) => run.SpendByPeriod.Take(first..end).Sum();

        double? Saved(int first, int end) => without is null ? null
            : NoiseFloor.Minus(without.OtherCashByPeriod.Take(first..end).Sum(), run.OtherCashByPeriod.Take(first..end).Sum());

        double Arrival(int k) => budget.PerPeriod is { } each ? (k % parts == 0 ? each[k / parts] : 0) : k == 0 ? budget.Total!.Value : 0;

        // Money that does not carry over counts from the start of its own period.
        double? Left(int end)
        {
            int first = budget is { PerPeriod: not null, CarryOver: false }
                ? Math.Min((end - 1) / parts * parts, (end - 1) / together * together) : 0;
            return budget.Available is null ? null : Math.Max(0, Math.Round(Math.Min(
                Enumerable.Range(first, end - first).Sum(Arrival) - Spent(first, end),
                budget.Total - Spent(0, end) ?? double.MaxValue), Decimals));
        }
    }
}
