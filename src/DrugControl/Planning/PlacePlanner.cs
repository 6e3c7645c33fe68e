using DrugControl.Dynamics;
using DrugControl.Numerics;
using DrugControl.Planning.CpSat;
using DrugControl.Planning.Evaluation;
using DrugControl.Planning.Grants;

namespace DrugControl.Planning;

/// <summary>
/// Plans a scenario with no regions: searches on a fixed grid, and lets the adaptive simulator have the last word on the schedule
/// and on whether the grid could be trusted.
/// </summary>
internal static class PlacePlanner
{
    private const int MostRefinements = 3;

    // Where evidence is not wanted, a proof gets this share of the usual work.
    private const double BriefProofShare = 0.1;

    /// <summary>The idle choice must keep the rules. Null if no schedule was found.</summary>
    public static Plan? Plan(ScheduleSpace space, int[] idle, PlanOptions options, CancellationToken stop)
    {
        int[][] given = [.. options.Starts.Select(start => ScheduleModel.NearestAllowed(space, space.Nearest(start[0])).Choice ?? idle)];
        if (space.Grants is not null)
            return GrantPlanner.Plan(space, [.. given, idle], options, stop);
        int[][] starts = given.Length > 0 && !options.WantsEvidence ? given : [.. given, idle];
        var chooser = new GridChooser(ScenarioSystem.Of(space.Scenario), 0, space);
        Run? best = given.Select(choice => ScheduleVerifier.Simulate(space, choice))
            .Where(run => ScheduleVerifier.Keeps(run, options.Reserves)).MinBy(run => run!.Objective);
        bool wasComplete = false;
        for (int refinements = 0; ; refinements++)
        {
            ScheduleProblem problem = ScheduleProblem.Of(space, chooser.Accuracy, options, stop);
            var search = new PlaceSearch(problem, options.Effort);
            double proofWork = PlaceSearch.ProofWork * options.Effort * (options.WantsEvidence ? 1 : BriefProofShare);
            if (!wasComplete || !search.CompleteFrom(starts[0], proofWork))
                search.Run(starts, proofWork, options.Progress);
            wasComplete = search.CompleteUpTo is not null;
            Run? found = BestOf(problem, search.Found.Entries, options);
            best = found is null || best?.Objective < found.Objective ? best : found;
            bool isTrusted = search.IsConfirmedBy(chooser);
            if (isTrusted && best?.Objective <= search.CompleteUpTo)
                return new Plan(best, PlanStatus.Proven);

            // Listed schedules that pass a limit, or too many that tie, by less than the grid's error need a finer one to part them.
            bool isTooCoarse = search.Found.Entries.Count > 0 && (found is null || search.CompleteUpTo is not null);
            if ((isTrusted && !isTooCoarse) || refinements == MostRefinements || stop.IsCancellationRequested || !chooser.Refine(isTrusted))
                return best is null ? null : new Plan(best, PlanStatus.BestFound);
            starts = [search.Found.Best!.Choice];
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
            bar = Math.Min(bar, candidate.Score + problem.Accuracy.Margin(0));
            if (best is null || IsBetter(run, best))
                best = run;
        }

        return best;
    }

    // Of two schedules that do equally well, the cheaper is the better.
    private static bool IsBetter(Run run, Run other) =>
        Math.Abs(run.Objective - other.Objective) > Rounding.Relative * Math.Abs(other.Objective)
            ? run.Objective < other.Objective
            : run.Spend < other.Spend;
}
