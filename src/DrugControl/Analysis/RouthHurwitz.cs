using System.Numerics;

namespace DrugControl.Analysis;

/// <summary>
/// The Routh-Hurwitz criterion (Gantmacher, The Theory of Matrices, volume 2).
/// A characteristic polynomial, highest power first, with the first column of its Routh table. All roots have negative real
/// parts exactly when that column is positive. It stops at its first 0.
/// </summary>
internal sealed record RouthHurwitz(IReadOnlyList<double> Coefficients, IReadOnlyList<double> FirstColumn)
{
    /// <summary>Above this, rounding in the coefficients can change the table's signs.</summary>
    public const int HighestDegree = 20;

    // A difference below this share of its terms is a 0 that rounding has given a sign.
    private const double Cancellation = 1e-12;

    public Stability Verdict =>
        FirstColumn.Concat(Coefficients).Any(entry => entry < 0) ? Stability.Unstable : FirstColumn[^1] == 0 ? Stability.Undecided
            : Stability.Stable;

    /// <summary>Null if there are no roots, or too many.</summary>
    public static RouthHurwitz? Of(IReadOnlyList<Complex> roots)
    {
        if (roots.Count is 0 or > HighestDegree)
            return null;
        var product = new Complex[roots.Count + 1];
        product[0] = 1;
        foreach ((int done, Complex root) in roots.Index())
        {
            for (int k = done + 1; k > 0; k--)
                product[k] -= root * product[k - 1];
        }

        double[] coefficients = [.. product.Select(z => z.Real + 0.0)];
        return new(coefficients, Table(coefficients));
    }

    private static List<double> Table(double[] coefficients)
    {
        // Each pass of the table lowers the degree by one, in place: entry k + 1 leads the next row.
        double[] rows = [.. coefficients, 0];
        List<double> column = [rows[0]];
        for (int k = 1; k < coefficients.Length && column[^1] != 0; k++)
        {
            column.Add(rows[k]);
            for (int i = k + 1; i < coefficients.Length; i += 2)
            {
                double rest = rows[i] - (rows[k - 1] / rows[k] * rows[i + 1]);
                rows[i] = Math.Abs(rest) <= Cancellation * Math.Abs(rows[i]) ? 0 : rest;
            }
        }

        return column;
    }
}
