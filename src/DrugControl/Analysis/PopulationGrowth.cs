using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;

namespace DrugControl.Analysis;

/// <summary>
/// Finds a population that runs away with no intervention, as when a model's sizes are scaled to a place and its inflows are not.
/// </summary>
internal static class PopulationGrowth
{
    // Few real places grow faster than this for years on end; and a short burst that adds less than half is no runaway.
    private const double FastestYearly = 0.05, LeastRatio = 1.5;

    /// <summary>A sentence on the worst place, or null if all are sound or the model counts no population.</summary>
    public static string? Warning(Scenario scenario, CancellationToken cancellation)
    {
        try
        {
            return Warning(scenario, Simulator.Simulate(scenario, cancellation: cancellation));
        }
        catch (NoAnswerException failure)
        {
            return $"There is no run with no intervention. {failure.Message}";
        }
    }

    public static string? Warning(Scenario scenario, Run idle)
    {
        double years = (scenario.Horizon + scenario.FollowUp) * scenario.Model.TimeUnit.Years;
        (string name, double first, double last) = idle.Regions.DefaultIfEmpty(new("", idle))
            .Select(place => (place.Key, First: Size(place.Value, 0), Last: Size(place.Value, place.Value.Time.Count - 1)))
            .MaxBy(place => place.First > 0 ? place.Last / place.First : 0);
        if (!(first > 0 && last / first > Math.Max(LeastRatio, Math.Pow(1 + FastestYearly, years))))
            return null;
        return $"With no intervention, the population{(name.Length == 0 ? "" : $" of {Wording.Quote(name)}")} grows from "
            + $"{Numbers.Rounded(first)} to {Numbers.Rounded(last)} in {TimeUnit.Year.Text(years, 3)}. "
            + "If it should not, scale the model's inflows to the starting sizes.";

        double Size(Run run, int at) => run.Indicators.TryGetValue(Indicator.Population, out IReadOnlyList<double>? sizes) ? sizes[at]
            : scenario.Model.Equations.Count == 0 ? run.States.Values.Sum(own => own[at])
            : 0;
    }
}
