using DrugControl.Modeling;

namespace DrugControl.Analysis;

/// <summary>What a reproduction number means, which depends on how the rates vary with time.</summary>
public enum ReproductionKind
{
    /// <summary>The rates do not vary with time. A little drug use spreads if R0 is above 1, and dies out if it is below.</summary>
    Constant,

    /// <summary>The rates repeat, and R0 is that of a whole cycle. It is a threshold in the same way, from one cycle to the next.</summary>
    Periodic,

    /// <summary>The rates vary in another way, and R0 is that of one moment's rates. It does not say whether use spreads or dies out.</summary>
    Snapshot,
}

/// <summary>
/// The reproduction number, or in a sentence why there is none; and the drug-free equilibrium of the frozen rates, if there is one.
/// </summary>
internal sealed record ReproductionNumber(double? Value, string? WhyNot, double[]? DrugFree = null)
{
    // A period from 2π typed to a few digits can be a little over the run that it is meant to equal.
    private const double OneRun = 1.01;

    public ReproductionKind Kind { get; init; }

    /// <summary>For periodic rates, in the model's time unit.</summary>
    public double? Period { get; init; }

    /// <summary>Where the rates vary with time, the number with <c>t</c> frozen.</summary>
    public double? Snapshot { get; init; }

    /// <summary>A warning if the number is that of a cycle which the scenario never completes.</summary>
    public string? Caveat(Scenario scenario) => Value is not null && Period > OneRun * (scenario.Horizon + scenario.FollowUp)
        ? "One cycle of the rates is longer than the run, so R0 does not say whether use will grow or fade within it."
        : null;
}
