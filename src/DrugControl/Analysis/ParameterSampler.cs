using System.Runtime.CompilerServices;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Analysis;

/// <summary>Draws the parameters that have a distribution, joined by a Gaussian copula. Safe to share between threads.</summary>
internal sealed class ParameterSampler
{
    // A fit's coefficients are stored rounded, which can leave a singular matrix this far short of semidefinite.
    private const double CoefficientRounding = 1e-6;

    private readonly Marginal[] marginals;
    private readonly int[] indices;

    // The uncertain parameters that have a correlation, and the Cholesky factor of their matrix.
    private readonly int[] linked;
    private readonly double[][] factor;

    /// <summary>Correlations that name a parameter with no distribution have no effect.</summary>
    /// <exception cref="InputException">A distribution is impossible, or the correlations contradict each other.</exception>
    public ParameterSampler(IReadOnlyList<Parameter> parameters, IReadOnlyList<Correlation> correlations)
    {
        indices = [.. Enumerable.Range(0, parameters.Count).Where(i => parameters[i].Distribution is not null)];
        Uncertain = [.. indices.Select(i => parameters[i])];
        marginals = [.. Uncertain.Select(p => new Marginal(p.Name, p.Value, p.Distribution!))];

        List<string> names = [.. Uncertain.Select(p => p.Name)];
        Correlation[] active = [.. correlations.Where(c => names.Contains(c.First) && names.Contains(c.Second))];
        List<string> linkedNames = [.. names.Where(name => active.Any(c => c.First == name || c.Second == name))];
        linked = [.. linkedNames.Select(name => names.IndexOf(name))];
        factor = Factor(linkedNames, active);
    }

    /// <summary>The parameters that vary, in the model's order. "Uncertain parameter k" counts in this list.</summary>
    public IReadOnlyList<Parameter> Uncertain { get; }

    /// <summary>Where each uncertain parameter stands among all the model's.</summary>
    public IReadOnlyList<int> Indices => indices;

    public static ParameterSampler Of(Scenario scenario) => new(scenario.Model.Parameters, scenario.Correlations);

    public double Quantile(int uncertain, double probability) => marginals[uncertain].Quantile(probability);

    /// <summary>
    /// Overwrites the uncertain entries of <paramref name="parameters"/>, which holds all the model's. The values depend on
    /// the seed and the draw's number alone.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(long seed, long draw, Span<double> parameters)
    {
        Span<double> probabilities = indices.Length <= 512 ? stackalloc double[indices.Length] : new double[indices.Length];
        DrawProbabilities(seed, draw, probabilities);
        for (int k = 0; k < indices.Length; k++)
            parameters[indices[k]] = marginals[k].Quantile(probabilities[k]);
    }

    /// <summary>
    /// For each uncertain parameter, <paramref name="count"/> values, one from each of that many equally likely slices.
    /// They are paired by the ranks of draws from the copula, which keeps the correlations. See McKay, Beckman and Conover
    /// (Technometrics, 1979) for the design, and Stein (Technometrics, 1987) for the pairing.
    /// </summary>
    public double[][] LatinHypercube(int count, long seed)
    {
        double[][] columns = [.. indices.Select(_ => new double[count])];
        var probabilities = new double[indices.Length];
        for (int i = 0; i < count; i++)
        {
            DrawProbabilities(seed, i, probabilities);
            for (int k = 0; k < columns.Length; k++)
                columns[k][i] = probabilities[k];
        }

        for (int k = 0; k < columns.Length; k++)
        {
            int[] order = [.. Enumerable.Range(0, count)];
            Array.Sort(columns[k], order);
            for (int rank = 0; rank < count; rank++)
                columns[k][order[rank]] = Quantile(k, (rank + SplitMix64.Uniform(seed, rank, columns.Length + k)) / count);
        }

        return columns;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawProbabilities(long seed, long draw, Span<double> probabilities)
    {
        ulong stream = SplitMix64.Stream(seed, draw);
        for (int k = 0; k < probabilities.Length; k++)
            probabilities[k] = SplitMix64.Uniform(stream, k);
        foreach (int k in linked)
            probabilities[k] = Marginal.NormalScore(probabilities[k]);

        // From the last row up, so that each row still finds the independent scores above it.
        for (int row = linked.Length - 1; row >= 0; row--)
        {
            double score = 0;
            for (int column = 0; column <= row; column++)
                score += factor[row][column] * probabilities[linked[column]];
            probabilities[linked[row]] = Marginal.NormalProbability(score);
        }
    }

    private static double[][] Factor(List<string> names, Correlation[] correlations)
    {
        var matrix = new double[names.Count, names.Count];
        foreach (Correlation correlation in correlations)
        {
            (int first, int second) = (names.IndexOf(correlation.First), names.IndexOf(correlation.Second));
            matrix[first, second] = matrix[second, first] = correlation.Coefficient;
        }

        var cholesky = new Cholesky(names.Count, (i, j) => i == j ? 1 : matrix[i, j], -CoefficientRounding);
        return cholesky.FailedRow is not { } row ? cholesky.Rows : throw new InputException(
            $"The correlations of '{names[row]}' contradict the others.", "Weaken them: no joint distribution has them all.");
    }
}
