using DrugControl.Modeling;
using MathNet.Numerics;

namespace DrugControl.Calibration;

/// <summary>
/// One observation's part in a fit. <see cref="Deviance"/> is minus twice its log-likelihood, up to a constant. Its slope in the
/// modelled value is 2 × <see cref="Residual"/> × <see cref="Weight"/>, and the weight's square is the information. Least squares on
/// these is Fisher's scoring; see McCullagh and Nelder, Generalized Linear Models (1989).
/// </summary>
internal readonly record struct Likelihood(double Deviance, double Residual, double Weight)
{
    // Keeps a count's mean above 0, and is also how far below 0 the error of integration may take it.
    private const double LeastMean = 1e-9;

    // A range that holds nearly every likely count says almost nothing, but its weight divides.
    private const double LeastShare = 1e-9;

    /// <summary>The deviance is NaN for a count whose mean is below 0.</summary>
    public static Likelihood Of(ObservedSeries series, Observation observation, double modelled)
    {
        if (!series.IsCount)
        {
            double residual = (modelled - observation.Value) / observation.Error;
            return new Likelihood(residual * residual, residual, 1 / observation.Error);
        }

        double mean = modelled < -LeastMean ? double.NaN : Math.Max(modelled, LeastMean);
        (double deviance, double expected, double share) = Count(observation, mean);

        // With no event at all, the information grows without limit as the mean falls. Such data allow about one event in all.
        double least = series.Observations.All(o => o is { Value: 0, Between: null }) ? 1.0 / series.Observations.Count : 0;
        double weight = Math.Sqrt(share / (series.Dispersion * Math.Max(mean, least)));
        return new Likelihood(deviance / series.Dispersion, (mean - expected) / (series.Dispersion * mean * weight), weight);
    }

    /// <summary>An observation beside the model. A count's error is the model's own.</summary>
    public static FittedPoint Point(ObservedSeries series, Observation observation, double modelled)
    {
        if (!series.IsCount)
            return new FittedPoint(observation.Time, observation.Value, observation.Error, modelled);
        double mean = Math.Max(modelled, LeastMean);
        return new FittedPoint(observation.Time, Count(observation, mean).Expected, Math.Sqrt(series.Dispersion * mean), modelled)
        {
            Between = observation.Between,
        };
    }

    /// <summary>How many degrees of freedom a point is worth: 1, or for a suppressed count its share of a known one's information.</summary>
    public static double Worth(FittedPoint point) =>
        point.Between is { } range ? Within(range, Math.Max(point.Modelled, LeastMean)).Share : 1;

    private static (double Deviance, double Expected, double Share) Count(Observation observation, double mean)
    {
        if (observation.Between is { } range)
            return Within(range, mean);
        double count = observation.Value, excess = (mean - count) / count;
        double logRatio = excess > -0.5 ? SpecialFunctions.Log1p(excess) : Math.Log(mean / count);
        return (count == 0 ? 2 * mean : 2 * count * (excess - logRatio), count, 1);
    }

    /// <summary>From the Poisson chance of the range, and the mean and variance of a count within it.</summary>
    private static (double Deviance, double Expected, double Share) Within(CountRange range, double mean)
    {
        // Chances are taken relative to the likeliest count's, so that none underflows.
        double likeliest = Math.Clamp(Math.Floor(mean), range.Low, range.High), peak = LogChance(likeliest);
        (double total, double first, double second) = (0, 0, 0);
        for (double count = range.Low; count <= range.High; count++)
        {
            double chance = Math.Exp(LogChance(count) - peak), gap = count - likeliest;
            (total, first, second) = (total + chance, first + (chance * gap), second + (chance * gap * gap));
        }

        double shift = first / total, variance = (second / total) - (shift * shift);
        return (Math.Max(0, -2 * (peak + Math.Log(total))), likeliest + shift, Math.Max(LeastShare, 1 - (variance / mean)));

        double LogChance(double count) => (count * Math.Log(mean)) - mean - SpecialFunctions.GammaLn(count + 1);
    }
}
