using DrugControl.Analysis;

namespace DrugControl.Reports.Charts.Analysis;

/// <summary>Every figure that a model has.</summary>
internal static class AnalysisCharts
{
    /// <summary>Each is built when called, so that they can be shared among cores. Null phase axes are chosen from the model.</summary>
    public static List<Func<Chart>> Of(AnalysisReport report, FigureData data, (string Across, string Up)? phase = null)
    {
        (FrozenModel model, ModelAnalysis analysis) = (report.Model, report.Analysis);
        var main = Measure.Main(model);
        List<Func<Chart>> charts = [() => FlowDiagram.Of(model.Scenario), () => TimeCourseCharts.Compartments(model, data.Course)];
        if (data.Varied is var (varied, courses))
            charts.Add(() => TimeCourseCharts.Varied(model, varied, courses, main));
        if (data.Trajectories is { } paths)
        {
            charts.Add(() => PhasePortrait.Of(
                analysis, paths, Measure.Named(model, phase?.Across ?? Backdrop(analysis)),
                phase?.Up is { } name ? Measure.Named(model, name) : main));
        }

        if (data.Branches is var (swept, slices))
            charts.Add(() => BifurcationChart.Of(analysis, swept, slices, main));
        if (data.R0Grid is var (across, up, nodes))
            charts.Add(() => ContourChart.Of(analysis, across, up, nodes));
        if (report.Elasticities.Values.Any(value => Math.Abs(value) > 0))
            charts.Add(() => SensitivityCharts.Elasticities(analysis, report.Elasticities));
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
}
