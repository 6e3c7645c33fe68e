using DrugControl.Control.Starts;
using DrugControl.Control.Sweeps;
using DrugControl.Dynamics;
using DrugControl.Modeling;

namespace DrugControl.Control.Solvers;

/// <summary>
/// Solves, audits and refines until the objective is good to the tolerance and the adaptive run keeps every limit: mesh refinement
/// as in Betts, Practical Methods for Optimal Control and Estimation Using Nonlinear Programming, 2010, section 4.7.
/// </summary>
internal sealed class AdaptiveSolve
{
    private const int FirstIntervals = 16, MostRounds = 60, MostFailures = 3, MostPolishes = 4, SurveyIterations = 250;

    // Shares of the tolerance: what switching dips of the Hamiltonian must promise, and what shifting the limits may still be worth.
    private const double SwitchShare = 0.3, ShiftShare = 0.2;

    // A barrier this low leaves the controls so near their bounds that putting them there moves no limit.
    private const double PolishingGap = 5e-9;

    // An equality at one moment or on a total is met when it is missed by no more than this share of its scale.
    private const double EqualityBreach = 2e-8;

    // Money left unspent between these shares of a budget is the barrier's doing, and is worth one polish to use.
    private const double LeastLeftOver = 1e-7, MostLeftOver = 1e-4;

    // A limit that can be met but is still passed gets a penalty this many times steeper.
    private const double PenaltyGrowth = 100;

    // A scale found too large is cut to this many times the objective.
    private const double RescaleRoom = 100;

    // The change of objective that a continuation expects: small, so that its barrier keeps it in the basin that it reached.
    private const double ContinuationChange = 0.01;

    // Putting controls under roots on their bounds may cost this share of the tolerance.
    private const double SettlingShare = 0.1;

    // Stages with this share of the dearest remnant are cut into so many parts, of at least so many steps, at most so many times.
    private const double RemnantShare = 0.3;
    private const int RemnantParts = 4, RemnantSteps = 32, MostShortenings = 12;

    private readonly MeshSolver solver;
    private readonly double tolerance, emphasis;
    private readonly Accuracy accuracy;
    private readonly ErrorEstimator estimator;
    private int failures, polishes, shortenings;
    private bool isKnownFeasible, isPolishable = true;
    private bool? surveyed;

    public AdaptiveSolve(ControlProblem problem, double tolerance, Start start, CancellationToken cancellation)
    {
        (this.tolerance, emphasis) = (tolerance, start.Emphasis);
        solver = new MeshSolver(problem, problem.PerPeriod ? 1 : FirstIntervals, tolerance, start, cancellation);
        (accuracy, estimator) = (solver.Accuracy, new ErrorEstimator(solver, tolerance));
    }

    /// <summary>Where a compartment can empty: the best adaptive run so far that keeps the limits, which stands if the solve fails.</summary>
    public Run? BestRun { get; private set; }

    private bool CanEmpty => solver.Problem.System.Emptying.Compartments.Length > 0;

    /// <summary>What to try after a failure. A compartment that empties defeats the planner's fixed steps as well.</summary>
    public static string Advice(ScenarioSystem system) => system.Emptying.Compartments.Length == 0
        ? "Try more --starts, or use plan, which needs no slopes."
        : "A compartment is driven to 0, or nearly. A steady inflow to it, a target above 0 or a lower 'max' may keep it away from there.";

    /// <summary>Solves on the first mesh. Among other starts, one that is slow to settle is cut short.</summary>
    public Survey Survey(bool isAlone)
    {
        Feasibility.CheckStart(solver);
        solver.MostIterations = isAlone ? int.MaxValue : SurveyIterations;
        if (emphasis != 1)
        {
            solver.Problem.Emphasis = emphasis;
            solver.Solve();
            solver.Problem.Emphasis = 1;
            solver.Expect(ContinuationChange);
        }

        surveyed = solver.Solve();
        solver.MostIterations = int.MaxValue;
        solver.Nlp.Evaluate();

        // Fixed steps can misjudge by far a policy that empties a compartment, since a remnant grows back.
        if (!isAlone && CanEmpty)
            Keep(solver.Simulate());
        return new Survey(this, solver.Nlp, surveyed.Value, solver.IsBreached ? solver.Nlp.Breach() : 0);
    }

