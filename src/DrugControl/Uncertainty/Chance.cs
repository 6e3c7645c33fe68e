namespace DrugControl.Uncertainty;

/// <summary>A probability, estimated from draws.</summary>
public sealed record Chance
{
    private Chance(double share, double standardError) => (Share, StandardError) = (share, standardError);

    /// <summary>The share of the draws, from 0 to 1.</summary>
    public double Share { get; }

    /// <summary>The Monte Carlo standard error of <see cref="Share"/>.</summary>
    public double StandardError { get; }

    internal static Chance Of(double count, int draws) =>
        new(count / draws, Math.Sqrt(count / draws * Math.Max(0, 1 - (count / draws)) / draws));
}
