namespace DrugControl.Control.Sweeps;

/// <summary>Chooses how many Runge-Kutta steps each stage needs, by comparing each count with its double.</summary>
internal static unsafe class StepChooser
{
    private const int MostSteps = 20_000;

    // Relative to the largest compartment, or to an integral so far: errors in anything smaller are not judged by its own size.
    private const double StateFloor = 1e-7;
    private const double IntegralFloor = 0.1;

    /// <summary>Raises <paramref name="steps"/> until they suit these controls. False if no count does: the model diverges, or is too stiff.</summary>
    public static bool Raise(int[] steps, ControlProblem problem, Mesh mesh, ReadOnlySpan<double> controls, double tolerance)
    {
        ControlFormulas formulas = problem.Formulas;
        int count = formulas.Running.Count, m = formulas.Controls;
        fixed (double* all = controls, start = new double[(3 * count) + formulas.Inputs])
        {
            double* coarse = start + count, fine = coarse + count, node = fine + count;
            for (int place = 0; place < problem.Places; place++)
            {
                var stepper = new Stepper(formulas, problem.Parameters[place]);
                Dense.Clear(start, count);
                problem.Initial[place].CopyTo(new Span<double>(start, count));
                for (int k = 0; k < steps.Length; k++)
                {
                    Stage stage = mesh.Stages[k];
                    double* from = all + (((place * mesh.Points) + k) * m);
                    while (stage.Kind != StageKind.Jump)
                    {
                        Dense.Copy(start, coarse, count);
                        Dense.Copy(start, fine, count);
                        stepper.Forward(stage, steps[k], coarse, from, from + m, node, 0);
                        stepper.Forward(stage, 2 * steps[k], fine, from, from + m, node, 0);
                        double excess = Error(start, coarse, fine, formulas.States, count) / tolerance;
                        if (excess <= 1)
                        {
                            Dense.Copy(fine, start, count);
                            break;
                        }

                        if (steps[k] >= MostSteps)
                            return false;
                        double growth = excess * tolerance < 0.1 ? Math.Min(4, Math.Pow(excess, 0.25)) : 2;
                        steps[k] = Math.Min(MostSteps, (int)Math.Ceiling(steps[k] * growth));
                    }
                }
            }
        }

        return true;
    }

    private static double Error(double* start, double* coarse, double* fine, int states, int count)
    {
        double largest = 0, error = 0;
        for (int i = 0; i < states; i++)
            largest = Math.Max(largest, Math.Abs(fine[i]));
        for (int i = 0; i < count; i++)
        {
            // A compartment that starts empty has no size of its own yet.
            double size = i < states
                ? Math.Max(Math.Max(Math.Abs(start[i]), Math.Abs(fine[i])), (start[i] == 0 ? 1e-3 : StateFloor) * largest)
                : Math.Abs(fine[i] - start[i]) + (IntegralFloor * Math.Abs(start[i]));
            error = Math.Max(error, Math.Abs(coarse[i] - fine[i]) / (size + 1e-300));
        }

        return error;
    }
}
