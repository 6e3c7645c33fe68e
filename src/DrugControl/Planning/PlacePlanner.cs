using DrugControl.Dynamics;
using DrugControl.Planning.CpSat;
using DrugControl.Planning.Evaluation;

namespace DrugControl.Planning;

/// <summary>Plans a scenario with no regions: searches on a coarse grid, and lets the accurate simulation have the last word.</summary>
internal static class PlacePlanner
{
    private const int MostRefinements = 2;

    /// <summary>The idle choice must keep the rules. Null if no schedule was found.</summary>
    public static Plan? Plan(ScheduleSpace space, int[] idle, PlanOptions options, CancellationToken stop)
    {
        int[][] given = [.. options.Starts.Select(start => ScheduleModel.NearestAllowed(space, space.Nearest(start[0])) ?? idle)];
        GridChoice accuracy = GridChoice.For(ScenarioSystem.Of(space.Scenario), 0, space);
        int[][] starts = given.Length > 0 && !options.WantsEvidence ? given : [.. given, idle];
        for (int refinements = 0; ; refinements++, accuracy = accuracy.Finer())
        {
            ScheduleProblem problem = ScheduleProblem.Of(space, accuracy, stop).Less(options.Reserves);
            var search = new PlaceSearch(problem, options.Effort);
            search.Run(starts, PlaceSearch.ProofWork * options.Effort * (options.WantsEvidence ? 1 : 0.1), options.Progress);
            Run? found = BestOf(problem, search.Found.Entries, options);

            // Where all that were listed pass a limit by less than the grid's error, only a finer grid can tell what does not.
            if (found is null && search.Found.Entries.Count > 0 && refinements < MostRefinements && !stop.IsCancellationRequested)
            {
                starts = [search.Found.Best!.Choice];
                continue;
            }

            Run? best = given.Select(choice => ScheduleVerifier.Simulate(space, choice)).Prepend(found)
                .Where(run => ScheduleVerifier.Keeps(run, options.Reserves)).MinBy(run => run!.Objective);
            return best is null ? null : new Plan(best, found?.Objective <= search.CompleteUpTo ? PlanStatus.Proven : PlanStatus.BestFound);
        }
    }

    /// <summary>Simulates in order, until the rest are behind by more than the grid's error.</summary>
    private static Run? BestOf(ScheduleProblem problem, IReadOnlyList<Candidate> candidates, PlanOptions options)
    {
        Run? best = null;
        double bar = double.PositiveInfinity;
        foreach (Candidate candidate in candidates.TakeWhile(candidate => candidate.Score <= bar))
        {
            if (ScheduleVerifier.Simulate(problem.Space, candidate.Choice) is not { } run || !ScheduleVerifier.Keeps(run, options.Reserves))
                continue;
            bar = Math.Min(bar, candidate.Score + ScheduleProblem.Margin(problem.Accuracy, 0));
            if (best is null || IsBetter(run, best))
                best = run;
        }

        return best;
    }

    // Of two schedules that do equally well, the cheaper is the better.
    private static bool IsBetter(Run run, Run other) =>
        Math.Abs(run.Objective - other.Objective) > 1e-12 * Math.Abs(other.Objective)
            ? run.Objective < other.Objective
            : run.Spend < other.Spend;
}
