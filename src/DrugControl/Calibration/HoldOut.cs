using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;

namespace DrugControl.Calibration;

/// <summary>
/// One series' held-out observations beside the model's forecast, and beside a least-squares line through the series' earlier
/// observations. A line needs two of them.
/// </summary>
internal sealed record Forecast(FittedSeries Model, FittedSeries? Trend);

/// <summary>
/// The test of a fit on the times from <see cref="From"/> on, which it has not seen. Forecasts are in the order of the
/// series.
/// </summary>
internal sealed record HoldOut(int Times, double From, IReadOnlyList<Forecast> Forecasts)
{
    /// <summary>The first of the last <paramref name="count"/> times at which anything is observed.</summary>
    public static double FirstTime(CalibrationSetup setup, int count)
    {
        double[] times = [.. setup.Series.SelectMany(series => series.Observations).Select(o => o.Time).Distinct().Order()];
        if (count < 0 || (count > 0 && count > times.Length - 2))
        {
            throw new InputException(
                $"The hold-out cannot be {Numbers.Text(count)}: the data have {Wording.Count(times.Length, "time")}, "
                    + "and the fit needs at least 2.",
                times.Length > 2 ? $"Hold out from 1 to {Numbers.Text(times.Length - 2)}." : "Fit without a hold-out.");
        }

        return count == 0 ? double.PositiveInfinity : times[^count];
    }

    public static ObservedSeries[] Only(CalibrationSetup setup, Func<double, bool> keepsTime) =>
        [.. setup.Series.Select(series => series with { Observations = [.. series.Observations.Where(o => keepsTime(o.Time))] })];

    public static HoldOut Score(Fit fit, int count, CancellationToken cancellation)
    {
        CalibrationSetup setup = fit.Scenario.Calibration!;
        double from = FirstTime(setup, count);
        ObservedSeries[] held =
            [.. Only(setup, time => time >= from).Zip(fit.Predictor.Series, (later, seen) => later with { Dispersion = seen.Dispersion })];
        var predictor = new Predictor(fit.Scenario, held, fit.Predictor.Unknowns, cancellation);
        Prediction forecast = predictor.Values(fit.Point)
            ?? throw new NoAnswerException(
                NoAnswerReason.Diverged, "The fitted model diverges, or is undefined, in the times that were held out.");
        return new HoldOut(
            count, from, [.. Fit.Beside(predictor, forecast).Zip(fit.Series, (later, seen) => new Forecast(later, Trend(seen, later)))]);
    }

    private static FittedSeries? Trend(FittedSeries seen, FittedSeries later)
    {
        FittedPoint[] known = [.. seen.Points.Where(p => p.Between is null)];
        if (known.DistinctBy(p => p.Time).Count() < 2)
            return null;
        (double intercept, double slope) = MathNet.Numerics.Fit.Line([.. known.Select(p => p.Time)], [.. known.Select(p => p.Observed)]);
        return later with { Points = [.. later.Points.Select(p => p with { Modelled = intercept + (slope * p.Time) })] };
    }
}
