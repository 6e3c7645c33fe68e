using DrugControl.Analysis;

namespace DrugControl.Reports.Charts.Analysis;

/// <summary>What the user chose for the figures. Whatever is null is chosen from the elasticities.</summary>
internal sealed record FigureChoices
{
    public double? Until { get; init; }

    public (string Across, string Up)? Phase { get; init; }

    public Sweep? Varied { get; init; }

    public (Sweep Across, Sweep Up)? Contour { get; init; }

    public Sweep? Bifurcation { get; init; }
}

/// <summary>Every figure that a model has.</summary>
internal static class AnalysisCharts
{
    /// <summary>Each is worked out when called, so that they can be shared among cores.</summary>
    public static List<Func<Chart>> Of(AnalysisReport report, FigureChoices choices, CancellationToken cancellation = default)
    {
        (FrozenModel model, ModelAnalysis analysis) = (report.Model, report.Analysis);
        double length = choices.Until ?? model.Scenario.Horizon + model.Scenario.FollowUp;
        var main = Measure.Main(model);
        Sweep[] sweeps =
            [.. Sweep.Candidates(model, report.Elasticities).Select(name => Sweep.Around(analysis, name, report.Elasticities))];

        List<Func<Chart>> charts =
            [() => FlowDiagram.Of(model.Scenario),
                () => TimeCourseCharts.Compartments(model, TimeCourse.Of(model, model.Given, length, cancellation))];
        if ((choices.Varied ?? sweeps.FirstOrDefault()) is { } varied)
            charts.Add(() => TimeCourseCharts.Varied(model, varied, main, length, cancellation));
        if (choices.Phase is var (x, y))
            charts.Add(() => PhasePortrait.Of(analysis, Measure.Named(model, x), Measure.Named(model, y), cancellation));
        else if (model.Active.Length > 1)
            charts.Add(() => PhasePortrait.Of(analysis, Measure.Named(model, Backdrop(analysis)), main, cancellation));
        if ((choices.Bifurcation ?? (analysis.Equilibria.Count > 0 ? sweeps.FirstOrDefault() : null)) is { } swept)
            charts.Add(() => BifurcationChart.Of(analysis, swept, main, cancellation));
        if ((choices.Contour ?? DefaultContour(report, sweeps)) is var (across, up))
            charts.Add(() => ContourChart.Of(analysis, across, up, cancellation));
        if (report.Elasticities.Values.Any(value => Math.Abs(value) > 0))
            charts.Add(() => SensitivityCharts.Elasticities(model, report.Elasticities));
        if (report.Sensitivity is { } sensitivity)
            charts.AddRange([() => SensitivityCharts.Ranks(model, sensitivity), () => SensitivityCharts.Histogram(sensitivity)]);
        return charts;
    }

    /// <summary>The largest compartment of those who do not use drugs: as a rule, the susceptible.</summary>
    private static string Backdrop(ModelAnalysis analysis)
    {
        FrozenModel model = analysis.Model;
        double[] sizes = analysis.Number.DrugFree ?? model.Given.Initial;
        return model.Model.StateNames[model.Prevalence is null ? model.Active[0]
            : model.Active.MaxBy(i => model.Use.Contains(i) ? -1 : sizes[i])];
    }

    // What raises R0 most against what lowers it most.
    private static (Sweep, Sweep)? DefaultContour(AnalysisReport report, Sweep[] sweeps) =>
        report.Analysis.R0 is null || sweeps.Length < 2 ? null
            : (sweeps[0], sweeps.Skip(1).MinBy(s => report.Elasticities.GetValueOrDefault(s.Name))!);
}
