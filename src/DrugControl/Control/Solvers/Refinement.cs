using DrugControl.Control.Sweeps;

namespace DrugControl.Control.Solvers;

/// <summary>Decides into how many parts to cut each stage.</summary>
internal static class Refinement
{
    // Aim at this share of what is allowed, but at no less than this share of the present error, since estimates are rough.
    private const double GoalShare = 0.5, BoldestGoal = 0.05;

    // A stage that wants less than this much over a whole number of parts does without the next.
    private const double PartsForgiven = 0.25;
    private const int MostParts = 6;

    /// <summary>
    /// The fewest parts that should bring the errors' sum within what is allowed, if each falls with the square of the length, as it
    /// does at a switch. Smooth stretches do better.
    /// </summary>
    public static int[] ForErrors(double[] errors, double allowed)
    {
        double total = errors.Sum(), goal = Math.Max(GoalShare * allowed, BoldestGoal * total);
        double factor = total <= allowed ? 0 : Math.Sqrt(errors.Sum(Math.Cbrt) / goal);
        int[] parts = Array.ConvertAll(
            errors, error => (int)Math.Clamp(Math.Ceiling((factor * Math.Cbrt(error)) - PartsForgiven), 1, MostParts));
        if (total > allowed)
            parts[Array.IndexOf(errors, errors.Max())] = Math.Max(2, parts.Max());
        return parts;
    }

    /// <summary>Raises the parts of stages in which a limit is passed by more than is allowed.</summary>
    public static void ForBreaches(int[] parts, double[] breaches, double allowed)
    {
        for (int k = 0; k < parts.Length; k++)
        {
            if (breaches[k] > allowed)
                parts[k] = Math.Max(parts[k], (int)Math.Min(MostParts, Math.Ceiling(Math.Sqrt(2 * breaches[k] / allowed))));
        }
    }

    /// <summary>The same number of parts for every interval of the horizon.</summary>
    public static int[] Evenly(Mesh mesh, int parts) =>
        [.. mesh.Stages.Select((stage, k) => stage.Kind == StageKind.Jump || k >= mesh.HorizonPoint ? 1 : parts)];
}
