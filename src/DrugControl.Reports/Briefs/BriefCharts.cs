using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Reports.Charts;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs;

/// <summary>The charts of a comparison.</summary>
internal sealed class BriefCharts(Evidence evidence)
{
    private const int MostPanels = 6;
    private const int MostLines = 8;

    // Two lines closer than this share of the chart's height are hard to tell apart.
    private const double PlainGap = 0.15;

    private readonly Scenario scenario = evidence.Scenario;

    private static readonly (string Indicator, string Title)[] Courses =
        [(Indicator.Prevalence, "People who use drugs"), (Indicator.Incidence, "People who start"), (Indicator.Deaths, "Deaths")];

    /// <summary>
    /// The one chart of the front page: deaths where they are part of the burden, or else the first course that there is. Where the
    /// plan's line would lie on that of no intervention, the gap between them is drawn instead.
    /// </summary>
    public Chart Headline()
    {
        List<XyChart> panels = [.. Panels([.. new[] { evidence.Baseline, evidence.Featured }.Distinct()], FrontName)];
        bool countsDeaths = scenario.Objective.Burden.Symbols().Contains(Indicator.Deaths);
        XyChart chart = panels.Find(panel => countsDeaths && panel.Name == Indicator.Deaths) ?? panels[0];
        if (evidence.Funded is { Run: { } run } && run.Indicators.ContainsKey(chart.Name) && Gap(run, chart.Name).Select(Math.Abs).Max() is > 0 and var gap
            && gap < PlainGap * evidence.Baseline.Run!.Indicators[chart.Name].Max())
        {
            chart = Averted(chart);
        }

        return chart with { Name = "headline", PlotHeight = 165 };
    }

    public Chart OverTime()
    {
        ComparedStrategy[] distinct = [.. evidence.Comparison.Strategies.Where(s => s is { Run: not null, SameAs: null } || s == evidence.Featured)];
        HashSet<ComparedStrategy> shown = [evidence.Baseline, evidence.Featured, .. distinct.OrderBy(s => s.Run!.Objective).Take(MostLines - 1)];
        XyChart[] panels = [.. Panels([.. distinct.Where(shown.Contains)], s => s.Name)];
        string title = $"What happens under {(shown.Count < distinct.Length ? "the leading options" : "each option")}";
        return new PanelChart("over-time", title, Sentences(panels.Select(panel => panel.AltText)), panels);
    }

    public Chart Plane()
    {
        ComparedStrategy most = evidence.Comparison.Strategies.Where(s => s.Run is not null).MaxBy(s => s.Effect)!;
        return PlaneChart.Of(evidence.Comparison) with
        {
            AltText = $"Scatter chart of cost against effect. The most effective option is {Quoted(most.Name)}, which would "
                + $"{scenario.Outcome().Achieve(most.Effect)} for an extra cost of {scenario.Money(most.ExtraCost)}.",
            X = new Axis(Upper(scenario.Outcome().Effect)),
            Y = new Axis(ColumnUnit.For([]).MoneyHeading("Cost above no intervention", scenario)),
        };
    }

    /// <summary>With regions, each period's mean over them.</summary>
    public Chart Levels(Run run)
    {
        IReadOnlyList<Funding> all = Funding.Of(scenario, run);
        Mark[] lines = [.. all.Select(funding => run.Regions.Count == 0 ? Exact(funding) : Stepped(funding))];
        string Peak(Mark line) => $"{line.Label} reaches {Amount(line.Y.Max())}";

        // One panel each, since programmes often share a level and their lines would hide each other.
        IEnumerable<XyChart> panels = all.Select(f => new XyChart(
            f.Programme.Name, f.Programme.Label, "", TimeAxis, new Axis("") { Min = Math.Min(0, lines[f.Index].Y.Min()), Max = TopOf(f) },
            [lines[f.Index] with { Label = "" }]) { PlotHeight = 70 });
        string title = run.Regions.Count == 0 ? "Each programme’s level over time" : "Each programme’s level over time, on average over the regions";
        string alt = $"Line chart of programme levels over time. {List(lines.Select(Peak), 6)}.";
        return all.Count <= MostPanels ? new PanelChart("levels", title, alt, [.. panels])
            : new XyChart("levels", title, alt, Axis.TimeOf(scenario), new Axis("Level"), lines);

        double? TopOf(Funding f) => lines[f.Index].Y.Max() <= f.Programme.Max && lines[f.Index].Y.Min() >= 0 && f.Programme.Max <= 1 ? f.Programme.Max : null;

        Line Exact(Funding f)
        {
            int count = evidence.IndexOfHorizon(run) + 1;
            return new(f.Programme.Label, Swatches.OfProgramme(f.Index), Times(run)[..count], [.. run.Controls[f.Programme.Name].Take(count)]);
        }

        Line Stepped(Funding f) => new(
            f.Programme.Label,
            Swatches.OfProgramme(f.Index),
            [.. Enumerable.Range(1, 2 * scenario.Periods).Select(i => Calendar.AxisTime(scenario, scenario.StartTime + scenario.PeriodStart(i / 2)))],
            [.. f.Levels.SelectMany(level => new[] { level, level })]);
    }

