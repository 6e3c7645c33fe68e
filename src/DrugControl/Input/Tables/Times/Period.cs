using System.Globalization;
using DrugControl.Expressions;
using DrugControl.Numerics;

namespace DrugControl.Input.Tables.Times;

internal enum PeriodKind
{
    /// <summary>A bare number: a year, or a value of <c>t</c>. It is taken to last one unit.</summary>
    Number,

    /// <summary>A year, a quarter, a month or another stretch whose label says how long it is.</summary>
    Named,

    /// <summary>A day, which may stand for the week, month or year that it starts or ends.</summary>
    Date,
}

/// <summary>The time that a row's label names, in years with their fraction. Every month is a twelfth of a year.</summary>
internal sealed record Period(double Start, double End, PeriodKind Kind)
{
    /// <summary>How long a total runs: the label's length, unless the table says otherwise. Null for a date that nothing settles.</summary>
    public double? Span { get; init; } =
        Kind == PeriodKind.Date ? null : Kind == PeriodKind.Number ? 1 : OnWholeMonths(End - Start);

    /// <summary>Whether a total runs up to <see cref="End"/>, as "12 months ending" does, rather than on from <see cref="Start"/>.</summary>
    public bool IsEnding { get; init; }

    /// <summary>Whether the figure covers only some unstated part of the period.</summary>
    public bool IsPartial { get; init; }

    public bool IsProvisional { get; init; }

    /// <summary>The time of a figure that is no total.</summary>
    public double Instant => IsEnding ? End : Start;

    /// <summary><paramref name="first"/> counts months from January of the year 0.</summary>
    public static Period OfMonths(int first, int count) => new(TimeOf(first), TimeOf(first + count), PeriodKind.Named);

    public static Period OfDays(DateOnly first, DateOnly last, PeriodKind kind) => new(TimeOf(first), TimeOf(last.AddDays(1)), kind);

    /// <summary>The same time in every bit, however it was worked out, if it is a whole number of months.</summary>
    public static double OnWholeMonths(double time) => MonthOf(time) is { } month ? TimeOf(month) : time;

    /// <summary>The month that starts at this time, if one does.</summary>
    public static int? MonthOf(double time) =>
        Math.Abs(time) < 1e6 && Math.Abs(time - (Math.Round(12 * time) / 12)) < Rounding.Slack ? (int)Math.Round(12 * time) : null;

    public static DateOnly DayOf(double time)
    {
        var first = new DateOnly((int)time, 1, 1);
        return first.AddDays((int)Math.Round((time - first.Year) * DaysIn(first.Year)));
    }

    /// <summary>"2018", "Jan 2018" or "Apr 2018 to Mar 2019". Without a length, the moment at which it starts.</summary>
    public static string Text(double start, double length, bool isCalendar)
    {
        if (!isCalendar || !Modeling.Calendar.LooksLikeYear(start) || length > 1000)
            return ExpressionPrinter.Text(Modeling.Numbers.Round(start, 9));
        if (MonthOf(start) is not { } first || MonthOf(length) is not { } count)
            return Day(start) + (length > 0 && Day(start + length, -1) is var end && end != Day(start) ? $" to {end}" : "");
        if (first % 12 == 0 && count % 12 == 0)
            return FormattableString.Invariant($"{first / 12}{(count > 12 ? $" to {((first + count) / 12) - 1}" : "")}");
        return Month(first) + (count > 1 ? $" to {Month(first + count - 1)}" : "");

        static string Month(int month) => new DateOnly(month / 12, (month % 12) + 1, 1).ToString("MMM yyyy", CultureInfo.InvariantCulture);

        static string Day(double time, int later = 0) => DayOf(time).AddDays(later).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
    }

    public bool Contains(Period other) => Start <= other.Start + Rounding.Slack && other.End <= End + Rounding.Slack;

    private static double TimeOf(int month) => (month / 12) + (month % 12 / 12.0);

    private static double TimeOf(DateOnly day) => day.Year + ((day.DayOfYear - 1.0) / DaysIn(day.Year));

    private static int DaysIn(int year) => DateTime.IsLeapYear(year) ? 366 : 365;
}
