using DrugControl.Dynamics;
using DrugControl.Modeling;

namespace DrugControl.Appraisal;

/// <summary>Runs the same controls with one budget period a year, to show each year's spend where a period is several years long.</summary>
internal sealed record YearlyView(Scenario Scenario, Run Run)
{
    /// <summary>As many columns of years as fit across a page.</summary>
    public const int MostYears = 10;

    // Rounding: in a period's length, in years; and in the ends of a piece, as a share of the horizon.
    private const double YearRounding = 1e-9, TimeRounding = 1e-12;

    /// <summary>Holds what it is given, unless periods are whole numbers of years and there are at most so many.</summary>
    public static YearlyView Of(Scenario scenario, Run run, CancellationToken cancellation, int mostYears = MostYears)
    {
        double length = scenario.PeriodStart(1) * scenario.Model.TimeUnit.Years, parts = Math.Round(length);
        if (parts < 2 || Math.Abs(length - parts) > YearRounding || parts * scenario.Periods > mostYears
            || (scenario.StartYear % 1 > 0 && !scenario.HasFiscalYears))
            return new(scenario, run);

        Scenario yearly = scenario with { Periods = (int)parts * scenario.Periods, Budget = Budget.None, Constraints = [] };

        // A level holds through each year, but a grant is shared among them.
        double share = scenario.Grants is null ? 1 : 1 / parts;
        Policy Divide(Policy policy) => new(
            [.. policy.Pieces.SelectMany(piece => Split(piece, yearly, share))],
            [.. policy.Schedule.Select(levels => levels?.SelectMany(level => Enumerable.Repeat(share * level, (int)parts)).ToArray())]);
        return new(yearly, Simulator.Simulate(yearly, [.. run.Policies.Select(Divide)], cancellation));
    }

    private static IEnumerable<PolicyPiece> Split(PolicyPiece piece, Scenario yearly, double share)
    {
        double[] At(double time) =>
            [.. piece.Start.Zip(piece.End, (start, end) => share * (start + ((end - start) * (time - piece.From) / (piece.To - piece.From))))];

        return from year in Enumerable.Range(0, yearly.Periods)
               let start = Math.Max(piece.From, yearly.PeriodStart(year))
               let end = Math.Min(piece.To, yearly.PeriodStart(year + 1))
               where end - start > TimeRounding * yearly.Horizon
               select new PolicyPiece(year, start, end, At(start), At(end));
    }
}