    /// <summary>Goes on from the survey.</summary>
    public Solution Solve(Action<string>? progress)
    {
        double error = double.NaN, promisedBySwitches = 0;
        double[] errors = [];
        for (int round = 0; round < MostRounds && solver.Nlp.Mesh.Intervals <= Mesh.MostIntervals; round++)
        {
            progress?.Invoke($"Optimising on {solver.Nlp.Mesh.Intervals} intervals, after {solver.Iterations} sweeps");
            bool converged = round == 0 && surveyed is { } known ? known : solver.Solve();
            if (!converged || (solver.IsBreached && !solver.Simulate().IsWithinLimits))
            {
                Recover(converged);
                continue;
            }

            if (!solver.Problem.PerPeriod && polishes == 0)
                promisedBySwitches = GlobalHamiltonianCheck.Apply(solver, SwitchShare * tolerance * Accuracy.Reference(solver.Nlp.Objective));
            solver.PreferIdle();
            // Polishing moves the controls too little to change the audit.
            errors = polishes > 0 && errors.Length == solver.Nlp.Mesh.Stages.Length ? errors : GridAudit.Errors(solver.Nlp);
            if (solver.CornerWidth == 0 && !CanEmpty && estimator.IfPlainlyCoarse(errors) is { } coarse)
            {
                estimator.Remember(coarse);
                solver.Refine(Refinement.ForErrors(errors, coarse.Allowed));
                solver.Expect(Math.Min(coarse.Total, coarse.Reference));
                continue;
            }

            Run run = solver.Simulate();
            ErrorEstimate estimate = estimator.Of(run, errors);
            Keep(run);
            error = estimate.IsScaleTooLarge ? double.NaN : estimate.Relative;
            if (Rescales(estimate) || ShortensRemnants(run, estimate) || Refines(run, estimate) || Polishes(run, estimate)
                || FindsStepsWrong(run))
                continue;
            return new Solution(solver.Nlp, solver.SettleRoots(run, SettlingShare * estimate.Allowed), solver.Iterations,
                (solver.Gap + promisedBySwitches) / estimate.Reference, error);
        }

        throw double.IsNaN(error) ? NotConverged("the sweeps did not settle")
            : NotConverged($"the error was still {Numbers.Text(error, 2)}", isOnlyInaccurate: error > tolerance);
    }

    private void Keep(Run run)
    {
        if (CanEmpty && run.Limits.All(limit => limit.Breach <= 0) && !(BestRun?.Objective <= run.Objective))
            BestRun = run;
    }

    private NoAnswerException NotConverged(string state, bool isOnlyInaccurate = false) => new(
        NoAnswerReason.NotConverged,
        $"The optimiser did not converge: after {solver.Iterations} sweeps, on {solver.Nlp.Mesh.Intervals} intervals, {state}. "
        + (isOnlyInaccurate ? "Ask for a looser --tolerance." : Advice(solver.Problem.System)));

    private NoAnswerException HangsOnRemnant(Run run) => new(
        NoAnswerReason.NotConverged,
        "The optimiser did not converge: the best controls empty a compartment exactly, and its last remnant would matter. "
        + $"The best found have an objective of {Numbers.Text(run.Objective, 6)}. "
        + Advice(solver.Problem.System));

    /// <summary>Finds out whether the limits are to blame. If they can be met, tries again with a steeper price or a finer mesh.</summary>
    private void Recover(bool converged)
    {
        failures++;
        if (failures > MostFailures + (converged ? 2 : 0) || solver.IsExhausted)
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
            Feasibility.Restore(solver, converged);
            isKnownFeasible = true;
        }
        else if (converged)
        {
            solver.Penalty *= PenaltyGrowth;
        }

