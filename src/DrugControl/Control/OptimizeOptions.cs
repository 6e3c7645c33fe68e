using DrugControl.Dynamics;

namespace DrugControl.Control;

/// <summary>How the best controls are sought.</summary>
public enum SweepMethod
{
    /// <summary>The safeguarded sweep, which handles every kind of problem.</summary>
    Auto,

    /// <summary>The plain sweep of the papers: average the old and new controls until they settle. Knows no limits but bounds.</summary>
    Textbook,
}

/// <summary>Settings for the optimiser. The defaults need no tuning.</summary>
public sealed record OptimizeOptions
{
    /// <summary>One of each kind of start.</summary>
    internal const int UsualStarts = 8;

    internal const double UsualTolerance = 1e-5;

    private readonly int? starts;

    /// <summary>The relative accuracy wanted of the objective. The default, 1e-5, is eased to 2e-4 where a target has a holding time.</summary>
    public double Tolerance { get; init; } = UsualTolerance;

    /// <summary>The method.</summary>
    public SweepMethod Method { get; init; } = SweepMethod.Auto;

    /// <summary>
    /// How many starting policies to try; the best result is returned, with any different local optima. The default is 8, or 1 for
    /// the textbook sweep. 1 is a fast single solve.
    /// </summary>
    public int Starts { get => starts ?? (Method == SweepMethod.Textbook ? 1 : UsualStarts); init => starts = value; }

    /// <summary>Runs within the bounds and limits, which the answer must match.</summary>
    internal IReadOnlyList<Run> Known { get; init; } = [];

    /// <summary>
    /// Controls that are not optimised, with their level in each period, the same in every region. They pay set-up costs,
    /// and their bounds and committed periods do not apply.
    /// </summary>
    internal IReadOnlyDictionary<string, IReadOnlyList<double>> Held { get; init; } = new Dictionary<string, IReadOnlyList<double>>();

    /// <summary>More held controls, each with its own levels in each place.</summary>
    internal IReadOnlyDictionary<string, IReadOnlyList<double>[]> HeldByPlace { get; init; } = new Dictionary<string, IReadOnlyList<double>[]>();

    /// <summary>Told how far the work has got, from any thread.</summary>
    internal Action<string>? Progress { get; init; }

    /// <summary>Keeps each control constant within each period: the relaxation of a schedule.</summary>
    internal bool PerPeriod { get; init; }
}
