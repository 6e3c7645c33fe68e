using DrugControl.Dynamics;
using DrugControl.Dynamics.Steps;
using DrugControl.Modeling;

namespace DrugControl.Planning.Evaluation;

/// <summary>Equal steps, with the value of <c>t</c> and the discount factor at each half step.</summary>
internal sealed record GridSteps(double Step, double[] Times, double[] Discounts)
{
    public int Count => Times.Length / 2;
}

/// <summary>A period or the follow-up: its steps, and the rows that it adds to.</summary>
internal sealed record GridSpan(GridSteps[] Parts, int[] SpendRows, int[] AlwaysRows)
{
    public int Steps { get; } = Parts.Sum(part => part.Count);
}

/// <summary>The fixed steps on which one place's schedules are tried, and what each period adds to which row. Shared by threads.</summary>
internal sealed class Grid
{
    // The work of starting a period and booking its outcome, in the units of PeriodKernels.StepWork.
    private const double PeriodOverhead = 25;

    /// <summary>Each period, and the follow-up, gets at least this many steps, and more where the timeline asks for them.</summary>
    public Grid(ScenarioSystem system, int place, ConstraintRows rows, Timeline timeline, int steps, int followUpSteps)
    {
        (System, PlaceIndex, Rows, Timeline, Steps, FollowUpSteps) = (system, place, rows, timeline, steps, followUpSteps);
        Scenario scenario = system.Scenario;
        Kernels = PeriodKernels.Of(system);
        int periods = scenario.Periods;
        Spans = new GridSpan[periods + (followUpSteps > 0 ? 1 : 0)];
        for (int k = 0; k < Spans.Length; k++)
        {
            (int period, double from) = (k, scenario.PeriodStart(k));
            (int count, double to) = k < periods ? (steps, scenario.PeriodStart(k + 1)) : (followUpSteps, from + scenario.FollowUp);
            Spans[k] = new GridSpan(
                [.. timeline.Steps(from, to, (to - from) / count, StepChooser.PerCell(steps)).Select(Tabulate)],
                RowsWhere(row => row.Spend is not null && row.Covers(period)),
                RowsWhere(row => row.Constraint?.Kind == ConstraintKind.Always && row.Covers(period)));
        }

        ScheduleWork = Enumerable.Range(0, periods).Sum(WorkOf);
        TotalRows = RowsWhere(row => row.Constraint?.Kind == ConstraintKind.Total);
        EndRows = [.. TotalRows, .. RowsWhere(row => row.Constraint?.Kind == ConstraintKind.AtEnd)];
    }

    public ScenarioSystem System { get; }

    public int PlaceIndex { get; }

    public Place Place => System.Places[PlaceIndex];

    public ConstraintRows Rows { get; }

    public Timeline Timeline { get; }

    public PeriodKernels Kernels { get; }

    /// <summary>The least in each period.</summary>
    public int Steps { get; }

    public int FollowUpSteps { get; }

    /// <summary>The periods, then any follow-up.</summary>
    public GridSpan[] Spans { get; }

    public int[] TotalRows { get; }

    /// <summary>The rows that the outputs of <see cref="PeriodKernels.Ends"/> add to, after its first.</summary>
    public int[] EndRows { get; }

    public double ScheduleWork { get; }

    /// <summary>The last period takes the follow-up with it.</summary>
    public double WorkOf(int period) => PeriodOverhead
        + ((Spans[period].Steps + (period == System.Scenario.Periods - 1 && FollowUpSteps > 0 ? Spans[^1].Steps : 0)) * Kernels.StepWork);

    public Grid On(Timeline other) => new(System, PlaceIndex, Rows, other, Steps, FollowUpSteps);

    private GridSteps Tabulate(EvenSteps steps)
    {
        EvenSteps halves = steps with { Count = 2 * steps.Count };
        double[] times = new double[halves.Count + 1], discounts = new double[times.Length];
        for (int i = 0; i < times.Length; i++)
        {
            times[i] = System.Scenario.StartTime + Timeline.Inside(halves.Node(i), steps.From, steps.To);
            discounts[i] = System.Scenario.DiscountFactor(halves.Node(i));
        }

        return new GridSteps(steps.Length / steps.Count, times, discounts);
    }

    private int[] RowsWhere(Func<ConstraintRow, bool> test)
    {
        var found = new List<int>();
        for (int r = 0; r < Rows.Width; r++)
        {
            if (test(Rows.All[r]))
                found.Add(r);
        }

        return [.. found];
    }
}
