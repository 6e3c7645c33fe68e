using DrugControl.Control.Sweeps;
using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Control.Solvers;

/// <summary>Sets the objective aside to learn whether the limits can be met, and says how near it came if they were not.</summary>
internal static class Feasibility
{
    private const int MostRounds = 12, Bisections = 13;
    // The least breach is quoted to three digits.
    private const double Precision = 1e-3, RoughGap = Precision / 10;

    // A row that is passed by this share of its scale is to blame, and not merely left there by the barrier.
    private const double PlainBreach = 1e-5;

    /// <summary>Refuses a constraint that the starting state already breaks.</summary>
    public static void CheckStart(MeshSolver solver)
    {
        int broken = solver.Problem.Limits.FindIndex(limit => limit.ExcessAtStart > LimitStatus.Tolerance * limit.Scale);
        if (broken < 0)
            return;
        Limit limit = solver.Problem.Limits[broken];
        string message = $"{Capital(solver.Simulate().Limits[broken].Name)} cannot be met: the starting state, which no control can change, "
            + $"{Closest(limit, limit.ExcessAtStart)}.";
        throw new NoAnswerException(NoAnswerReason.Infeasible, message) { IsCertain = true };
    }

    /// <summary>Leaves the solver at controls that keep the limits, or at its best try if that could not be decided.</summary>
    /// <exception cref="NoAnswerException">The least breach is above 0.</exception>
    public static void Restore(MeshSolver solver, bool hasConverged)
    {
        (double scale, double penalty, Accuracy accuracy) = (solver.Problem.ObjectiveScale, solver.Penalty, solver.Accuracy);
        (solver.Problem.ObjectiveScale, solver.Penalty, solver.Accuracy) = (double.PositiveInfinity, 1, accuracy with { Gap = RoughGap });
        solver.StartCold();

        // A high barrier would forget the start, and other starts are there to try other ways.
        if (hasConverged)
            solver.Expect(Precision);
        double previous = double.PositiveInfinity;
        for (int round = 0; round < MostRounds && solver.Solve() && solver.IsBreached; round++)
        {
            Run run = solver.Simulate();
            if (run.IsWithinLimits)
                break;
            double[] errors = GridAudit.Errors(solver.Nlp);
            double penaltyCost = solver.PenaltyCost, shift = Math.Abs(solver.Corrections.Learn(solver.Nlp, run));

            // Rows along the path grow in number with the mesh, so only the worst breach can be compared between meshes.
            double worst = run.Limits.Max(limit => limit.Breach);
            if (shift < 0.1 * penaltyCost && (errors.Sum() <= Precision * penaltyCost || Math.Abs(worst - previous) <= Precision * worst))
                throw Explain(solver, run);
            previous = worst;
            solver.Refine(Refinement.ForErrors(errors, Math.Max(Precision * penaltyCost, errors.Sum() / 4)));
            solver.Expect(Math.Min(errors.Sum() + shift, hasConverged ? Precision : double.MaxValue));
        }

        (solver.Problem.ObjectiveScale, solver.Penalty, solver.Accuracy) = (scale, penalty, accuracy);
    }

    private static NoAnswerException Explain(MeshSolver solver, Run run)
    {
        Transcription nlp = solver.Nlp;
        int[] all = [.. Enumerable.Range(0, run.Limits.Count)], broken = [.. all.Where(l => IsBreached(solver, l))];
        broken = broken.Length > 0 ? broken : [.. all.Where(l => !run.Limits[l].IsKept)];
        string[] binding = [.. all.Except(broken).Where(l => ShadowPrices.Binds(nlp, run, l)).Select(l => run.Limits[l].Name)];
        string within = binding.Length == 0 ? "within the controls' bounds" : $"while keeping to {Wording.List(Few(binding))}";
        if (broken is [int only])
        {
            (Limit limit, LimitStatus status) = (solver.Problem.Limits[only], run.Limits[only]);
            string closest = limit.IsPath
                ? $"the best found {Closest(limit, LeastWorstExcess(solver, only, status.Breach * status.Scale))}"
                : $"the closest found is {Numbers.Text(status.Value)}, against {Numbers.Text(status.Bound)}";
            return Infeasible($"No way was found to meet {status.Name} {within}: {closest}.");
        }

        string[] values = [.. broken.Select(l =>
            $"{run.Limits[l].Name} reaches {Numbers.Text(run.Limits[l].Value)}, against {Numbers.Text(run.Limits[l].Bound)}")];
        return Infeasible($"No way was found to meet all the limits {within}. At the closest, {string.Join("; ", Few(values))}.");
    }

    private static bool IsBreached(MeshSolver solver, int limit) =>
        solver.SolvedRows[solver.Nlp.FirstRows[limit]..solver.Nlp.FirstRows[limit + 1]].Any(row =>
            solver.Problem.Limits[limit].Breach(row) > PlainBreach);

    /// <summary>The least summed breach need not have the least peak, so the bound is loosened by bisection.</summary>
    private static double LeastWorstExcess(MeshSolver solver, int index, double reached)
    {
        Limit limit = solver.Problem.Limits[index];
        double applied = 0;
        return limit.Relation == Relation.Exactly ? reached : Bisection.Narrow(0, reached, CanBeMet, Bisections).Holds;

        bool CanBeMet(double excess)
        {
            for (int row = solver.Nlp.FirstRows[index]; row < solver.Nlp.FirstRows[index + 1]; row++)
                solver.Nlp.Constants[row] -= (excess - applied) / limit.Scale;
            applied = excess;
            solver.StartCold();
            return solver.Solve() && !solver.IsBreached;
        }
    }

    private static string Closest(Limit limit, double excess) => limit.Bound == 0 || limit.Relation == Relation.Exactly
        ? $"misses it by {Numbers.Text(excess, 3)}"
        : $"has {Numbers.Text(limit.Bound + (limit.Sign * excess), 3)}, against {Numbers.Text(limit.Bound)}";

    private static string[] Few(string[] items) => items.Length <= 4 ? items : [.. items[..3], $"{items.Length - 3} more"];

    private static string Capital(string name) => name.StartsWith("the ", StringComparison.Ordinal) ? "T" + name[1..] : $"The constraint {name}";

    private static NoAnswerException Infeasible(string message) => new(NoAnswerReason.Infeasible, message);
}
