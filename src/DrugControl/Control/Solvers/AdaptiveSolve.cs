using DrugControl.Control.Sweeps;
using DrugControl.Dynamics;
using DrugControl.Modeling;

namespace DrugControl.Control.Solvers;

/// <summary>Solves, audits and refines until the objective is good to the tolerance and the accurate run keeps every limit.</summary>
internal sealed class AdaptiveSolve
{
    private const int FirstIntervals = 16, MostIntervals = 30_000, MostRounds = 60, MostFailures = 3, MostPolishes = 4;

    // Passing a limit between points by less than this is mended by backing off, and by more, with a finer mesh.
    private const double BreachToBackOff = 3e-4;
    private const double PolishingGap = 5e-9;

    private readonly MeshSolver solver;
    private readonly double tolerance;
    private readonly Accuracy accuracy;

    // The objective on each mesh so far, corrected for the limits' shifts.
    private readonly List<double> history = [];
    private double reference = 1;
    private int failures, polishes;
    private bool isKnownFeasible, isPolishable = true;

    public AdaptiveSolve(ControlProblem problem, double tolerance, int start, CancellationToken cancellation)
    {
        this.tolerance = tolerance;
        solver = new MeshSolver(problem, problem.PerPeriod ? 1 : FirstIntervals, tolerance, start, cancellation);
        accuracy = solver.Accuracy;
    }

    public Solution Solve(Action<string>? progress)
    {
        Feasibility.CheckStart(solver);
        double error = double.NaN, promisedBySwitches = 0;
        for (int round = 0; round < MostRounds && solver.Nlp.Mesh.Intervals <= MostIntervals; round++)
        {
            progress?.Invoke($"Optimising on {solver.Nlp.Mesh.Intervals} intervals, after {solver.Iterations} sweeps");
            bool converged = solver.Solve();
            if (!converged || (solver.IsBreached && !solver.Simulate().IsWithinLimits))
            {
                Recover(converged);
                continue;
            }

            if (!solver.Problem.PerPeriod && polishes == 0)
                promisedBySwitches = GlobalHamiltonianCheck.Apply(solver, 0.3 * tolerance * Accuracy.Reference(solver.Nlp.Objective));
            solver.PreferIdle();
            Run run = solver.Simulate();
            if (Judge(run, out error))
                return new Solution(solver.Nlp, run, solver.Iterations, (solver.Gap + promisedBySwitches) / reference, error);
        }

        throw NotConverged(double.IsNaN(error) ? "the sweeps did not settle" : $"the error was still {Numbers.Text(error, 2)}");
    }

    private NoAnswerException NotConverged(string state) => new(
        NoAnswerReason.NotConverged,
        $"The optimiser did not converge: after {solver.Iterations} sweeps, on {solver.Nlp.Mesh.Intervals} intervals, {state}. "
        + "Try a looser --tolerance, more --starts, or narrower bounds on the controls.");

    /// <summary>Finds out whether the limits are to blame. If they can be met, tries again with a steeper price or a finer mesh.</summary>
    private void Recover(bool converged)
    {
        if (++failures > MostFailures + (converged ? 2 : 0))
            throw NotConverged(converged ? "a limit that can be met was still passed" : "the sweeps did not settle");
        if (polishes > 0 && isPolishable && !converged)
        {
            // The extra digits were out of reach, but the answer before them stood.
            (solver.Accuracy, polishes, isPolishable) = (accuracy, MostPolishes, false);
            solver.Expect(tolerance);
            return;
        }

        if (!isKnownFeasible && solver.Problem.Limits.Count > 0)
        {
            Feasibility.Restore(solver);
            isKnownFeasible = true;
        }
        else if (converged)
        {
            solver.Penalty *= 100;
        }

        if (failures > 1 || !converged)
            solver.Refine(Refinement.Evenly(solver.Nlp.Mesh, 2));
        solver.StartCold();
        history.Clear();
    }

