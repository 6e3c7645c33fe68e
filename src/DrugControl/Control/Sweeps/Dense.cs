using System.Numerics;
using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<double>;

namespace DrugControl.Control.Sweeps;

/// <summary>
/// Products of the small matrices of one stage. Rows are <c>width</c> apart, a multiple of the SIMD width. A general library
/// spends longer on its checks and allocations than these take.
/// </summary>
internal static unsafe class Dense
{
    public static int Padded(int length) => (length + Lanes.Count - 1) / Lanes.Count * Lanes.Count;

    /// <summary>result = start + A·b, where A's entry (i, k) is a[i·rowStep + k·innerStep] and a null start is zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(double* result, double* start, double* a, int rowStep, int innerStep, double* b, int rows, int inner, int width)
    {
        nint vectors = width / Lanes.Count, v = 0;
        for (; v + 4 <= vectors; v += 4)
        {
            for (nint i = 0; i < rows; i++)
            {
                Lanes s0 = default, s1 = default, s2 = default, s3 = default;
                if (start != null)
                {
                    Lanes* from = (Lanes*)start + (i * vectors) + v;
                    (s0, s1, s2, s3) = (from[0], from[1], from[2], from[3]);
                }

                double* entry = a + (i * rowStep);
                Lanes* row = (Lanes*)b + v;
                for (int k = 0; k < inner; k++, entry += innerStep, row += vectors)
                {
                    var factor = new Lanes(*entry);
                    s0 = Vector.MultiplyAddEstimate(factor, row[0], s0);
                    s1 = Vector.MultiplyAddEstimate(factor, row[1], s1);
                    s2 = Vector.MultiplyAddEstimate(factor, row[2], s2);
                    s3 = Vector.MultiplyAddEstimate(factor, row[3], s3);
                }

                Lanes* to = (Lanes*)result + (i * vectors) + v;
                to[0] = s0;
                to[1] = s1;
                to[2] = s2;
                to[3] = s3;
            }
        }

        for (; v < vectors; v++)
        {
            for (nint i = 0; i < rows; i++)
            {
                Lanes sum = start == null ? default : ((Lanes*)start)[(i * vectors) + v];
                double* entry = a + (i * rowStep);
                Lanes* row = (Lanes*)b + v;
                for (int k = 0; k < inner; k++, entry += innerStep, row += vectors)
                    sum = Vector.MultiplyAddEstimate(new Lanes(*entry), *row, sum);
                ((Lanes*)result)[(i * vectors) + v] = sum;
            }
        }
    }

    /// <summary>result = A·b for a sparse A whose entries are among a kernel's <paramref name="outputs"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(double* result, Sparsity shape, double* outputs, double* b, int width)
    {
        nint vectors = width / Lanes.Count, v = 0;
        double* entries = outputs + shape.Offset;
        int rows = shape.Rows;
        fixed (int* starts = shape.RowStarts, columns = shape.Columns)
        {
            for (; v + 4 <= vectors; v += 4)
            {
                Lanes* to = (Lanes*)result + v;
                for (nint i = 0, k = 0; i < rows; i++, to += vectors)
                {
                    Lanes s0 = default, s1 = default, s2 = default, s3 = default;
                    for (nint end = starts[i + 1]; k < end; k++)
                    {
                        var factor = new Lanes(entries[k]);
                        Lanes* row = (Lanes*)b + (columns[k] * vectors) + v;
                        s0 = Vector.MultiplyAddEstimate(factor, row[0], s0);
                        s1 = Vector.MultiplyAddEstimate(factor, row[1], s1);
                        s2 = Vector.MultiplyAddEstimate(factor, row[2], s2);
                        s3 = Vector.MultiplyAddEstimate(factor, row[3], s3);
                    }

                    to[0] = s0;
                    to[1] = s1;
                    to[2] = s2;
                    to[3] = s3;
                }
            }

            for (; v < vectors; v++)
            {
                for (nint i = 0, k = 0; i < rows; i++)
                {
                    Lanes sum = default;
                    for (nint end = starts[i + 1]; k < end; k++)
                        sum = Vector.MultiplyAddEstimate(new Lanes(entries[k]), ((Lanes*)b)[(columns[k] * vectors) + v], sum);
                    ((Lanes*)result)[(i * vectors) + v] = sum;
                }
            }
        }
    }

    /// <summary>result = a + factor·b, over a padded length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(double* result, double* a, double factor, double* b, int length)
    {
        var scale = new Lanes(factor);
        for (nint i = 0; i < length; i += Lanes.Count)
            *(Lanes*)(result + i) = Vector.MultiplyAddEstimate(scale, *(Lanes*)(b + i), *(Lanes*)(a + i));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public static double Dot(double* a, double* b, int length)
    {
        Lanes sum = default;
        for (nint i = 0; i < length; i += Lanes.Count)
            sum = Vector.MultiplyAddEstimate(*(Lanes*)(a + i), *(Lanes*)(b + i), sum);
        return Vector.Sum(sum);
    }

    public static void Clear(double* values, int length) => new Span<double>(values, length).Clear();

    public static void Copy(double* from, double* to, int length) => new Span<double>(from, length).CopyTo(new Span<double>(to, length));
}
