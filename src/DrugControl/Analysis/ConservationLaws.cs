using DrugControl.Numerics;

namespace DrugControl.Analysis;

/// <summary>
/// Weighted totals that never change, such as a closed population. They are found from the rates at scattered states, so
/// births that equal deaths only in value are caught too. Weights are orthonormal, and indexed as the free compartments are.
/// </summary>
internal static class ConservationLaws
{
    // A weighted sum of rates below this share of the gross flows is rounding.
    private const double Tolerance = 1e-12;
    private const int SpareSamples = 6;

    // A weight this small in a unit vector is rounding, and would tie in a compartment that has no part in the law.
    private const double WeightRounding = 1e-13;

    /// <summary>Compartments that are not free are held empty. <paramref name="likely"/> is returned if it still holds.</summary>
    public static double[][] Find(FrozenModel model, Conditions conditions, int[] free, double[][]? likely = null)
    {
        if (likely is not null && (likely.Length == 0 || Holds(likely, Sample(model, conditions, free, 0), model.Size, free)))
            return likely;

        List<double[]> samples =
            [.. Enumerable.Range(0, 3 * (free.Length + SpareSamples)).Select(k => Sample(model, conditions, free, k))
                .Where(Matrices.IsFinite)];
        if (samples.Count < free.Length || free.Length == 0)
            return [];

        double[] turnover = [.. free.Select(i => samples.Max(sample => sample[model.Size + i]) is > 0 and var most ? most : 1)];
        double[][] rows = [.. samples.Select(sample => free.Select((i, k) => sample[i] / turnover[k]).ToArray())];
        var laws = new List<double[]>();
        foreach (double[] scaled in Matrices.NullSpace(rows, free.Length, Tolerance))
            laws.Add(Orthonormal([.. scaled.Select((weight, k) => Math.Abs(weight) < WeightRounding ? 0 : weight / turnover[k])], laws));
        return [.. laws];
    }

    private static bool Holds(double[][] laws, double[] sample, int size, int[] free) => laws.All(law =>
        Math.Abs(free.Select((i, k) => law[k] * sample[i]).Sum())
        <= 100 * Tolerance * free.Select((i, k) => Math.Abs(law[k]) * sample[size + i]).Sum());

    private static double[] Sample(FrozenModel model, Conditions conditions, int[] free, int number)
    {
        double typical = Matrices.Largest(conditions.Initial) is > 0 and var largest ? largest : 1;
        double[] state = new double[model.Size], rates = new double[2 * model.Size];
        foreach (int i in free)
        {
            double factor = Math.Pow(10, 0.5 - (2 * SplitMix64.Uniform(0, number, i)));
            state[i] = factor * Math.Max(Math.Abs(conditions.Initial[i]), typical / 30);
        }

        model.Rates(state, conditions.Constants, rates);
        return rates;
    }

    private static double[] Orthonormal(double[] vector, List<double[]> others)
    {
        // Twice, since one pass leaves rounding where the vectors are nearly parallel.
        foreach (double[] other in others.Concat(others))
        {
            double along = Matrices.Dot(vector, other);
            for (int k = 0; k < vector.Length; k++)
                vector[k] -= along * other[k];
        }

        double length = Math.Sqrt(Matrices.Dot(vector, vector));
        return Array.ConvertAll(vector, weight => weight / length);
    }
}
