using DrugControl.Numerics;

namespace DrugControl.Modeling;

/// <summary>Names times and periods as a reader would.</summary>
internal static class Calendar
{
    /// <summary>
    /// "FY2029/30" for fiscal years; "2029" or "2029–2030" for calendar years; "year 3" or "years 3–4" for whole time units; else "period 3".
    /// </summary>
    public static string PeriodName(Scenario scenario, int period)
    {
        double from = scenario.PeriodStart(period), to = scenario.PeriodStart(period + 1);
        TimeUnit unit = scenario.Model.TimeUnit;
        if (scenario.HasFiscalYears && Span(from * unit.Years, to * unit.Years) is not null)
        {
            (int first, int last) = ((int)Math.Round(from * unit.Years), (int)Math.Round(to * unit.Years) - 1);
            return first == last ? YearName(scenario, first) : $"{YearName(scenario, first)} to {YearName(scenario, last)}";
        }

        if (scenario.StartYear is { } year && Span(year + (from * unit.Years), year + (to * unit.Years) - 1) is { } years)
            return years;
        if (Span(from + 1, to) is { } units)
            return $"{unit.Name}{(to - from > 1.5 ? "s" : "")} {units}";
        return FormattableString.Invariant($"period {period + 1}");
    }

    /// <summary>The year that begins this many after the start: "FY2029/30", "2029" or "year 3".</summary>
    public static string YearName(Scenario scenario, int after) =>
        scenario.HasFiscalYears ? "FY" + FiscalYear(Math.Floor(scenario.StartYear!.Value) + after)
        : FormattableString.Invariant(scenario.StartYear % 1 == 0 ? (FormattableString)$"{scenario.StartYear + after}" : $"year {after + 1}");

    /// <summary>"2029/30", for the one that begins in 2029.</summary>
    public static string FiscalYear(double begins) => FormattableString.Invariant($"{begins}/{(begins + 1) % 100:00}");

    /// <summary>The calendar year, with its fraction, or else the value of <c>t</c>: what a chart's time axis shows.</summary>
    public static double AxisTime(Scenario scenario, double t) =>
        scenario.StartYear is { } year ? year + ((t - scenario.StartTime) * scenario.Model.TimeUnit.Years) : t;

    /// <summary>The value of <c>t</c> in a calendar year, for a scenario that has a start year.</summary>
    public static double TimeOf(Scenario scenario, double year) =>
        TimeOf(year, scenario.StartYear!.Value, scenario.StartTime, scenario.Model.TimeUnit);

    public static double TimeOf(double year, double startYear, double startTime, TimeUnit unit) =>
        startTime + ((year - startYear) / unit.Years);

    public static bool LooksLikeYear(double time) => time is >= 1800 and <= 2200;

    private static string? Span(double first, double last)
    {
        (double a, double b) = (Math.Round(first), Math.Round(last));
        if (Math.Abs(first - a) > Rounding.Slack || Math.Abs(last - b) > Rounding.Slack)
            return null;
        return a == b ? FormattableString.Invariant($"{a}") : FormattableString.Invariant($"{a}–{b}");
    }
}
