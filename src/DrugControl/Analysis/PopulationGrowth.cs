using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;

namespace DrugControl.Analysis;

/// <summary>A population that runs away with no intervention, as when a model's sizes are scaled to a place and its inflows are not.</summary>
internal sealed record PopulationGrowth(string Region, double First, double Last, double Years)
{
    // Few real places grow faster than this for years on end; and a short burst that adds less than half is no runaway.
    private const double FastestYearly = 0.05, LeastRatio = 1.5;

    public string Sentence => $"With no intervention, the population{(Region.Length == 0 ? "" : $" of {Wording.Quote(Region)}")} grows from "
        + $"{Numbers.Rounded(First, 2)} to {Numbers.Rounded(Last, 2)} in {TimeUnit.Year.Text(Years, 3)}.";

    /// <summary>For <c>check</c>. Null if all is sound.</summary>
    public static string? Warning(Scenario scenario, CancellationToken cancellation)
    {
        try
        {
            return Of(scenario, Simulator.Simulate(scenario, cancellation)) is { } growth
                ? $"{growth.Sentence} If it should not, scale the model's inflows to the starting sizes."
                : null;
        }
        catch (NoAnswerException failure)
        {
            return $"There is no run with no intervention. {failure.Message}";
        }
    }

    /// <summary>The worst place's. Null if all are sound, or the model counts no population.</summary>
    public static PopulationGrowth? Of(Scenario scenario, Run idle)
    {
        double years = (scenario.Horizon + scenario.FollowUp) * scenario.Model.TimeUnit.Years;
        return idle.Regions.DefaultIfEmpty(new("", idle))
            .Select(place => new PopulationGrowth(place.Key, Size(place.Value, 0), Size(place.Value, place.Value.Time.Count - 1), years))
            .Where(own => own.First > 0 && own.Last / own.First > Math.Max(LeastRatio, Math.Pow(1 + FastestYearly, years)))
            .MaxBy(own => own.Last / own.First);

        double Size(Run run, int at) => run.Indicators.TryGetValue(Indicator.Population, out IReadOnlyList<double>? sizes) ? sizes[at]
            : scenario.Model.Equations.Count == 0 ? run.States.Values.Sum(own => own[at])
            : 0;
    }
}
