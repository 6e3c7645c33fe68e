using DrugControl.Modeling;

namespace DrugControl.Dynamics;

/// <summary>
/// Where each result of one draw sits in a row of numbers: the outcomes below, the money under each spend limit, each
/// constraint's excess over its bound, and then each indicator at every mark.
/// </summary>
internal sealed class LaneTally
{
    public const int Burden = 0, Cost = 1, Spend = 2, FinalPrevalence = 3, NewUsers = 4, Deaths = 5, UndiscountedBurden = 6, Limits = 7;

    private readonly LaneKernels kernels;
    private readonly double[][] marks;

    public LaneTally(LaneKernels kernels)
    {
        this.kernels = kernels;
        marks = LaneRoute.Marks(kernels.System.Scenario);
        MarkCount = marks.Sum(period => period.Length);
        Constraints = Limits + kernels.System.SpendLimits.Count;
        Courses = Constraints + kernels.System.Constraints.Count;
    }

    public int Constraints { get; }

    public int Courses { get; }

    public int MarkCount { get; }

    public int CourseLength => MarkCount * kernels.Indicators.Count;

    public int Length(bool withCourses) => Courses + (withCourses ? CourseLength : 0);

    /// <summary>Whether a spend limit counts the money of one place in one period.</summary>
    public static bool Covers(SpendLimit limit, int place, int period) =>
        (limit.Region ?? place) == place && limit.First <= period && period <= limit.Last;

    /// <summary>Fills a row from one place's run by the adaptive simulator.</summary>
    public void Read(Run run, int place, Span<double> row)
    {
        ScenarioSystem system = kernels.System;
        (row[Burden], row[Cost], row[Spend]) = (run.Burden, run.Cost, run.Spend);
        (row[FinalPrevalence], row[NewUsers], row[Deaths]) = (run.FinalPrevalence ?? 0, run.NewUsers ?? 0, run.Deaths ?? 0);
        row[UndiscountedBurden] = run.UndiscountedBurden;
        for (int l = 0; l < system.SpendLimits.Count; l++)
        {
            SpendLimit limit = system.SpendLimits[l];
            IReadOnlyList<double> spend =
                limit.Programme is { } j ? run.SpendByControl[system.Scenario.Programmes[j].Name] : run.SpendByPeriod;
            row[Limits + l] = spend.Where((_, period) => Covers(limit, place, period)).Sum();
        }

        for (int c = 0; c < run.Limits.Count; c++)
            row[Constraints + c] = run.Limits[c].Relation.Excess(run.Limits[c].Value, run.Limits[c].Bound);
        for (int i = 0; row.Length > Courses && i < kernels.Indicators.Count; i++)
            ReadCourse(run.Time, run.Indicators[kernels.Indicators[i]], row.Slice(Courses + (i * MarkCount), MarkCount));
    }

    /// <summary>A period's first mark takes the value after any jump there, and its last the value before.</summary>
    private void ReadCourse(IReadOnlyList<double> time, IReadOnlyList<double> values, Span<double> course)
    {
        int at = 1, written = 0;
        foreach (double[] period in marks)
        {
            for (int i = 0; i < period.Length; i++)
            {
                double t = kernels.System.Scenario.StartTime + period[i];
                while (at < time.Count - 1 && (i == 0 ? time[at] <= t : time[at] < t))
                    at++;
                course[written++] = double.Lerp(values[at - 1], values[at], (t - time[at - 1]) / (time[at] - time[at - 1]));
            }
        }
    }
}
