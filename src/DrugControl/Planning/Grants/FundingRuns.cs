using System.Runtime.CompilerServices;
using DrugControl.Modeling;
using DrugControl.Numerics;
using DrugControl.Planning.Evaluation;

namespace DrugControl.Planning.Grants;

/// <summary>
/// One programme's cheapest grants under its own rules, where each period's amount has a cost of its own: a shortest path through the
/// periods, by dynamic programming. Amounts are a geometric ladder of rungs. Not for sharing between threads.
/// </summary>
internal sealed class FundingRuns
{
    // Rungs are about this far apart, which loses some hundredths of a percent of a gain; closer where that fits the rule on change.
    private const double RungRatio = 1.06, LeastRungRatio = 1.02;

    private readonly Programme programme;
    private readonly GrantLadder ladder;
    private readonly int periods, ages, width;
    private readonly int[] lowest, highest, before;
    private readonly double[] values;

    /// <summary>The rungs reach to <paramref name="top"/> steps at most, and take in the <paramref name="wanted"/> ones.</summary>
    public FundingRuns(ScheduleSpace space, int j, double top, IEnumerable<double> wanted)
    {
        (programme, ladder, periods) = (space.Programmes[j], space.Grants!, space.Periods);
        double growth = ladder.Growth(programme);
        IEnumerable<double> toFollow = Enumerable.Range(0, periods).Where(k => programme.FixedAt(k + 1) is null)
            .Select(k => Math.Round((programme.FixedAt(k) ?? 0) / ladder.Step));
        double ratio = double.IsFinite(growth) && growth > 1 ? Math.Pow(growth, 1 / Math.Ceiling(Math.Log(growth, RungRatio))) : RungRatio;
        (double least, top) = (ladder.Least(programme), programme.Max > 0 ? Math.Min(top, ladder.Top) : 0);
        List<double> rungs = [.. wanted.Concat(toFollow).Where(steps => steps >= least && steps <= top && double.IsInteger(steps))];
        for (double rung = least; rung <= top; rung = Math.Max(rung + 1, Math.Floor(rung * Math.Max(ratio, LeastRungRatio))))
            rungs.Add(rung);
        Rungs = [.. rungs.Distinct().Order()];

        (lowest, highest) = (new int[Rungs.Length], new int[Rungs.Length]);
        for (int g = 0, low = 0, high = 0; g < Rungs.Length; g++)
        {
            while (!AreSteady(Rungs[low], Rungs[g]))
                low++;
            while (high + 1 < Rungs.Length && AreSteady(Rungs[g], Rungs[high + 1]))
                high++;
            (lowest[g], highest[g]) = (low, high);
        }

        // A state is a rung or a committed grant, with the length of the run so far, or one of two for no funding: a run may yet start,
        // or may not.
        ages = Math.Min(programme.MinRun, periods);
        width = (ages * (Rungs.Length + 1)) + 2;
        (values, before) = (new double[periods * width], new int[periods * width]);
    }

    public double[] Rungs { get; }

    private int Waiting => width - 2;

    private int Stopped => ladder.IsUnbroken ? width - 1 : Waiting;

    /// <summary>The choice nearest to the one wanted that keeps each programme's rules; null if its commitments allow none.</summary>
    public static int[]? Nearest(ScheduleSpace space, int[] wanted)
    {
        double[] steps = Allocation.StepsOf(space, wanted);
        for (int j = 0; j < space.Programmes.Length; j++)
        {
            double[] own = steps[(j * space.Periods)..((j + 1) * space.Periods)];
            var runs = new FundingRuns(space, j, space.Grants!.Top, own);
            double[][] distances = Array.ConvertAll(own, aim => runs.Rungs.Append(0).Select(rung => Math.Abs(rung - aim)).ToArray());
            if (double.IsInfinity(runs.Choose(distances, new double[own.Length], steps.AsSpan(j * space.Periods, space.Periods))))
                return null;
        }

        return Allocation.ChoiceOf(space, steps);
    }

