using DrugControl.Control.Solvers;
using DrugControl.Control.Sweeps;
using DrugControl.Dynamics;
using DrugControl.Modeling;

namespace DrugControl.Control.Starts;

/// <summary>Finds controls to start from, and from their run the scales that make the solver indifferent to units.</summary>
internal static class StartingPoint
{
    private const double UsualShare = 0.3;

    // A bound below this share of what it limits is too near 0 to be its scale.
    private const double LeastBoundShare = 1e-3;

    // Controls are turned down while that cuts the overspend to this share, and leaves them room inside their bounds.
    private const double WorthwhileCut = 0.9, LeastShare = 1e-7;

    // The most that controls which are held off can seem to cost, through their stand-in for 0 under a root.
    private const double CostOfNothing = 1e-7;

    // A guess that needs more steps in any stage than the first, or failing that the second, is multiplied by the easing, up to so many times.
    private const int StepsForGuess = 300, StepsForStiffGuess = 4000, MostEasings = 4;
    private const double Easing = 0.3;

    // Enough to rank coarse schedules.
    private const double SearchStepTolerance = 1e-3;

    // Tried in turn where the model diverges under the usual start.
    private static readonly double[] OtherShares = [0.05, 0.6, 0.95];

    /// <exception cref="NoAnswerException">The model diverges, or is too stiff, under all the controls tried.</exception>
    public static Transcription On(
        ControlProblem problem, Mesh mesh, Start start, double stepTolerance, double cornerWidth, CancellationToken cancellation = default)
    {
        problem.Bounds.FitToStart(problem.Formulas, problem.Parameters[0], problem.Initial[0]);
        foreach (Policy policy in start.Policies ?? [])
            problem.Bounds.Include(policy);
        var nlp = new Transcription(problem, mesh);
        double[] shares = Shares(nlp, start);
        int[]? steps = start.Policies is not null ? null
            : GentleSteps(nlp, shares, stepTolerance, StepsForGuess) ?? GentleSteps(nlp, shares, stepTolerance, StepsForStiffGuess);
        for (int attempt = 0; steps is null; attempt++)
        {
            if (attempt > OtherShares.Length)
                throw Diverged(nlp, start);
            if (attempt > 0)
                Array.Fill(shares, OtherShares[attempt - 1]);
            nlp.SetVariables(shares);
            steps = mesh.Steps();
            steps = StepDoubling.Raise(steps, nlp, stepTolerance) ? steps : null;
        }

        mesh = mesh.WithSteps(steps);
        nlp = new Transcription(problem, mesh);
        nlp.SetVariables(shares);
        nlp.Evaluate();
        bool isRescaled = ScaleLimits(nlp);
        if (CornerWidths.Set(nlp, cornerWidth) || isRescaled)
            nlp = new Transcription(problem, mesh);
        if (start.Policies is null && start.ScheduleEffort == 0)
            SpendLess(nlp, shares);

        // On its bounds a start has no room to show the objective's scale.
        ScaleObjective(nlp, start.IsSchedule ? Array.ConvertAll(shares, share => double.Lerp(share, UsualShare, UsualShare)) : shares);
        return start.ScheduleEffort > 0 ? FromSchedules(nlp, start.ScheduleEffort, stepTolerance, cancellation) : At(nlp, shares);
    }

    /// <summary>
    /// Steps are never lowered, and a guess may be far stiffer than the answer, so one that is stiff is turned down. Null, with the
    /// shares as they were, if that does not help.
    /// </summary>
    private static int[]? GentleSteps(Transcription nlp, double[] shares, double stepTolerance, int most)
    {
        for (int tries = 0; tries <= MostEasings; tries++)
        {
            double[] eased = Array.ConvertAll(shares, share => share * Math.Pow(Easing, tries));
            int[] steps = nlp.Mesh.Steps();
            nlp.SetVariables(eased);
            if (!StepDoubling.Raise(steps, nlp, stepTolerance, most))
                continue;
            eased.CopyTo(shares, 0);
            return steps;
        }

        return null;
    }

    private static Transcription At(Transcription nlp, double[] shares)
    {
        nlp.SetVariables(shares);
        nlp.Evaluate();
        return nlp;
    }

    private static Transcription FromSchedules(Transcription nlp, int effort, double stepTolerance, CancellationToken cancellation)
    {
        // Steps that suit both extremes suit what lies between.
        foreach (double share in (double[])[0, 1])
            nlp = WithSteps(At(nlp, [.. nlp.Slots.Select(_ => share)]), effort > 1 ? stepTolerance : SearchStepTolerance);
        double[] best = ScheduleSearch.Best(nlp, effort, cancellation);
        return At(WithSteps(At(nlp, best), stepTolerance), best);
    }

    private static Transcription WithSteps(Transcription nlp, double stepTolerance)
    {
        int[] steps = nlp.Mesh.Steps();
        return StepDoubling.Raise(steps, nlp, stepTolerance, StepsForGuess) ? new Transcription(nlp.Problem, nlp.Mesh.WithSteps(steps)) : nlp;
    }

    // The simulator throws its own account of a divergence, with the time and the compartment.
    private static NoAnswerException Diverged(Transcription nlp, Start start)
    {
        nlp.SetVariables(Shares(nlp, start));
        Simulator.Simulate(nlp.Problem.Scenario, nlp.Policies());
        return new NoAnswerException(
            NoAnswerReason.NotConverged,
            "The model has rates too fast to optimise over this horizon. Slow them, merge the fastest compartments, or add periods.");
    }

