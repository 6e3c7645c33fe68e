namespace DrugControl.Control.Solvers;

/// <summary>When a solve on one mesh may stop: its gap relative to the objective, and the worst residual of a scaled row.</summary>
internal sealed record Accuracy(double Gap, double Residual)
{
    /// <summary>Below this multiple of the problem's scale, the gap asked for stops shrinking with the objective.</summary>
    public const double Negligible = 1e-6;

    // Looser tolerances only coarsen the mesh: below this accuracy the error estimates that steer it cannot be trusted.
    private const double Loosest = 1e-3;

    // Shares of the user's tolerance. The mesh gets most of it. Step doubling overstates the error, so the steps get more than all.
    private const double GapShare = 0.05, ResidualShare = 3e-4, MarginShare = 0.02, StepShare = 2;

    // Rows cannot be met closer than rounding allows, and must be met well inside the 1e-6 by which a limit counts as kept.
    private const double LeastResidual = 1e-10, MostResidual = 3e-8, LeastMargin = 2e-10, MostMargin = 1e-8;

    public static Accuracy For(double tolerance) =>
        new(GapShare * Math.Min(tolerance, Loosest), Math.Clamp(ResidualShare * tolerance, LeastResidual, MostResidual));

    public static double StepToleranceFor(double tolerance) => Math.Min(Loosest, StepShare * tolerance);

    /// <summary>How far inside a limit to aim, relative to its scale.</summary>
    public static double MarginFor(double tolerance) => Math.Clamp(MarginShare * tolerance, LeastMargin, MostMargin);

    /// <summary>The size that relative errors refer to, in multiples of the problem's scale.</summary>
    public static double Reference(double objective) => Math.Max(Math.Abs(objective), Negligible);

    /// <summary>An objective that is mostly beyond the controls' reach does not excuse vague controls, hence the cap at 1.</summary>
    public double GapFor(double objective, double penaltyCost) => Gap * (Math.Min(1, Reference(objective)) + penaltyCost);
}
