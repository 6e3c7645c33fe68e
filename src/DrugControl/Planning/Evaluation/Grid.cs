using DrugControl.Dynamics;
using DrugControl.Modeling;

namespace DrugControl.Planning.Evaluation;

/// <summary>The fixed steps on which one place's schedules are tried, and what each period adds to which row. Shared by threads.</summary>
internal sealed class Grid
{
    public Grid(ScenarioSystem system, int place, ConstraintRows constraints, int steps, int followUpSteps)
    {
        (System, PlaceIndex, Rows, Steps, FollowUpSteps) = (system, place, constraints, steps, followUpSteps);
        Scenario scenario = system.Scenario;
        Kernels = PeriodKernels.Of(system);
        int periods = scenario.Periods;
        Spans = new GridSpan[periods + (followUpSteps > 0 ? 1 : 0)];
        for (int k = 0; k < Spans.Length; k++)
        {
            int count = k < periods ? steps : followUpSteps, period = k;
            double from = scenario.PeriodStart(k), step = (k < periods ? scenario.Horizon / periods : scenario.FollowUp) / count;
            var discounts = new double[(2 * count) + 1];
            for (int i = 0; i < discounts.Length; i++)
                discounts[i] = scenario.DiscountFactor(from + (i * step / 2));
            Spans[k] = new GridSpan(
                scenario.StartTime + from,
                step,
                discounts,
                RowsWhere(row => row.Spend is not null && row.Covers(period)),
                RowsWhere(row => row.Constraint?.Kind == ConstraintKind.Always && row.Covers(period)));
        }

        TotalRows = RowsWhere(row => row.Constraint?.Kind == ConstraintKind.Total);
        EndRows = [.. TotalRows, .. RowsWhere(row => row.Constraint?.Kind == ConstraintKind.AtEnd)];
    }

    public ScenarioSystem System { get; }

    public int PlaceIndex { get; }

    public Place Place => System.Places[PlaceIndex];

    public ConstraintRows Rows { get; }

    public PeriodKernels Kernels { get; }

    /// <summary>In each period.</summary>
    public int Steps { get; }

    public int FollowUpSteps { get; }

    /// <summary>The periods, then any follow-up.</summary>
    public GridSpan[] Spans { get; }

    public int[] TotalRows { get; }

    /// <summary>The rows that the outputs of <see cref="PeriodKernels.Ends"/> add to, after its first.</summary>
    public int[] EndRows { get; }

    public double PeriodWork => 25 + (Steps * Kernels.StepWork);

    public double FollowUpWork => FollowUpSteps * Kernels.StepWork;

    public double ScheduleWork => (System.Scenario.Periods * PeriodWork) + FollowUpWork;

    public Grid Finer(int times) => new(System, PlaceIndex, Rows, Steps * times, FollowUpSteps * times);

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

/// <summary>A period or the follow-up. <see cref="Start"/> is a value of <c>t</c>; there is a discount factor for each half step.</summary>
internal sealed record GridSpan(double Start, double Step, double[] Discounts, int[] SpendRows, int[] AlwaysRows);
