using DrugControl.Control.Starts;
using DrugControl.Control.Sweeps;
using DrugControl.Dynamics;

namespace DrugControl.Control.Solvers;

/// <summary>Holds the current mesh and answer, and solves on that mesh with as many integration steps as the answer needs.</summary>
internal sealed class MeshSolver
{
    private const double FirstPenalty = 1e4, FirstCornerWidth = 1e-2;

    /// <summary>A row further than this from being kept counts as breached.</summary>
    private const double BreachThreshold = 1e-7;

    // A warm start takes this share of the expected change as its barrier, but none that rounding would swallow.
    private const double WarmShare = 0.3, LeastBarrier = 1e-14;

    // A control is put on a bound that is within this share of its range, if its slope is this many times the distance.
    private const double NearBound = 1e-3, Pressing = 300;

    // That may pass a limit on a total or at the end by this share, which polishing then mends.
    private const double SettlingBreach = 1e-5;

    // Each answer may ask for more steps or other working bounds, and is then found again.
    private const int MostStepRaises = 12;

    // First barriers low enough to stay near a start that was chosen, and near a policy that is known to be good.
    private const double StartBarrier = 1e-3, KnownBarrier = 1e-6;

    // Roots can make a problem ill-posed, so that no mesh settles. Such a solve gets this many Runge-Kutta steps over all its sweeps,
    // or as many as this number of sweeps take on its first mesh.
    private const double LeastWorkWithRoots = 1e6, FirstMeshSweeps = 5000;

    private double workLeft;
    private double barrier = BarrierMethod.ColdBarrier;
    private bool isAccelerated;

    public MeshSolver(ControlProblem problem, int intervals, double tolerance, Start start, CancellationToken cancellation)
    {
        (Problem, Cancellation) = (problem, cancellation);
        (StepTolerance, Accuracy) = (Accuracy.StepToleranceFor(tolerance), Accuracy.For(tolerance));
        Corrections = new LimitCorrections(problem, Accuracy.MarginFor(tolerance));
        Nlp = StartingPoint.On(problem, problem.UniformMesh(intervals, start.IsSchedule), start, StepTolerance, FirstCornerWidth, cancellation);
        barrier = start.Policies is not null ? KnownBarrier : start.Share is not null || start.IsSchedule ? StartBarrier : barrier;
        isAccelerated = AcceleratedSweep.Suits(problem);
        CornerWidth = problem.Formulas.Corners is null ? 0 : FirstCornerWidth;
        workLeft = problem.Formulas.HasRoots ? Math.Max(LeastWorkWithRoots, FirstMeshSweeps * SweepWork) : double.PositiveInfinity;
    }

    public ControlProblem Problem { get; }

    public CancellationToken Cancellation { get; }

    public Transcription Nlp { get; private set; }

    public LimitCorrections Corrections { get; }

    public Accuracy Accuracy { get; set; }

    /// <summary>The price of breaching a limit by its whole scale, in multiples of the objective's.</summary>
    public double Penalty { get; set; } = FirstPenalty;

    public double StepTolerance { get; private set; }

    /// <summary>Relative to the distances involved; 0 if there are no corners.</summary>
    public double CornerWidth { get; private set; }

    /// <summary>The count of <see cref="Iterations"/> at which to give up.</summary>
    public int MostIterations { get; set; } = int.MaxValue;

    public int Iterations { get; private set; }

    /// <summary>The most that the objective could still fall on this mesh, to first order.</summary>
    public double Gap { get; private set; }

    /// <summary>The rows at convergence, before controls that all but touch a bound were put on it.</summary>
    public double[] SolvedRows { get; private set; } = [];

    public bool IsBreached => Enumerable.Range(0, SolvedRows.Length).Any(row => Nlp.RowLimits[row].Breach(SolvedRows[row]) > BreachThreshold);

    /// <summary>The price of the breaches that remain.</summary>
    public double PenaltyCost
    {
        get
        {
            double penaltyCost = 0;
            for (int row = 0; row < SolvedRows.Length; row++)
                penaltyCost += BarrierPoint.PriceOfBreach(Nlp.RowLimits[row], Penalty) * Math.Max(0, Nlp.RowLimits[row].Breach(SolvedRows[row]));
            return penaltyCost;
        }
    }

    public bool IsExhausted => workLeft < SweepWork;

    private double SweepWork => Nlp.Mesh.Stages.Sum(stage => (double)stage.Steps);

