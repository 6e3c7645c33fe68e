namespace DrugControl.Control.Sweeps;

/// <summary>Sets the widths over which min, max and abs are rounded. Transcriptions made afterwards use them.</summary>
internal static class CornerWidths
{
    /// <summary>Makes each width a share of how far the last forward pass strayed from that corner. False if there are no corners.</summary>
    public static bool Set(Transcription nlp, double share)
    {
        ControlFormulas formulas = nlp.Problem.Formulas;
        if (formulas.Corners is not { } corners)
            return false;

        var distances = new double[corners.OutputCount];
        for (int r = 0; r < nlp.Sweeps.Length; r++)
        {
            var farthest = new double[distances.Length];
            for (int k = 1; k < nlp.Mesh.Points; k++)
            {
                corners.Evaluate(nlp.Sweeps[r].Points.AsSpan(k * formulas.Inputs), nlp.Problem.Parameters[r], distances);
                for (int c = 0; c < distances.Length; c++)
                    farthest[c] = double.MaxNumber(farthest[c], Math.Abs(distances[c]));
            }

            for (int c = 0; c < distances.Length; c++)
                nlp.Problem.Parameters[r][^(distances.Length - c)] = share * (farthest[c] > 0 ? farthest[c] : 1);
        }

        return true;
    }

    public static void Narrow(ControlProblem problem, double factor)
    {
        foreach (double[] parameters in problem.Parameters)
        {
            for (int i = problem.Formulas.StepParameter + 1; i < parameters.Length; i++)
                parameters[i] *= factor;
        }
    }
}
