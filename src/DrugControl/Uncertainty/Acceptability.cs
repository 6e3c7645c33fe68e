using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Uncertainty;

/// <summary>
/// Cost-effectiveness acceptability curves and their frontier, across values of the effect (Fenwick, Claxton and Sculpher, Health
/// Economics, 2001).
/// </summary>
internal static class Acceptability
{
    private const int Intervals = 50;

    public static IReadOnlyList<AcceptabilityPoint> Curve(StrategySamples[] contenders, double? stated, CancellationToken cancellation)
    {
        double[] values = Values(contenders, stated);
        var points = new AcceptabilityPoint[values.Length];
        Cores.For(points.Length, i => points[i] = At(contenders, values[i]), cancellation);
        return points;
    }

    private static AcceptabilityPoint At(StrategySamples[] contenders, double value)
    {
        OptimalityCounts result = ProbabilityOptimal.Of(contenders, value, 1);
        return new AcceptabilityPoint(
            value, [.. result.Wins.Select(wins => wins / contenders[0].Cost.Length)], result.BestOnAverage, result.Evpi);
    }

    /// <summary>
    /// Even steps, and each value at which the best mean changes hands, where the value of information peaks. They reach to
    /// twice the stated value, and past the last such change unless that is far beyond it.
    /// </summary>
    private static double[] Values(StrategySamples[] contenders, double? stated)
    {
        CostEffect[] means = [.. contenders.Select(s => CostEffect.Exact(SampleStatistics.Mean(s.Cost), SampleStatistics.Mean(s.Effect)))];
        double[] changes = [.. Frontier.Of(means).Select(standing => standing.Icer).OfType<double>()];
        double reach = 1.5 * changes.Append(0).Max();
        if (stated > 0)
            reach = Math.Clamp(reach, 2 * stated.Value, 5 * stated.Value);
        if (reach == 0)
            reach = 2 * (means.Max(m => m.Cost) - means.Min(m => m.Cost)) / (means.Max(m => m.Effect) - means.Min(m => m.Effect));
        reach = reach > 0 && double.IsFinite(reach) ? Numbers.Round(reach, 2) : 1;
        IEnumerable<double> even = Enumerable.Range(0, Intervals + 1).Select(i => Numbers.Round(reach * i / Intervals, 10));

        // The curves turn within a factor of about three of a change, so even steps miss the shape of an early one.
        double[] shown = [.. changes.Where(change => change < reach)];
        IEnumerable<double> finer = Enumerable.Range(0, 120).Select(i => Numbers.Round(reach / 5 * Math.Pow(0.92, i), 3))
            .Where(value => shown.Any(change => value > change / 3 && value < 3 * change));
        return [.. even.Concat(finer).Concat(shown).Append(stated ?? 0).Distinct().Order()];
    }
}
