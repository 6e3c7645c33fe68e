using DrugControl.Dynamics.Steps;
using DrugControl.Expressions;
using DrugControl.Numerics;

namespace DrugControl.Control.Sweeps;

/// <summary>
/// Tests the Runge-Kutta steps of each stage for one place: for accuracy by step doubling (Hairer, Nørsett and Wanner, Solving Ordinary
/// Differential Equations I, section II.4), and for stability, which a compartment at rest would not reveal.
/// </summary>
internal sealed unsafe class StepDoubling
{
    private const int MostSteps = 50_000, PowerIterations = 10;

    // The limiter keeps a compartment that empties stable on any step, so past this many a stage, more only chase its last remnant.
    private const int MostStepsWhileEmptying = 4000;

    // The method is stable up to about 2.8 for step times rate.
    private const double StableStep = 2, StabilityMargin = 1.15;

    // Step times rate: above the first, the rate is also found with the controls turned up; the square of one that is plainly safe.
    private const double WatchedStep = 0.5, SafeStepSquared = 0.1;

    // Just short of a control's upper bound, at which a formula may be singular.
    private const double NearlyAllOut = 0.99;

    // Relative to the largest compartment, or to an integral so far: errors in anything smaller are not judged by its own size.
    private const double StateFloor = 1e-7, EmptyStateFloor = 1e-3, IntegralFloor = 0.1;

    private readonly ControlProblem problem;
    private readonly ControlFormulas formulas;
    private readonly AdjointRungeKutta stepper;
    private readonly int place;

    // A compartment that empties has no size left to be judged by, so its start stands in.
    private readonly double emptyingSize;
    private readonly double[] start, coarse, fine, node, slopes;

    private StepDoubling(ControlProblem problem, int place)
    {
        (this.problem, formulas, this.place) = (problem, problem.Formulas, place);
        stepper = new AdjointRungeKutta(problem, place);
        int count = formulas.Running.Count;
        (start, coarse, fine) = (new double[count], new double[count], new double[count]);
        (node, slopes) = (new double[formulas.Inputs], new double[formulas.Inputs + formulas.Controls]);
        problem.Initial[place].CopyTo(start, 0);
        emptyingSize = formulas.System.Emptying.Compartments.Select(i => start[i]).Append(0).Max();
    }

    /// <summary>
    /// Raises <paramref name="steps"/> until they suit these controls. False if no count does: the model diverges, or is too stiff.
    /// </summary>
    public static bool Raise(int[] steps, Transcription nlp, double tolerance, int most = MostSteps)
    {
        for (int place = 0; place < nlp.Sweeps.Length; place++)
        {
            var chooser = new StepDoubling(nlp.Problem, place);
            fixed (double* controls = nlp.Block(nlp.Controls, place))
            {
                for (int k = 0; k < steps.Length; k++)
                {
                    Stage stage = nlp.Mesh.Stages[k];
                    if (stage.Kind != StageKind.Jump
                        && !chooser.Cross(stage, ref steps[k], controls + (k * nlp.Problem.Controls), tolerance, most))
                        return false;
                }
            }
        }

        return true;
    }

    private bool Cross(Stage stage, ref int steps, double* controls, double tolerance, int most)
    {
        most = Math.Min(MostSteps, Math.Max(most, steps));
        int mostForAccuracy = formulas.System.Emptying.Compartments.Length > 0 ? Math.Min(most, Math.Max(steps, MostStepsWhileEmptying)) : most;
        if (StepChooser.Fewest(steps, mostForAccuracy, count => Error(stage, count, controls) / tolerance) is not { } accurate)
            return false;
        steps = accurate;

        fine.CopyTo(start, 0);
        double rate = FastestRate(stage.Length / steps);
        if (rate * stage.Length > WatchedStep * steps)
        {
            // The solver may turn the controls up, and with them the rates.
            for (int j = 0; j < formulas.Controls; j++)
                node[formulas.States + j] =
                    problem.OffZero(double.Lerp(problem.Low(place, stage.Period, j), problem.High(place, stage.Period, j), NearlyAllOut));
            rate = double.MaxNumber(rate, Math.Min(FastestRate(stage.Length / steps), MostSteps / stage.Length));
        }

        double stable = Math.Ceiling(rate * stage.Length / StableStep);
        steps = stable > steps ? (int)Math.Min(MostSteps, StabilityMargin * stable) : steps;
        return !(stable > most);
    }

    private void Integrate(Stage stage, int steps, double* controls, double[] into)
    {
        start.CopyTo(into, 0);
        fixed (double* values = into, inputs = node)
            stepper.Forward(stage, steps, values, controls, controls + formulas.Controls, inputs, 0);
    }

    private double Error(Stage stage, int steps, double* controls)
    {
        Integrate(stage, steps, controls, coarse);
        Integrate(stage, 2 * steps, controls, fine);
        double largest = emptyingSize, error = 0;
        for (int i = 0; i < formulas.States; i++)
            largest = Math.Max(largest, Math.Abs(fine[i]));
        for (int i = 0; i < fine.Length; i++)
        {
            double size = i < formulas.States
                ? Math.Max(Math.Max(Math.Abs(start[i]), Math.Abs(fine[i])),
                    (Math.Abs(start[i]) <= problem.OffZero(0) ? EmptyStateFloor : StateFloor) * largest)
                : Math.Abs(fine[i] - start[i]) + (IntegralFloor * Math.Abs(start[i])) + Negligible(i);
            error = Math.Max(error, Math.Abs(coarse[i] - fine[i]) / (size + Rounding.Tiny));
        }

        return error;
    }

    private double Negligible(int integral)
    {
        double weight = integral == formulas.Burden ? problem.Scenario.Objective.BurdenWeight : problem.Scenario.Objective.CostWeight;
        return integral >= formulas.Burden && weight > 0 ? problem.NegligibleObjective / weight / problem.Places : 0;
    }

    /// <summary>
    /// The Jacobian's spectral radius at the last node, by power iteration, which stops once it is plainly safe for this step.
    /// </summary>
    private double FastestRate(double step)
    {
        Kernel<double> kernel = formulas.Running.Slopes;
        Span<double> weights = stepper.Parameters.AsSpan(formulas.ParameterCount);
        weights.Clear();
        stepper.Parameters[formulas.StepParameter] = step;
        for (int i = 0; i < formulas.States; i++)
            weights[i] = ((i * 0.618) + 0.3) % 1;

        // Growth is taken over two iterations, since a pair of complex eigenvalues makes single ones swing.
        double previous = 1, growth = 1;
        for (int iteration = 0; iteration < PowerIterations && (iteration < 2 || previous * growth * step * step > SafeStepSquared); iteration++)
        {
            kernel.Evaluate(node, stepper.Parameters, slopes);
            (previous, growth) = (growth, 0);
            for (int i = 0; i < formulas.States; i++)
                growth = Math.Max(growth, Math.Abs(slopes[i]));
            if (!(growth > 0))
                return 0;
            for (int i = 0; i < formulas.States; i++)
                weights[i] = slopes[i] / growth;
        }

        return Math.Sqrt(previous * growth);
    }
}
