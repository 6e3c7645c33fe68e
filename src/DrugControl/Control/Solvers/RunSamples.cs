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
            // The run repeats a time only where a control or a formula really does jump.
            int at = Starts[k];
            if (stages[k].Kind == StageKind.Jump)
                at += k == 0 || run.Time[at] == run.Time[at - 1] ? 1 : 0;
            else
                at = EntryAt(run, nlp.Problem.Scenario.StartTime + stages[k].To, at) + 1;
            (Starts[k + 1], Parts[k]) = (at, Math.Max(1, at - Starts[k]));
        }
    }

    /// <summary>Cutting each stage into this many parts puts a point on every entry.</summary>
    public int[] Parts { get; }

    /// <summary>Each stage's first entry; its last is at its end.</summary>
    public int[] Starts { get; }

    private static int EntryAt(Run run, double time, int from)
    {
        while (run.Time[from] < time)
            from++;
        return from;
    }
}
