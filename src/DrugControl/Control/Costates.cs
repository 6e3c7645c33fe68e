using DrugControl.Control.Solvers;
using DrugControl.Control.Sweeps;

namespace DrugControl.Control;

/// <summary>Works out a solution's costates at the times of its run.</summary>
internal static class Costates
{
    /// <summary>For each place, by compartment, in the objective's own units.</summary>
    public static IReadOnlyDictionary<string, IReadOnlyList<double>>[] Of(Solution solution)
    {
        var samples = new RunSamples(solution.Nlp, solution.Run);
        Transcription nlp = solution.Nlp.Split(samples.Parts);
        nlp.Evaluate();
        nlp.SweepBack(nlp.Problem.Weights);
        IReadOnlyList<string> names = nlp.Problem.Scenario.Model.StateNames;
        return [.. nlp.Sweeps.Select(sweep =>
            Enumerable.Range(0, names.Count).ToDictionary(i => names[i], IReadOnlyList<double> (i) => Series(nlp, sweep, samples, i)))];
    }

    private static double[] Series(Transcription nlp, PlaceSweep sweep, RunSamples samples, int compartment)
    {
        var series = new double[samples.Starts[^1]];
        for (int k = 0, first = 1; k < samples.Parts.Length; first += samples.Parts[k++])
        {
            for (int i = samples.Starts[k], point = first; i < samples.Starts[k + 1]; i++, point++)
                series[i] = sweep.Costates[(point * nlp.Problem.Formulas.Burden) + compartment] * nlp.Problem.ObjectiveScale;
        }

        return series;
    }
}
