using DrugControl.Appraisal.Rivals;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Uncertainty;

namespace DrugControl.Appraisal;

/// <summary>Finds the inputs that drive a result, whether or not they have a range, by one-at-a-time elasticities.</summary>
internal static class KeyDrivers
{
    private const int Count = 5;

    // Each input is lowered by this share. One whose elasticities add up to less than the least drives nothing.
    private const double RelativeStep = 0.01, LeastElasticity = 0.01;

    /// <summary>
    /// Those that move the strategy's effect and extra cost most, in proportion, for the same small change. The inputs that are
    /// most worth learning come first. Where there is no such measure, as for a target, the tornado's stand in for them.
    /// </summary>
    public static IReadOnlyList<Parameter> Of(
        Comparison comparison, ComparedStrategy strategy, PlanConfidence? confidence, Tornado? tornado, CancellationToken cancellation)
    {
        Scenario scenario = comparison.Scenario!;
        IReadOnlyList<Parameter> parameters = scenario.Model.Parameters;
        if (parameters.Count == 0)
            return [];

        // Downwards, so that a share never passes 1. The last draw is at the stated values.
        int stated = parameters.Count;
        var draws = new DrawSet(scenario, stated + 1, (values, d) =>
        {
            if (d < stated)
                values[d] *= 1 - RelativeStep;
        });
        ComparedStrategy against = strategy == comparison.Reference ? comparison.Baseline! : comparison.Reference!;
        DrawOutcomes with = Replay.Over(draws, strategy.Run!, cancellation);
        DrawOutcomes without = Replay.Over(draws, against.Run!, cancellation);
        double Effect(int d) => (strategy == against ? 0 : without.Burden(d)) - with.Burden(d);
        double Cost(int d) => with.Cost(d) - without.Cost(d);
        double Change(Func<int, double> of, int d) => of(stated) == 0 ? 0 : Math.Abs((of(d) / of(stated)) - 1);

        IEnumerable<TornadoBar> bars = tornado?.Bars ?? [];
        IEnumerable<Parameter> leading = confidence is { Inputs.Count: > 0 }
            ? confidence.WorthLearning.Where(input => input.Group is null).Select(input => input.Parameters[0])
            : bars.Where(bar => bar.ChangesRecommendation).Concat(bars.Where(bar => bar.GainAtLow != bar.GainAtHigh).Take(2))
                .Select(bar => bar.Parameter);
        IEnumerable<Parameter> steepest =
            from d in Enumerable.Range(0, stated)
            let change = Change(Effect, d) + Change(Cost, d)
            where change > LeastElasticity * RelativeStep
            orderby change descending
            select parameters[d];
        return [.. leading.Concat(steepest).Distinct().Take(Count)];
    }
}
