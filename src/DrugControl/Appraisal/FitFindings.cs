using DrugControl.Modeling;

namespace DrugControl.Appraisal;

/// <summary>What is wrong with the fit that a scenario goes on from. Each is null where nothing is.</summary>
/// <param name="Misfit">The series that the model misses most, if the fit failed.</param>
/// <param name="FalseStart">The series whose last figure is furthest from the model's, if that is far.</param>
/// <param name="DataEnd">The time of the last observation, if the plan starts long after it.</param>
internal sealed record FitFindings(FittedSeries? Misfit, FittedSeries? FalseStart, double? DataEnd)
{
    // Mean errors. Overdispersed counts fit their widened errors by construction, so they fail only if they are also far out.
    private const double PoorFit = 0.25, PoorCounts = 0.1;

    // The last figure is far from the model's if they differ by this share, and by so many standard errors.
    private const double FarShare = 0.1, FarErrors = 1.5;

    // In years: more than the usual lag of statistics.
    private const double LongGap = 3;

    public static FitFindings Of(Scenario scenario)
    {
        if (scenario.PastFit is not { } fit || !fit.Series.Any(series => series.Points.Count > 0))
            return new(null, null, null);
        bool Warns(string words) => fit.Warnings.Any(warning => warning.Contains(words, StringComparison.Ordinal));
        FittedSeries worst = fit.Series.MaxBy(series => series.MeanError)!;
        FittedSeries? misfit = worst.MeanError > PoorFit || (worst.MeanError > PoorCounts && Warns(PastFit.BeyondChance)) ? worst
            : Warns(PastFit.BeyondErrors) ? fit.Series.Where(series => series.MeanError is not null).MaxBy(series => series.ChiSquare)
            : null;

        double end = fit.Series.SelectMany(series => series.Points).Max(point => point.Time);
        double gap = scenario.StartYear - end ?? ((scenario.StartTime - end) * scenario.Model.TimeUnit.Years);
        return new(misfit, fit.Series.Where(series => LastMiss(series) > FarShare).MaxBy(LastMiss), gap > LongGap ? end : null);
    }

    private static double LastMiss(FittedSeries series) =>
        series.Points is [.., { Between: null, Observed: not 0 } last] && Math.Abs(last.Modelled - last.Observed) > FarErrors * last.Error
            ? Math.Abs((last.Modelled / last.Observed) - 1)
            : 0;
}
