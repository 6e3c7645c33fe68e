using MathNet.Numerics.LinearAlgebra;

namespace DrugControl.Control.Solvers;

/// <summary>
/// Anderson acceleration of a fixed-point iteration: the mixture of recent results whose residuals cancel best, in the norm with the
/// weights of <paramref name="metric"/>. See Walker and Ni, "Anderson acceleration for fixed-point iterations", 2011.
/// </summary>
internal sealed class AndersonMixer(double[] metric)
{
    private const int Memory = 10;
    private const double Ridge = 1e-10;

    private readonly List<double[]> targets = [], residuals = [];

    public void Forget()
    {
        targets.Clear();
        residuals.Clear();
    }

    /// <summary>Records that the iteration takes a point to a target, and returns the size of that step.</summary>
    public double Remember(double[] point, double[] target)
    {
        var residual = new double[point.Length];
        for (int i = 0; i < residual.Length; i++)
            residual[i] = (target[i] - point[i]) * Math.Sqrt(metric[i]);
        if (targets.Count == Memory)
        {
            targets.RemoveAt(0);
            residuals.RemoveAt(0);
        }

        targets.Add(target);
        residuals.Add(residual);
        return Math.Sqrt(Dot(residual, residual));
    }

    public double[] Next()
    {
        var products = Matrix<double>.Build.Dense(targets.Count, targets.Count);
        for (int a = 0; a < targets.Count; a++)
        {
            for (int b = 0; b <= a; b++)
                products[a, b] = products[b, a] = Dot(residuals[a], residuals[b]) * (a == b ? 1 + Ridge : 1);
        }

        Vector<double> shares = products.LU().Solve(Vector<double>.Build.Dense(targets.Count, 1));
        shares /= shares.Sum();
        if (!shares.ForAll(double.IsFinite))
            return [.. targets[^1]];

        var mixture = new double[metric.Length];
        for (int a = 0; a < targets.Count; a++)
        {
            (double share, double[] target) = (shares[a], targets[a]);
            for (int i = 0; i < mixture.Length; i++)
                mixture[i] += share * target[i];
        }

        return mixture;
    }

    private static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }
}
