using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Reports.Charts;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs;

/// <summary>The controls of a run over the horizon. With regions, each period's mean over them.</summary>
internal static class LevelsChart
{
    private const int MostPanels = 10;

    public static Chart Of(AppraisalReport appraisal, Run run)
    {
        Scenario scenario = appraisal.Scenario;
        Funding[] used = [.. Funding.Of(scenario, run).Where(funding => funding.IsUsed)];
        Funding[] shown = [.. used.OrderByDescending(funding => funding.Total).Take(MostPanels).OrderBy(funding => funding.Index)];
        Line[] lines = [.. shown.Select(funding => LineOf(appraisal, run, funding))];
        string title = (shown.Length < used.Length ? "The largest programmes’ levels over time" : "Each funded programme’s level over time")
            + (run.Regions.Count == 0 ? "" : ", on average over the regions");
        string alt =
            $"Line chart of levels over time. {List(lines.Select(line => $"{line.Label} reaches {Amount(line.Y.Max())}"), MostPanels)}.";
        Axis time = CourseCharts.TimeAxis(scenario);

        // One panel each, since programmes often share a level and their lines would hide each other.
        XyChart Panel(Line line, Programme programme) => new(
            "", line.Label, "", time, new Axis("") { Max = programme is { Min: >= 0, Max: > 0 and <= 1 } ? programme.Max : null },
            [line with { Label = "" }])
        {
            PlotHeight = 70,
        };
        return new PanelChart("levels", title, alt, [.. lines.Zip(shown.Select(funding => funding.Programme), Panel)]);
    }

    private static Line LineOf(AppraisalReport appraisal, Run run, Funding funding)
    {
        Scenario scenario = appraisal.Scenario;
        var line = new Line(funding.Programme.Label, Swatches.OfProgramme(funding.Index), [], []);
        if (run.Regions.Count == 0)
        {
            int count = appraisal.IndexOfHorizon(run) + 1;
            return line with { X = CourseCharts.Times(scenario, run)[..count], Y = [.. run.Controls[funding.Programme.Name].Take(count)] };
        }

        double Boundary(int i) => Calendar.AxisTime(scenario, scenario.StartTime + scenario.PeriodStart(i / 2));
        return line with
        {
            X = [.. Enumerable.Range(1, 2 * scenario.Periods).Select(Boundary)],
            Y = [.. funding.Levels.SelectMany(level => new[] { level, level })],
        };
    }
}
