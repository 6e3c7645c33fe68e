namespace DrugControl.Control.Solvers;

/// <summary>When a solve on one mesh may stop: its gap relative to the objective, and the worst residual of a scaled row.</summary>
internal sealed record Accuracy(double Gap, double Residual)
{
    /// <summary>Below this multiple of the problem's scale, the gap asked for stops shrinking with the objective.</summary>
    public const double Negligible = 1e-6;

    /// <summary>The size that relative errors refer to, in multiples of the problem's scale.</summary>
    public static double Reference(double objective) => Math.Max(Math.Abs(objective), Negligible);

    /// <summary>An objective that is mostly beyond the controls' reach does not excuse vague controls, hence the cap at 1.</summary>
    public double GapFor(double objective, double fines) => Gap * (Math.Min(1, Reference(objective)) + fines);
}
