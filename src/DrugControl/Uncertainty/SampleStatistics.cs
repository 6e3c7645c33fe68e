using System.Buffers;
using System.Runtime.CompilerServices;

namespace DrugControl.Uncertainty;

/// <summary>Means and percentiles of samples.</summary>
internal static class SampleStatistics
{
    /// <summary>The share of draws outside a 95% interval on each side.</summary>
    public const double Tail = 0.025;

    /// <summary>Summarises a quantity of each draw, in a pooled buffer: garbage of this size would swell the peak memory.</summary>
    public static Estimate Of(int draws, Func<int, double> quantity)
    {
        double[] buffer = ArrayPool<double>.Shared.Rent(draws);
        for (int d = 0; d < draws; d++)
            buffer[d] = quantity(d);
        Estimate estimate = Of(buffer.AsSpan(0, draws));
        ArrayPool<double>.Shared.Return(buffer);
        return estimate;
    }

    /// <summary>Reorders the values.</summary>
    public static Estimate Of(Span<double> values)
    {
        (double mean, double error) = MeanAndError(values);
        return new Estimate(mean, Percentile(values, Tail), Percentile(values, 1 - Tail), error);
    }

    public static double Mean(ReadOnlySpan<double> values) => MeanAndError(values).Mean;

    /// <summary>Sums are taken about the first value, so that a constant comes back exactly, with no error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Mean, double StandardError) MeanAndError(ReadOnlySpan<double> values)
    {
        double sum = 0, squares = 0;
        foreach (double value in values)
            sum += value - values[0];
        double mean = values[0] + (sum / values.Length);
        foreach (double value in values)
            squares += (value - mean) * (value - mean);
        return (mean, Math.Sqrt(squares / Math.Max(1, values.Length - 1) / values.Length));
    }

    /// <summary>Linear between the sorted values, as in R, NumPy and Excel. Reorders the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Percentile(Span<double> values, double share)
    {
        double position = share * (values.Length - 1);
        int below = (int)position;
        Select(values, below);
        double above = values[^1];
        foreach (double value in values[(below + 1)..])
            above = value < above ? value : above;
        return values[below] + ((position - below) * (above - values[below]));
    }

    /// <summary>Hoare's selection: puts the value of a rank in its place, with none greater before it and none less after.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Select(Span<double> values, int rank)
    {
        for (int low = 0, high = values.Length - 1; low < high;)
        {
            double pivot = values[(low + high) / 2];
            int i = low, j = high;
            while (i <= j)
            {
                while (values[i] < pivot)
                    i++;
                while (values[j] > pivot)
                    j--;
                if (i <= j)
                    (values[i], values[j], i, j) = (values[j], values[i], i + 1, j - 1);
            }

            (low, high) = rank <= j ? (low, j) : rank >= i ? (i, high) : (rank, rank);
        }
    }
}
