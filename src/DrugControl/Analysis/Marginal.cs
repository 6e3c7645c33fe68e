using DrugControl.Input;
using DrugControl.Modeling;
using MathNet.Numerics;

namespace DrugControl.Analysis;

/// <summary>One parameter's distribution, as its quantile function. Safe to share between threads.</summary>
internal sealed class Marginal
{
    // The nearest that a probability may come to 0 or 1, which keeps every quantile finite.
    private const double Margin = 1.2e-16;

    // A standard deviation below this share of the value is lost in rounding, so the value is taken as certain.
    private const double LeastSpread = 1e-12;

    private readonly DistributionKind kind;
    private readonly double low, high, centre, spread;
    private readonly QuantileTable? table;

    // The probability below the range, and within it, before truncation.
    private readonly double below, within = 1;

    /// <exception cref="InputException">No distribution of this kind has the given mean and standard deviation.</exception>
    public Marginal(string name, double value, Distribution distribution)
    {
        (kind, low, high, centre, spread) = (distribution.Kind, distribution.Low, distribution.High, value, distribution.StandardDeviation);
        if (kind is DistributionKind.Uniform or DistributionKind.Triangular)
            return;
        if (spread <= LeastSpread * Math.Abs(value) || low == high)
        {
            (kind, low, high) = (DistributionKind.Uniform, Math.Clamp(value, low, high), Math.Clamp(value, low, high));
            return;
        }

        double variance = spread * spread;
        if ((kind != DistributionKind.Normal && value <= 0) || (kind == DistributionKind.Beta && variance >= value * (1 - value)))
        {
            throw new InputException(
                $"No {kind.ToString().ToLowerInvariant()} distribution has the value and sd of '{name}'.",
                "The value must be above 0; for beta it must be below 1, with sd² below value × (1 − value).");
        }

        if (kind == DistributionKind.Lognormal)
        {
            spread = Math.Sqrt(SpecialFunctions.Log1p(variance / (value * value)));
            centre = Math.Log(value) - (spread * spread / 2);
        }

        table = kind switch
        {
            DistributionKind.Gamma => QuantileTable.Gamma(value, variance),
            DistributionKind.Beta => QuantileTable.Beta(value, variance),
            _ => null,
        };
        below = Untruncated(low);
        within = Untruncated(high) - below;
    }

    public static double NormalProbability(double score) => SpecialFunctions.Erfc(-score / Constants.Sqrt2) / 2;

    public static double NormalScore(double probability) =>
        -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * Math.Clamp(probability, Margin, 1 - Margin));

    public double Quantile(double probability)
    {
        double width = high - low;
        if (kind == DistributionKind.Uniform)
            return low + (probability * width);
        if (kind == DistributionKind.Triangular)
        {
            double rise = Math.Clamp(centre, low, high) - low;
            return probability * width < rise
                ? low + Math.Sqrt(probability * width * rise)
                : high - Math.Sqrt((1 - probability) * width * (width - rise));
        }

        double score = NormalScore(below + (probability * within));
        double value = table?.At(score)
            ?? (kind == DistributionKind.Normal ? centre + (spread * score) : Math.Exp(centre + (spread * score)));
        return Math.Clamp(value, low, high);
    }

    private double Untruncated(double value) =>
        double.IsPositiveInfinity(value) ? 1
        : kind == DistributionKind.Normal ? NormalProbability((value - centre) / spread)
        : value <= 0 ? 0
        : table?.Probability(value) ?? NormalProbability((Math.Log(value) - centre) / spread);
}
