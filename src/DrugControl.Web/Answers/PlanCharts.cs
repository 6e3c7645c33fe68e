using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Reports.Briefs;
using DrugControl.Reports.Charts;
using DrugControl.Uncertainty;

namespace DrugControl.Web.Answers;

internal sealed record DrawnChart(string Title, string Note, string Svg);

/// <summary>Deaths and prevalence over time, as far as the model defines them, to stand side by side in so much room.</summary>
internal sealed class PlanCharts(Scenario scenario, Run idle, Run plan, Run? proposal, int room)
{
    // In CSS pixels. The gap is the style sheet's.
    private const int LeastWidth = 280, Gap = 24, PlotHeight = 170;

    private const float PlanLineWidth = 2.6f;
    private const byte BandOpacity = 30;

    public IReadOnlyList<DrawnChart> Draw(UncertaintyReport? draws)
    {
        List<XyChart> charts = [];
        if (plan.Indicators.ContainsKey(Indicator.Deaths))
            charts.AddRange(Course(Indicator.Deaths, $"Deaths each {scenario.Model.TimeUnit.Name}", null, draws), Averted());
        if (plan.Indicators.ContainsKey(Indicator.Prevalence))
            charts.Add(Course(Indicator.Prevalence, "Prevalence, in people", Groups(), draws));
        int columns = Math.Max(1, Math.Min(charts.Count, (room + Gap) / (LeastWidth + Gap)));
        float width = Math.Clamp(((room + Gap) / columns) - Gap, LeastWidth, Chart.FullWidth);
        return charts.ConvertAll(chart => new DrawnChart(chart.Title, chart.AltText, chart.ToSvg(width)));
    }

    private XyChart Course(string indicator, string title, string? more, UncertaintyReport? draws)
    {
        List<Mark> behind = [];
        if (draws?.Strategies[1].Bands.GetValueOrDefault(indicator) is { } band)
            behind.Add(new Band("Its 95% interval", Palette.At(0), Years(draws.BandTimes), band.Low, band.High) { Opacity = BandOpacity });
        behind.Add(new Line("No new funding", Palette.Baseline, Years(idle.Time), idle.Indicators[indicator]));
        double fall = NoiseFloor.Minus(AtHorizon(idle), AtHorizon(plan));
        string change = fall == 0 ? "as many" : $"{Words.Amount(Math.Abs(fall))} {(fall > 0 ? "fewer" : "more")}";
        string note = $"When funding ends: {Words.Amount(AtHorizon(idle), 3)} with no new funding, and {change} with the plan.";
        return ChartOf(title, Words.Sentences(note, more), behind, run => run.Indicators[indicator]);

        double AtHorizon(Run run) => run.Indicators[indicator][run.Time.Index().MinBy(time => Math.Abs(time.Item - scenario.HorizonTime)).Index];
    }

    /// <summary>The gap between two lines of deaths, which is often too narrow to see.</summary>
    private XyChart Averted()
    {
        int[] distinct = [.. Enumerable.Range(0, idle.Time.Count).DistinctBy(i => idle.Time[i])];
        var without = MathNet.Numerics.Interpolate.Linear(
            distinct.Select(i => idle.Time[i]), distinct.Select(i => idle.Indicators[Indicator.Deaths][i]));
        return ChartOf(
            $"Deaths averted each {scenario.Model.TimeUnit.Name}",
            "The gap between the lines of deaths, on a scale of its own and with no interval.",
            [],
            run => [.. run.Time.Zip(run.Indicators[Indicator.Deaths], (time, deaths) => without.Interpolate(time) - deaths)]);
    }

    private XyChart ChartOf(string title, string note, List<Mark> behind, Func<Run, IReadOnlyList<double>> values)
    {
        List<Mark> marks = [new Line("The plan", Palette.At(0), Years(plan.Time), values(plan)) { Width = PlanLineWidth }, .. behind];
        if (proposal is not null)
            marks.Add(new Line("The proposal", Palette.At(1), Years(proposal.Time), values(proposal)));
        if (scenario.FollowUp > 0)
            marks.Add(new Rule("Funding ends", Calendar.AxisTime(scenario, scenario.HorizonTime)));
        return new XyChart("", title, note, Axis.TimeOf(scenario), new Axis(""), marks) { PlotHeight = PlotHeight };
    }

    private double[] Years(IEnumerable<double> times) => [.. times.Select(time => Calendar.AxisTime(scenario, time))];

    /// <summary>Models differ in whom they count.</summary>
    private string Groups()
    {
        HashSet<string> counted = [.. scenario.Model.Find(Indicator.Prevalence)!.Symbols()];
        IEnumerable<Compartment> groups = scenario.Model.Compartments.Where(group => counted.Contains(group.Name));
        return $"It counts: {string.Join("; ", groups.Select(group => Words.Lower(group.Label)))}.";
    }
}
