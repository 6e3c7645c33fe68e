using DrugControl.Control.Sweeps;

namespace DrugControl.Control.Solvers;

/// <summary>Where one start led on its first mesh: enough to tell one local optimum from another, and to go on from.</summary>
internal sealed class Survey
{
    private const int Blocks = 8;

    // Two ends are one optimum if their levels differ by the first share, or by the second with objectives that differ by the third.
    private const double SameLevels = 0.03, NearLevels = 0.25, NearObjectives = 2e-3;

    // Whatever their levels, two ends whose objectives agree this closely are as good as each other.
    private const double SameObjectives = 1e-6;

    private readonly double scale;

    // Each control's integral over each block of the horizon, in each place, weighted as the barrier is.
    private readonly double[] effort;

    public Survey(AdaptiveSolve solver, Transcription nlp, bool converged, double breach)
    {
        (Solver, Breach, IsSound, scale) = (solver, breach, converged && breach == 0, nlp.Problem.ObjectiveScale);
        Objective = double.IsFinite(nlp.Objective) ? nlp.Objective * scale : double.PositiveInfinity;
        int m = nlp.Problem.Controls;
        effort = new double[nlp.Problem.Places * m * Blocks];
        for (int i = 0; i < nlp.Slots.Length; i++)
        {
            // A point is shared between the two nearest blocks, so that meshes with other points give the same.
            (int place, int point, int j) = nlp.Locate(i);
            double position = (Blocks - 1) * nlp.Mesh.Time(point) / nlp.Problem.Scenario.Horizon,
                amount = nlp.Weights[i] * nlp.Controls[nlp.Slots[i]];
            int block = Math.Min((int)position, Blocks - 2), at = (((place * m) + j) * Blocks) + block;
            effort[at] += amount * (block + 1 - position);
            effort[at + 1] += amount * (position - block);
        }
    }

    public AdaptiveSolve Solver { get; }

    /// <summary>In the scenario's own units.</summary>
    public double Objective { get; }

    /// <summary>How far the limits are passed, relative to their scales.</summary>
    public double Breach { get; }

    /// <summary>Whether it converged within the limits.</summary>
    public bool IsSound { get; }

    public bool IsLike(Survey other)
    {
        double apart = 0, size = 0;
        for (int i = 0; i < effort.Length; i++)
            (apart, size) = (apart + Math.Abs(effort[i] - other.effort[i]), size + Math.Max(Math.Abs(effort[i]), Math.Abs(other.effort[i])));
        double gap = Math.Abs(Objective - other.Objective) / Math.Min(Math.Abs(Objective), Math.Min(scale, other.scale));
        bool breachesAgree = Math.Abs(Breach - other.Breach) <= SameLevels * Math.Max(Breach, other.Breach);
        return (other.IsSound || !IsSound) && (breachesAgree || other.IsSound)
            && (apart <= SameLevels * size || gap <= SameObjectives || (apart <= NearLevels * size && gap <= NearObjectives));
    }
}
