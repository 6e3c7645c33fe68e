namespace DrugControl.Input.Tables.Times;

/// <summary>
/// Gives dates the length of the step between them, where that is regular. Last days of months end their periods, and other dates
/// start theirs unless the heading says otherwise.
/// </summary>
internal sealed class DateSpacing
{
    private readonly bool areFirsts, areLasts, areMonthly, areEnds;

    // In months if the dates are monthly, and else in days.
    private readonly int? step;

    /// <summary><paramref name="all"/> must have the step of those <paramref name="kept"/>, which may be one month of each year.</summary>
    public DateSpacing(IEnumerable<Period?> kept, IEnumerable<Period?> all, bool areEnds)
    {
        DateOnly[] days = Days(kept);
        (areFirsts, areLasts) = (days.All(day => day.Day == 1), days.All(day => day.AddDays(1).Day == 1));
        (areMonthly, this.areEnds) = (areLasts || days.All(day => day.Day == days[0].Day), areEnds || areLasts);
        step = Step(days) == Step(Days(all)) ? Step(days) : null;
    }

    public Period? Of(Period? period)
    {
        if (period is not { Kind: PeriodKind.Date })
            return period;
        DateOnly day = Period.DayOf(period.Start);
        Period month = Period.OfMonths(MonthOf(day), 1);
        period = period with { IsEnding = areEnds };
        if (!areMonthly)
        {
            DateOnly first = areEnds ? day.AddDays(1 - (step ?? 1)) : day;
            return step is { } days ? period with { Span = Period.OfDays(first, first.AddDays(days - 1), PeriodKind.Named).Span } : period;
        }

        // A spreadsheet keeps "Jan 2018" as its first day, so that day stands for the whole month, as the last does.
        period = period with { Span = step is { } months ? Period.OnWholeMonths(months / 12.0) : null };
        return areFirsts || areLasts ? period with { Start = month.Start, End = month.End } : period;
    }

    private static DateOnly[] Days(IEnumerable<Period?> periods) =>
        [.. periods.Where(period => period?.Kind == PeriodKind.Date).Select(period => Period.DayOf(period!.Start)).Distinct().Order()];

    private static int MonthOf(DateOnly day) => (12 * day.Year) + day.Month - 1;

    private int? Step(DateOnly[] days)
    {
        int[] counts = Array.ConvertAll(days, day => areMonthly ? MonthOf(day) : day.DayNumber);
        int[] gaps = [.. counts.Skip(1).Zip(counts, (later, earlier) => later - earlier)];
        return gaps.Length > 0 && gaps.Min() is > 0 and int least && gaps.All(gap => gap % least == 0)
            && 2 * gaps.Count(gap => gap == least) >= gaps.Length ? least : null;
    }
}
