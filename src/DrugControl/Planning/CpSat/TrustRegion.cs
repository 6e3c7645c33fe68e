using DrugControl.Planning.Evaluation;
using DrugControl.Planning.LocalSearch;

namespace DrugControl.Planning.CpSat;

/// <summary>
/// A trust region on whole levels, as in local branching (Fischetti and Lodi, 2003). CP-SAT chooses a schedule from the effects measured
/// around the present one, and the true dynamics judge it. Where the choice disappoints, the next must stay closer.
/// </summary>
internal static class TrustRegion
{
    private const double WorkOfSolve = 0.004;

    /// <summary>The start must keep the rules. <paramref name="radius"/> counts steps of one level in one cell.</summary>
    public static void Improve(ScheduleProblem problem, Candidate start, Shortlist shortlist, int radius, int solves)
    {
        IScheduleEvaluator evaluator = problem.NewEvaluator();
        var effects = new MarginalEffects(problem);
        var exchange = new ExchangeDescent(problem, shortlist);
        Candidate? measured = null;
        Candidate centre = start;
        for (int i = 0; i < solves && radius >= 3 && double.IsFinite(centre.Score) && !problem.Stop.IsCancellationRequested; i++)
        {
            if (!ReferenceEquals(measured, centre))
                effects.Measure(evaluator, centre.Choice, centre.Outcome, shortlist);
            measured = centre;
            int[]? choice = ScheduleModel.BestNear(problem, effects, centre, radius, WorkOfSolve);
            if (choice?.SequenceEqual(centre.Choice) == true)
                break;

            // Effects interact, so the choice may be a little over a limit or leave some room: exchanges settle it.
            Candidate next = choice is null ? centre : exchange.Descend(problem.Evaluate(evaluator, choice)[0]);
            if (next.Beats(centre))
                centre = next;
            else
                radius = Math.Min(radius, choice?.Zip(centre.Choice, (a, b) => Math.Abs(a - b)).Sum() ?? radius) / 2;
        }
    }
}
