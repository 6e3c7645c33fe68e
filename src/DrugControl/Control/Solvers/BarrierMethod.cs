using DrugControl.Control.Sweeps;

namespace DrugControl.Control.Solvers;

/// <summary>
/// Newton's method on Pontryagin's conditions for one mesh, kept inside the bounds by a shrinking barrier. Each iteration is a
/// forward pass, a backward pass for the costates and their curvature, and a line search with a filter (Wächter and Biegler 2006).
/// The barrier follows Mehrotra's predictor and corrector.
/// </summary>
internal sealed class BarrierMethod
{
    public const double ColdBarrier = 0.03;

    public const int UsualIterations = 400;

    private const int MostRestarts = 12, MostHalvings = 25, ManyHalvings = 3;
    private const double FilterMargin = 1e-5, SufficientDecrease = 1e-4, Rounding = 1e-14;

    // The barrier stays above this share of the imbalance, and falls by at most this factor at a time.
    private const double ImbalanceShare = 0.03, SteepestFall = 1e-3;

    // A step goes at most this share of the way to a bound, until the barrier is small.
    private const double LeastKeep = 0.99;

    // Wächter and Biegler's switching condition, with their values: when a step must lower the value, and not just the residual.
    private const double SmallResidual = 1e-4, SlopePower = 2.3, ResidualPower = 1.1;

    // What is left to gain is taken as this many times what the Newton step promises, since its model is only local.
    private const double GainSafety = 1e4;

    // The barrier itself may take up this share of the gap that is wanted.
    private const double FinalBarrierShare = 0.2;

    // Damping below this changes no step, and is dropped.
    private const double LeastDamping = 1e-6;

    // The quadratic model only steers the steps, and costs more than all the rest, so it is kept until the iterate has moved this far.
    // Each iteration counts for the second figure at least, and a change of multipliers by the third.
    private const double StaleDistance = 0.06, LeastMove = 0.015, MultiplierShare = 0.1;

    private readonly Transcription nlp;
    private readonly BarrierPoint point;
    private readonly BarrierStep step;
    private readonly double penalty;
    private readonly double[] trial;

    // Values and residuals, in turn, of the iterates that were left behind at this barrier.
    private readonly List<double> filter = [];
    private double barrier, largestResidual, leastShift;

    // How far the variables and multipliers have gone since the quadratic model was made.
    private double moved = double.PositiveInfinity;
    // Steering costs a little, so it begins when a step has had to be halved twice.
    private bool isSteered;

    public BarrierMethod(Transcription nlp, double penalty)
    {
        (this.nlp, this.penalty) = (nlp, penalty);
        point = new BarrierPoint(nlp, penalty);
        step = new BarrierStep(nlp, point);
        trial = new double[point.Slacks.Length];
    }

    public int MostIterations { get; init; } = UsualIterations;

    public int Iterations { get; private set; }

    /// <summary>At the last iterate: the most that the objective could fall, to first order, in multiples of the problem's scale.</summary>
    public double Gap { get; private set; }

    /// <summary>Of the Lagrangian, at the last iterate.</summary>
    public double[] Gradient => step.Gradient;

    /// <summary>
    /// Starts from the transcription's controls and multipliers, and leaves the answer there. False if it did not converge. Used once.
    /// </summary>
    public bool Solve(double firstBarrier, Accuracy accuracy, CancellationToken cancellation)
    {
        barrier = firstBarrier;
        bool converged = Iterate(accuracy, cancellation);
        foreach (Riccati place in step.System.Places)
            place.Model.Release();
        return converged;
    }

