using DrugControl.Control.Sweeps;
using DrugControl.Dynamics;

namespace DrugControl.Control.Solvers;

/// <summary>
/// Sets a mesh against the adaptive simulator with the controls turned on where an answer leaves them off. The answer's own run
/// cannot show that the mesh is blind to what a control would do there.
/// </summary>
internal static class StepCheck
{
    // A control below this share of its range is off, and is raised by the second: little, so that the steps still suit it.
    private const double Off = 1e-6, Nudge = 1e-3;

    // The mesh must see what the nudge does to within this share of it, unless the difference is within the tolerance.
    private const double Agreement = 0.01;

    /// <summary>Leaves the transcription as it found it.</summary>
    public static bool Holds(Transcription nlp, Run run, double tolerance, CancellationToken cancellation)
    {
        // Without terms in t, a control that is on at any time has already shown that the mesh follows it.
        double[] answer = nlp.Variables(), controls = [.. nlp.Controls];
        bool isIdle = Array.TrueForAll(answer, share => share < Off);
        if (!Array.Exists(answer, share => share < Off) || !(isIdle || nlp.Problem.System.TimeTerms.Exist))
            return true;

        double before = nlp.Objective, scale = nlp.Problem.ObjectiveScale;
        try
        {
            nlp.SetVariables(Array.ConvertAll(answer, share => share < Off ? Nudge : share));
            nlp.Evaluate();
            double change = (Simulator.Simulate(nlp.Problem.Scenario, nlp.Policies(), cancellation).Objective - run.Objective) / scale;
            double error = Math.Abs(nlp.Objective - before - change);
            return error <= (Agreement * Math.Abs(change)) + (Nudge * Math.Max(tolerance, LimitStatus.Tolerance) * Accuracy.Reference(before));
        }
        catch (NoAnswerException)
        {
            // The model diverges with those controls on, so they were rightly left off.
            return true;
        }
        finally
        {
            controls.CopyTo(nlp.Controls, 0);
            nlp.Evaluate();
        }
    }
}
