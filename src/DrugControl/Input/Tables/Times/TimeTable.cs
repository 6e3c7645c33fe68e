namespace DrugControl.Input.Tables.Times;

/// <summary>
/// A table as series over time, whether its times run down a column or across the header. Each series has a cell for each of
/// the table's entries, which count from 0.
/// </summary>
internal abstract class TimeTable(InputTable table)
{
    public InputTable Table => table;

    /// <summary>Each entry's label of time, as the table has it.</summary>
    protected string[] Labels { get; init; } = [];

    /// <summary>What each label names; null where there is none.</summary>
    protected Period?[] Periods { get; init; } = [];

    /// <summary>For opening a table with the columns of <paramref name="time"/> and of the <paramref name="series"/>.</summary>
    public static TableShape Shape(IReadOnlyList<string> time, IEnumerable<string> series) => new([.. time, .. series], TimesAcross.Fits);

    /// <summary>The table must have been opened with <see cref="Shape"/>.</summary>
    public static TimeTable Of(InputTable table, IReadOnlyList<string> time, int seriesCount, TimeOptions options) =>
        table.HasOtherLayout ? new TimesAcross(table, seriesCount, options) : new TimesDown(table, time, options);

    /// <summary>"row" or "column".</summary>
    public abstract string EntryName { get; }

    public string Label(int entry) => Labels[entry];

    /// <summary>Where in the file these entries are, in words.</summary>
    public abstract string Extent(IReadOnlyCollection<int> entries);

    public abstract TableColumn? Find(string name);

    public abstract TableColumn Series(string name);

    /// <summary>
    /// Throws if two entries of one time, from <paramref name="start"/> on, differ in more than the <paramref name="known"/> columns, and
    /// so could be different groups. Returns whether a column numbers them as replicates.
    /// </summary>
    public virtual bool RefuseStrata(IReadOnlyCollection<TableColumn> known, double start) => false;

    public virtual Diagnostic RepeatFault(int first, int second, IEnumerable<TableColumn> known) =>
        table.HeaderFault($"The times {Wording.Quote(Label(first))} and {Wording.Quote(Label(second))} overlap.", "Remove one of the columns.");

    /// <summary>The time of each of a series' cells, with what the headings, titles and footnotes add to its label.</summary>
    public Period?[] PeriodsOf(TableColumn series)
    {
        string[] headings = [.. Headings(series)], footnotes = [.. table.Footnotes];
        RollingWindow? stated = headings.Select(TimeWords.WindowIn).FirstOrDefault(window => window is not null);

        // Where another column's heading has such words, they are about that one.
        bool isOthers = table.Header.Parts.SelectMany(parts => parts).Any(heading => TimeWords.WindowIn(heading) is not null);
        RollingWindow? titled = isOthers ? null : table.Titles.Select(TimeWords.WindowIn).FirstOrDefault(window => window is not null);
        RollingWindow? noted = isOthers ? null : footnotes.Select(TimeWords.WindowIn).FirstOrDefault(window => window is not null);
        return [.. Periods.Select((period, entry) => period is null ? null : Explained(Rolled(period, entry), entry))];

        Period Rolled(Period period, int entry)
        {
            bool isYear = period.Span >= 1 && period.Kind != PeriodKind.Date;
            RollingWindow? own = TimeWords.WindowIn(Label(entry)) ?? WindowAt(entry, series) ?? stated;
            if ((own ?? titled ?? (isYear ? null : noted)) is not { } window)
                return period;
            double span = Period.OnWholeMonths(window.Months / 12.0);
            if (!isYear)
                return period with { Span = span, IsEnding = true };
            if (period.Kind == PeriodKind.Named && Period.MonthOf(period.Start) % 12 != 0)
                return period;
            if (window.LastMonth is { } month && Modeling.Calendar.LooksLikeYear(period.Start))
            {
                Period last = Period.OfMonths((12 * (int)period.Start) + month - 1, 1);
                return period with { Start = last.Start, End = last.End, Kind = PeriodKind.Named, Span = span, IsEnding = true };
            }

            bool isSettled = own is null || period.Kind == PeriodKind.Named || !Modeling.Calendar.LooksLikeYear(period.Start);
            return isSettled ? period : throw new InputException([series.RowFault(
                entry,
                $"This figure is for the {window.Months} months ending at some time in {Wording.Quote(Label(entry))}, and no month is given.",
                "Name its column too, as in time: [Year, Month], or add the month in which all end, as in year_ends: December.")]);
        }

        // A sign after a label or a number leads to the footnote that starts with it.
        Period Explained(Period period, int entry)
        {
            string[] signs = [.. new[] { Label(entry), series.Text(entry) }.Select(SignAfter).Where(sign => sign.Length > 0)];
            IEnumerable<string> notes = signs.Length == 0 ? [] : footnotes.Where(note => signs.Contains(SignBefore(note)));
            return (series.Cell(entry) is [.., >= '0' and <= '9'] ? notes : notes.Append(series.Text(entry))).Aggregate(period, Noted);
        }
    }