    public bool Solve()
    {
        for (int attempt = 0; attempt < MostStepRaises && !IsExhausted; attempt++)
        {
            bool converged = TryAcceleratedSweep() || TryBarrierMethod();
            if (converged)
                Expect(Gap);
            else
                StartCold();
            bool isRebounded = Problem.Bounds.Follow(Nlp);
            if (isRebounded)
                Rebuild(Nlp.Mesh);
            if (RaiseSteps() is not { } isRaised)
                return false;
            if ((!isRaised && !isRebounded) || (!converged && Iterations >= MostIterations))
                return converged;
        }

        return false;
    }

    public Run Simulate() => Simulator.Simulate(Problem.Scenario, Nlp.Policies(), Cancellation);

    /// <summary>Says how much the next solve is likely to change the objective, which sets its first barrier.</summary>
    public void Expect(double change) =>
        barrier = Math.Clamp(WarmShare * change / (1 + Problem.Controls), LeastBarrier, WarmShare * BarrierMethod.ColdBarrier);

    public void StartCold()
    {
        barrier = BarrierMethod.ColdBarrier;
        Array.Clear(Nlp.Multipliers);
    }

    /// <summary>Multiplies the objective's scale.</summary>
    public void Rescale(double factor)
    {
        Problem.ObjectiveScale *= factor;
        StartCold();
    }

    public void Refine(int[] parts, int[]? leastSteps = null)
    {
        Nlp = Corrections.Apply(Nlp.Split(parts));
        if (leastSteps is not null)
            Rebuild(Nlp.Mesh.WithSteps([.. Nlp.Mesh.Steps().Zip(leastSteps, Math.Max)]));
        RaiseSteps();
    }

    public void TightenSteps()
    {
        StepTolerance /= 10;
        RaiseSteps();
    }

    public void NarrowCorners()
    {
        CornerWidth /= 10;
        CornerWidths.Narrow(Problem, 0.1);
        Rebuild(Nlp.Mesh);
    }

    /// <summary>
    /// Takes every control at its least if that keeps the limits, does at least as well, and is itself a minimum. A barrier only ever
    /// approaches such an answer, which may have an objective of exactly 0.
    /// </summary>
    public void PreferIdle()
    {
        (Snapshot found, double objective) = (Save(), Nlp.Objective);
        Nlp.SetVariables(new double[Nlp.Slots.Length]);
        if (Nlp.Evaluate() && Nlp.Objective <= objective
            && Enumerable.Range(0, Nlp.Rows.Length).All(row => Nlp.RowLimits[row].Breach(Nlp.Rows[row]) <= 0))
        {
            var gradient = new double[Nlp.Slots.Length];
            Array.Clear(Nlp.Multipliers);
            Nlp.Differentiate(Problem.Weights, gradient);
            double gap = gradient.Sum(slope => Math.Max(0, -slope));
            if (gap <= Accuracy.GapFor(Nlp.Objective, 0))
            {
                (Gap, SolvedRows) = (gap, [.. Nlp.Rows]);
                return;
            }
        }

        Restore(found);
    }

    /// <summary>
    /// The barrier holds a control under a root off its bound throughout, since its slope may be infinite there. This puts those that
    /// press on one there, if the adaptive run is then as good, and returns the run that stands.
    /// </summary>
    public Run SettleRoots(Run run, double allowedLoss)
    {
        if (!Problem.Formulas.IsUnderRoot.Contains(true))
            return run;
        Snapshot before = Save();
        double[] variables = Nlp.Variables(), gradient = new double[variables.Length];
        Nlp.Differentiate(Problem.Weights, gradient);
        Nlp.SetVariables(Settled(variables, gradient, underRoots: true));
        try
        {
            Run settled = Simulate();
            bool isWithin = settled.Limits.Zip(run.Limits).All(pair => pair.First.Breach <= Math.Max(0, pair.Second.Breach));
            if (isWithin && (settled.Objective - run.Objective) / Problem.ObjectiveScale <= allowedLoss && Nlp.Evaluate())
                return settled;
        }
        catch (NoAnswerException)
        {
            // The formulas are undefined on the bound itself.
        }

        Restore(before);
        return run;
    }

    public Snapshot Save() => new([.. Nlp.Controls], [.. Nlp.Multipliers], SolvedRows, Gap);

