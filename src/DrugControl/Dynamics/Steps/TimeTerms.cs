using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Dynamics.Steps;

/// <summary>
/// Works out the <see cref="Timeline"/> of some formulas for given parameters. It finds their corners and jumps in <c>t</c>, and then
/// halves each stretch between those until Taylor's remainder is small for every term. Safe to share between threads.
/// </summary>
internal sealed class TimeTerms
{
    // What may lie between the samples of a term, relative to its size: a tenth of the simulator's stated accuracy.
    private const double Tolerance = 1e-7;

    // Times closer than this share of the largest |t| count as one. It leaves a few thousand doubles between them.
    private const double Resolution = 1e-12;

    // Strategies replay the same batch of draws, and regions often share their terms in t.
    private const int MostCached = 4096, MostCachedCells = 2_000_000;

    private readonly double start, length, resolution;
    private readonly string[] constants = [];
    private readonly int[] positions = [];
    private readonly Tape[] signals = [];
    private readonly Switch[] switches = [];
    private readonly Dictionary<double[], Timeline> cache = new(new SameValues());
    private int cachedCells;

    /// <summary>The formulas are expanded, and are followed from the scenario's start for this length of time.</summary>
    public TimeTerms(Scenario scenario, IReadOnlyList<Expr> formulas, double length)
    {
        (start, this.length) = (scenario.StartTime, length);
        resolution = Resolution * Math.Max(length, Math.Max(Math.Abs(start), Math.Abs(start + length)));
        var graph = new TimeGraph(scenario, formulas);
        IsExhaustive = graph.IsExhaustive;
        if (graph.Signals.Count + graph.Switches.Count == 0 || length == 0)
            return;

        List<string> all = [.. scenario.Model.ParameterNames, .. scenario.Model.StateNames];
        constants = [.. ExprGraph.InOrder([.. graph.Signals, .. graph.Switches])
            .Where(node => node.Op == Op.Symbol && node.Name != Expr.TimeName).Select(node => node.Name).Distinct()];
        positions = Array.ConvertAll(constants, all.IndexOf);
        signals = [.. graph.Signals.Select(signal => TapeOf([signal])).Distinct()];
        var numbers = graph.Switches.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        switches = [.. graph.Switches.Select(node => new Switch(
            node, TapeOf(SwitchFinder.Outputs(node)),
                [.. ExprGraph.InOrder([node]).SkipLast(1).Where(numbers.ContainsKey).Select(n => numbers[n])]))];
    }

    /// <summary>Whether any formula has a term in <c>t</c> beyond a multiple of it.</summary>
    public bool Exist => signals.Length + switches.Length > 0;

    /// <inheritdoc cref="TimeGraph.IsExhaustive"/>
    public bool IsExhaustive { get; }

    /// <summary>The parameters and starting sizes are in the model's order.</summary>
    /// <exception cref="NoAnswerException">The formulas change too often to follow.</exception>
    public Timeline Along(ReadOnlySpan<double> parameters, ReadOnlySpan<double> initial)
    {
        if (!Exist)
            return Timeline.Autonomous;
        var values = new double[positions.Length];
        for (int i = 0; i < values.Length; i++)
            values[i] = positions[i] < parameters.Length ? parameters[positions[i]] : initial[positions[i] - parameters.Length];
        lock (cache)
        {
            if (cache.TryGetValue(values, out Timeline? known))
                return known;
        }

        Timeline timeline = Find(values);
        lock (cache)
        {
            cachedCells += timeline.CellCount;
            if (cache.Count >= MostCached || cachedCells > MostCachedCells)
            {
                cache.Clear();
                cachedCells = timeline.CellCount;
            }

            return cache.TryAdd(values, timeline) ? timeline : cache[values];
        }
    }

    private Tape TapeOf(IReadOnlyList<Expr> outputs) => new(outputs, [Expr.TimeName], constants);

    private Timeline Find(double[] values)
    {
        var limit = new WorkLimit();
        var times = new double[switches.Length][];
        var breakpoints = new List<Breakpoint>();
        for (int s = 0; s < switches.Length; s++)
        {
            (Expr node, Tape sides, int[] inner) = switches[s];
            var finder = new SwitchFinder(node.Op, new TaylorBounds(sides, values), limit, resolution / 4);
            times[s] = node.Series is { } series
                ? [.. series.Changes().Where(time => time > start + resolution && time < start + length - resolution)]
                : [.. Between(inner.SelectMany(i => times[i])).SelectMany(stretch => finder.Between(stretch.From, stretch.To))];
            breakpoints.AddRange(times[s].Select(time => new Breakpoint(time - start, switches[s].Jumps)));
        }

        TaylorBounds[] bounds = Array.ConvertAll(signals, signal => new TaylorBounds(signal, values));
        List<double> edges = [0];
        foreach ((double from, double to) in Between(times.SelectMany(own => own)))
            AddCells(edges, bounds, from, to, limit);
        edges[^1] = length;
        return new Timeline(breakpoints, edges, breakpoints.Count > 0 || Array.Exists(switches, one => one.Jumps) ? resolution : 0);
    }

    /// <summary>The stretches of <c>t</c> between these times, each drawn in at both ends so that it lies on one side of them.</summary>
    private IEnumerable<(double From, double To)> Between(IEnumerable<double> times)
    {
        double from = start;
        foreach (double to in times.Order().Append(start + length))
        {
            if (to - from > resolution)
                yield return (from + (resolution / 4), to - (resolution / 4));
            from = to;
        }
    }

    private void AddCells(List<double> edges, TaylorBounds[] terms, double from, double to, WorkLimit limit)
    {
        // Where a term is far below its peak it is judged against the peak, but never against more than 1: the peak may be a pole.
        var floors = new double[terms.Length];
        Halve(from, to, [.. Enumerable.Range(0, terms.Length)]);

        void Halve(double a, double b, List<int> pending)
        {
            limit.Spend(a);
            pending = pending.FindAll(i =>
            {
                terms[i].Enclose(a, b);
                if (a == from && b == to)
                    floors[i] = Math.Min(1, terms[i].Range(0).Magnitude);
                return !IsResolved(terms[i], floors[i], a, b);
            });
            if (pending.Count == 0 || b - a <= resolution)
            {
                edges.Add(b - start + (b == to ? resolution / 4 : 0));
                return;
            }

            Halve(a, (a + b) / 2, pending);
            Halve((a + b) / 2, b, pending);
        }
    }

    /// <summary>A term that is undefined all along is in a branch not taken, or will stop the run.</summary>
    private static bool IsResolved(TaylorBounds term, double floor, double from, double to)
    {
        double size = Math.Abs(term.Value(0));
        return double.IsFinite(size) ? term.Remainder(0) <= Tolerance * Math.Max(size, floor) : IsUndefinedAt(from) && IsUndefinedAt(to);

        bool IsUndefinedAt(double time)
        {
            term.Evaluate(time);
            return !double.IsFinite(term.Value(0));
        }
    }

    /// <summary>A node that can make a breakpoint, the tape of its sides, and the numbers of the switches within it.</summary>
    private sealed record Switch(Expr Node, Tape Sides, int[] Inner)
    {
        public bool Jumps => Node.Op.IsComparison() || Node.Series?.IsStepped == true;
    }

    private sealed class SameValues : IEqualityComparer<double[]>
    {
        public bool Equals(double[]? x, double[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(double[] values) => values.Aggregate(0, HashCode.Combine);
    }
}
