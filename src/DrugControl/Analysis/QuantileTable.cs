using MathNet.Numerics;

namespace DrugControl.Analysis;

/// <summary>
/// Gamma and beta quantiles, which are too slow to solve for in every draw. The log (gamma) or log-odds (beta) of the quantile
/// is a smooth function of the normal score, so cubic pieces through exact values and slopes follow it closely.
/// </summary>
internal sealed class QuantileTable
{
    private const int NodesPerUnit = 32, Middle = 272;

    // Below this log, a tail is its leading power, and the library's functions would round their argument to 0.
    private const double FarTail = -30;

    // Above this shape the log or log-odds is normal to 1e-8 of the value, and the library's series are slow and lose digits.
    private const double NormalShape = 1e7;

    // Newton's method stops at this error in the log of a tail. The step just taken has squared it.
    private const double LastMiss = 1e-6;

    // A tail above this keeps ten digits when it is taken as 1 less the other.
    private const double LargeTail = 1e-6;

    private readonly double[] values = new double[(2 * Middle) + 1], slopes = new double[(2 * Middle) + 1];
    private readonly bool isBeta;
    private readonly double a, b, scale, logNorm, mode, normalSpread;

    private QuantileTable(bool isBeta, double a, double b, double scale)
    {
        (this.isBeta, this.a, this.b, this.scale) = (isBeta, a, b, scale);
        logNorm = isBeta ? SpecialFunctions.BetaLn(a, b) : SpecialFunctions.GammaLn(a);
        mode = Math.Log(isBeta ? a / b : a);
        if (a > NormalShape && b > NormalShape)
        {
            normalSpread = Math.Sqrt((1 / a) + (1 / b));
            return;
        }

        Solve(Middle, mode);
        for (int k = 1; k <= Middle; k++)
        {
            Solve(Middle + k, values[Middle + k - 1]);
            Solve(Middle - k, values[Middle - k + 1]);
        }
    }

    public static QuantileTable Gamma(double mean, double variance) =>
        new(false, mean * mean / variance, double.PositiveInfinity, variance / mean);

    public static QuantileTable Beta(double mean, double variance)
    {
        double size = (mean * (1 - mean) / variance) - 1;
        return new(true, mean * size, (1 - mean) * size, 1);
    }

    /// <summary>The quantile whose probability is that of a standard normal score.</summary>
    public double At(double score)
    {
        double y = normalSpread > 0 ? mode + (normalSpread * score) : Interpolate(score);
        return isBeta ? SpecialFunctions.Logistic(y) : scale * Math.Exp(y);
    }

    /// <summary>The probability below a positive value.</summary>
    public double Probability(double value)
    {
        if (isBeta && value >= 1)
            return 1;
        double y = Math.Log(isBeta ? value / (1 - value) : value / scale);
        return normalSpread > 0 ? Marginal.NormalProbability((y - mode) / normalSpread) : Math.Exp(LogTail(y, upper: false));
    }

    private double Interpolate(double score)
    {
        double position = (score * NodesPerUnit) + Middle;
        int k = Math.Clamp((int)position, 0, values.Length - 2);
        double s = position - k, rise = values[k + 1] - values[k];
        return values[k] + (s * (rise + ((1 - s) * (((1 - s) * (slopes[k] - rise)) - (s * (slopes[k + 1] - rise))))));
    }

    // The density of y is log-concave, so Newton's method on the log of a tail converges.
    private void Solve(int node, double y)
    {
        double score = (double)(node - Middle) / NodesPerUnit, target = Math.Log(Marginal.NormalProbability(-Math.Abs(score)));
        bool upper = score > 0;
        for (int iteration = 0; iteration < 60; iteration++)
        {
            double tail = LogTail(y, upper), miss = target - tail;
            double step = (upper ? -miss : miss) * Math.Exp(tail - LogDensity(y));
            y += Math.Clamp(step, -2 - Math.Abs(y), 2 + (Math.Abs(y) / 2));
            if (Math.Abs(miss) < LastMiss)
                break;
        }

        values[node] = y;
        slopes[node] = Math.Exp((-score * score / 2) - Constants.LogSqrt2Pi - LogDensity(y)) / NodesPerUnit;
    }

    private double LogDensity(double y) =>
        (a * y) - logNorm - (isBeta ? (a + b) * (Math.Max(y, 0) + SpecialFunctions.Log1p(Math.Exp(-Math.Abs(y)))) : Math.Exp(y));

    private double LogTail(double y, bool upper)
    {
        if (y < FarTail || (isBeta && y > -FarTail))
        {
            double near = y < 0 ? (a * y) - Math.Log(a) - logNorm : (-b * y) - Math.Log(b) - logNorm;
            return upper == y > 0 ? near : Math.Log(1 - Math.Exp(near));
        }

        if (!isBeta)
            return Math.Log(upper ? SpecialFunctions.GammaUpperRegularized(a, Math.Exp(y))
                : SpecialFunctions.GammaLowerRegularized(a, Math.Exp(y)));

        // An argument near 1 has lost the digits of its complement, so a large tail is taken from the other side.
        (double p, double q, double odds) = upper ? (b, a, -y) : (a, b, y);
        double direct = SpecialFunctions.BetaRegularized(p, q, SpecialFunctions.Logistic(odds));
        bool isLarge = odds > 0 && direct > LargeTail;
        return Math.Log(isLarge ? 1 - SpecialFunctions.BetaRegularized(q, p, SpecialFunctions.Logistic(-odds)) : direct);
    }
}
