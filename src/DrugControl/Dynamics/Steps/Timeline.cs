using DrugControl.Numerics;

namespace DrugControl.Dynamics.Steps;

/// <summary>An elapsed time at which a formula has a corner or, if <see cref="IsJump"/>, changes at once.</summary>
internal readonly record struct Breakpoint(double Time, bool IsJump);

/// <summary>
/// <see cref="Count"/> equal steps over a stretch of elapsed time that holds no breakpoint. <see cref="Cells"/> is the least count
/// with which no pulse or cycle can hide between samples.
/// </summary>
internal readonly record struct EvenSteps(double From, double To, int Count, int Cells, bool StartsWithJump)
{
    public double Length => To - From;

    /// <summary>The start of a step; that of step <see cref="Count"/> is the end.</summary>
    public double Node(int step) => step == Count ? To : From + (Length * step / Count);
}

/// <summary>
/// Where steps may fall in time, for every integrator. Steps land on each breakpoint, and none is longer than a cell that it
/// crosses: a stretch over which every term in <c>t</c> is provably close to a polynomial. <see cref="TimeTerms"/> finds both.
/// </summary>
internal sealed class Timeline
{
    /// <summary>For formulas that do not depend on time.</summary>
    public static readonly Timeline Autonomous = new([], [], 0);

    // Equal steps go on across cells of unequal length while they number at most this many times what the cells need, plus the spare.
    private const double MostWaste = 1.5, SpareSteps = 2;

    // A cell has no say over a stretch that covers less than this share of it, so that no sliver is cut off.
    private const double LeastOverlap = 0.01;

    private readonly Breakpoint[] breakpoints;
    private readonly double[] breakTimes, edges;

    /// <summary>Breakpoints less than half the inset apart are merged. The cells' edges include both ends of the run, or are none.</summary>
    public Timeline(IEnumerable<Breakpoint> breakpoints, IEnumerable<double> edges, double inset)
    {
        (this.breakpoints, this.edges, Inset) = (Merged(breakpoints, inset), [.. edges], inset);
        breakTimes = Array.ConvertAll(this.breakpoints, breakpoint => breakpoint.Time);
        for (int cell = 1; cell < this.edges.Length; cell++)
            ShortestCell = Math.Min(ShortestCell, this.edges[cell] - this.edges[cell - 1]);
    }

    public IReadOnlyList<Breakpoint> Breakpoints => breakpoints;

    /// <summary>How far within a stretch its ends are evaluated, so that each takes its own side of a jump. 0 with no jump or corner.</summary>
    public double Inset { get; }

    public int CellCount => Math.Max(0, edges.Length - 1);

    public double ShortestCell { get; } = double.PositiveInfinity;

    /// <summary>One that serves all of these.</summary>
    public static Timeline Union(IEnumerable<Timeline> timelines)
    {
        Timeline[] all = [.. timelines.Distinct()];
        return all.Length == 1 ? all[0] : new Timeline(
            all.SelectMany(one => one.breakpoints), all.SelectMany(one => one.edges).Distinct().Order(), all.Max(one => one.Inset));
    }

    /// <summary>The time at which to evaluate the formulas, for one within a stretch that holds no breakpoint.</summary>
    public double Inside(double time, double from, double to) =>
        Inset == 0 ? time : to - from <= 2 * Inset ? (from + to) / 2 : Math.Clamp(time, from + Inset, to - Inset);

    public bool JumpsAt(double time) =>
        FirstAfter(breakTimes, time - (Inset / 2)) is var next && next < breakTimes.Length
        && breakTimes[next] <= time + (Inset / 2) && breakpoints[next].IsJump;

    /// <summary>
    /// Covers a stretch with steps no longer than <paramref name="longest"/>. Each cell, and each part that breakpoints cut off,
    /// gets at least <paramref name="perCell"/> of them, so that refining a grid refines its short parts too.
    /// </summary>
    public List<EvenSteps> Steps(double from, double to, double longest = double.PositiveInfinity, double perCell = 1)
    {
        var steps = new List<EvenSteps>(1);
        double start = from;
        for (int next = FirstAfter(breakTimes, from + (Inset / 2)); start < to; next++)
        {
            double end = next < breakTimes.Length && breakTimes[next] < to - (Inset / 2) ? breakTimes[next] : to;
            double own = start == from && end == to ? longest : Math.Min(longest, (end - start) / perCell);
            for (; start < end; start = steps[^1].To)
                steps.Add(FirstEvenSteps(start, end, own, perCell));
        }

        return steps;
    }

    private static Breakpoint[] Merged(IEnumerable<Breakpoint> breakpoints, double inset)
    {
        var merged = new List<Breakpoint>();
        foreach (Breakpoint next in breakpoints.OrderBy(breakpoint => breakpoint.Time))
        {
            if (merged.Count > 0 && next.Time - merged[^1].Time <= inset / 2)
                merged[^1] = merged[^1] with { IsJump = merged[^1].IsJump || next.IsJump };
            else
                merged.Add(next);
        }

        return [.. merged];
    }

    private static int FirstAfter(double[] times, double time) => times.AsSpan().BinarySearch(time) is var at && at >= 0 ? at + 1 : ~at;

    private static int CountOf(double length, double step) => (int)Math.Clamp(Math.Ceiling((length / step) - Rounding.Slack), 1, int.MaxValue);

    private EvenSteps FirstEvenSteps(double from, double to, double longest, double perCell)
    {
        double shortest = double.PositiveInfinity, needed = 0;
        for (int edge = Math.Max(1, FirstAfter(edges, from)); edge < edges.Length && edges[edge - 1] < to; edge++)
        {
            (double start, double end) = (Math.Max(from, edges[edge - 1]), Math.Min(to, edges[edge]));
            double cell = edges[edge] - edges[edge - 1], binding = end - start < LeastOverlap * cell ? shortest : Math.Min(shortest, cell);
            needed += (end - start) / StepIn(cell);
            if (start > from && (end - from) / StepIn(binding) > (MostWaste * needed) + SpareSteps)
                to = start;
            else
                shortest = binding;
        }

        return new EvenSteps(from, to, CountOf(to - from, StepIn(shortest)), CountOf(to - from, shortest), JumpsAt(from));

        double StepIn(double cell) => Math.Min(longest, cell / Math.Max(1, perCell));
    }
}
