using DrugControl.Numerics;
using DrugControl.Planning.Evaluation;

namespace DrugControl.Planning.BranchAndBound;

/// <summary>The best schedules of a search that was completed, and some of those that it dropped for diverging on the grid.</summary>
internal sealed record Enumeration(Shortlist Found, IReadOnlyList<int[]> Diverged);

/// <summary>
/// Depth-first branch and bound (Land and Doig 1960), a period to each depth. It simulates every schedule that cannot be ruled out,
/// where that takes no more than a given amount of work.
/// </summary>
internal sealed class BranchAndBoundSearch(ScheduleProblem problem, PeriodOptions options, double bound, double mostWork)
{
    /// <summary>Room for all the schedules that the grid cannot tell from the best, unless very many tie.</summary>
    public const int Listed = 256;

    // The estimate of the work is rough, so a search that was begun may overrun it by this factor.
    private const double Overrun = 1.3;

    private const int Probes = 200;
    private const int Shares = 16;

    private long workDone;

    private bool MustStop => Volatile.Read(ref workDone) > mostWork || problem.Stop.IsCancellationRequested;

    /// <summary>
    /// The best schedules that score no more than the bound, or null if the search was not completed. What an unfinished search
    /// saw depends on its threads, so none of it is used.
    /// </summary>
    public static Enumeration? Run(ScheduleProblem problem, double bound, double work)
    {
        if (PeriodOptions.Of(problem) is not { } options)
            return null;
        var search = new BranchAndBoundSearch(problem, options, bound, Overrun * work);
        return search.SeemsWithin(work) ? search.Run() : null;
    }

    /// <summary>Knuth's estimate of a tree's size from random paths ("Estimating the efficiency of backtrack programs", 1975).</summary>
    private bool SeemsWithin(double work)
    {
        var walker = new TreeWalker(problem, options, bound);
        var random = new SplitMix64(1);
        int rootChildren = walker.Expand(0);
        double estimate = walker.WorkDone;
        for (int probe = 0; probe < Probes && estimate <= work && !MustStop; probe++)
        {
            double alike = 1.0 / Probes;
            for (int period = 0, children = rootChildren; children > 0; period++)
            {
                walker.Enter(period, random.NextBelow(children));
                (alike, double before) = (alike * children, walker.WorkDone);
                children = walker.Expand(period + 1);
                estimate += alike * (walker.WorkDone - before);
            }
        }

        return estimate <= work;
    }

    private Enumeration? Run()
    {
        var parts = new TreeWalker[Shares];
        Cores.For(Shares, share =>
        {
            var walker = new TreeWalker(problem, options, bound);
            Walk(walker, 0, share, Shares);
            parts[share] = walker;
        });
        if (MustStop)
            return null;
        var found = new Shortlist(Listed);
        Array.ForEach(parts, part => found.Merge(part.Found));
        return new Enumeration(found, [.. parts.Select(part => part.Diverged).OfType<int[]>()]);
    }

    private void Walk(TreeWalker walker, int period, int first, int stride)
    {
        double before = walker.WorkDone;
        int children = walker.Expand(period);
        Interlocked.Add(ref workDone, (long)(walker.WorkDone - before));
        for (int child = first; child < children && !MustStop; child += stride)
        {
            walker.Enter(period, child);
            Walk(walker, period + 1, 0, 1);
        }
    }
}
