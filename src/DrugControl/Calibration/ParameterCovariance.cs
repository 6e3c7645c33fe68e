using DrugControl.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace DrugControl.Calibration;

/// <summary>How well the data fix each unknown: (JᵀJ)⁻¹ of the weighted residuals, as far as it exists.</summary>
internal sealed class ParameterCovariance
{
    // An eigenvalue of JᵀJ, with J's columns at unit length, below which the integration's own error could be all there is.
    private const double Flat = 1e-12;

    // The share of an unknown that must lie in flat directions for it to count as part of them.
    private const double Involved = 1e-7;

    private readonly Matrix<double> covariance, flatness;

    /// <summary><paramref name="slopes"/> holds J's columns.</summary>
    public ParameterCovariance(double[][] slopes)
    {
        int count = slopes.Length;
        double[] lengths = [.. slopes.Select(slope => Math.Sqrt(Matrices.Dot(slope, slope)) is > 0 and var length ? length : 1)];
        Evd<double> spectrum = Matrix<double>.Build
            .Dense(count, count, (j, k) => Matrices.Dot(slopes[j], slopes[k]) / (lengths[j] * lengths[k]))
            .Evd(Symmetricity.Symmetric);
        Rank = spectrum.EigenValues.Count(value => value.Real > Flat);
        flatness = Rebuilt(value => value > Flat ? 0 : 1);
        covariance = Rebuilt(value => value > Flat ? 1 / value : 0).MapIndexed((j, k, entry) => entry / (lengths[j] * lengths[k]));

        Matrix<double> Rebuilt(Func<double, double> change) =>
            spectrum.EigenVectors.MapIndexed((_, k, entry) => entry * change(spectrum.EigenValues[k].Real))
                .TransposeAndMultiply(spectrum.EigenVectors);
    }

    /// <summary>How many combinations of the unknowns the data fix.</summary>
    public int Rank { get; }

    /// <summary>Sets of unknowns that can move together with no change in the fit. One alone has no effect on it.</summary>
    public IEnumerable<int[]> Confounded()
    {
        List<int> left = [.. Enumerable.Range(0, flatness.RowCount).Where(k => !IsIdentified(k))];
        while (left.Count > 0)
        {
            List<int> group = [left[0]];
            for (int i = 0; i < group.Count; i++)
                group.AddRange([.. left.Except(group).Where(k => Math.Abs(flatness[group[i], k]) > Involved)]);
            left.RemoveAll(group.Contains);
            yield return [.. group.Order()];
        }
    }

    /// <summary>NaN for an unknown that the data cannot identify.</summary>
    public double StandardError(int unknown) => IsIdentified(unknown) ? Math.Sqrt(covariance[unknown, unknown]) : double.NaN;

    public double Correlation(int first, int second) =>
        Math.Clamp(covariance[first, second] / (StandardError(first) * StandardError(second)), -1, 1);

    private bool IsIdentified(int unknown) => flatness[unknown, unknown] <= Involved;
}
