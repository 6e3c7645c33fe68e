using DrugControl.Expressions;
using DrugControl.Numerics;

namespace DrugControl.Modeling;

/// <summary>Prices as a multiple of those of the price year. They rise once a year, on the anniversary of the start.</summary>
internal static class Prices
{
    public static double IndexAt(Scenario scenario, double elapsed) =>
        InYear(scenario, Math.Floor((elapsed * scenario.Model.TimeUnit.Years) + Rounding.Slack));

    /// <summary>As a formula of <c>t</c>, over the horizon and the follow-up.</summary>
    public static Expr IndexOverTime(Scenario scenario)
    {
        if (scenario.Grants is not { Inflation: not 0 })
            return Expr.One;
        double yearLength = 1 / scenario.Model.TimeUnit.Years;
        int[] years = [.. Enumerable.Range(
            0, (int)Math.Max(1, Math.Ceiling(((scenario.Horizon + scenario.FollowUp) / yearLength) - Rounding.Slack)))];
        var series = new TimeSeries(
            Array.ConvertAll(years, year => scenario.StartTime + (year * yearLength)),
            Array.ConvertAll(years, year => InYear(scenario, year)),
            isStepped: true);
        return Expr.Lookup("the price index", series, Expr.Time);
    }

    private static double InYear(Scenario scenario, double year) =>
        Math.Pow(1 + (scenario.Grants?.Inflation ?? 0), year + (scenario.StartYear - scenario.Details.PriceYear ?? 0));
}
