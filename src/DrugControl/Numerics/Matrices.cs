using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace DrugControl.Numerics;

/// <summary>
/// Math.NET's routines on bare column-major arrays. Its managed provider is named directly, which skips the search for native
/// ones at start-up and gives the same digits everywhere.
/// </summary>
internal static class Matrices
{
    // Of a matrix whose largest entries are 1: a singular value below this is rounding.
    private const double LeastSingularValue = 1e-13;

    private static ManagedLinearAlgebraProvider Provider => ManagedLinearAlgebraProvider.Instance;

    /// <summary>Replaces the right-hand columns by the solutions, and spoils the matrix. False if it is singular.</summary>
    public static bool Solve(double[] matrix, int order, double[] columns)
    {
        var pivots = new int[order];
        Provider.LUFactor(matrix, order, pivots);
        Provider.LUSolveFactored(columns.Length / order, matrix, order, pivots, columns);
        return IsFinite(columns);
    }

    /// <summary>Null if the matrix is not finite or the iteration fails.</summary>
    public static Complex[]? Eigenvalues(double[] matrix, int order)
    {
        if (!IsFinite(matrix))
            return null;
        if (order <= 1)
            return order == 0 ? [] : [matrix[0]];
        try
        {
            var values = new Complex[order];
            Provider.EigenDecomp(false, order, matrix, new double[matrix.Length], values, new double[matrix.Length]);
            return values;
        }
        catch (NonConvergenceException)
        {
            return null;
        }
    }

    /// <summary>An orthonormal basis of the vectors that every row sends to nearly 0.</summary>
    public static double[][] NullSpace(IReadOnlyList<double[]> rows, int width, double tolerance)
    {
        int height = Math.Max(rows.Count, width);
        var matrix = new double[height * width];
        for (int i = 0; i < rows.Count; i++)
        {
            for (int j = 0; j < width; j++)
                matrix[i + (j * height)] = rows[i][j];
        }

        double[] singular = new double[width], right = new double[width * width];
        Provider.SingularValueDecomposition(true, matrix, height, width, singular, new double[height * height], right);
        var basis = new List<double[]>();
        for (int k = 0; k < width; k++)
        {
            if (Math.Abs(singular[k]) > tolerance)
                continue;
            basis.Add(new double[width]);
            for (int j = 0; j < width; j++)
                basis[^1][j] = right[k + (j * width)];
        }

        return [.. basis];
    }

    /// <summary>How far short of full rank a square matrix is, whatever the units of its rows and columns.</summary>
    public static int Nullity(double[] matrix, int order)
    {
        static double[] Levelled(double[] line) => Largest(line) is > 0 and var most ? Array.ConvertAll(line, entry => entry / most) : line;
        double[][] columns = [.. matrix.Chunk(order).Select(Levelled)];
        double[][] rows = [.. Enumerable.Range(0, order).Select(i => Levelled(Array.ConvertAll(columns, column => column[i])))];
        return NullSpace(rows, order, LeastSingularValue).Length;
    }

    public static double[] Identity(int order)
    {
        var matrix = new double[order * order];
        for (int i = 0; i < order; i++)
            matrix[i * (order + 1)] = 1;
        return matrix;
    }

    /// <summary>The rows and columns of a square matrix at the given positions.</summary>
    public static double[] Block(double[] matrix, int order, int[] positions)
    {
        var block = new double[positions.Length * positions.Length];
        for (int j = 0; j < positions.Length; j++)
        {
            for (int i = 0; i < positions.Length; i++)
                block[i + (j * positions.Length)] = matrix[positions[i] + (positions[j] * order)];
        }

        return block;
    }

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    public static double Largest(double[] values)
    {
        double largest = 0;
        foreach (double value in values)
            largest = Math.Max(largest, Math.Abs(value));
        return largest;
    }

    public static bool IsFinite(double[] values) => double.IsFinite(Largest(values));
}
