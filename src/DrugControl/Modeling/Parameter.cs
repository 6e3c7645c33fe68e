namespace DrugControl.Modeling;

internal enum DistributionKind
{
    Uniform,
    Triangular,
    Normal,
    Lognormal,
    Gamma,
    Beta,
}

/// <summary>
/// What is known of a parameter besides its value, which is the mode of a triangular distribution and the mean, before
/// truncation, of those with a standard deviation. An end that is not given is infinite.
/// </summary>
internal sealed record Distribution(DistributionKind Kind, double Low, double High, double StandardDeviation = 0);

/// <summary>A named constant of a model, with its provenance.</summary>
internal sealed record Parameter(string Name, string Label, double Value)
{
    public string? Source { get; init; }

    /// <summary>True when there is no source, or the source itself guessed the value.</summary>
    public bool IsAssumed { get; init; } = true;

    public Distribution? Distribution { get; init; }
}

/// <summary>A coefficient of the Gaussian copula over the parameters' distributions.</summary>
internal sealed record Correlation(string First, string Second, double Coefficient);
