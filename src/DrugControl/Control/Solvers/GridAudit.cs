using DrugControl.Control.Sweeps;
using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Control.Solvers;

/// <summary>
/// Estimates what the mesh costs in objective, stage by stage: the integral of how far the Hamiltonian stays above its minimum,
/// plus the worth of the room or breach that constraints have between points. For a convex problem this bounds the error.
/// </summary>
internal static class GridAudit
{
    private const int Parts = 4;

    // The estimate is sharp on smooth problems, and a little low where the states answer strongly to the controls.
    private const double Safety = 1.5;

    // Among three neighbouring points, a control this many times nearer to a bound at one than at another is running down to it.
    private const double SteepFall = 0.03;

    private static ReadOnlySpan<double> Simpson => [1.0 / 12, 4.0 / 12, 2.0 / 12, 4.0 / 12, 1.0 / 12];

    /// <summary>In multiples of the problem's scale.</summary>
    public static double[] Errors(Transcription nlp)
    {
        Mesh mesh = nlp.Mesh;
        int[] parts = Refinement.Evenly(mesh, Parts);
        Transcription fine = nlp.Split(parts);
        fine.Evaluate();
        fine.SweepBack(nlp.Problem.Weights);

        nlp.SweepBack(nlp.Problem.Weights);
        var byPlace = new double[nlp.Sweeps.Length][];
        Cores.For(byPlace.Length, place => byPlace[place] = Errors(mesh, fine, parts, place, Bias(nlp, fine, parts, place)));
        var errors = new double[parts.Length];
        foreach (double[] part in byPlace)
            RunSum.AddTo(errors, part);
        return Array.ConvertAll(errors, error => Safety * error);
    }

    /// <summary>
    /// Finer steps, and spreading the path's multipliers, tilt the Hamiltonian by a smooth amount that is no fault of the mesh. It
    /// shows as a change in the gradient by the coarse controls, and is given per time unit at the fine points.
    /// </summary>
    private static double[] Bias(Transcription nlp, Transcription fine, int[] parts, int place)
    {
        int m = nlp.Problem.Controls;
        Span<double> coarse = nlp.Block(nlp.ControlGradient, place), finer = fine.Block(fine.ControlGradient, place);
        var bias = new double[coarse.Length];
        for (int k = 0, point = 1; k < nlp.Mesh.HorizonPoint; k++)
        {
            for (int i = 1; i <= parts[k]; i++, point++)
            {
                for (int j = 0; j < m; j++)
                {
                    bias[(k * m) + j] += finer[(point * m) + j] * (parts[k] - i) / parts[k];
                    bias[((k + 1) * m) + j] += finer[(point * m) + j] * i / parts[k];
                }
            }
        }

        for (int i = m; i < (nlp.Mesh.HorizonPoint + 1) * m; i++)
            bias[i] = IsBesideRoot(nlp, place, i) ? 0 : (bias[i] - coarse[i]) / (nlp.Mesh.Weights[i / m] * nlp.Problem.Scenario.Horizon);
        return Mesh.Interpolate(bias, m, parts);
    }

    // Where a control under a root runs down to a bound, the change of gradient is not smooth, and is the mesh's fault.
    private static bool IsBesideRoot(Transcription nlp, int place, int slot)
    {
        int m = nlp.Problem.Controls;
        if (!nlp.Problem.Formulas.IsUnderRoot[slot % m])
            return false;
        Programme programme = nlp.Problem.Scenario.Programmes[slot % m];
        Span<double> controls = nlp.Block(nlp.Controls, place);
        double least = double.PositiveInfinity, most = 0;
        for (int at = slot < 2 * m ? slot : slot - m; at <= slot + m && at < (nlp.Mesh.HorizonPoint + 1) * m; at += m)
        {
            double clearance = Math.Min(controls[at] - programme.Min, programme.Max - controls[at]);
            (least, most) = (Math.Min(least, clearance), Math.Max(most, clearance));
        }

        return least <= SteepFall * most;
    }

    private static double[] Errors(Mesh mesh, Transcription fine, int[] parts, int place, double[] bias)
    {
        int m = fine.Problem.Controls;
        var hamiltonian = new Hamiltonian(fine, place);
        var errors = new double[parts.Length];
        for (int k = 0, first = 0; k < mesh.HorizonPoint; first += parts[k++])
        {
            Stage stage = mesh.Stages[k];
            for (int i = 0; i <= Parts && stage.Kind != StageKind.Jump; i++)
            {
                int point = first + i;
                errors[k] += Simpson[i] * stage.Length * ConstraintLoss(fine, fine.Sweeps[place], point);
                if (stage.Kind == StageKind.Hold)
                    continue;

                hamiltonian.MoveTo(point, Math.Max(first, point - 1));
                bias.AsSpan(point * m, m).CopyTo(hamiltonian.Tilt);
                errors[k] += Simpson[i] * stage.Length * hamiltonian.Descend(stage.Period);
            }
        }

        return errors;
    }

    /// <summary>Per time unit.</summary>
    private static double ConstraintLoss(Transcription fine, PlaceSweep sweep, int point)
    {
        double loss = 0;
        for (int t = sweep.TermStarts[point]; t < sweep.TermStarts[point + 1]; t++)
        {
            int row = sweep.Terms[t].Row;
            if (fine.RowLimits[row].IsPath)
                loss += Math.Abs(fine.Multipliers[row] * fine.Rows[row]);
        }

        return loss / (fine.Mesh.Weights[point] * fine.Problem.Scenario.Horizon);
    }
}
