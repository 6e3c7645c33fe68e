using System.Numerics;
using DrugControl.Numerics;

namespace DrugControl.Analysis;

/// <summary>
/// R0 for periodic rates, as Wang and Zhao (2008) define it: the number by which new use must be divided for the monodromy matrix
/// of F(t) − V(t), along the drug-free cycle, to have spectral radius 1. It is not in general the R0 of the mean rates.
/// </summary>
internal static class PeriodicThreshold
{
    // The log of a spectral radius is good to about this, so a smaller decay over one period is none.
    private const double LogError = 1e-9;

    // The root is sought to this share, which is as much as the integration gives.
    private const double Accuracy = 1e-10;

    // The bracket widens by this factor at most, and an R0 below the least is given as 0.
    private const double MostWidening = 16, LeastR0 = 1e-9;

    // A widened bracket reaches this far past where a straight line would cross, so that it always makes headway.
    private const double Overshoot = 1.2;

    private const int MostIterations = 60;

    /// <summary>
    /// <paramref name="growth"/> is the log of the spectral radius with new use multiplied by its argument; it rises with that, and
    /// is NaN where it could not be had. <paramref name="unscaled"/> is its value at 1.
    /// </summary>
    public static ReproductionNumber Of(Func<double, double> growth, double unscaled)
    {
        var known = new Dictionary<double, double> { [1] = unscaled };
        double At(double factor) => known.TryGetValue(factor, out double value) ? value : known[factor] = growth(factor);

        if (At(0) > -LogError)
            return new(null, NextGeneration.NeverEnds);
        (double low, double high) = (0, 1);
        while (At(high) < 0)
        {
            if (high > 1 / LeastR0)
                return new(0, null);
            double reach = At(high) > At(0) ? Overshoot * At(0) / (At(0) - At(high)) : MostWidening;
            (low, high) = (high, high * Math.Min(reach, MostWidening));
        }

        // False position, in its Illinois form. It is exact at once for one compartment of use, where the log is a straight line.
        (double atLow, double atHigh, int side) = (At(low), At(high), 0);
        for (int iteration = 0; iteration < MostIterations && !double.IsNaN(atLow + atHigh); iteration++)
        {
            double factor = double.Lerp(low, high, atLow / (atLow - atHigh)), value = At(factor);
            if (Math.Abs(value) <= Accuracy * -At(0) || high - low <= Accuracy * high)
                return new(1 / factor, null);
            if (value < 0)
                (low, atLow, atHigh, side) = (factor, value, side < 0 ? atHigh / 2 : atHigh, -1);
            else
                (high, atHigh, atLow, side) = (factor, value, side > 0 ? atLow / 2 : atLow, 1);
        }

        return new(null, NextGeneration.NotFollowed);
    }

    public static double LogRadius(PeriodEnd? end, int order) =>
        end is not null && Matrices.Eigenvalues(end.Matrix, order) is { } values ? end.LogScale + Math.Log(values.Max(Complex.Abs)) : double.NaN;
}
