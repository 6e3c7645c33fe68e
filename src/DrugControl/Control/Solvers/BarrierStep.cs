using DrugControl.Control.Sweeps;

namespace DrugControl.Control.Solvers;

/// <summary>The Newton direction from a <see cref="BarrierPoint"/> towards given products of each slack and its dual.</summary>
internal sealed class BarrierStep
{
    // A row is never made stiffer than this, or rounding would swamp the curvature in the Riccati sweep.
    private const double LeastSoftness = 1e-9;

    private readonly Transcription nlp;
    private readonly BarrierPoint point;
    private readonly double[] targets, diagonal, softness, pull, gaps, step;

    public BarrierStep(Transcription nlp, BarrierPoint point)
    {
        (this.nlp, this.point, System) = (nlp, point, new NewtonSystem(nlp));
        int count = point.Slacks.Length, variables = point.Variables, rows = point.Rows;
        (targets, Slacks, Duals) = (new double[count], new double[count], new double[count]);
        (diagonal, pull, step, Gradient) = (new double[variables], new double[variables], new double[variables], new double[variables]);
        (softness, gaps, Multipliers) = (new double[rows], new double[rows], new double[rows]);
    }

    public NewtonSystem System { get; }

    /// <summary>Of the Lagrangian, at the point.</summary>
    public double[] Gradient { get; }

    /// <summary>The direction of the slacks.</summary>
    public double[] Slacks { get; }

    public double[] Duals { get; }

    public double[] Multipliers { get; }

    /// <summary>The longest step, up to a little over 1, that keeps the slacks at or above 0.</summary>
    public double SlackReach { get; private set; }

    public double DualReach { get; private set; }

    public bool Factor(double leastShift)
    {
        double[] s = point.Slacks, z = point.Duals;
        for (int i = 0, upper = point.Variables; i < diagonal.Length; i++, upper++)
            diagonal[i] = (z[i] / s[i]) + (z[upper] / s[upper]);
        for (int row = 0, room = point.Room, breach = point.Breach; row < softness.Length; row++, room++, breach++)
        {
            // A control's curvature shrinks with the time that it governs, so a row that holds it directly must soften in step.
            double least = nlp.RowLimits[row] is { IsPath: true, HasControls: true } ? LeastSoftness / nlp.RowWeights[row] : LeastSoftness;
            softness[row] = Math.Max(least, (s[room] / z[room]) + (s[breach] / z[breach]));
        }

        return System.Factor(diagonal, softness, leastShift);
    }

    /// <summary>Aims at the barrier, less <paramref name="correction"/> times the second-order error of the previous direction.</summary>
    public void Aim(double barrier, double correction = 0)
    {
        double[] s = point.Slacks, z = point.Duals, weights = point.Weights, ds = Slacks, dz = Duals;
        for (int i = 0; i < targets.Length; i++)
            targets[i] = (barrier * weights[i]) - (correction == 0 ? 0 : correction * ds[i] * dz[i]);
        for (int i = 0, upper = point.Variables; i < pull.Length; i++, upper++)
            pull[i] = Gradient[i] - (targets[i] / s[i]) + (targets[upper] / s[upper]);
        for (int row = 0, room = point.Room, breach = point.Breach; row < gaps.Length; row++, room++, breach++)
            gaps[row] = nlp.Rows[row] + (targets[room] / z[room]) - (targets[breach] / z[breach]);
        System.Solve(pull, gaps, step, Multipliers);

        for (int i = 0; i < step.Length; i++)
            (ds[i], ds[step.Length + i]) = (step[i], -step[i]);
        for (int row = 0; row < gaps.Length; row++)
            (dz[point.Room + row], dz[point.Breach + row]) = (Multipliers[row], -Multipliers[row]);
        double slackReach = 2, dualReach = 2;
        for (int i = 0, bounds = point.Room; i < s.Length; i++)
        {
            if (i < bounds)
                dz[i] = ((targets[i] - (z[i] * ds[i])) / s[i]) - z[i];
            else
                ds[i] = ((targets[i] - (s[i] * dz[i])) / z[i]) - s[i];
            if (s[i] + (slackReach * ds[i]) < 0)
                slackReach = -s[i] / ds[i];
            if (z[i] + (dualReach * dz[i]) < 0)
                dualReach = -z[i] / dz[i];
        }

        (SlackReach, DualReach) = (slackReach, dualReach);
    }

    /// <summary>The mean product of slack and dual after going this far along the direction.</summary>
    public double MeanProduct(double slackStep, double dualStep)
    {
        double[] s = point.Slacks, z = point.Duals, ds = Slacks, dz = Duals;
        double sum = 0;
        for (int i = 0; i < s.Length; i++)
            sum += (s[i] + (slackStep * ds[i])) * (z[i] + (dualStep * dz[i]));
        return sum / point.TotalWeight;
    }

    /// <summary>The slope, along the direction, of the value that <see cref="BarrierPoint.Merit"/> gives.</summary>
    public double Slope(double barrier)
    {
        double[] s = point.Slacks, prices = point.Prices, weights = point.Weights, ds = Slacks;
        double slope = 0;
        for (int i = 0; i < step.Length; i++)
            slope += Gradient[i] * step[i];
        for (int row = 0; row < gaps.Length; row++)
            slope -= nlp.Multipliers[row] * System.RowChanges[row];
        for (int i = 0; i < s.Length; i++)
            slope += (prices[i] - (barrier * weights[i] / s[i])) * ds[i];
        return slope;
    }
}
