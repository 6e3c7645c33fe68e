using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Reports.Briefs;
using DrugControl.Reports.Charts;
using DrugControl.Uncertainty;

namespace DrugControl.Web.Answers;

internal sealed record DrawnChart(string Title, string? Note, string Alt, string Svg);

/// <summary>Deaths and prevalence over time, with and without the plan, as far as the model defines them.</summary>
internal sealed class PlanCharts(Scenario scenario, Run idle, Run plan, Run? proposal, int width)
{
    private const float LeastWidth = 260, PlotHeight = 190, PlanLineWidth = 2.6f;
    private const byte BandOpacity = 30;

    public IReadOnlyList<DrawnChart> Draw(UncertaintyReport? draws) =>
        [.. new[] { Indicator.Deaths, Indicator.Prevalence }.Where(plan.Indicators.ContainsKey).Select(indicator => Draw(indicator, draws))];

    private DrawnChart Draw(string indicator, UncertaintyReport? draws)
    {
        List<Mark> marks = [];
        if (draws?.Strategies[1].Bands.GetValueOrDefault(indicator) is { } band)
            marks.Add(new Band("95% interval with the plan", Palette.At(0), Years(draws.BandTimes), band.Low, band.High) { Opacity = BandOpacity });
        marks.Add(Course("No new funding", Palette.Baseline, idle));
        if (proposal is not null)
            marks.Add(Course("The proposal", Palette.At(1), proposal));
        marks.Add(Course("The plan", Palette.At(0), plan) with { Width = PlanLineWidth });
        if (scenario.FollowUp > 0)
            marks.Add(new Rule("Funding ends", Calendar.AxisTime(scenario, scenario.HorizonTime)));

        string title = indicator == Indicator.Deaths ? $"Deaths each {scenario.Model.TimeUnit.Name}" : "Prevalence, in people";
        string ends = $"When funding ends: {AtHorizon(plan)} with the plan, and {AtHorizon(idle)} without.";
        var chart = new XyChart(indicator, title, ends, Axis.TimeOf(scenario), new Axis(""), marks) { PlotHeight = PlotHeight };
        string note = Words.Sentences(ends, indicator == Indicator.Prevalence ? Groups() : null);
        return new DrawnChart(title, note, $"Line chart. {title}.", chart.ToSvg(Math.Clamp(width, LeastWidth, Chart.FullWidth)));

        Line Course(string label, Swatch swatch, Run run) => new(label, swatch, Years(run.Time), run.Indicators[indicator]);

        string AtHorizon(Run run) =>
            Words.Amount(run.Indicators[indicator][run.Time.Index().MinBy(time => Math.Abs(time.Item - scenario.HorizonTime)).Index], 3);
    }

    private double[] Years(IEnumerable<double> times) => [.. times.Select(time => Calendar.AxisTime(scenario, time))];

    /// <summary>Models differ in whom they count.</summary>
    private string Groups()
    {
        HashSet<string> counted = [.. scenario.Model.Find(Indicator.Prevalence)!.Symbols()];
        IEnumerable<string> labels = scenario.Model.Compartments.Where(group => counted.Contains(group.Name)).Select(group => Words.Lower(group.Label));
        return $"It counts: {string.Join("; ", labels)}.";
    }
}
