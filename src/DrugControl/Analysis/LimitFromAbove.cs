using DrugControl.Expressions;
using DrugControl.Numerics;

namespace DrugControl.Analysis;

/// <summary>
/// What formulas tend to as the empty compartments of a state shrink to 0. Near 0 each goes as a + b·sizeᵖ, so its values at three
/// sizes in geometric progression give the limit, by Aitken's Δ² process.
/// </summary>
internal static class LimitFromAbove
{
    /// <summary>Stands in for an empty compartment: above 0, with a square that does not underflow.</summary>
    public const double Least = 1e-120;

    // With the least, these make the progression.
    private const double Middle = 1e-80, Most = 1e-40;

    // Values that agree to this share differ by rounding, which the extrapolation magnifies.
    private const double Agreement = 1e-9;

    // A value that is still falling by this factor from one size to the next is on its way to 0.
    private const double Vanishing = 1e-6;

    // Terms that vanish and also cancel leave rounding with no trend. It is below this for powers from 0.1 up.
    private const double Noise = 1e-24;

    // Differences that shrink by less than this are those of a logarithm, or of a power within 1e-5 of 0, and have no limit.
    private const double Converging = 0.999;

    /// <summary>
    /// Infinite where a formula grows without bound, and NaN where the limit depends on the proportions of the empty compartments,
    /// as that of <c>H / (L + H)</c> does.
    /// </summary>
    public static double[] Of(Kernel<double> kernel, double[] state, double[] constants)
    {
        double[] limits = Along(kernel, state, constants, _ => 1);
        if (state.AsSpan().Count(0.0) < 2)
            return limits;

        // Both ways round, so that each side of a min or max of two compartments is seen.
        foreach (double[] other in new[] { Along(kernel, state, constants, i => i + 2.0), Along(kernel, state, constants, i => 1 / (i + 2.0)) })
        {
            for (int k = 0; k < limits.Length; k++)
                limits[k] = Agree(limits[k], other[k]) ? limits[k] : double.NaN;
        }

        return limits;
    }

    public static bool Agree(double a, double b) => a == b || Math.Abs(a - b) <= Agreement * Math.Min(Math.Abs(a), Math.Abs(b));

    private static double[] Along(Kernel<double> kernel, double[] state, double[] constants, Func<int, double> weight)
    {
        var near = new double[state.Length];
        (double[] first, double[] second, double[] third) = (At(Most), At(Middle), At(Least));
        for (int k = 0; k < third.Length; k++)
            third[k] = Extrapolate(first[k], second[k], third[k]);
        return third;

        double[] At(double size)
        {
            for (int i = 0; i < near.Length; i++)
                near[i] = state[i] == 0 ? size * weight(i) : state[i];
            var values = new double[kernel.OutputCount];
            kernel.Evaluate(near, constants, values);
            return values;
        }
    }

    private static double Extrapolate(double first, double second, double third)
    {
        if (!Matrices.IsFinite([first, second, third]))
            return double.NaN;
        if (Agree(second, third))
            return third;
        if (Math.Abs(third) <= Math.Max(Noise, Vanishing * Math.Abs(second)))
            return 0;
        double change = third - second, ratio = change / (second - first);
        if (!(Math.Abs(ratio) < Converging))
            return change * double.PositiveInfinity;
        double limit = third + (change * ratio / (1 - ratio));
        return Math.Abs(limit) <= Vanishing * Math.Abs(third) ? 0 : limit;
    }
}
