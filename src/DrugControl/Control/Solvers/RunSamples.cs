using DrugControl.Control.Sweeps;
using DrugControl.Dynamics;

namespace DrugControl.Control.Solvers;

/// <summary>Relates the stages of a mesh to the entries of the run that simulates it.</summary>
internal sealed class RunSamples
{
    public RunSamples(Transcription nlp, Run run)
    {
        Stage[] stages = nlp.Mesh.Stages;
        (Parts, Starts) = (new int[stages.Length], new int[stages.Length + 1]);
        for (int k = 0; k < stages.Length; k++)
        {
            int at = Starts[k];
            bool isJump = stages[k].Kind == StageKind.Jump;
            Parts[k] = isJump ? 1 : PlaceSimulation.SampleCount(nlp.Problem.Scenario, stages[k].From, stages[k].To);

            // The run repeats a time only where some control really does jump.
            Starts[k + 1] = at + (isJump && k > 0 && run.Time[at] != run.Time[at - 1] ? 0 : Parts[k]);
        }
    }

    /// <summary>Cutting each stage into this many parts puts a point on every entry.</summary>
    public int[] Parts { get; }

    /// <summary>Each stage's first entry; its last is at its end.</summary>
    public int[] Starts { get; }
}