    /// <summary>
    /// For each period, <paramref name="costs"/> has that of each rung and then of no grant. Writes the periods that are not committed,
    /// and returns their cost, which is infinite if there is no way.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Choose(double[][] costs, double[] setups, Span<double> steps)
    {
        int first = programme.Fixed.Count, count = Rungs.Length;
        if (first >= periods)
            return 0;
        values.AsSpan(first * width).Fill(double.PositiveInfinity);
        FollowCommitments(costs[first], setups[first]);
        for (int k = first + 1; k < periods; k++)
        {
            if (programme.FixedAt(k) is { } amount)
                Meet(k, amount, setups[k]);
            else
                Extend(k, costs[k], setups[k]);
        }

        int state = Cheapest((periods - 1) * width, 0, width - 1);
        double least = values[((periods - 1) * width) + state];
        for (int k = periods - 1; k >= first && double.IsFinite(least); k--)
        {
            if (programme.FixedAt(k) is null)
                steps[k] = state >= Waiting ? 0 : Rungs[state % count];
            state = before[(k * width) + state];
        }

        return least;
    }

    private bool AreSteady(double a, double b) => Math.Max(a, b) <= (ladder.Growth(programme) * Math.Min(a, b)) + ladder.Slack + Rounding.Slack;

    private void FollowCommitments(double[] cost, double setup)
    {
        int first = programme.Fixed.Count, age = programme.Fixed.Reverse().TakeWhile(amount => amount > 0).Count();
        bool hasRun = programme.Fixed.Any(amount => amount > 0);
        if (age == 0 || age >= programme.MinRun)
            Offer(first, hasRun ? Stopped : Waiting, 0, cost[Rungs.Length]);
        for (int g = 0; g < Rungs.Length; g++)
        {
            if (age > 0 ? AreSteady(programme.Fixed[^1] / ladder.Step, Rungs[g]) : !(hasRun && ladder.IsUnbroken))
                Offer(first, (Math.Min(age, ages - 1) * Rungs.Length) + g, 0, cost[g] + (age > 0 ? 0 : setup));
        }
    }

    private int CommittedState(int age) => (ages * Rungs.Length) + Math.Min(age, ages - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend(int period, double[] cost, double setup)
    {
        int count = Rungs.Length, last = (period - 1) * width;
        Offer(period, Waiting, Waiting, values[last + Waiting] + cost[count]);
        Offer(period, Stopped, Stopped, values[last + Stopped] + cost[count]);
        for (int g = 0; g < count; g++)
        {
            Offer(period, g, Waiting, values[last + Waiting] + setup + cost[g]);
            Offer(period, Stopped, ((ages - 1) * count) + g, values[last + ((ages - 1) * count) + g] + cost[count]);
        }

        for (int age = 0; age < ages; age++)
            Continue(period, age, cost);
        if (programme.FixedAt(period - 1) is not { } amount)
            return;
        Offer(period, Stopped, CommittedState(ages), values[last + CommittedState(ages)] + cost[count]);
        for (int g = 0; g < count; g++)
        {
            for (int age = 0; age < ages && AreSteady(amount / ladder.Step, Rungs[g]); age++)
                Offer(period, (Math.Min(age + 1, ages - 1) * count) + g, CommittedState(age), values[last + CommittedState(age)] + cost[g]);
        }
    }

    /// <summary>A commitment may follow any state.</summary>
    private void Meet(int period, double amount, double setup)
    {
        for (int from = 0; from < width; from++)
        {
            double value = values[((period - 1) * width) + from];
            int length = from >= Waiting ? 0 : 1 + (from >= CommittedState(0) ? from - CommittedState(0) : from / Rungs.Length);
            if (amount > 0)
                Offer(period, CommittedState(length), from, length > 0 ? value : value + setup);
            else
                Offer(period, from == Waiting ? Waiting : Stopped, from, value);
        }
    }

    /// <summary>The best rung to come from only ever moves up with the rung to go to, so it is sought afresh only when it drops out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Continue(int period, int age, double[] cost)
    {
        int count = Rungs.Length, from = ((period - 1) * width) + (age * count), to = Math.Min(age + 1, ages - 1) * count;
        for (int g = 0, best = -1, seen = -1; g < count; seen = highest[g++])
        {
            if (best < lowest[g])
                best = Cheapest(from, lowest[g], highest[g]);
            for (int h = seen + 1; h <= highest[g]; h++)
                best = values[from + h] < values[from + best] ? h : best;
            Offer(period, to + g, (age * count) + best, values[from + best] + cost[g]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Cheapest(int offset, int low, int high)
    {
        int best = high;
        for (int i = high - 1; i >= low; i--)
            best = values[offset + i] < values[offset + best] ? i : best;
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(int period, int state, int from, double value)
    {
        int at = (period * width) + state;
        if (value < values[at])
            (values[at], before[at]) = (value, from);
    }
}
