using System.Globalization;
using DrugControl.Modeling;

namespace DrugControl.Reports.Charts;

internal enum AxisKind
{
    Number,

    /// <summary>Values are shares, shown as percentages.</summary>
    Percent,

    /// <summary>Calendar years or model time: no digit grouping, and the axis ends where the data do.</summary>
    Time,
}

/// <summary>An axis as asked for. Its ends come from the data unless given.</summary>
internal sealed record Axis(string Label, AxisKind Kind = AxisKind.Number)
{
    // Values that agree to this share, or differ by less than this amount, are drawn as one constant.
    private const double FlatShare = 1e-9, LeastSpan = 1e-300;

    // An end within this share of a step from a tick is on it.
    private const double TickRounding = 1e-6;

    // Keeps the logarithm of a power of ten from falling just short of a whole number.
    private const double LogRounding = 1e-9;

    public double? Min { get; init; }

    public double? Max { get; init; }

    public bool IncludesZero { get; init; } = Kind != AxisKind.Time;

    /// <summary>For values from <see cref="Modeling.Calendar.AxisTime"/>.</summary>
    public static Axis TimeOf(Scenario scenario) => new(
        scenario.StartYear is null ? $"Time ({scenario.Model.TimeUnit.Name}s)" : "Year", AxisKind.Time);

    /// <summary>Round ticks, about as many as asked for, that cover the values.</summary>
    public Scale Fit(IEnumerable<double> values, int ticks)
    {
        double[] all = [.. values.Where(v => Math.Abs(v) < 1e300).Concat(IncludesZero ? [0.0] : []).DefaultIfEmpty(0)];
        double low = Min ?? all.Min(), high = Max ?? all.Max();
        if (high - low <= FlatShare * Math.Max(Math.Abs(low), Math.Abs(high)) || high - low < LeastSpan)
            (low, high) = Math.Abs(low) < LeastSpan ? (0, 1) : (low - (0.05 * Math.Abs(low)), low + (0.05 * Math.Abs(low)));

        double rough = (high - low) / Math.Max(1, ticks), power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double step = power * (rough / power) switch { <= 1.0001 => 1, <= 2.2 => 2, <= 5.5 => 5, _ => 10 };
        if (Kind == AxisKind.Time && high - low >= 2)
            step = Math.Max(1, step);
        if (Kind != AxisKind.Time)
            (low, high) = (Min ?? End(low, step, -1), Max ?? End(high, step, 1));

        double first = Math.Ceiling((low / step) - TickRounding), last = Math.Floor((high / step) + TickRounding);
        double[] at = [.. Enumerable.Range(0, (int)(last - first) + 1).Select(k => ((first + k) * step) + 0.0)];
        return new Scale(low, high, [.. at.Select(value => new Tick(value, TickText(value, step, Math.Max(-low, high))))]);
    }

    // An end goes out to the next tick, unless that would leave most of a step empty.
    private static double End(double value, double step, int direction)
    {
        double steps = direction * value / step, next = Math.Ceiling(steps - TickRounding);
        return direction * step * (next - steps > 0.7 ? steps + 0.1 : next);
    }

    private string TickText(double value, double step, double largest)
    {
        (double unit, string suffix) = Kind switch
        {
            AxisKind.Percent => (0.01, "%"),
            AxisKind.Time => (1, ""),
            _ => largest switch { >= 1e12 => (1e12, "tn"), >= 1e9 => (1e9, "bn"), >= 1e6 => (1e6, "m"), _ => (1, "") },
        };
        if (value == 0)
            return Kind == AxisKind.Percent ? "0%" : "0";
        int decimals = Math.Max(0, -(int)Math.Floor(Math.Log10(step / unit) + LogRounding));
        string text = decimals > 6 || largest >= 1e16 ? value.ToString("0.########e0", CultureInfo.InvariantCulture)
            : (value / unit).ToString((Kind == AxisKind.Time ? "0." : "#,0.") + new string('0', decimals), CultureInfo.InvariantCulture)
                + suffix;
        return text.Replace('-', '−');
    }
}

internal sealed record Tick(double Value, string Text);

/// <summary>An axis as drawn.</summary>
internal sealed record Scale(double Low, double High, IReadOnlyList<Tick> Ticks)
{
    public float WidestTick => Ticks.Select(tick => TextStyle.Tick.Width(tick.Text)).DefaultIfEmpty(0).Max();

    public float Share(double value) => (float)((value - Low) / (High - Low));
}
