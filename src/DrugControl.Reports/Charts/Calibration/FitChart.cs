using DrugControl.Calibration;
using DrugControl.Modeling;

namespace DrugControl.Reports.Charts.Calibration;

/// <summary>The model against the data, one panel a series.</summary>
internal static class FitChart
{
    private const double Interval = 1.96;

    public static Chart Of(Scenario scenario, PastFit fit) => Panels([.. fit.Series.Select(series => Panel(scenario, series, null))]);

    public static Chart Of(Fit fit) =>
        Panels([.. fit.Series.Select((series, s) => Panel(fit.Scenario, series, fit.HoldOut?.Forecasts[s]))]);

    private static PanelChart Panels(XyChart[] panels) =>
        new("fit", "The fitted model against the data", string.Join(" ", panels.Select(panel => panel.AltText)), panels);

    private static XyChart Panel(Scenario scenario, FittedSeries series, Forecast? forecast)
    {
        IReadOnlyList<FittedPoint> seen = series.Points, later = forecast?.Model.Points ?? [];
        List<Mark> marks = [];
        marks.AddRange(Observed("Observed, with 95% interval", new Swatch(Palette.Ink), seen));
        if (seen.Concat(later).Where(p => p.Between is not null).ToList() is [_, ..] hidden)
            marks.Add(Suppressed(hidden));
        if (seen.Count > 0)
            marks.Add(Modelled("Model", Palette.At(0), seen));
        if (later.Count > 0)
        {
            marks.AddRange(Observed("Held out", new Swatch(Palette.At(5).Colour, Shape: Shape.Diamond), later));
            marks.Add(Modelled("Model's forecast", Palette.At(0) with { Dash = Dash.Dashed }, [.. seen.TakeLast(1), .. later]));
            if (forecast!.Trend is { } trend)
                marks.Add(Modelled("Straight-line trend", Palette.At(1) with { Dash = Dash.Dotted }, trend.Points));
        }

        string alt =
            series.MeanError is { } error ? $"{series.Label}: the model is off by {Numbers.Percent(error)} on average." : $"{series.Label}.";
        return new XyChart("fit", series.Label, alt, Axis.TimeOf(scenario), new Axis(""), marks) { PlotHeight = 130 };
    }

    /// <summary>Nothing if no value is known.</summary>
    private static Points[] Observed(string label, Swatch swatch, IReadOnlyList<FittedPoint> all) =>
        all.Where(p => p.Between is null).ToList() is not [_, ..] points ? [] :
        [
            new(label, swatch, [.. points.Select(p => p.Time)], [.. points.Select(p => p.Observed)])
            {
                Size = points.Count > 40 ? 3 : 5,
                Errors = [.. points.Select(p => Interval * p.Error)],
                Floor = points.TrueForAll(p => p.Observed >= 0 && p.Modelled >= 0) ? 0 : double.NegativeInfinity,
            },
        ];

    private static Points Suppressed(List<FittedPoint> points) => new(
        "Suppressed, with its range",
        new Swatch(Palette.At(2).Colour, Shape: Shape.Square),
        [.. points.Select(p => p.Time)],
        [.. points.Select(p => (p.Between!.Low + p.Between.High) / 2)])
    {
        Size = 3,
        Errors = [.. points.Select(p => (p.Between!.High - p.Between.Low) / 2)],
    };

    // A line through one point would not be seen.
    private static Mark Modelled(string label, Swatch swatch, IReadOnlyList<FittedPoint> points) => points.Count == 1
        ? new Points(label, swatch, [points[0].Time], [points[0].Modelled])
        : new Line(label, swatch, [.. points.Select(p => p.Time)], [.. points.Select(p => p.Modelled)]);
}