    /// <summary>Goes back to an answer on the same points.</summary>
    public void Restore(Snapshot snapshot)
    {
        snapshot.Controls.CopyTo(Nlp.Controls, 0);
        snapshot.Multipliers.CopyTo(Nlp.Multipliers, 0);
        (SolvedRows, Gap) = (snapshot.Rows, snapshot.Gap);
        Nlp.Evaluate();
        Expect(Gap);
    }

    private bool TryAcceleratedSweep()
    {
        if (!isAccelerated)
            return false;

        Snapshot before = Save();
        var sweep = new AcceleratedSweep(Nlp);
        isAccelerated = sweep.Solve(barrier == BarrierMethod.ColdBarrier, Accuracy, Cancellation);
        (Iterations, Gap, SolvedRows) = (Iterations + sweep.Iterations, sweep.Gap, [.. Nlp.Rows]);
        if (!isAccelerated)
        {
            Restore(before);
            StartCold();
        }

        return isAccelerated;
    }

    private bool TryBarrierMethod()
    {
        int allowed = (int)Math.Min(workLeft / SweepWork, Math.Min(BarrierMethod.UsualIterations, MostIterations - Iterations));
        var method = new BarrierMethod(Nlp, Penalty) { MostIterations = allowed };
        bool converged = method.Solve(barrier, Accuracy, Cancellation);
        workLeft -= Math.Max(1, method.Iterations) * SweepWork;
        (Iterations, Gap, SolvedRows) = (Iterations + method.Iterations, method.Gap, [.. Nlp.Rows]);
        if (converged)
            SettleOnBounds(method.Gradient);
        return converged;
    }

    /// <summary>Whether any stage needed more steps, or null if none would do.</summary>
    private bool? RaiseSteps()
    {
        int[] before = Nlp.Mesh.Steps(), steps = Nlp.Mesh.Steps();

        // Counts that are only just too small are left, or each solve would ask for one more step somewhere.
        if (!StepDoubling.Raise(steps, Nlp, 4 * StepTolerance))
            return null;
        if (steps.AsSpan().SequenceEqual(before))
            return false;
        StepDoubling.Raise(steps, Nlp, StepTolerance);
        double objective = Nlp.Objective;
        Rebuild(Nlp.Mesh.WithSteps(steps));
        Expect(Math.Max(Gap, StepTolerance * Math.Min(1, Accuracy.Reference(objective))));
        return true;
    }

    private void Rebuild(Mesh mesh)
    {
        var rebuilt = new Transcription(Problem, mesh);
        Nlp.Controls.CopyTo(rebuilt.Controls, 0);
        Nlp.Multipliers.CopyTo(rebuilt.Multipliers, 0);
        Nlp.Constants.CopyTo(rebuilt.Constants, 0);
        Nlp = rebuilt;
    }

    /// <summary>Puts on its bound each control that only the barrier holds off it.</summary>
    private void SettleOnBounds(double[] gradient)
    {
        double[] variables = Nlp.Variables();
        double objective = Nlp.Objective;
        Nlp.SetVariables(Settled(variables, gradient, underRoots: false));
        bool isSound = Nlp.Evaluate();
        double loss = Nlp.Objective - objective;
        for (int row = 0; row < SolvedRows.Length; row++)
        {
            loss += Nlp.Multipliers[row] * (Nlp.Rows[row] - SolvedRows[row]);
            Limit limit = Nlp.RowLimits[row];
            double slack = limit.IsPath ? BreachThreshold : SettlingBreach;
            isSound &= limit.Breach(Nlp.Rows[row]) < Math.Max(0, limit.Breach(SolvedRows[row])) + slack;
        }

        if (isSound && loss <= Gap)
            return;
        Nlp.SetVariables(variables);
        Nlp.Evaluate();
    }

    private double[] Settled(double[] variables, double[] gradient, bool underRoots)
    {
        double[] settled = [.. variables];
        for (int i = 0; i < variables.Length; i++)
        {
            double distance = gradient[i] > 0 ? variables[i] : 1 - variables[i];
            if (distance < NearBound && Math.Abs(gradient[i]) / Nlp.Weights[i] > Pressing * distance
                && Nlp.IsUnderRoot(i) == underRoots)
                settled[i] = gradient[i] > 0 ? 0 : 1;
        }

        return settled;
    }

    internal sealed record Snapshot(double[] Controls, double[] Multipliers, double[] Rows, double Gap);
}
