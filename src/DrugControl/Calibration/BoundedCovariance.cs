using DrugControl.Analysis;
using DrugControl.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace DrugControl.Calibration;

/// <summary>
/// (JᵀJ)⁻¹ of the fitted values, with the bounds as a weak prior that keeps it finite where the data say nothing.
/// A value on a bound can only move inwards, but the others must follow it, or they would seem as sure as if it were known. Only one
/// is <see cref="Followed"/>, since two may each need the other to move outwards; the rest vary alone.
/// </summary>
internal sealed class BoundedCovariance
{
    // Keeps the pivots above rounding where two unknowns have exactly the same effect.
    private const double Ridge = 1e-12;

    // This many standard errors beyond its bound, a normal's tail is as good as exponential.
    private const double FarTail = 20;

    private readonly IReadOnlyList<FittedValue> values;
    private readonly Matrix<double> information;

    /// <summary><paramref name="gradient"/> is that of half the deviance, on the scale of the <paramref name="information"/>.</summary>
    public BoundedCovariance(IReadOnlyList<FittedValue> values, Matrix<double> information, Vector<double> gradient)
    {
        (this.values, this.information) = (values, information);
        double[] priors = [.. values.Select(value => Math.Pow(2 / value.Width, 2))];
        (int Value, double Variance, double Share)[] bounded = [.. Enumerable.Range(0, values.Count).Where(k => values[k].IsOnBound).Select(k =>
        {
            double variance = Inverse(priors, k)[k, k];
            return (k, variance, TailShare(Math.Max(0, Inward(k) * gradient[k]) * Math.Sqrt(variance)));
        })];
        if (bounded.Length > 0)
        {
            // The one that gains most by being followed.
            (int k, double variance, double share) =
                bounded.MaxBy(b => b.Share * b.Variance * (information[b.Value, b.Value] + priors[b.Value]));
            priors[k] += ((1 / share) - 1) / variance;
            Followed = k;
        }

        Matrix = Inverse(priors, Followed);
    }

    public Matrix<double> Matrix { get; }

    /// <summary>The value on a bound that the others follow, if any is on one.</summary>
    public int? Followed { get; }

    /// <summary>Whether a value moves with no other.</summary>
    public bool IsAlone(int value) => values[value].IsOnBound && value != Followed;

    /// <summary>The sign of a move away from its bound.</summary>
    public int Inward(int value) => values[value].Value == values[value].Bounds.Low ? 1 : -1;

    /// <summary>The mean square of a standard normal's excess over a cut: the harder the data press on a bound, the less room is left.</summary>
    private static double TailShare(double cut) =>
        cut > FarTail ? 2 / (cut * cut) : 1 + (cut * cut) - (cut * Normal.PDF(0, 1, cut) / Marginal.NormalProbability(-cut));

    private Matrix<double> Inverse(double[] priors, int? followed)
    {
        double[] lengths = [.. priors.Select((prior, k) => Math.Sqrt(information[k, k] + prior))];
        double[][] factor = new Cholesky(values.Count, Scaled, leastPivot: double.NegativeInfinity).Rows;
        Matrix<double> root = Matrix<double>.Build.Dense(values.Count, values.Count, (j, k) => k <= j ? factor[j][k] : 0)
            .Inverse().MapIndexed((_, k, entry) => entry / lengths[k]);
        return root.TransposeThisAndMultiply(root);

        double Scaled(int j, int k) => j == k ? 1 + Ridge : IsHeld(j) || IsHeld(k) ? 0 : information[j, k] / (lengths[j] * lengths[k]);

        bool IsHeld(int k) => values[k].IsOnBound && k != followed;
    }
}
