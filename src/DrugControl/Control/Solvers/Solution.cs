using DrugControl.Control.Sweeps;
using DrugControl.Dynamics;

namespace DrugControl.Control.Solvers;

/// <summary>Converged controls and multipliers, with their accurate run. The errors are relative to the objective.</summary>
internal sealed record Solution(Transcription Nlp, Run Run, int Iterations, double Residual, double GridError)
{
    /// <summary>The size that errors are relative to, in the objective's own units.</summary>
    public double Reference => Nlp.Problem.ObjectiveScale * Accuracy.Reference(Run.Objective / Nlp.Problem.ObjectiveScale);
}
