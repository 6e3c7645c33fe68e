namespace DrugControl.Uncertainty;

/// <summary>A quantity over the draws: its mean and its 95% interval.</summary>
public sealed record Estimate
{
    internal Estimate(double mean, double low, double high, double standardError) =>
        (Mean, Low, High, StandardError) = (mean, low, high, standardError);

    /// <summary>The mean over the draws, which need not be the result at the parameters' stated values.</summary>
    public double Mean { get; }

    /// <summary>The 2.5th percentile of the draws.</summary>
    public double Low { get; }

    /// <summary>The 97.5th percentile of the draws.</summary>
    public double High { get; }

    /// <summary>The Monte Carlo standard error of <see cref="Mean"/>. More draws shrink it, but not the interval.</summary>
    public double StandardError { get; }
}
