using System.Runtime.CompilerServices;

namespace DrugControl.Planning.Evaluation;

/// <summary>
/// What each level of each cell would change in the outcome of one schedule, measured by simulating it. Adding these up predicts
/// the outcome of several changes at once. Set-up costs are kept out of the table, and added exactly.
/// </summary>
internal sealed class MarginalEffects
{
    private readonly ScheduleProblem problem;
    private readonly ScheduleSpace space;
    private readonly int[] firstEntry;
    private readonly int[][] choices;
    private readonly double[][] outcomes;
    private readonly double[] table;

    public MarginalEffects(ScheduleProblem problem)
    {
        (this.problem, space) = (problem, problem.Space);
        firstEntry = new int[space.Cells + 1];
        for (int cell = 0; cell < space.Cells; cell++)
            firstEntry[cell + 1] = firstEntry[cell] + space.Levels[cell].Length;
        table = new double[firstEntry[^1] * problem.Width];
        Count = firstEntry[^1] - space.Cells;
        choices = Array.ConvertAll(new int[Math.Min(Count, 32)], _ => new int[space.Cells]);
        outcomes = Array.ConvertAll(choices, _ => new double[problem.Width]);
    }

    /// <summary>How many schedules a measurement simulates.</summary>
    public int Count { get; }

    /// <summary>Not finite for a level at which the model diverges.</summary>
    public Span<double> Of(int cell, int level) => table.AsSpan((firstEntry[cell] + level) * problem.Width, problem.Width);

    public MarginalEffects Copy()
    {
        var copy = new MarginalEffects(problem);
        table.CopyTo(copy.table, 0);
        return copy;
    }

    /// <summary>The neighbours that keep the rules are offered to the shortlist.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(IScheduleEvaluator evaluator, int[] centre, double[] outcome, Shortlist shortlist)
    {
        double[] running = [.. outcome];
        problem.Rows.AddSetup(space, centre, running, -1);
        Span<(int Cell, int Level)> changes = stackalloc (int, int)[choices.Length];
        int waiting = 0, left = Count;
        foreach (int cell in space.Free)
        {
            Of(cell, centre[cell]).Clear();
            for (int level = 0; level < space.Levels[cell].Length && !problem.Stop.IsCancellationRequested; level++)
            {
                if (level == centre[cell])
                    continue;
                centre.CopyTo(choices[waiting], 0);
                choices[waiting][cell] = level;
                changes[waiting++] = (cell, level);
                left--;
                if (left == 0 || waiting == choices.Length)
                {
                    Record(evaluator, changes[..waiting], running, shortlist);
                    waiting = 0;
                }
            }
        }
    }

    /// <summary>
    /// Predicts the outcome of one schedule from that of another. Returns the sum of the sizes of the effects on the
    /// objective.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Predict(int[] from, double[] outcome, int[] to, double[] predicted)
    {
        outcome.AsSpan().CopyTo(predicted);
        double[]?[] setup = problem.Rows.Setup;
        double size = 0;
        for (int cell = NextChange(from, to, 0); cell < from.Length; cell = NextChange(from, to, cell + 1))
        {
            ReadOnlySpan<double> old = Of(cell, from[cell]), next = Of(cell, to[cell]);
            for (int r = 0; r < predicted.Length; r++)
                predicted[r] += next[r] - old[r];
            size += Math.Abs(next[0] - old[0]);
            if (setup[cell] is null)
                continue;
            AddSetupChange(from, to, cell, predicted);
            if ((cell + 1) % space.Periods != 0 && from[cell + 1] == to[cell + 1])
                AddSetupChange(from, to, cell + 1, predicted);
        }

        return size;
    }

    /// <summary>For each row, the mean size of the effect of moving one cell by one level; the score's stands first.</summary>
    public double[] TypicalSteps()
    {
        double[] sums = new double[problem.Width], step = new double[problem.Width];
        int count = 0;
        foreach (int cell in space.Free)
        {
            for (int level = 1; level < space.Levels[cell].Length; level++)
            {
                Of(cell, level).CopyTo(step);
                ConstraintRows.Add(step, Of(cell, level - 1), -1);
                if (!double.IsFinite(step[0]))
                    continue;
                count++;
                for (int r = 0; r < step.Length; r++)
                    sums[r] += Math.Abs(r == 0 ? problem.Score(step) : step[r]);
            }
        }

        return Array.ConvertAll(sums, sum => sum / Math.Max(1, count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int NextChange(int[] from, int[] to, int cell) => cell + from.AsSpan(cell).CommonPrefixLength(to.AsSpan(cell));

    private void AddSetupChange(int[] from, int[] to, int cell, double[] predicted)
    {
        bool starts = space.Starts(to, cell);
        if (starts != space.Starts(from, cell))
            ConstraintRows.Add(predicted, problem.Rows.Setup[cell], starts ? 1 : -1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Record(IScheduleEvaluator evaluator, ReadOnlySpan<(int Cell, int Level)> changes, double[] running, Shortlist shortlist)
    {
        evaluator.Evaluate(choices.AsSpan(0, changes.Length), outcomes);
        for (int i = 0; i < changes.Length; i++)
        {
            if (problem.Score(outcomes[i]) < shortlist.Bar && space.Keeps(choices[i]))
                shortlist.Offer(problem, choices[i], outcomes[i]);
            problem.Rows.AddSetup(space, choices[i], outcomes[i], -1);
            ConstraintRows.Add(outcomes[i], running, -1);
            outcomes[i].CopyTo(Of(changes[i].Cell, changes[i].Level));
        }
    }
}