    /// <summary>True if the answer stands. Otherwise makes ready for a better one.</summary>
    private bool Judge(Run run, out double error)
    {
        Transcription nlp = solver.Nlp;
        double[] errors = GridAudit.Errors(nlp);
        double objective = run.Objective / solver.Problem.ObjectiveScale, total = errors.Sum();
        reference = Reference(objective, total + solver.Gap);
        if (reference < 0.99 * Accuracy.Negligible)
        {
            // The start was far worse than the answer, as when a model runs away, so the scale taken there hides errors.
            solver.Rescale(100 * reference);
            history.Clear();
            error = double.NaN;
            return false;
        }

        double allowed = tolerance * reference, shift = solver.Corrections.Learn(nlp, run);
        double estimate = Math.Min(total, RecentChange(objective + shift));
        error = estimate / reference;

        int[] parts = Refinement.ForErrors(errors, estimate <= allowed ? double.MaxValue : allowed);
        Refinement.ForBreaches(parts, solver.Corrections.PathBreaches(nlp, run, equalities: true), 0.8 * LimitStatus.Tolerance);
        bool backingOffFailed = polishes >= MostPolishes && !run.IsWithinLimits;
        Refinement.ForBreaches(parts, solver.Corrections.PathBreaches(nlp, run, equalities: false),
            backingOffFailed ? 0.5 * LimitStatus.Tolerance : BreachToBackOff);

        bool isRough = solver.CornerWidth > 0.11 * tolerance, isFiner = parts.Max() > 1;
        double drift = Math.Abs(objective - nlp.Objective);
        bool pathDrifts = solver.StepTolerance > 1e-3 * tolerance && solver.Corrections.PathDrift(nlp, run) > 0.2 * tolerance;
        bool stepsAreCoarse = ((drift > allowed || pathDrifts) && !isRough) || (backingOffFailed && !isFiner);
        if (isFiner)
        {
            history.Add(objective + shift);
            solver.Refine(parts);
        }

        if (isRough)
            solver.NarrowCorners();
        if (stepsAreCoarse)
            solver.TightenSteps();
        if (isFiner || isRough || stepsAreCoarse)
        {
            (polishes, solver.Accuracy) = (0, accuracy);
            solver.Expect(Math.Max(Math.Min(total, reference), drift) + (solver.CornerWidth * Math.Min(1, reference)));
            return false;
        }

        bool isExact =
            run.Limits.All(limit => limit.Breach <= (limit.Relation != Relation.Exactly ? 0 : IsPath(limit) ? LimitStatus.Tolerance : 2e-8));
        bool leavesMoney = polishes == 0 && run.Limits.Any(limit => limit is { Spend: not null, Breach: < -1e-7 and > -1e-4 });
        if ((isExact && !leavesMoney && Math.Abs(shift) <= 0.2 * allowed) || (polishes >= MostPolishes && run.IsWithinLimits))
            return true;

        // A barrier this low leaves the controls so near their bounds that putting them there moves no limit.
        polishes++;
        solver.Accuracy = isPolishable ? accuracy with { Gap = Math.Min(accuracy.Gap, PolishingGap) } : accuracy;
        solver.Corrections.BackOff(nlp, run);
        return false;
    }

    /// <summary>What errors are relative to: the objective, unless that is both negligible and indistinguishable from 0.</summary>
    private double Reference(double objective, double error)
    {
        double negligible = solver.Problem.NegligibleObjective / solver.Problem.ObjectiveScale, size = Math.Abs(objective);
        return size <= negligible && error >= 0.3 * size ? negligible : size;
    }

    private bool IsPath(LimitStatus limit) => limit.Constraint is { } c && solver.Problem.System.Constraints[c].Kind == ConstraintKind.Always;

    // The audit overstates the error on singular arcs and at corners. Two refinements in a row that change little also bound it.
    private double RecentChange(double objective) =>
        history.Count < 2 ? double.PositiveInfinity : Math.Max(Math.Abs(objective - history[^1]), 0.2 * Math.Abs(history[^1] - history[^2]));
}
