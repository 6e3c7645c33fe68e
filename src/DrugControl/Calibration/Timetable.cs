using DrugControl.Input.Tables.Times;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Calibration;

/// <summary>The times at which a run must stop to read off each observation. Rows are the observations, series by series.</summary>
internal sealed class Timetable
{
    public Timetable(Scenario scenario, IReadOnlyList<ObservedSeries> series)
    {
        double[] starts = [.. series.SelectMany(one => one.Observations).Select(o => o.Time).Distinct().Order()];
        Rows = [.. series.SelectMany((one, s) => one.Observations.Select(o => new Row(s, o, EndOf(o.Time, one.LengthOf(o), starts))))];
        double[] times = [.. Rows.SelectMany(row => new[] { row.Observation.Time, row.Until }).Distinct().Order()];
        (double origin, double unit) = scenario.StartYear is { } year ? (year, scenario.Model.TimeUnit.Years) : (scenario.StartTime, 1);
        Stops = [.. times.Select(time => new Stop(Math.Max(0, time - origin) / unit, [], []))];
        End = times[^1];
        foreach ((int r, Row row) in Rows.Index())
        {
            int first = Array.BinarySearch(times, row.Observation.Time), last = Array.BinarySearch(times, row.Until);
            Stops[first].Stocks.Add(r);
            for (int stop = first + 1; stop <= last; stop++)
                Stops[stop].Totals.Add(r);
        }
    }

    public Row[] Rows { get; }

    public Stop[] Stops { get; }

    /// <summary>Where the data end, in the units of the time column.</summary>
    public double End { get; }

    /// <summary>The model's time from its start to the end of the data.</summary>
    public double Span => Stops[^1].Elapsed;

    // A month's start plus a twelfth must be the next one's start in every bit, or a sliver of time would lie between them.
    private static double EndOf(double time, double length, double[] starts)
    {
        double end = time + length;
        int next = Array.BinarySearch(starts, end);
        if (next >= 0 || length <= 2 * Rounding.Slack)
            return end;
        return starts.Skip(Math.Max(0, ~next - 1)).Take(2)
            .FirstOrDefault(near => Math.Abs(near - end) < Rounding.Slack, Period.OnWholeMonths(end));
    }

    /// <summary>An observation, whose total runs to <see cref="Until"/>.</summary>
    public sealed record Row(int Series, Observation Observation, double Until);

    /// <summary>The rows whose stock is read here, and those whose total covers the stretch that ends here.</summary>
    public sealed record Stop(double Elapsed, List<int> Stocks, List<int> Totals);
}
