using System.Runtime.CompilerServices;
using DrugControl.Planning.Judging;

namespace DrugControl.Planning.Search;

/// <summary>
/// What each level of each cell would change in the outcome of one schedule, measured by simulating it. Adding these up predicts
/// the outcome of several changes at once. Set-up costs are kept out of the table, and added exactly.
/// </summary>
internal sealed class Effects
{
    private readonly Problem problem;
    private readonly Menu menu;
    private readonly int[] firstEntry;
    private readonly int[][] choices;
    private readonly double[][] outcomes;
    private readonly double[] table;

    public Effects(Problem problem)
    {
        (this.problem, menu) = (problem, problem.Menu);
        firstEntry = new int[menu.Cells + 1];
        for (int cell = 0; cell < menu.Cells; cell++)
            firstEntry[cell + 1] = firstEntry[cell] + menu.Levels[cell].Length;
        table = new double[firstEntry[^1] * problem.Width];
        Count = firstEntry[^1] - menu.Cells;
        choices = Array.ConvertAll(new int[Math.Min(Count, 32)], _ => new int[menu.Cells]);
        outcomes = Array.ConvertAll(choices, _ => new double[problem.Width]);
    }

    /// <summary>How many schedules a measurement simulates.</summary>
    public int Count { get; }

    /// <summary>Not finite for a level at which the model diverges.</summary>
    public Span<double> Of(int cell, int level) => table.AsSpan((firstEntry[cell] + level) * problem.Width, problem.Width);

    public Effects Copy()
    {
        var copy = new Effects(problem);
        table.CopyTo(copy.table, 0);
        return copy;
    }

    /// <summary>The neighbours that keep the rules are offered to the shortlist.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(IJudge judge, int[] centre, double[] outcome, Shortlist shortlist)
    {
        double[] running = [.. outcome];
        problem.Ledger.AddSetup(menu, centre, running, -1);
        Span<(int Cell, int Level)> changes = stackalloc (int, int)[choices.Length];
        int waiting = 0, left = Count;
        foreach (int cell in menu.Free)
        {
            Of(cell, centre[cell]).Clear();
            for (int level = 0; level < menu.Levels[cell].Length && !problem.Stop.IsCancellationRequested; level++)
            {
                if (level == centre[cell])
                    continue;
                centre.CopyTo(choices[waiting], 0);
                choices[waiting][cell] = level;
                changes[waiting++] = (cell, level);
                if (--left == 0 || waiting == choices.Length)
                {
                    Record(judge, changes[..waiting], running, shortlist);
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
        double[]?[] setup = problem.Ledger.Setup;
        double size = 0;
        for (int cell = 0; (cell += from.AsSpan(cell).CommonPrefixLength(to.AsSpan(cell))) < from.Length; cell++)
        {
            ReadOnlySpan<double> old = Of(cell, from[cell]), next = Of(cell, to[cell]);
            for (int r = 0; r < predicted.Length; r++)
                predicted[r] += next[r] - old[r];
            size += Math.Abs(next[0] - old[0]);
            if (setup[cell] is null)
                continue;
            AddSetupChange(from, to, cell, predicted);
            if ((cell + 1) % menu.Periods != 0 && from[cell + 1] == to[cell + 1])
                AddSetupChange(from, to, cell + 1, predicted);
        }

        return size;
    }

    /// <summary>For each row, the mean size of the effect of moving one cell by one level; the score's stands first.</summary>
    public double[] TypicalSteps()
    {
        double[] sums = new double[problem.Width], step = new double[problem.Width];
        int count = 0;
        foreach (int cell in menu.Free)
        {
            for (int level = 1; level < menu.Levels[cell].Length; level++)
            {
                Of(cell, level).CopyTo(step);
                Ledger.Add(step, Of(cell, level - 1), -1);
                if (!double.IsFinite(step[0]))
                    continue;
                count++;
                for (int r = 0; r < step.Length; r++)
                    sums[r] += Math.Abs(r == 0 ? problem.Score(step) : step[r]);
            }
        }

        return Array.ConvertAll(sums, sum => sum / Math.Max(1, count));
    }

    private void AddSetupChange(int[] from, int[] to, int cell, double[] predicted)
    {
        bool starts = menu.Starts(to, cell);
        if (starts != menu.Starts(from, cell))
            Ledger.Add(predicted, problem.Ledger.Setup[cell], starts ? 1 : -1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Record(IJudge judge, ReadOnlySpan<(int Cell, int Level)> changes, double[] running, Shortlist shortlist)
    {
        judge.Judge(choices.AsSpan(0, changes.Length), outcomes);
        for (int i = 0; i < changes.Length; i++)
        {
            if (problem.Score(outcomes[i]) < shortlist.Bar && menu.Keeps(choices[i]))
                shortlist.Offer(problem, choices[i], outcomes[i]);
            problem.Ledger.AddSetup(menu, choices[i], outcomes[i], -1);
            Ledger.Add(outcomes[i], running, -1);
            outcomes[i].CopyTo(Of(changes[i].Cell, changes[i].Level));
        }
    }
}
