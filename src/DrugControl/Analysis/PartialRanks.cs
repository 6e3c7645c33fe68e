using DrugControl.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace DrugControl.Analysis;

/// <summary>A partial rank correlation coefficient (PRCC), and the two-sided p-value of its t-test. NaN where it does not exist.</summary>
internal sealed record PartialRank(double Coefficient, double PValue);

/// <summary>PRCC, as described by Marino, Hogue, Ray and Kirschner (Journal of Theoretical Biology, 2008).</summary>
internal static class PartialRanks
{
    // An inverse correlation matrix with an entry above this means that some inputs' ranks are collinear.
    private const double MostInflation = 1e10;

    // A standardised slope below this is rounding, which would give ±1 where the other inputs explain everything.
    private const double SlopeRounding = 1e-10;

    /// <summary>
    /// For each input, the correlation of its ranks with the outcome's once the other inputs' linear effects are removed.
    /// </summary>
    public static PartialRank[] Of(IReadOnlyList<double[]> inputs, double[] outcome)
    {
        int count = inputs.Count, freedom = outcome.Length - count - 1;
        PartialRank[] none = [.. inputs.Select(_ => new PartialRank(double.NaN, double.NaN))];
        if (freedom < 1)
            return none;
        double[][] ranks = [.. inputs.Select(StandardRanks)];
        double[] target = StandardRanks(outcome), links = [.. ranks.Select(column => Matrices.Dot(column, target))];
        double[] precision = Matrices.Identity(count);
        if (!Matrices.Solve([.. ranks.SelectMany(a => ranks.Select(b => Matrices.Dot(a, b)))], count, precision)
            || Matrices.Largest(precision) > MostInflation)
            return none;

        // From the one regression of the outcome on all inputs, which also serves when they explain it fully.
        double[] slopes = [.. Enumerable.Range(0, count).Select(k => Matrices.Dot(precision.AsSpan(k * count, count), links))];
        double unexplained = Math.Max(0, 1 - Matrices.Dot(slopes, links));
        return [.. slopes.Select((slope, k) =>
            Tested(Math.Abs(slope) < SlopeRounding ? 0
                : slope / Math.Sqrt((slope * slope) + (unexplained * precision[k * (count + 1)])), freedom))];
    }

    private static PartialRank Tested(double coefficient, int freedom) => new(
        coefficient,
        double.IsNaN(coefficient) ? double.NaN
            : SpecialFunctions.BetaRegularized(freedom / 2.0, 0.5, Math.Max(0, 1 - (coefficient * coefficient))));

    private static double[] StandardRanks(double[] values)
    {
        double[] ranks = Array.ConvertAll(values.Ranks(), rank => rank - ((values.Length + 1) / 2.0));
        double length = Math.Sqrt(Matrices.Dot(ranks, ranks));
        return Array.ConvertAll(ranks, rank => rank / length);
    }
}
