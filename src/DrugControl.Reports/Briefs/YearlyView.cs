using DrugControl.Dynamics;
using DrugControl.Modeling;

namespace DrugControl.Reports.Briefs;

/// <summary>Runs the same controls with one budget period a year, to show each year's spend where a period is several years long.</summary>
internal static class YearlyView
{
    /// <summary>Returns what it is given, unless periods are whole numbers of years and there are no more than this many years.</summary>
    public static (Scenario Scenario, Run Run) Of(Scenario scenario, Run run, int mostYears)
    {
        double length = scenario.PeriodStart(1) * scenario.Model.TimeUnit.Years, parts = Math.Round(length);
        if (parts < 2 || Math.Abs(length - parts) > 1e-9 || parts * scenario.Periods > mostYears || scenario.StartYear % 1 > 0)
            return (scenario, run);

        Scenario yearly = scenario with { Periods = (int)parts * scenario.Periods, Budget = Budget.None, Constraints = [] };
        Policy Divide(Policy policy) => new(
            [.. policy.Pieces.SelectMany(piece => Split(piece, yearly))],
            [.. policy.Schedule.Select(levels => levels?.SelectMany(level => Enumerable.Repeat(level, (int)parts)).ToArray())]);
        return (yearly, Simulator.Simulate(yearly, [.. run.Policies.Select(Divide)]));
    }

    private static IEnumerable<PolicyPiece> Split(PolicyPiece piece, Scenario yearly)
    {
        double[] At(double time) =>
            [.. piece.Start.Zip(piece.End, (start, end) => start + ((end - start) * (time - piece.From) / (piece.To - piece.From)))];

        return from year in Enumerable.Range(0, yearly.Periods)
               let start = Math.Max(piece.From, yearly.PeriodStart(year))
               let end = Math.Min(piece.To, yearly.PeriodStart(year + 1))
               where end - start > 1e-12 * yearly.Horizon
               select new PolicyPiece(year, start, end, At(start), At(end));
    }
}
