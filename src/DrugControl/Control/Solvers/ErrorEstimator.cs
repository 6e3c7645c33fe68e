using DrugControl.Control.Sweeps;
using DrugControl.Dynamics;

namespace DrugControl.Control.Solvers;

/// <summary>
/// What is known of one answer's error, in multiples of the problem's scale. <see cref="Objective"/> is the adaptive run's, and
/// <see cref="Drift"/> its distance from that on the fixed steps. <see cref="Shift"/> is the worth of moving the limits to match
/// the run, and <see cref="Reference"/> the size that relative errors refer to.
/// </summary>
internal sealed record ErrorEstimate(double[] ByStage, double Objective, double Drift, double Reference, double Allowed)
{
    // Just under 1, so that a reference that is exactly negligible passes.
    private const double Slack = 0.99;

    public double Shift { get; init; }

    /// <summary>What the mesh leaves in the objective.</summary>
    public double Total { get; init; }

    public double Relative => Total / Reference;

    public bool IsScaleTooLarge => Reference < Slack * Accuracy.Negligible;
}

/// <summary>Sets each answer against its adaptive run and against those on earlier meshes, and says what needs to be finer.</summary>
internal sealed class ErrorEstimator(MeshSolver solver, double tolerance)
{
    // Passing a limit between points by less than this is mended by backing off, and by more, with a finer mesh.
    private const double BreachToBackOff = 3e-4;

    // Shares of a limit's tolerance that may be passed between points: by an equality, and once backing off has failed.
    private const double EqualityShare = 0.8, LastResortShare = 0.5;

    // Shares of the tolerance: a corner's width, a compartment's drift, and the step tolerance below which drift is not chased.
    private const double CornerShare = 0.11, DriftShare = 0.2, LeastStepShare = 1e-3;

    // An objective that errs by this share of itself cannot be told from 0.
    private const double Indistinct = 0.3;

    // Each refinement is expected to leave at least this share of the change that the last one made.
    private const double Contraction = 0.2;

    // With limits on the path, a mesh is refined unseen only if its error is this many times too large.
    private const double CoarseForPaths = 100;

    // A row that stays passed by more than this, though the run keeps its limit, needs a finer mesh.
    private const double FalseBreach = 1e-6;

    // A remnant is driven down by about this many factors of e.
    private const double RemnantFolds = 10;

    // The objective on each mesh so far, corrected for the limits' shifts.
    private readonly List<double> history = [];

    public bool AreCornersWide => solver.CornerWidth > CornerShare * tolerance;

    /// <summary>
    /// The estimate for a mesh that the audit alone shows to be too coarse, which spares an adaptive run; otherwise null.
    /// <paramref name="errors"/> are the audit's.
    /// </summary>
    public ErrorEstimate? IfPlainlyCoarse(double[] errors)
    {
        double objective = solver.Nlp.Objective, total = errors.Sum(), reference = Reference(objective, total + solver.Gap);
        var estimate = new ErrorEstimate(errors, objective, 0, reference, tolerance * reference) { Total = total };

        // Only a run shows where a limit on the path needs a finer mesh.
        double excess = solver.Problem.Limits.Exists(limit => limit.IsPath) ? CoarseForPaths : 1;
        return history.Count < 2 && !estimate.IsScaleTooLarge && total > excess * estimate.Allowed ? estimate : null;
    }

    /// <summary>Unless the scale is too large, this also shifts the limits by what the run shows.</summary>
    public ErrorEstimate Of(Run run, double[] errors)
    {
        Transcription nlp = solver.Nlp;
        double objective = run.Objective / solver.Problem.ObjectiveScale, total = errors.Sum();
        double reference = Reference(objective, total + solver.Gap);
        var estimate = new ErrorEstimate(errors, objective, Math.Abs(objective - nlp.Objective), reference, tolerance * reference);
        if (estimate.IsScaleTooLarge)
            return estimate;
        double shift = solver.Corrections.Learn(nlp, run);
        return estimate with { Shift = shift, Total = Math.Min(total, RecentChange(objective + shift)) };
    }

