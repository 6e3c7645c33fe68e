using DrugControl.Modeling;

namespace DrugControl.Calibration;

/// <summary>
/// Quasi-Poisson errors: where counts scatter about the model by more than chance explains, their variance is taken as that multiple
/// of their mean which Pearson's χ² shows.
/// </summary>
internal static class Overdispersion
{
    /// <summary>Each round shifts weight between series, and so changes the next one's scatter.</summary>
    public const int MostRounds = 4;

    // Scatter that chance would give less often than this is taken as real.
    private const double Surprising = 0.05;

    // A change of a dispersion by less than this share is not worth another fit.
    private const double Settled = 0.01;

    /// <summary>The series with the dispersions that a fit shows; null if it has them already.</summary>
    public static ObservedSeries[]? Revised(Fit fit)
    {
        double[] worths = [.. fit.Series.Select(series => series.Points.Sum(Likelihood.Worth))];
        double unspent = 1 - (fit.Covariance.Rank / worths.Sum());
        ObservedSeries[] revised = [.. fit.Predictor.Series.Select((series, s) =>
        {
            double pearson = fit.Series[s].ChiSquare * series.Dispersion, freedom = unspent * worths[s];
            bool isShown = series.IsCount && freedom >= 1 - Settled && Fit.ChanceOfMore(pearson, freedom) < Surprising;
            return series with { Dispersion = isShown ? pearson / freedom : 1 };
        })];
        return revised.Zip(fit.Predictor.Series).All(pair => Math.Abs((pair.First.Dispersion / pair.Second.Dispersion) - 1) < Settled)
            ? null
            : revised;
    }
}
