using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Calibration;

/// <summary>
/// The bounds as a unit cube. An unknown with a positive lower bound is on a log scale, which straightens the valleys
/// that products of rates make.
/// </summary>
internal sealed class SearchBox(IReadOnlyList<FitBounds> bounds)
{
    private const double DecadesAboveZero = 4;

    public double[] Point(double[] position) => [.. bounds.Select((b, k) => Value(b, position[k]))];

    /// <summary>A value outside its bounds is moved to the nearer one.</summary>
    public double[] Position(IReadOnlyList<double> point) => [.. bounds.Select((b, k) => Share(b, Math.Clamp(point[k], b.Low, b.High)))];

    /// <summary>How fast an unknown's value changes with its position.</summary>
    public double Stretch(int unknown, double value)
    {
        (_, double low, double high) = bounds[unknown];
        return low > 0 ? value * Math.Log(high / low) : high - low;
    }

    /// <summary>Every other position also favours small values where the lower bound is 0, as a generous upper bound calls for.</summary>
    public double[] Scattered(long seed, int number) =>
    [
        .. bounds.Select((b, k) => SplitMix64.Uniform(seed, number, k) is var share && b.Low == 0 && number % 2 == 1
            ? Math.Pow(10, -DecadesAboveZero * share) : share),
    ];

    private static double Value(FitBounds b, double share) =>
        share >= 1 ? b.High : Math.Min(b.High, b.Low > 0 ? b.Low * Math.Pow(b.High / b.Low, share) : b.Low + (share * (b.High - b.Low)));

    private static double Share(FitBounds b, double value) =>
        b.Low == b.High ? 0 : b.Low > 0 ? Math.Log(value / b.Low) / Math.Log(b.High / b.Low) : (value - b.Low) / (b.High - b.Low);
}
