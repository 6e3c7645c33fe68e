using DrugControl.Control.Sweeps;
using DrugControl.Dynamics;
using DrugControl.Modeling;

namespace DrugControl.Control.Solvers;

/// <summary>
/// Moves the rows so that keeping them keeps the limits in the accurate run: by the error of the fixed steps, and, for limits on
/// the path, by what the run passes them between points.
/// </summary>
internal sealed class LimitCorrections(ControlProblem problem, double margin)
{
    private const double Overshoot = 1.3;

    private readonly double[] shifts = new double[problem.Limits.Count];

    /// <summary>Gives a new transcription the shifts found so far. Those along the path belong to one mesh, and are dropped.</summary>
    public Transcription Apply(Transcription nlp)
    {
        for (int l = 0; l < shifts.Length; l++)
            nlp.Constants[nlp.FirstRows[l]] += shifts[l];
        return nlp;
    }

    /// <summary>Compares the rows with the run of the same controls, and shifts them. Returns what the shifts are worth in objective.</summary>
    public double Learn(Transcription nlp, Run run)
    {
        double worth = 0;
        for (int l = 0; l < shifts.Length; l++)
        {
            (Limit limit, LimitStatus status, int row) = (problem.Limits[l], run.Limits[l], nlp.FirstRows[l]);
            if (limit.IsPath)
                continue;
            double change = (limit.Sign * (status.Value - status.Bound) / limit.Scale) - nlp.Rows[row]
                + (limit.Relation == Relation.Exactly ? 0 : margin);
            shifts[l] += change;
            nlp.Constants[row] += change;
            worth += nlp.Multipliers[row] * change;
        }

        return worth;
    }

    /// <summary>For each stage, the worst relative breach of a limit on the path that is an equality, or that is not.</summary>
    public double[] PathBreaches(Transcription nlp, Run run, bool equalities)
    {
        var worst = new double[nlp.Mesh.Stages.Length];
        foreach (int l in PathLimits(equalities))
        {
            double[] excess = ExcessByStage(nlp, run, l);
            for (int k = 0; k < excess.Length; k++)
                worst[k] = Math.Max(worst[k], excess[k] / run.Limits[l].Scale);
        }

        return worst;
    }

    /// <summary>
    /// Where there are limits on the path: the worst error of the fixed steps in any compartment, relative to its largest size.
    /// </summary>
    public double PathDrift(Transcription nlp, Run run)
    {
        if (!problem.Limits.Exists(limit => limit.IsPath))
            return 0;

        int[] starts = new RunSamples(nlp, run).Starts;
        double drift = 0;
        for (int place = 0; place < problem.Places; place++)
        {
            for (int i = 0; i < problem.Formulas.States; i++)
            {
                IReadOnlyList<double> exact = problem.RunOf(run, place).States[problem.System.InputNames[i]];
                double size = exact.Max(Math.Abs);
                for (int point = 1; point <= nlp.Mesh.HorizonPoint && size > 0; point++)
                    drift = Math.Max(
                        drift, Math.Abs(nlp.Sweeps[place].Points[(point * problem.Formulas.Inputs) + i] - exact[starts[point] - 1]) / size);
            }
        }

        return drift;
    }

    /// <summary>Tightens the rows at both ends of each stage in which the run passes an inequality.</summary>
    public void BackOff(Transcription nlp, Run run)
    {
        foreach (int l in PathLimits(equalities: false))
        {
            double[] excess = ExcessByStage(nlp, run, l);
            for (int row = nlp.FirstRows[l]; row < nlp.FirstRows[l + 1]; row++)
            {
                int point = nlp.PointOf(l, row);
                double passed = Math.Max(excess[point - 1], point < excess.Length ? excess[point] : 0);
                if (passed > 0)
                    nlp.Constants[row] += (Overshoot * passed / problem.Limits[l].Scale) + margin;
            }
        }
    }

    private IEnumerable<int> PathLimits(bool equalities) =>
        Enumerable.Range(0, shifts.Length).Where(l => problem.Limits[l].IsPath && problem.Limits[l].Relation == Relation.Exactly == equalities);

    private double[] ExcessByStage(Transcription nlp, Run run, int limit)
    {
        double[] byEntry = problem.RunOf(run, problem.Limits[limit].Place!.Value).PathExcess[run.Limits[limit].Constraint!.Value]!,
            byStage = new double[nlp.Mesh.HorizonPoint];
        int[] starts = new RunSamples(nlp, run).Starts;
        for (int k = 0; k < byStage.Length; k++)
        {
            for (int i = starts[k]; i < starts[k + 1]; i++)
                byStage[k] = Math.Max(byStage[k], byEntry[i]);
        }

        return byStage;
    }
}