        if (failures > 1 || !converged)
            solver.Refine(Refinement.Evenly(solver.Nlp.Mesh, 2));
        solver.StartCold();
        estimator.Forget();
    }

    /// <summary>Where the start was far worse than the answer, as when a model runs away, the scale taken there hides errors.</summary>
    private bool Rescales(ErrorEstimate estimate)
    {
        if (estimate.IsScaleTooLarge)
        {
            solver.Rescale(RescaleRoom * estimate.Reference);
            estimator.Forget();
        }

        return estimate.IsScaleTooLarge;
    }

    /// <summary>A remnant takes a fixed number of steps to vanish, so shorter steps where a compartment empties make it cost less.</summary>
    private bool ShortensRemnants(Run run, ErrorEstimate estimate)
    {
        double[] costs = estimator.CostOfRemnants(run);
        double most = costs.Max();
        if (!(most > Math.Max(estimate.Allowed, estimate.Total)))
            return false;
        if (++shortenings > MostShortenings)
            throw HangsOnRemnant(run);

        Stage[] stages = solver.Nlp.Mesh.Stages;
        int[] parts = [.. stages.Select((stage, k) => stage.Kind != StageKind.Jump && costs[k] > RemnantShare * most ? RemnantParts : 1)];
        solver.Refine(parts, [.. parts.SelectMany(count => Enumerable.Repeat(count > 1 ? RemnantSteps : 0, count))]);
        (polishes, solver.Accuracy) = (0, accuracy);
        solver.Expect(most);
        estimator.Forget();
        return true;
    }

    /// <summary>Makes the mesh, the corners or the steps finer, where any of them leaves too much error.</summary>
    private bool Refines(Run run, ErrorEstimate estimate)
    {
        bool backingOffFailed = polishes >= MostPolishes && !run.IsWithinLimits;
        int[] parts = estimator.PartsFor(estimate, run, backingOffFailed);
        bool isFiner = parts.Max() > 1, areCornersWide = estimator.AreCornersWide;
        bool areStepsCoarse = (!areCornersWide && estimator.AreStepsCoarse(estimate, run)) || (backingOffFailed && !isFiner);
        if (!isFiner && !areCornersWide && !areStepsCoarse)
            return false;

        if (isFiner)
        {
            estimator.Remember(estimate);
            solver.Refine(parts);
        }

        if (areCornersWide)
            solver.NarrowCorners();
        if (areStepsCoarse)
            solver.TightenSteps();
        (polishes, solver.Accuracy) = (0, accuracy);
        double expected = Math.Max(Math.Min(estimate.ByStage.Sum(), estimate.Reference), estimate.Drift);
        solver.Expect(expected + (solver.CornerWidth * Math.Min(1, estimate.Reference)));
        return true;
    }

    /// <summary>Solves more tightly on the same mesh, until the adaptive run keeps each limit exactly and leaves no money idle.</summary>
    private bool Polishes(Run run, ErrorEstimate estimate)
    {
        bool leavesMoney = polishes == 0 && run.Limits.Any(limit => limit is { Spend: not null, Breach: < -LeastLeftOver and > -MostLeftOver });
        bool isSettled = run.Limits.All(IsKeptExactly) && !leavesMoney && Math.Abs(estimate.Shift) <= ShiftShare * estimate.Allowed;
        if (isSettled || (polishes >= MostPolishes && run.IsWithinLimits))
            return false;
        polishes++;
        solver.Accuracy = isPolishable ? accuracy with { Gap = Math.Min(accuracy.Gap, PolishingGap) } : accuracy;
        solver.Corrections.BackOff(solver.Nlp, run);
        return true;
    }

    private bool FindsStepsWrong(Run run)
    {
        if (StepCheck.Holds(solver.Nlp, run, tolerance, solver.Cancellation))
            return false;
        solver.Refine(Refinement.Evenly(solver.Nlp.Mesh, 2));
        solver.StartCold();
        estimator.Forget();
        return true;
    }

    private bool IsKeptExactly(LimitStatus limit)
    {
        bool isPath = limit.Constraint is { } c && solver.Problem.System.Constraints[c].Kind == ConstraintKind.Always;
        return limit.Breach <= (limit.Relation != Relation.Exactly ? 0 : isPath ? LimitStatus.Tolerance : EqualityBreach);
    }
}
