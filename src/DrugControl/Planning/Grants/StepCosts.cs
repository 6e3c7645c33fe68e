using DrugControl.Planning.Evaluation;

namespace DrugControl.Planning.Grants;

/// <summary>
/// What a search adds to a cell's measured effect. <see cref="Thrift"/> is a trifle for each step, so that money which does nothing
/// is not granted. <see cref="Curvature"/> charges the square of a move for what the curves miss, which is how cells interact.
/// </summary>
internal readonly record struct StepCosts(double Thrift, double Curvature = 0)
{
    // Thrift on all of the money comes to this share of the gain.
    private const double ThriftShare = 1e-5;

    // The most that the curvature falls after a move that was taken, and the least that it rises after one that was not.
    private const double Easing = 4, Stiffening = 3;

    public static StepCosts For(ScheduleProblem problem) => new(
        ThriftShare * (problem.Target is [int row, ..] ? problem.Accuracy.Sizes[row] : problem.Accuracy.Gain)
        / (Math.Max(1, problem.Space.Cells) * problem.Space.Grants!.ScaleIn(problem.Accuracy.Grid.PlaceIndex)));

    public double Of(double steps, double centre) => (Thrift * steps) + (Curvature * (steps - centre) * (steps - centre));

    /// <summary>
    /// Learns from a move of this squared length, whose true change was worse than the curves' by the <paramref name="miss"/>.
    /// </summary>
    public StepCosts After(bool isTaken, double miss, double promised, double squaredLength) => this with
    {
        Curvature = isTaken
            ? Math.Max(miss / squaredLength, Curvature / Easing)
            : Math.Max((double.IsFinite(miss) ? miss : Stiffening * promised) / squaredLength, Stiffening * Curvature),
    };
}
