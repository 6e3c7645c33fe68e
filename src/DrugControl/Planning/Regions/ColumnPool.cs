using DrugControl.Planning.Evaluation;
using DrugControl.Planning.Grants;
using DrugControl.Planning.LocalSearch;

namespace DrugControl.Planning.Regions;

/// <summary>
/// The candidate schedules of one region. Each keeps the rules and the region's own limits; the shared limits are left to whoever
/// chooses among them. One thread at a time.
/// </summary>
internal sealed class ColumnPool
{
    // Of a single place's search for grants.
    private const double ThoroughEffort = 0.5;

    private readonly List<Candidate> columns = [];
    private readonly Dictionary<int[], Candidate> known = new(new SameChoice());
    private int searches;

    public ColumnPool(ScheduleProblem whole, int[] idle)
    {
        // Among hundreds of regions some would use any margin for error, and each would have to be corrected afterwards.
        Problem = whole.WithoutMargins().Without(row => row.IsShared);
        Shared = whole.Rows.All.Count(row => row.IsShared);
        Idle = whole.Evaluate(whole.NewEvaluator(), idle)[0];
    }

    /// <summary>With the shared limits dropped.</summary>
    public ScheduleProblem Problem { get; private set; }

    /// <summary>Rows 1 to this are shared.</summary>
    public int Shared { get; }

    /// <summary>Only their choices and outcomes mean anything: scores belong to the searches that found them.</summary>
    public IReadOnlyList<Candidate> Columns => columns;

    /// <summary>Keeps the rules, but perhaps not the limits.</summary>
    public Candidate Idle { get; }

    /// <summary>Returns the pool's own copy, or null if the schedule passes one of the region's limits.</summary>
    public Candidate? Add(Candidate candidate)
    {
        if (Problem.Violation(candidate.Outcome) > 0)
            return null;
        if (known.TryAdd(candidate.Choice, candidate))
            columns.Add(candidate);
        return known[candidate.Choice];
    }

    public Candidate? Add(int[] choice) => Add(Problem.Evaluate(Problem.NewEvaluator(), choice)[0]);

    /// <summary>What a column costs where the objective and the shared rows have these prices.</summary>
    public static double Priced(Candidate column, double[] prices)
    {
        double priced = 0;
        for (int r = 0; r < prices.Length; r++)
            priced += prices[r] * column.Outcome[r];
        return priced;
    }

    public Candidate BestAt(double[] prices) => columns.MinBy(column => Priced(column, prices))!;

    /// <summary>The question of this region's best schedule when it has so much of each shared row to itself.</summary>
    public ScheduleProblem Given(Func<int, double> upper) =>
        Problem with { UpperBounds = [.. Problem.UpperBounds.Select((own, r) => r >= 1 && r <= Shared ? upper(r) : own)] };

    /// <summary>Searches from the best column, by exchanges and then by annealing if any work is allowed, and adds what it finds.</summary>
    public Candidate Search(ScheduleProblem question, double work, int keep)
    {
        var found = new Shortlist(keep);
        Candidate start = question.Rate(Idle.Choice, Idle.Outcome);
        foreach (Candidate column in columns)
        {
            if (question.Rate(column.Choice, column.Outcome) is var rated && rated.Beats(start))
                start = rated;
        }

        if (question.Space.Grants is not null)
            return SearchGrants(question, start, isThorough: work > 0);

        var exchange = new ExchangeDescent(question, found);
        start = exchange.Descend(start);
        if (work > 0)
        {
            SimulatedAnnealing.Run(
                question, start, found, SimulatedAnnealing.Hot, work * Math.Min(1, question.Space.Free.Length / 30.0), searches++);
            exchange.Descend(found.Best!);
        }

        foreach (Candidate candidate in found.Entries.Append(found.Best!))
            Add(candidate);
        return found.Best!;
    }

    /// <summary>Shuts out a column that the accurate simulation showed to pass one of the region's limits, and any as near to it.</summary>
    public void Tighten(string limit, Candidate column)
    {
        ConstraintRow[] rows = Problem.Rows.All;
        double[] upper = [.. Problem.UpperBounds];
        foreach (int r in Enumerable.Range(0, rows.Length).Where(r => rows[r].Name == limit))
            upper[r] = Math.Min(upper[r], rows[r].Bound - Problem.Accuracy.Margin(r));
        Problem = Problem with { UpperBounds = upper };
        columns.RemoveAll(other => ReferenceEquals(other, column) || Problem.Violation(other.Outcome) > 0);
    }

    /// <summary>Prices alone are quick, but cannot share out a sum of money, nor the places under <c>max_active</c>.</summary>
    private Candidate SearchGrants(ScheduleProblem question, Candidate start, bool isThorough)
    {
        bool isPriced = question.UpperBounds.Skip(1).Take(Shared).All(double.IsPositiveInfinity)
            && question.Space.MaxActive >= question.Space.Programmes.Length;
        Candidate found = isPriced ? PricedDescent.From(question, start) : start;
        if (!isPriced || isThorough || found.Violation > 0)
            found = new GrantSearch(question, isThorough ? ThoroughEffort : 0, found.Choice).Run().Best;
        Add(found);
        return found;
    }

    private sealed class SameChoice : IEqualityComparer<int[]>
    {
        public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(int[] choice)
        {
            var hash = default(HashCode);
            hash.AddBytes(System.Runtime.InteropServices.MemoryMarshal.AsBytes(choice.AsSpan()));
            return hash.ToHashCode();
        }
    }
}