    /// <summary>A period with what a note on it says.</summary>
    protected static Period Noted(Period period, string note) => period with
    {
        IsPartial = period.IsPartial || TimeWords.TellsOfPart(note, period),
        IsProvisional = period.IsProvisional || TimeWords.Provisional().IsMatch(note),
    };

    /// <summary>Reads labels, or throws the <paramref name="fault"/> of an entry, whose words go on from its label.</summary>
    protected Period?[] Read(
        IEnumerable<string> allLabels, string heading, TimeOptions options, Func<int, string, string, InputException> fault)
    {
        string[] all = [.. allLabels.Distinct()];
        var labels = new TimeLabels(all, options);
        var periods = new Period?[Labels.Length];
        foreach ((int entry, string text) in Labels.Index().Where(label => !AgencyMarks.IsMissing(label.Item)))
        {
            periods[entry] = labels.Read(text) ?? throw fault(
                entry,
                "is not a time.",
                "Times are such as 2020, 2020-03, 2020 Q1, 2020/21 and 2020-03-31. "
                + "If the year has a column of its own, write time: [Year, Month].");
            if (labels.Doubt(text) is var (doubt, mend))
                throw fault(entry, doubt, mend);
        }

        if (options.YearStarts > 1
            && Array.FindIndex(Labels, text => !AgencyMarks.IsMissing(text) && labels.IsFiscalYear(text)) is >= 0 and int first)
        {
            table.NoteAt(
                table.Header.Row,
                $"{Wording.Quote(Labels[first])} is read as {Period.Text(periods[first]!.Start, 1, isCalendar: true)}. "
                + "If a year has the number of its end, give 'year_ends' in place of 'year_starts'.");
        }

        var spacing = new DateSpacing(periods, all.Select(labels.Read), TimeWords.Ending().IsMatch(heading));
        return Array.ConvertAll(periods, spacing.Of);
    }

    /// <summary>The headings that may say what time a series' figures cover.</summary>
    protected abstract IEnumerable<string> Headings(TableColumn series);

    /// <summary>The window that another cell of the entry states.</summary>
    protected abstract RollingWindow? WindowAt(int entry, TableColumn series);

    private static string SignAfter(string cell) => Sign(cell[(cell.IndexOf(AgencyMarks.WithoutNotes(cell).ToString(), StringComparison.Ordinal)
        + AgencyMarks.WithoutNotes(cell).Length)..]);

    private static string SignBefore(string note) => Sign(
        note is ['[', ..] && note.IndexOf(']') is > 0 and int close ? note[..close]
        : char.IsAsciiLetterOrDigit(note[0]) ? note.Split(' ')[0]
        : string.Concat(note.TakeWhile(c => !char.IsAsciiLetterOrDigit(c))));

    private static string Sign(string text) => Wording.Fold(AgencyMarks.Lower(text)).Trim('[', ']', '(', ')', '.', ':');
}
