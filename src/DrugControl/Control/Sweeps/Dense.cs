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
        // Blocks of four rows by two vectors keep enough sums in flight. At an edge, a block overlaps itself.
        nint vectors = width / Lanes.Count;
        for (nint i = 0; i < rows; i += 4)
        {
            nint i1 = Math.Min(i + 1, rows - 1), i2 = Math.Min(i + 2, rows - 1), i3 = Math.Min(i + 3, rows - 1);
            nint a1 = (i1 - i) * rowStep, a2 = (i2 - i) * rowStep, a3 = (i3 - i) * rowStep;
            for (nint v = 0; v < vectors; v += 2)
            {
                nint second = v + 1 < vectors ? 1 : 0;
                Lanes p0 = default, p1 = default, p2 = default, p3 = default, q0 = default, q1 = default, q2 = default, q3 = default;
                if (start != null)
                {
                    Lanes* from = (Lanes*)start + v;
                    (p0, p1, p2, p3) = (from[i * vectors], from[i1 * vectors], from[i2 * vectors], from[i3 * vectors]);
                    from += second;
                    (q0, q1, q2, q3) = (from[i * vectors], from[i1 * vectors], from[i2 * vectors], from[i3 * vectors]);
                }

                double* entry = a + (i * rowStep);
                Lanes* row = (Lanes*)b + v;
                for (int k = 0; k < inner; k++, entry += innerStep, row += vectors)
                {
                    Lanes p = row[0], q = row[second], f0 = new(entry[0]), f1 = new(entry[a1]), f2 = new(entry[a2]), f3 = new(entry[a3]);
                    (p0, q0) = (Vector.MultiplyAddEstimate(f0, p, p0), Vector.MultiplyAddEstimate(f0, q, q0));
                    (p1, q1) = (Vector.MultiplyAddEstimate(f1, p, p1), Vector.MultiplyAddEstimate(f1, q, q1));
                    (p2, q2) = (Vector.MultiplyAddEstimate(f2, p, p2), Vector.MultiplyAddEstimate(f2, q, q2));
                    (p3, q3) = (Vector.MultiplyAddEstimate(f3, p, p3), Vector.MultiplyAddEstimate(f3, q, q3));
                }

                Lanes* to = (Lanes*)result + v;
                (to[i * vectors], to[i1 * vectors], to[i2 * vectors], to[i3 * vectors]) = (p0, p1, p2, p3);
                to += second;
                (to[i * vectors], to[i1 * vectors], to[i2 * vectors], to[i3 * vectors]) = (q0, q1, q2, q3);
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
