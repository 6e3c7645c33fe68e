using DrugControl.Modeling;

namespace DrugControl.Planning.Evaluation;

/// <summary>
/// A grid with, for each row, the largest error seen against the adaptive simulator on trial schedules, and the size against which
/// that error counts. <see cref="Gain"/> is the most by which a trial moved the objective from doing nothing, and is above 0.
/// </summary>
internal sealed record GridAccuracy(Grid Grid, double[] Errors, double[] Sizes, double Gain)
{
    /// <summary>The share of its size by which even a row that the grid integrates exactly may differ, through rounding.</summary>
    public const double RoundingShare = 1e-11;

    // Other schedules may err more than the trials. A peak's error also depends on where it falls between steps.
    private const double IntegralSafety = 5, PeakSafety = 10;

    public double WorstError => Errors.Zip(Sizes, (error, size) => error / size).Max();

    /// <summary>What the search allows for the grid's error. No schedule may err by more than half of it, or nothing is proven.</summary>
    public double Margin(int row) =>
        (Errors[row] * (Grid.Rows.All[row].Constraint?.Kind == ConstraintKind.Always ? PeakSafety : IntegralSafety))
        + (RoundingShare * Sizes[row]);
}
