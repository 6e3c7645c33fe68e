using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Reports.Charts;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs;

/// <summary>Prevalence, new use and deaths over time; for a model that defines none of them, its compartments.</summary>
internal sealed class CourseCharts(AppraisalReport appraisal)
{
    private const int MostCompartments = 6;

    // Two lines closer than this share of the chart's height are hard to tell apart.
    private const double PlainGap = 0.15;

    // A gap below this share could be the error of interpolating between two runs' times.
    private const double LeastGap = 1e-4;

    private readonly Scenario scenario = appraisal.Scenario;
    private readonly Run baseline = appraisal.Reference.Run!;
    private readonly IReadOnlyDictionary<string, Swatch> swatches = appraisal.OptionSwatches();

    private sealed record Course(string Key, string Title, string? GapTitle, Func<Run, IReadOnlyList<double>> Of);

    /// <summary>Calendar years need no label.</summary>
    public static Axis TimeAxis(Scenario scenario) => scenario.StartYear is null ? Axis.TimeOf(scenario) : new Axis("", AxisKind.Time);

    public static double[] Times(Scenario scenario, Run run) => [.. run.Time.Select(t => Calendar.AxisTime(scenario, t))];

    /// <summary>
    /// The one chart of the front page: deaths where they are part of the burden or set the scale, or else the first course that there is.
    /// </summary>
    public Chart Headline()
    {
        bool countsDeaths = scenario.Locality is not null || scenario.Objective.Burden.Symbols().Contains(Indicator.Deaths);
        Course course = Courses().OrderBy(c => !(countsDeaths && c.Key == Indicator.Deaths)).First();
        string Name(ComparedStrategy option) => option == appraisal.Funded ? "This plan" : option.Label;
        XyChart chart = IsSlight(course)
            ? Gaps(course, Leading()[1..], Name)
            : Levels(course, [.. new[] { appraisal.Reference, appraisal.Featured }.Distinct()], Name);
        return chart with { Name = "headline", PlotHeight = 165 };
    }

    /// <summary>The courses and then, if their lines lie too close to read, the gaps between them.</summary>
    public IEnumerable<Chart> OverTime()
    {
        ComparedStrategy[] shown = Leading();
        yield return Panels("over-time", "What happens under the leading options", course => Levels(course, shown, option => option.Label));
        if (Courses().Any(IsSlight))
        {
            yield return Panels(
                "gains", $"The same, as gains over {appraisal.ReferenceInWords()}", course => Gaps(course, shown[1..], option => option.Label));
        }
    }

    /// <summary>The reference first. More lines than these three would lie on top of each other, and the tables have every option.</summary>
    private ComparedStrategy[] Leading()
    {
        ComparedStrategy? next = appraisal.Comparison.RunnerUp is { SameAs: null } other && appraisal.Funds(other.Run!) ? other : null;
        return [.. new[] { appraisal.Reference, next, appraisal.Featured }.OfType<ComparedStrategy>().Distinct()];
    }

    private IEnumerable<Course> Courses()
    {
        string each = $"each {scenario.Model.TimeUnit.Name}";
        Course Of(string key, string title, string gap) => new(key, title, gap, run => run.Indicators[key]);
        Course[] known =
        [
            Of(Indicator.Prevalence, "People who use drugs", "Fewer people using drugs"),
            Of(Indicator.Incidence, $"People who start {each}", "Fewer starting, running total"),
            Of(Indicator.Deaths, $"Deaths {each}", "Deaths averted, running total"),
        ];
        return known.Where(course => baseline.Indicators.ContainsKey(course.Key)).ToArray() is { Length: > 0 } defined ? defined
            : scenario.Model.Compartments.Take(MostCompartments)
                .Select(c => new Course(c.Name, $"{c.Label} over time", null, run => run.States[c.Name]));
    }

    private PanelChart Panels(string name, string title, Func<Course, XyChart> panel)
    {
        XyChart[] panels = [.. Courses().Select(panel)];
        return new PanelChart(name, title, Sentences(panels.Select(chart => chart.AltText)), panels);
    }

    private bool IsSlight(Course course) => appraisal.Funded?.Run is { } run && course.GapTitle is not null
        && Gap(course, run).Max(Math.Abs) is var widest && widest > LeastGap * course.Of(baseline).Max()
        && widest < PlainGap * course.Of(baseline).Max();

    private XyChart Levels(Course course, ComparedStrategy[] options, Func<ComparedStrategy, string> name)
    {
        IEnumerable<string> ends = new[] { appraisal.Reference, appraisal.Featured }.Distinct()
            .Select(s => $"{Amount(course.Of(s.Run!)[appraisal.IndexOfHorizon(s.Run!)])} under {Quoted(s.Label)}");
        string story = $"from {Amount(course.Of(baseline)[0])} at the start to {List(ends)} after {scenario.Duration(scenario.Horizon)}";
        return Lines(course.Title, story, options, name, course.Of);
    }

    private XyChart Gaps(Course course, ComparedStrategy[] options, Func<ComparedStrategy, string> name)
    {
        IReadOnlyList<double> Shown(Run run)
        {
            double[] gap = Gap(course, run);
            double total = 0;
            return course.Key == Indicator.Prevalence ? gap
                : [.. gap.Select((rate, i) => total += i == 0 ? 0 : (rate + gap[i - 1]) * (run.Time[i] - run.Time[i - 1]) / 2)];
        }

        IReadOnlyList<double> own = Shown(appraisal.Featured.Run!);
        string story = $"against {appraisal.ReferenceInWords()}, "
            + $"{Quoted(appraisal.Featured.Label)} reaches {Amount(own.Max())} and ends at {Amount(own[^1])}";
        return Lines(course.GapTitle!, story, options, name, Shown);
    }

    private XyChart Lines(
        string title, string story, ComparedStrategy[] options, Func<ComparedStrategy, string> name, Func<Run, IReadOnlyList<double>> values)
    {
        Mark[] end = scenario.FollowUp > 0
            ? [new Rule("Plan ends", Calendar.AxisTime(scenario, scenario.StartTime + scenario.Horizon))]
            : [];
        IEnumerable<Mark> lines = options.Select(option =>
            new Line(name(option), swatches[option.Name], Times(scenario, option.Run!), values(option.Run!))
            {
                Width = option == appraisal.Featured ? 2.8f : 1.5f,
            });
        return new XyChart(
            "", title, $"Line chart. {title}: {story}.", TimeAxis(scenario), new Axis(""), [.. lines, .. end])
        { PlotHeight = 160 };
    }

    /// <summary>How far a course is below that of the reference, at the run's own times.</summary>
    private double[] Gap(Course course, Run run)
    {
        (IReadOnlyList<double> times, IReadOnlyList<double> without) = (baseline.Time, course.Of(baseline));
        var gaps = new double[run.Time.Count];
        for (int i = 0, at = 1; i < gaps.Length; i++)
        {
            // A time that is repeated stands for the two sides of a jump.
            (double t, bool isAfter) = (run.Time[i], i > 0 && run.Time[i] == run.Time[i - 1]);
            while (at < times.Count - 1 && (times[at] < t || (isAfter && times[at] == t)))
                at++;
            double share = times[at] > times[at - 1] ? (t - times[at - 1]) / (times[at] - times[at - 1]) : 1;
            gaps[i] = double.Lerp(without[at - 1], without[at], share) - course.Of(run)[i];
        }

        return gaps;
    }
}
