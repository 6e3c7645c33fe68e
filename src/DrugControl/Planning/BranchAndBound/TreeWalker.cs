using System.Runtime.CompilerServices;
using DrugControl.Planning.Evaluation;
using Lanes = System.Numerics.Vector<double>;

namespace DrugControl.Planning.BranchAndBound;

/// <summary>
/// One thread's position in the tree of all schedules, where each depth is a period. A node is the state and the outcome so far;
/// its children are the options that keep the rules and might yet keep the limits and beat the best known.
/// </summary>
internal sealed class TreeWalker
{
    private readonly ScheduleProblem problem;
    private readonly ScheduleSpace space;
    private readonly PeriodOptions options;
    private readonly PeriodStepper stepper;
    private readonly Grid grid;
    private readonly int n, width;
    private readonly int[] choice, batch = new int[Lanes.Count];
    private readonly double[] upper, outcome;
    private readonly double[][] nodes, childNodes;
    private readonly int[][] childOptions;

    /// <summary>Only schedules that score no more than <paramref name="bound"/>, to within the grid's error, are sought.</summary>
    public TreeWalker(ScheduleProblem problem, PeriodOptions options, double bound)
    {
        (this.problem, this.options, space, grid) = (problem, options, problem.Space, problem.Accuracy.Grid);
        (stepper, n, width) = (new PeriodStepper(grid), grid.System.StateCount, problem.Width);
        (choice, outcome, upper) = (new int[space.Cells], new double[width], [.. problem.UpperBounds]);
        foreach (int r in problem.Target ?? [0])
            upper[r] = bound + problem.Accuracy.Margin(r);
        nodes = Array.ConvertAll(options.ByPeriod, _ => new double[n + width]);
        childNodes = Array.ConvertAll(options.ByPeriod, period => new double[period.Length * (n + width)]);
        childOptions = Array.ConvertAll(options.ByPeriod, period => new int[period.Length]);
        grid.Place.Initial.CopyTo(nodes[0], 0);
    }

    public Shortlist Found { get; } = new(BranchAndBoundSearch.Listed);

    /// <summary>The first schedule that was dropped for diverging on the grid. Its later periods are arbitrary.</summary>
    public int[]? Diverged { get; private set; }

    public double WorkDone { get; private set; }

    /// <summary>
    /// Simulates the children of the present node at a depth, and returns how many to go into. Whole schedules are listed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Expand(int period)
    {
        PeriodOption[] offered = options.ByPeriod[period];
        ReadOnlySpan<double> soFar = nodes[period].AsSpan(n);
        int waiting = 0, kept = 0;
        WorkDone += offered.Length * (space.HasRules ? 20 : 5);
        for (int i = 0; i < offered.Length; i++)
        {
            if (MightFit(soFar, offered[i].Least) && (!space.HasRules || space.KeepsIn(Choose(period, i), period)))
                batch[waiting++] = i;
            if (waiting == batch.Length || (waiting > 0 && i == offered.Length - 1))
                (kept, waiting) = (Simulate(period, waiting, kept), 0);
        }

        return kept;
    }

    public void Enter(int period, int child)
    {
        Choose(period, childOptions[period][child]);
        childNodes[period].AsSpan(child * (n + width), n + width).CopyTo(nodes[period + 1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MightFit(ReadOnlySpan<double> soFar, double[] least)
    {
        for (int r = 0; r < upper.Length; r++)
        {
            if (!(soFar[r] + least[r] <= upper[r]))
                return false;
        }

        return true;
    }

    private int[] Choose(int period, int option)
    {
        int[] levels = options.ByPeriod[period][option].Levels;
        for (int j = 0; j < levels.Length; j++)
            choice[(j * space.Periods) + period] = levels[j];
        return choice;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Simulate(int period, int count, int kept)
    {
        double[] node = nodes[period];
        for (int i = 0; i < n; i++)
            stepper.States[i] = new Lanes(node[i]);
        for (int r = 0; r < width; r++)
            stepper.Outcome[r] = new Lanes(node[n + r]);
        for (int lane = 0; lane < batch.Length; lane++)
        {
            double[] values = options.ByPeriod[period][batch[Math.Min(lane, count - 1)]].Values;
            for (int j = 0; j < values.Length; j++)
                PeriodStepper.Lane(stepper.Controls, j, lane) = values[j];
        }

        stepper.Advance(period);
        bool isLast = period == space.Periods - 1;
        WorkDone += count * grid.WorkOf(period);
        for (int lane = 0; lane < count; lane++)
        {
            if (!Read(period, lane))
                continue;
            if (isLast)
                Found.Offer(problem, Choose(period, batch[lane]), outcome);
            else
                Keep(period, lane, kept++);
        }

        return kept;
    }

    /// <summary>Takes one lane's outcome, with its set-up costs, and says whether it is still in the running.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Read(int period, int lane)
    {
        for (int r = 0; r < outcome.Length; r++)
            outcome[r] = PeriodStepper.Lane(stepper.Outcome, r, lane);
        if (!double.IsFinite(outcome[0]))
        {
            Diverged ??= [.. Choose(period, batch[lane])];
            return false;
        }
        if (grid.Rows.SetupCells.Length > 0)
        {
            Choose(period, batch[lane]);
            for (int cell = period; cell < choice.Length; cell += space.Periods)
            {
                if (grid.Rows.Setup[cell] is { } due && space.Starts(choice, cell))
                    ConstraintRows.Add(outcome, due);
            }
        }

        return MightFit(outcome, options.LeastFrom[period + 1]);
    }

    private void Keep(int period, int lane, int child)
    {
        Span<double> node = childNodes[period].AsSpan(child * (n + width), n + width);
        for (int i = 0; i < n; i++)
            node[i] = PeriodStepper.Lane(stepper.States, i, lane);
        outcome.CopyTo(node[n..]);
        childOptions[period][child] = batch[lane];
    }
}