    /// <summary>
    /// For each stage, what the sweeps pay to drive down compartments that the run has already emptied, in multiples of the problem's scale. On
    /// fixed steps a compartment only ever nears 0, which costs extra where its last remnant would matter. No mesh shows that.
    /// </summary>
    public double[] CostOfRemnants(Run run)
    {
        (Transcription nlp, ControlFormulas formulas) = (solver.Nlp, solver.Problem.Formulas);
        var costs = new double[nlp.Mesh.Stages.Length];
        if (formulas.System.Emptying.Compartments.Length == 0)
            return costs;
        nlp.SweepBack(nlp.Problem.Weights);
        int[] starts = new RunSamples(nlp, run).Starts;
        foreach ((int place, PlaceSweep sweep) in nlp.Sweeps.Index())
        {
            Run own = solver.Problem.RunOf(run, place);
            foreach (int i in formulas.System.Emptying.Compartments)
            {
                IReadOnlyList<double> sizes = own.States[formulas.System.InputNames[i]];
                for (int point = 1; point <= nlp.Mesh.HorizonPoint; point++)
                {
                    double worth = sweep.Costates[(point * formulas.Burden) + i] * sweep.Points[(point * formulas.Inputs) + i];
                    costs[point - 1] += sizes[starts[point] - 1] == 0 ? RemnantFolds * Math.Abs(worth) : 0;
                }
            }
        }

        return costs;
    }

    public void Remember(ErrorEstimate estimate) => history.Add(estimate.Objective + estimate.Shift);

    public void Forget() => history.Clear();

    /// <summary>Into how many parts to cut each stage, for the objective's sake and the limits'.</summary>
    public int[] PartsFor(ErrorEstimate estimate, Run run, bool backingOffFailed)
    {
        int[] parts = Refinement.ForErrors(estimate.ByStage, estimate.Total <= estimate.Allowed ? double.MaxValue : estimate.Allowed);
        Refinement.ForBreaches(parts, solver.Corrections.PathBreaches(solver.Nlp, run, equalities: true), EqualityShare * LimitStatus.Tolerance);
        Refinement.ForBreaches(
            parts,
            solver.Corrections.PathBreaches(solver.Nlp, run, equalities: false),
            backingOffFailed ? LastResortShare * LimitStatus.Tolerance : BreachToBackOff);
        Refinement.ForBreaches(parts, RowBreaches(), FalseBreach);
        return parts;
    }

    // Beside a sharp corner in time, a path's tangent can pass a limit that the path keeps, and its penalty then bends the answer.
    private double[] RowBreaches()
    {
        Transcription nlp = solver.Nlp;
        var worst = new double[nlp.Mesh.Stages.Length];
        foreach ((int l, Limit limit) in solver.Problem.Limits.Index().Where(entry => entry.Item.RateSource is not null))
        {
            for (int row = nlp.FirstRows[l]; row < nlp.FirstRows[l + 1]; row++)
            {
                for (int point = nlp.PointOf(l, row), k = point - 1; k <= point && k < nlp.Mesh.HorizonPoint; k++)
                    worst[k] = nlp.Mesh.Stages[k].Kind == StageKind.Jump ? 0 : Math.Max(worst[k], limit.Breach(solver.SolvedRows[row]));
            }
        }

        return worst;
    }

    public bool AreStepsCoarse(ErrorEstimate estimate, Run run) =>
        estimate.Drift > estimate.Allowed
        || (solver.StepTolerance > LeastStepShare * tolerance && solver.Corrections.PathDrift(solver.Nlp, run) > DriftShare * tolerance);

    /// <summary>The objective, unless that is both negligible and indistinguishable from 0.</summary>
    private double Reference(double objective, double error)
    {
        double negligible = solver.Problem.NegligibleObjective / solver.Problem.ObjectiveScale, size = Math.Abs(objective);
        return size <= negligible && error >= Indistinct * size ? negligible : size;
    }

    // The audit overstates the error on singular arcs and at corners. Two refinements in a row that change little also bound it.
    private double RecentChange(double objective) => history.Count < 2
        ? double.PositiveInfinity
        : Math.Max(Math.Abs(objective - history[^1]), Contraction * Math.Abs(history[^1] - history[^2]));
}