    private bool Iterate(Accuracy accuracy, CancellationToken cancellation)
    {
        if (!Start())
            return false;

        double gainLeft = double.PositiveInfinity;
        for (int restarts = 0; Iterations < MostIterations; Iterations++)
        {
            cancellation.ThrowIfCancellationRequested();
            bool isStale = !(moved <= StaleDistance);
            nlp.Differentiate(nlp.Problem.Weights, step.Gradient, isStale ? step.System.Places : null);
            moved = isStale ? 0 : moved;
            point.KeepUpWithRoots(step.Gradient);
            (double imbalance, double residual, double penaltyCost) = MeasureErrors();
            double wanted = accuracy.GapFor(nlp.Objective, penaltyCost);
            if (Gap <= wanted && residual <= accuracy.Residual)
                return true;
            if (!double.IsFinite(Gap) || !step.Factor(leastShift))
                return false;

            double correction = ChooseBarrier(Math.Min(imbalance, gainLeft), FinalBarrierShare * wanted / point.TotalWeight);
            step.Aim(barrier, correction);

            // Where bounds are very far apart, rounding in the slopes keeps the gap open, but the Newton step shows what is left to gain.
            bool isTrusted = step.System.Shift == 0 && residual <= accuracy.Residual;
            gainLeft = isTrusted ? GainSafety * Math.Abs(step.Slope(barrier)) : double.PositiveInfinity;
            Gap = Math.Min(Gap, gainLeft + (step.MeanProduct(0, 0) * point.TotalWeight));
            if (Gap <= wanted && residual <= accuracy.Residual)
                return true;
            if (correction > 0 && Search(1))
                continue;
            if (correction > 0)
                step.Aim(barrier);
            if (Search(MostHalvings))
                continue;

            // With no residual, the Newton direction is sure to descend.
            restarts++;
            if (restarts > MostRestarts)
                return false;
            barrier = Math.Min(ColdBarrier, barrier * 10);
            point.Centre(barrier);
            moved = double.PositiveInfinity;
            filter.Clear();
        }

        return false;
    }

    private bool Start()
    {
        if (barrier < ColdBarrier && nlp.Evaluate())
            nlp.Differentiate(nlp.Problem.Weights, step.Gradient);
        point.PlaceVariables(step.Gradient, barrier);
        if (!nlp.Evaluate())
            return false;
        point.PlaceRows(barrier, penalty);
        largestResidual = 10 * Math.Max(1, point.Merit(point.Slacks, barrier).Residual);
        return true;
    }

    /// <summary>Sets the gap. Gives how far the duals are from balancing the gradient, the worst residual, and the breaches' price.</summary>
    private (double Imbalance, double Residual, double PenaltyCost) MeasureErrors()
    {
        double[] s = point.Slacks, z = point.Duals, g = step.Gradient;
        double gap = 0, imbalance = 0, worst = 0, penaltyCost = 0;
        for (int i = 0, upper = point.Variables; i < g.Length; i++, upper++)
        {
            gap += g[i] > 0 ? g[i] * s[i] : -g[i] * s[upper];
            imbalance += Math.Abs(g[i] - z[i] + z[upper]) * s[i] * s[upper];
        }

        for (int row = 0, room = point.Room, breach = point.Breach; row < point.Rows; row++, room++, breach++)
        {
            double residual = Math.Abs(point.Residual(s, row)), worth = residual * Math.Abs(nlp.Multipliers[row]);
            gap += (s[room] * z[room]) + (s[breach] * z[breach]) + worth;
            imbalance += worth;
            worst = Math.Max(worst, residual);
            penaltyCost += (s[room] * point.Prices[room]) + (s[breach] * point.Prices[breach]);
        }

        Gap = gap;
        return (imbalance, worst, penaltyCost);
    }

    /// <summary>Lowers the barrier as far as a step straight for the solution shows to be safe. Returns how far to trust that step.</summary>
    private double ChooseBarrier(double imbalance, double least)
    {
        double floor = Math.Max(least, ImbalanceShare * imbalance / point.TotalWeight);
        if (floor >= barrier)
            return 0;

        step.Aim(0);
        double slackStep = Math.Min(1, step.SlackReach), dualStep = Math.Min(1, step.DualReach);
        double now = step.MeanProduct(0, 0), ratio = step.MeanProduct(slackStep, dualStep) / now;
        double lower = Math.Max(floor, now * Math.Max(SteepestFall, ratio * ratio * ratio));
        if (lower < barrier)
        {
            barrier = lower;
            filter.Clear();
        }

        return Math.Min(slackStep, dualStep);
    }