    private static double[] Shares(Transcription nlp, Start start)
    {
        var shares = new double[nlp.Slots.Length];
        for (int i = 0; i < shares.Length; i++)
            shares[i] = nlp.Lows[i] < 0 ? Math.Clamp(-nlp.Lows[i] / nlp.Ranges[i], OtherShares[0], OtherShares[^1]) : UsualShare;
        return start.SharesOn(nlp) ?? shares;
    }

    /// <summary>Gives a scale to each limit whose bound is too near 0 to serve as one.</summary>
    private static bool ScaleLimits(Transcription nlp)
    {
        bool changed = false;
        for (int l = 0; l < nlp.Problem.Limits.Count; l++)
        {
            Limit limit = nlp.Problem.Limits[l];
            double size = 0;
            for (int row = nlp.FirstRows[l]; row < nlp.FirstRows[l + 1]; row++)
                size = double.MaxNumber(size, Math.Abs(nlp.Rows[row] - nlp.Constants[row]) * (limit.Scale > 0 ? limit.Scale : 1));
            if (limit.Scale > 0 && (limit.IsMoney || limit.Scale >= LeastBoundShare * size))
                continue;
            double scale = limit.Scale > 0 ? LeastBoundShare * size : Math.Max(size, LargestOnTheWay(nlp, limit));
            limit.Scale = scale > (limit.IsMoney && nlp.Problem.Formulas.HasRoots ? CostOfNothing : 0) ? scale : 1;
            changed = true;
        }

        return changed;
    }

    // The value at one moment can be near 0 by chance.
    private static double LargestOnTheWay(Transcription nlp, Limit limit)
    {
        if (limit.IsAccount)
            return 0;
        ControlFormulas formulas = nlp.Problem.Formulas;
        PlaceSweep sweep = nlp.Sweeps[limit.Place ?? 0];
        var outputs = new double[formulas.Pointwise.Count];
        double largest = 0;
        for (int k = 1; k < nlp.Mesh.Points; k++)
        {
            formulas.Pointwise.Values.Evaluate(sweep.Points.AsSpan(k * formulas.Inputs), sweep.Stepper.Parameters, outputs);
            largest = double.MaxNumber(largest, Math.Abs(outputs[limit.Source]));
        }

        return largest;
    }

    /// <summary>Turns the controls down while they cost several times the budget, as long as that helps.</summary>
    private static void SpendLess(Transcription nlp, double[] shares)
    {
        nlp.SetVariables(shares);
        nlp.Evaluate();
        for (double over = Overspend(nlp); over > 1;)
        {
            double factor = Math.Sqrt(1 / (1 + over));
            double[] less = Array.ConvertAll(shares, share => share * factor);
            nlp.SetVariables(less);
            if (!nlp.Evaluate() || !(Overspend(nlp) < WorthwhileCut * over) || less.Min() < LeastShare)
                break;
            less.CopyTo(shares, 0);
            over = Overspend(nlp);
        }
    }

    private static double Overspend(Transcription nlp)
    {
        double worst = 0;
        for (int row = 0; row < nlp.Rows.Length; row++)
        {
            if (nlp.RowLimits[row] is { IsMoney: true, Relation: Relation.AtMost } && nlp.Slots.Length > 0)
                worst = Math.Max(worst, nlp.Rows[row]);
        }

        return worst;
    }

    /// <summary>The scale is what the slopes promise, or, where they vanish, what a real change of the controls does.</summary>
    private static void ScaleObjective(Transcription nlp, double[] shares)
    {
        ControlProblem problem = nlp.Problem;
        problem.ObjectiveScale = 1;
        nlp.SetVariables(Array.ConvertAll(shares, share => share + (0.3 * Math.Min(share, 1 - share))));
        nlp.Evaluate();
        double moved = nlp.Objective, promise = 0;
        nlp.SetVariables(shares);
        nlp.Evaluate();
        var gradient = new double[shares.Length];
        nlp.Differentiate(problem.Weights, gradient);
        for (int i = 0; i < gradient.Length; i++)
            promise += Math.Abs(gradient[i]) * Math.Min(shares[i], 1 - shares[i]);
        double scale =
            double.MaxNumber(double.MaxNumber(promise, Math.Abs(moved - nlp.Objective)), Accuracy.Negligible * Math.Abs(nlp.Objective));
        problem.ObjectiveScale = scale > 0 && double.IsFinite(scale) ? scale : 1;
        double still = AtRest(nlp);
        problem.NegligibleObjective = Accuracy.Negligible * (still > 0 ? Math.Min(still, problem.ObjectiveScale) : problem.ObjectiveScale);
    }

    /// <summary>The size of the objective if the compartments stayed as they start, which no runaway can inflate.</summary>
    private static double AtRest(Transcription nlp)
    {
        (ControlFormulas formulas, Scenario scenario) = (nlp.Problem.Formulas, nlp.Problem.Scenario);
        double[] inputs = new double[formulas.Inputs], outputs = new double[formulas.Running.Count];
        double size = 0;
        for (int k = 1; k <= nlp.Mesh.HorizonPoint; k++)
        {
            Array.Copy(nlp.Sweeps[0].Points, k * inputs.Length, inputs, 0, inputs.Length);
            nlp.Problem.Initial[0].CopyTo(inputs, 0);
            formulas.Running.Values.Evaluate(inputs, nlp.Problem.Parameters[0], outputs);
            size += nlp.Mesh.Weights[k] * Math.Abs(
                scenario.Objective.Of(outputs[formulas.Burden], outputs[formulas.Spend] + outputs[formulas.OtherCost]));
        }

        return size * scenario.Horizon;
    }
}
