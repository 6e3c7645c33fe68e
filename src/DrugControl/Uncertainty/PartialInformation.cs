using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace DrugControl.Uncertainty;

/// <summary>
/// The expected value of partial perfect information (EVPPI) by regression, the method of Strong, Oakley and Brennan: each option's
/// score is regressed on the inputs to be learnt, and the best fitted score is averaged over the draws. The inputs are drawn jointly,
/// so learning one also teaches what it implies of those that it is correlated with.
/// </summary>
internal sealed class PartialInformation
{
    /// <summary>With fewer draws the regression would be mostly noise.</summary>
    public const int LeastDraws = 100;

    private const int MostDegree = 4, DrawsForEachTerm = 25;

    // Up to this many inputs also get their products in pairs.
    private const int MostInteracting = 4;

    private readonly Matrix<double> deviations;
    private readonly double[] means, squares;

    /// <param name="scores">Each option's score in each draw. More is better.</param>
    public PartialInformation(IReadOnlyList<double[]> scores)
    {
        // Measured from the best on average, so that what all options share is not left for the regression to explain.
        double[] leader = scores.MaxBy(own => own.Average())!;
        double[][] leads = [.. scores.Select(own => own.Zip(leader, (score, best) => score - best).ToArray())];
        means = Array.ConvertAll(leads, own => own.Average());
        deviations = Matrix<double>.Build.DenseOfColumnArrays(leads.Select((own, s) => Array.ConvertAll(own, lead => lead - means[s])));
        squares = [.. deviations.ColumnNorms(2).Select(norm => norm * norm)];
    }

    /// <summary>The value of learning all these inputs, each given by its value in every draw.</summary>
    public double ValueOf(IReadOnlyList<double[]> inputs)
    {
        int draws = deviations.RowCount;
        Matrix<double> basis = Matrix<double>.Build.DenseOfColumnArrays(Terms(inputs, draws)).QR(QRMethod.Thin).Q;
        Matrix<double> coefficients = basis.TransposeThisAndMultiply(deviations);
        double[] fitted = (basis * coefficients).AsColumnMajorArray(), best = new double[draws];
        int terms = basis.ColumnCount - 1;
        foreach ((int s, double norm) in coefficients.ColumnNorms(2).Index())
        {
            // Fitted noise would look like information, so each fit is shrunk by the share of it that chance explains: 1/F.
            double explained = norm * norm, byChance = terms * (squares[s] - explained) / (draws - terms - 1);
            double kept = explained > byChance ? 1 - (byChance / explained) : 0;
            for (int d = 0; d < draws; d++)
                best[d] = Math.Max(best[d], means[s] + (kept * fitted[(s * draws) + d]));
        }

        return best.Average();
    }

    /// <summary>A constant and each input; then, as the draws allow, powers of its rank, which no outlier can sway, and products.</summary>
    private static IEnumerable<double[]> Terms(IReadOnlyList<double[]> inputs, int draws)
    {
        double[][] centred = [.. inputs.Select(Centred)], ranks = [.. inputs.Select(Ranks)];
        int degree = Math.Clamp(draws / DrawsForEachTerm / inputs.Count, 1, MostDegree);
        IEnumerable<double[]> powers =
            from power in Enumerable.Range(2, degree - 1)
            from rank in ranks
            select Array.ConvertAll(rank, u => Math.Pow(u, power));
        IEnumerable<double[]> products =
            from i in Enumerable.Range(0, inputs.Count <= MostInteracting ? inputs.Count : 0)
            from other in centred.Take(i)
            select centred[i].Zip(other, (a, b) => a * b).ToArray();
        return centred.Prepend([.. Enumerable.Repeat(1.0, draws)]).Concat(powers).Concat(products).Take(draws / 2);
    }

    private static double[] Centred(double[] values)
    {
        double mean = values.Average();
        return Array.ConvertAll(values, value => value - mean);
    }

    /// <summary>Evenly spaced between -1 and 1.</summary>
    private static double[] Ranks(double[] values)
    {
        int[] order = [.. Enumerable.Range(0, values.Length)];
        Array.Sort((double[])values.Clone(), order);
        var ranks = new double[values.Length];
        for (int rank = 0; rank < order.Length; rank++)
            ranks[order[rank]] = (((2.0 * rank) + 1) / order.Length) - 1;
        return ranks;
    }
}
