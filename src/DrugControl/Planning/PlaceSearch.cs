using DrugControl.Numerics;
using DrugControl.Planning.BranchAndBound;
using DrugControl.Planning.Evaluation;
using DrugControl.Planning.Grants;
using DrugControl.Planning.LocalSearch;

namespace DrugControl.Planning;

/// <summary>The whole search for one place's schedule. Its parts run side by side, and their results merge in a fixed order.</summary>
internal sealed class PlaceSearch(ScheduleProblem problem, double effort)
{
    /// <summary>The most work that a complete search gets at the usual effort.</summary>
    public const double ProofWork = 2.4e9;

    private const double WorkPerCell = 1.6e7;
    private const int Walks = 4;

    // The share of the objective within which two schedules tie: the simulator's stated accuracy.
    private const double Tie = 1e-6;

    // How many of the best schedules are set against the adaptive simulator, after a complete search and after any other.
    private const int CheckedForProof = 24, Checked = 2;

    private int seed;
    private IReadOnlyList<int[]> diverged = [];

    public Shortlist Found { get; private set; } = new();

    /// <summary>
    /// Set by a complete search: if the grid is confirmed, no schedule within the limits is truly better than this, but those listed.
    /// </summary>
    public double? CompleteUpTo { get; private set; }

    // Small spaces need far less than large ones, and slow models get some more time but not in proportion.
    private double AnnealingWork =>
        effort * WorkPerCell * Math.Min(problem.Space.Free.Length, 100) * Math.Min(1, problem.Space.Free.Length / 24.0)
        * Math.Clamp(Math.Sqrt(problem.Work / 2000), 1, 3);

    /// <summary>The starts must keep the rules, and there must be one.</summary>
    public void Run(IReadOnlyList<int[]> starts, double proofWork, Action<string>? progress = null)
    {
        Candidate[] evaluated = problem.Evaluate(problem.NewEvaluator(), [.. starts]);
        Array.ForEach(evaluated, Found.Offer);
        progress?.Invoke("Choosing levels");
        Together(evaluated.Select(Action<Shortlist> (start) => found => new ExchangeDescent(problem, found).Descend(start)));

        progress?.Invoke("Trying other schedules");
        Anneal(SimulatedAnnealing.Hot, 0.25);
        progress?.Invoke("Searching every schedule that could be better");
        if (Complete(proofWork))
            return;

        progress?.Invoke("Improving the best schedule");
        Anneal(SimulatedAnnealing.Hot, 0.45);
        Anneal(SimulatedAnnealing.Warm, 0.3);
    }

    /// <summary>A light search of levels or of grants, whose best is then <see cref="Shortlist.Best"/>.</summary>
    public void Seek(int[] start, bool stopsWithinLimits)
    {
        if (problem.Space.Grants is not null)
            Found.Offer(new GrantSearch(problem.WithoutMargins(), effort: 1, start).Run().Best);
        else if (Descend(start).Violation > 0 || !stopsWithinLimits)
            Anneal(SimulatedAnnealing.Hot, 1);
    }

    public Candidate Descend(int[] start) => new ExchangeDescent(problem, Found).Descend(problem.Evaluate(problem.NewEvaluator(), start)[0]);

    /// <summary>Goes straight to a complete search, from the best schedule on a coarser grid.</summary>
    public bool CompleteFrom(int[] best, double work)
    {
        Found.Offer(Descend(best));
        return Complete(work);
    }

    public bool Complete(double work)
    {
        // A schedule that is within the limits only by the margin for error must not set the bound.
        double bound = Found.Entries.FirstOrDefault(IsClearlyWithin)?.Score ?? Found.Bar;
        if (problem.Space.Grants is not null || problem.Skipped.HasFlag(PlanStages.CompleteSearch) || problem.Stop.IsCancellationRequested
            || !problem.Accuracy.Grid.System.TimeTerms.IsExhaustive
            || BranchAndBoundSearch.Run(problem, bound, work) is not { } all)
            return false;
        all.Found.Merge(Found);
        (Found, diverged) = all;

        // What was cut off scores above the bound by a margin, what overflowed the list scores at least its bar, and each errs by half.
        double error = problem.Accuracy.Margin(0) / 2;
        double tie = (Tie * Math.Abs(Found.Bar)) + (GridAccuracy.RoundingShare * problem.Accuracy.Sizes[0]);
        CompleteUpTo = Math.Min(bound + error, Found.Bar - error + tie);
        return true;
    }

    /// <summary>Whether the adaptive simulator bears the grid out on what this search found and, for a proof, on other schedules too.</summary>
    public bool IsConfirmedBy(GridChooser chooser)
    {
        IEnumerable<int[]> best = Found.Entries.DefaultIfEmpty(Found.Best!).Select(candidate => candidate.Choice);
        return CompleteUpTo is null ? chooser.Confirms(best.Take(Checked)) : chooser.ConfirmsProof([.. best.Take(CheckedForProof), .. diverged]);
    }

    /// <summary>From the best so far, with a share of the work.</summary>
    public void Anneal(double heat, double share)
    {
        if (problem.Skipped.HasFlag(PlanStages.Annealing))
            return;
        Candidate start = Found.Best!;
        int first = seed, walks = effort < 0.5 ? 2 : Walks * (int)Math.Ceiling(Math.Sqrt(effort));
        seed += walks;
        Together(Enumerable.Range(first, walks).Select(Action<Shortlist> (walk) => found =>
        {
            SimulatedAnnealing.Run(problem, start, found, heat, share * AnnealingWork / walks, walk);
            new ExchangeDescent(problem, found).Descend(found.Best ?? start);
        }));
    }

    private bool IsClearlyWithin(Candidate candidate) => Enumerable.Range(1, problem.Width - 1)
        .All(r => problem.Accuracy.Errors[r] == 0 || candidate.Outcome[r] <= problem.UpperBounds[r] - (2 * problem.Accuracy.Margin(r)));

    private void Together(IEnumerable<Action<Shortlist>> searches)
    {
        Action<Shortlist>[] parts = [.. searches];
        Shortlist[] lists = Array.ConvertAll(parts, _ => new Shortlist());
        Cores.For(parts.Length, i => parts[i](lists[i]));
        Array.ForEach(lists, Found.Merge);
    }
}
