using DrugControl.Input.Tables.Times;
using DrugControl.Modeling;

namespace DrugControl.Input.Tables.Series;

/// <summary>An observation, and the entry of the table that it is from.</summary>
internal sealed record Figure(int Entry, Observation Observation);

/// <summary>Decides what stretch of time each figure of a series covers, so that none is cut short and no event counts twice.</summary>
internal sealed class Coverage(TimeTable table, TableColumn column, SeriesRequest request, Period?[] periods, TableColumn[] known)
{
    // Equal periods of days differ in length by up to this share, since years do.
    private const double LeapShare = 0.01;

    private string Name => Wording.Quote(request.Column);

    /// <summary>The entries that have a time, but for those whose total is of less time than it would be taken for.</summary>
    public List<int> WholeEntries()
    {
        List<int> entries = [.. Enumerable.Range(0, periods.Length).Where(entry => periods[entry] is not null)];
        RefuseNesting(entries);
        if (!request.IsTotal || request.OverColumns is not null)
            return entries;
        LeaveOut(entries, entry => periods[entry]!.IsPartial, "is partial");
        if (request.Over is { } over && entries.Exists(entry => Lasts(entry, over)))
            LeaveOut(entries, entry => !Lasts(entry, over), "is not as long as 'over'");
        return entries;

        bool Lasts(int entry, double length) => Math.Abs((periods[entry]!.Span ?? length) - length) <= LeapShare * length;
    }

    /// <summary>When a figure's time starts, and how long it runs if it is a total.</summary>
    public (double Time, double? Over) Of(int entry, double? ownOver)
    {
        Period period = periods[entry]!;
        if (!request.IsTotal)
            return (period.Instant, null);
        bool isEnding = request.IsEnding ?? period.IsEnding;
        double? span = period is { IsEnding: true, Kind: PeriodKind.Named } && !isEnding
            ? Period.OnWholeMonths(period.End - period.Start) : period.Span;
        double over = ownOver ?? request.Over ?? span ?? throw Fault(
            entry,
            $"The dates do not show how long each total of {Name} runs.",
            "Add 'over' to the series, such as over: 1/12 for a month, and ending: true if a total ends on its date.");
        if (!(over is > 0 and < double.PositiveInfinity))
            throw Fault(entry, $"The 'over' of {Name} is {Numbers.Text(over)} here.", "It must be above 0.");
        return (isEnding ? Period.OnWholeMonths(period.End - over) : period.Start, over);
    }

    /// <summary>
    /// Rolling totals share most of their events, so as separate observations they would seem to be far more evidence than they are.
    /// Keeps those that do not overlap, back from the last. <paramref name="figures"/> are in time order.
    /// </summary>
    public List<Figure> WithoutOverlaps(List<Figure> figures)
    {
        NoteSpans(figures);
        var kept = new List<Figure>();
        foreach (Figure figure in Enumerable.Reverse(figures))
        {
            (double time, double over) = (figure.Observation.Time, figure.Observation.Over ?? 0);
            if (kept.Count == 0 || time == kept[^1].Observation.Time || time + ((1 - LeapShare) * over) <= kept[^1].Observation.Time)
                kept.Add(figure);
        }

        if (kept.Count == figures.Count)
            return figures;
        Figure first = figures.First(figure => !kept.Contains(figure));
        Period period = periods[first.Entry]!;
        if (request.IsEnding is null && period.Kind == PeriodKind.Number)
        {
            column.Note(first.Entry, $"The totals of {Name} overlap, and are fitted as if they did not. Check the series' 'over'.");
            return figures;
        }

        if (request.IsEnding is null && !period.IsEnding && (request.Over is not null || request.OverColumns is not null))
        {
            throw Fault(
                first.Entry,
                $"The totals of {Name} run for longer than the step between their times, so they could start or end there.",
                "Add ending: true to the series if each ends with its row's time, as rolling totals do, or else ending: false.");
        }

        column.Note(first.Entry, $"The totals of {Name} overlap, so only the {kept.Count} that do not are used, back from the last.");
        kept.Reverse();
        return kept;
    }

    private void RefuseNesting(List<int> entries)
    {
        int[] ordered = [.. entries.OrderBy(entry => periods[entry]!.Start).ThenByDescending(entry => periods[entry]!.End)];
        foreach ((int first, int second) in ordered.Zip(ordered.Skip(1)))
        {
            (Period outer, Period inner) = (periods[first]!, periods[second]!);
            if (outer.Contains(inner) && !inner.Contains(outer))
                throw new InputException([table.RepeatFault(first, second, known)]);
        }
    }

    private void LeaveOut(List<int> entries, Predicate<int> isShort, string reason)
    {
        if (entries.FindAll(isShort) is not [var first, ..] all)
            return;
        column.Note(
            first,
            $"{Wording.Quote(table.Label(first))} {reason}, so its total of {Name} is left out"
            + $"{(all.Count > 1 ? $", as are {all.Count - 1} more" : "")}.");
        entries.RemoveAll(isShort);
    }

    /// <summary>Says what a total was taken to cover, wherever its label alone does not.</summary>
    private void NoteSpans(List<Figure> figures)
    {
        double longest = figures.Max(figure => figure.Observation.Over) ?? 0;
        Figure? odd = figures.FindLast(figure => figure.Observation.Over is { } over && request.OverColumns is null
            && (over < (1 - LeapShare) * longest
                || (request.IsEnding is null && periods[figure.Entry] is { IsEnding: true } or { Kind: PeriodKind.Date })));
        if (odd is not null)
        {
            column.Note(
                odd.Entry,
                $"The total of {Name} for {Wording.Quote(table.Label(odd.Entry))} is taken to cover "
                + $"{Period.Text(odd.Observation.Time, odd.Observation.Over!.Value, isCalendar: true)}.");
        }
    }

    private InputException Fault(int entry, string message, string mend) => new([column.RowFault(entry, message, mend)]);
}