    private string FrontName(ComparedStrategy option) => option == evidence.Funded ? "This plan" : option.Name;

    private XyChart Averted(XyChart course)
    {
        bool isRate = course.Name != Indicator.Prevalence;
        Line Of(ComparedStrategy option)
        {
            double[] gap = Gap(option.Run!, course.Name);
            IReadOnlyList<double> time = option.Run!.Time;
            double total = 0;
            double[] shown = !isRate ? gap : [.. gap.Select((value, i) => total += i == 0 ? 0 : (value + gap[i - 1]) * (time[i] - time[i - 1]) / 2)];
            return new Line(FrontName(option), evidence.Swatches[option.Name], Times(option.Run), shown) { Width = option == evidence.Funded ? 2.8f : 1.5f };
        }

        Line plan = Of(evidence.Funded!);
        Mark[] next = evidence.Comparison.RunnerUp is { } rival && rival != evidence.Baseline ? [Of(rival) with { Label = "Next best" }] : [];
        string title = course.Name switch
        {
            Indicator.Deaths => "Deaths averted, running total",
            Indicator.Incidence => "Fewer people starting, running total",
            _ => "Fewer people using drugs",
        };
        return course with
        {
            Title = title,
            AltText = $"Line chart. {title}: against no intervention, this plan reaches {Amount(plan.Y.Max())} and ends at {Amount(plan.Y[^1])}.",
            Marks = [plan, .. next, .. course.Marks.OfType<Rule>()],
        };
    }

    /// <summary>How far an indicator is below that of no intervention, at the run's own times.</summary>
    private double[] Gap(Run run, string indicator)
    {
        Run baseline = evidence.Baseline.Run!;
        int[] distinct = [.. Enumerable.Range(0, baseline.Time.Count).DistinctBy(i => baseline.Time[i])];
        var without = MathNet.Numerics.Interpolate.Linear(distinct.Select(i => baseline.Time[i]), distinct.Select(i => baseline.Indicators[indicator][i]));
        return [.. run.Time.Select((t, i) => without.Interpolate(t) - run.Indicators[indicator][i])];
    }

    // Calendar years need no label.
    private Axis TimeAxis => scenario.StartYear is null ? Axis.TimeOf(scenario) : new Axis("", AxisKind.Time);

    private double[] Times(Run run) => [.. run.Time.Select(t => Calendar.AxisTime(scenario, t))];

    /// <summary>Prevalence, new use and deaths; for a model that defines none of them, its compartments.</summary>
    private IEnumerable<XyChart> Panels(ComparedStrategy[] shown, Func<ComparedStrategy, string> name)
    {
        (string Indicator, string Title)[] defined = [.. Courses.Where(course => evidence.Baseline.Run!.Indicators.ContainsKey(course.Indicator))];
        string Rate(string indicator) => indicator == Indicator.Prevalence ? "" : $" each {scenario.Model.TimeUnit.Name}";
        return defined.Length > 0
            ? defined.Select(course => Panel(course.Indicator, course.Title + Rate(course.Indicator), run => run.Indicators[course.Indicator]))
            : scenario.Model.Compartments.Take(MostPanels).Select(c => Panel(c.Name, $"{c.Label} over time", run => run.States[c.Name]));

        XyChart Panel(string key, string title, Func<Run, IReadOnlyList<double>> course)
        {
            Mark[] end = scenario.FollowUp > 0 ? [new Rule("Funding ends", Calendar.AxisTime(scenario, scenario.StartTime + scenario.Horizon))] : [];
            IEnumerable<Mark> lines = shown.OrderBy(s => s == evidence.Featured && s != evidence.Baseline).Select(s =>
                new Line(name(s), evidence.Swatches[s.Name], Times(s.Run!), course(s.Run!)) { Width = s == evidence.Featured ? 2.8f : 1.5f });
            IEnumerable<string> ends = new[] { evidence.Baseline, evidence.Featured }.Distinct()
                .Select(s => $"{Amount(course(s.Run!)[evidence.IndexOfHorizon(s.Run!)])} under {Quoted(s.Name)}");
            string alt = $"Line chart. {title}: from {Amount(course(shown[0].Run!)[0])} at the start to {List(ends)} after {scenario.Duration(scenario.Horizon)}.";
            return new XyChart(key, title, alt, TimeAxis, new Axis(""), [.. lines, .. end])
            {
                PlotHeight = 160,
            };
        }
    }
}
