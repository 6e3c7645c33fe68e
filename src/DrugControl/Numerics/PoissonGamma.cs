namespace DrugControl.Numerics;

/// <summary>
/// A gamma belief about the rate of Poisson events, filtered through time (Harvey and Fernandes, J Bus Econ Stat 1989;7:407).
/// </summary>
internal readonly record struct PoissonGamma(double Shape, double Mean)
{
    public double StandardDeviation => Mean / Math.Sqrt(Shape);

    private double Exposure => Shape / Mean;

    /// <summary>The belief after the rate has drifted by this relative variance.</summary>
    public PoissonGamma Drifted(double variance) => this with { Shape = 1 / ((1 / Shape) + variance) };

    /// <summary>
    /// The belief after a count from <paramref name="least"/> to <paramref name="most"/>. A range gives a mixture of gammas with
    /// negative binomial weights, and the result is the gamma of the same mean and variance.
    /// </summary>
    public PoissonGamma Given(double least, double most, double exposure)
    {
        double[] logWeights = new double[1 + (int)(most - least)];
        for (int i = 1; i < logWeights.Length; i++)
            logWeights[i] = logWeights[i - 1] + Math.Log((Shape + least + i - 1) / (least + i) * exposure / (Exposure + exposure));
        double top = logWeights.Max();
        double[] weights = Array.ConvertAll(logWeights, log => Math.Exp(log - top));
        double extra = weights.Select((weight, i) => weight * i).Sum() / weights.Sum();
        double spread = weights.Select((weight, i) => weight * (i - extra) * (i - extra)).Sum() / weights.Sum();
        double shape = Shape + least + extra;
        return new PoissonGamma(shape * shape / (shape + spread), shape / (Exposure + exposure));
    }
}
