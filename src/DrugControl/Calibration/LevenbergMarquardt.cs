namespace DrugControl.Calibration;

/// <summary>
/// Where Levenberg and Marquardt's method ends from one start. Math.NET's version keeps to bounds by a change of variable, and
/// so can only creep towards an optimum that lies on one; this one lands on it. See Madsen, Nielsen and Tingleff, Methods for
/// Non-Linear Least Squares Problems (2004).
/// </summary>
internal sealed record LevenbergMarquardt(double[] Position, Prediction Prediction, bool HasConverged)
{
    // Below the first, damping is lost in rounding; above the second, the step is.
    private const double LeastDamping = 1e-13, MostDamping = 1e10;
    private const int Memory = 10;

    // Added to χ² where gains are judged against it, so that a perfect fit can converge too.
    private const double ChiSquareFloor = 1e-6;

    // The ground is level where no one unknown promises this share of χ², or of the least χ² if that is more.
    private const double LevelShare = 1e-6, LevelChiSquare = 100;

    public double Deviance => Prediction.Deviance;

    /// <summary>Null if the model cannot be run at the start. <paramref name="mostWork"/> limits evaluations of the rates.</summary>
    public static LevenbergMarquardt? From(double[] start, Predictor predictor, double tolerance, int mostIterations, long mostWork)
    {
        var box = new SearchBox(predictor.Unknowns);
        if (predictor.Slopes(box.Point(start), tolerance) is not { } first)
            return null;

        var at = new LevenbergMarquardt(start, first, false);
        var history = new List<double>();
        double damping = 0.01;
        for (long work = 0; history.Count < mostIterations && work < mostWork; work += at.Prediction.Work)
        {
            var local = new GaussNewtonModel(box, at.Position, at.Prediction);
            double negligible = 0.1 * tolerance * (at.Deviance + ChiSquareFloor);
            if (Math.Abs(local.FullGain) <= negligible)
                return at with { HasConverged = true };

            history.Add(at.Deviance);
            bool isCreeping = history.Count > Memory && history[^(Memory + 1)] - at.Deviance <= 1000 * negligible;
            if (isCreeping || Improve(at, local, box, predictor, tolerance, ref damping) is not { } next)
            {
                // Progress ends at the noise of integration, or in a flat valley. That is an optimum only if the ground is level.
                return at with { HasConverged = local.SteepestGain <= LevelShare * Math.Max(at.Deviance, LevelChiSquare) };
            }

            at = next;
        }

        return at;
    }

    private static LevenbergMarquardt? Improve(
        LevenbergMarquardt at, GaussNewtonModel local, SearchBox box, Predictor predictor, double tolerance, ref double damping)
    {
        for (double growth = 2; damping < MostDamping; damping *= growth, growth *= 2)
        {
            (double[] position, double promised) = local.Step(damping);
            if (!(promised > 0) || predictor.Slopes(box.Point(position), tolerance) is not { } trial || trial.Deviance >= at.Deviance)
                continue;

            // Nielsen's rule: the better the promise was kept, the bolder the next step.
            double kept = (at.Deviance - trial.Deviance) / promised;
            damping = Math.Max(LeastDamping, damping * Math.Max(0.2, 1 - Math.Pow((2 * kept) - 1, 3)));
            return new LevenbergMarquardt(position, trial, false);
        }

        return null;
    }
}
