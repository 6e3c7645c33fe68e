namespace DrugControl.Numerics;

/// <summary>
/// The Cholesky factor L of a symmetric matrix, row by row (Golub and Van Loan, Matrix Computations, section 4.2). Unlike
/// Math.NET's, it accepts a singular matrix, as a fit's rounded correlations give, and names the row at which one goes wrong.
/// </summary>
internal sealed class Cholesky
{
    // A pivot below this is rounding, and its row depends on those above it.
    private const double ZeroPivot = 1e-14;

    /// <summary>
    /// Factors a matrix whose diagonal is about 1, asking for entries on and below it. A pivot under <paramref name="leastPivot"/>
    /// is a failure; a negative one allows for that much rounding in a singular matrix.
    /// </summary>
    public Cholesky(int order, Func<int, int, double> entry, double leastPivot)
    {
        Rows = new double[order][];
        for (int i = 0; i < order && FailedRow is null; i++)
        {
            double[] row = Rows[i] = new double[i + 1];
            for (int j = 0; j <= i; j++)
            {
                double rest = entry(i, j);
                for (int k = 0; k < j; k++)
                    rest -= row[k] * Rows[j][k];
                if (i == j ? rest < leastPivot : Rows[j][j] == 0 && rest * rest > Math.Abs(leastPivot))
                    FailedRow = i;
                row[j] = i == j ? (rest > ZeroPivot ? Math.Sqrt(rest) : 0) : Rows[j][j] == 0 ? 0 : rest / Rows[j][j];
            }
        }
    }

    /// <summary>Row i has i + 1 entries. Those after a failed row are missing.</summary>
    public double[][] Rows { get; }

    /// <summary>The first row with which the matrix stops being positive definite, if there is one.</summary>
    public int? FailedRow { get; }
}