    /// <summary>Halves the step until it improves the value or the residual, and returns to no pair that was left behind.</summary>
    private bool Search(int tries)
    {
        double keep = Math.Max(LeastKeep, 1 - barrier), length = Math.Min(1, keep * step.SlackReach), slope = step.Slope(barrier);
        (double value, double residual) = point.Merit(point.Slacks, barrier);
        double noise = Rounding * (1 + Math.Abs(value));
        for (int attempt = 0; attempt < tries; attempt++, length /= 2)
        {
            isSteered |= attempt > 1;
            if (!Try(length))
                continue;
            (double newValue, double newResidual) = point.Merit(trial, barrier);
            bool mustDescend = residual < SmallResidual && slope < 0
                && length * Math.Pow(-slope, SlopePower) >= Math.Pow(residual, ResidualPower);
            bool descends = slope < 0 && newValue <= value + (SufficientDecrease * length * slope) + noise;
            bool improves = mustDescend ? descends
                : newResidual < (1 - FilterMargin) * residual || newValue <= value - (FilterMargin * residual) + noise;
            if (!improves || newResidual > largestResidual || IsFiltered(newValue - noise, newResidual))
                continue;

            if (!mustDescend)
                filter.AddRange(value - (FilterMargin * residual), (1 - FilterMargin) * residual);
            Accept(Math.Min(1, keep * step.DualReach));
            moved = attempt > 0 || step.System.Shift > 0 ? double.PositiveInfinity : moved;

            // Many halvings mean that the quadratic model reaches too far, so the next step is damped.
            if (attempt >= ManyHalvings)
                leastShift = Math.Max(LeastDamping, 10 * step.System.Shift);
            else if (attempt == 0)
                leastShift = leastShift < LeastDamping ? 0 : leastShift / 10;
            return true;
        }

        nlp.SetVariables(point.Slacks);
        nlp.Evaluate();
        return false;
    }

    private bool Try(double length)
    {
        double[] s = point.Slacks, ds = step.Slacks;
        for (int i = 0; i < trial.Length; i++)
            trial[i] = s[i] + (length * ds[i]);
        nlp.SetVariables(trial);
        if (!(isSteered ? nlp.Steer(step.System.Places, length) : nlp.Evaluate()))
            return false;
        for (int i = 0; i < point.Variables && isSteered; i++)
        {
            double change = (nlp.Controls[nlp.Slots[i]] - (nlp.Lows[i] + (nlp.Ranges[i] * trial[i]))) / nlp.Ranges[i];
            (trial[i], trial[point.Variables + i]) = (trial[i] + change, trial[point.Variables + i] - change);
        }

        // Room that a row turns out to have is taken up at once, so that slack limits never hold a step back.
        for (int row = 0; row < point.Rows; row++)
        {
            double actual = trial[point.Breach + row] - nlp.Rows[row];
            if (point.Prices[point.Room + row] == 0 && actual > 0.5 * trial[point.Room + row])
                trial[point.Room + row] = actual;
        }

        return true;
    }

    private bool IsFiltered(double value, double residual)
    {
        for (int i = 0; i < filter.Count; i += 2)
        {
            if (value > filter[i] && residual > filter[i + 1])
                return true;
        }

        return false;
    }

    /// <summary>Of the trial from the iterate, relative to the mean level. Beside a root, no move is small.</summary>
    private double Distance(double dualLength)
    {
        double change = 0, level = 0, repricing = 0;
        for (int i = 0; i < point.Variables; i++)
            (change, level) = (change + (point.Weights[i] * Math.Abs(trial[i] - point.Slacks[i])), level + (point.Weights[i] * trial[i]));
        foreach (double multiplier in step.Multipliers)
            repricing += Math.Abs(dualLength * multiplier);
        return nlp.Problem.Formulas.HasRoots ? double.PositiveInfinity : LeastMove + (change / level) + (MultiplierShare * repricing);
    }

    private void Accept(double dualLength)
    {
        moved += Distance(dualLength);
        trial.CopyTo(point.Slacks, 0);
        double[] z = point.Duals, dz = step.Duals;
        for (int i = 0; i < z.Length; i++)
            z[i] += dualLength * dz[i];
        for (int row = 0; row < point.Rows; row++)
            nlp.Multipliers[row] += dualLength * step.Multipliers[row];
    }
}
