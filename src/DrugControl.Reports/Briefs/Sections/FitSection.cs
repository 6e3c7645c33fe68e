using DrugControl.Modeling;
using DrugControl.Reports.Charts.Calibration;
using DrugControl.Reports.Documents;
using static System.FormattableString;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs.Sections;

/// <summary>How well the model reproduced the past, for a scenario that goes on from a fit.</summary>
internal static class FitSection
{
    public static IEnumerable<Block> Of(Scenario scenario)
    {
        if (scenario.PastFit is not { } fit || !fit.Series.Any(series => series.Points.Count > 0))
            yield break;

        FittedSeries[] observed = [.. fit.Series.Where(series => series.Points.Count > 0)];
        double[] times = [.. observed.SelectMany(series => series.Points.Select(point => point.Time))];
        string time = scenario.StartYear is null ? "time " : "";
        yield return new Heading("How well the model fits the data");
        yield return new Paragraph(Sentences(
            Invariant(
                $"The model was fitted to {Count(times.Length, "observation")} from {time}{times.Min():0.##} to {times.Max():0.##}."),
            "Everything later is a projection. A close fit to the past does not show that the programmes work as assumed."))
        {
            KeepsWithNext = true,
        };
        yield return new Figure(FitChart.Of(scenario, fit));
        yield return new TableBuilder<FittedSeries>(scenario, observed)
            .Column("Series", series => series.Label)
            .Column("Observations", series => ColumnUnit.Plain(series.Points.Count, 9))
            .Column("Average gap between model and data", series => ColumnUnit.Percent(series.MeanError))
            .Build(
                "fit",
                "The fit to each series",
                Invariant($"Chi-square is {Amount(fit.ChiSquare, 3)} on {fit.DegreesOfFreedom} degrees of freedom."));
        if (fit.Warnings.Count > 0)
            yield return new Bullets([.. fit.Warnings.Select(warning => new Paragraph(warning))]);
    }
}
