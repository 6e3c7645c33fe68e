using System.Runtime.CompilerServices;

namespace DrugControl.Expressions;

/// <summary>
/// Values at rising times, joined by steps or by straight lines. A step takes its new value at its own time. Before the first time
/// and after the last, the nearest value holds.
/// </summary>
internal sealed class TimeSeries(double[] times, double[] values, bool isStepped)
{
    public IReadOnlyList<double> Times => times;

    public IReadOnlyList<double> Values => values;

    public bool IsStepped => isStepped;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(double time)
    {
        int k = Math.Max(0, LastUpTo(time));
        return isStepped && double.IsFinite(time) ? values[k] : values[k] + (SlopeAt(time) * (time - times[k]));
    }

    public double SlopeAt(double time) => LastUpTo(time) is >= 0 and int k && k < times.Length - 1 && !isStepped
        ? (values[k + 1] - values[k]) / (times[k + 1] - times[k])
        : 0;

    /// <summary>The rate of change, leaving out the steps themselves.</summary>
    public TimeSeries Slope() => new([Math.BitDecrement(times[0]), .. times], [0, .. times.Select(SlopeAt)], isStepped: true);

    public Interval RangeOver(Interval span)
    {
        (double low, double high) = (Math.Clamp(span.Low, times[0], times[^1]), Math.Clamp(span.High, times[0], times[^1]));
        double[] reached = [At(low), At(high), .. values[(LastUpTo(low) + 1)..(LastUpTo(high) + 1)]];
        return new Interval(reached.Min(), reached.Max());
    }

    /// <summary>The times at which the value jumps, for steps, or the slope changes, for lines.</summary>
    public IEnumerable<double> Changes() =>
        times.Where((time, k) => isStepped ? k > 0 && values[k] != values[k - 1] : SlopeAt(time) != SlopeAt(Math.BitDecrement(time)));

    // Compiled formulas call this at every stage of every step, where the library's generic search showed in profiles.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int LastUpTo(double time)
    {
        (int low, int high) = (0, times.Length);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = times[middle] <= time ? (middle + 1, high) : (low, middle);
        }

        return low - 1;
    }
}
