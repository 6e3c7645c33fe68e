namespace DrugControl.Input.Tables.Times;

/// <summary>A table with a row for each time, which is in one column or in several, such as a year and a month.</summary>
internal sealed class TimesDown : TimeTable
{
    // No year of data comes near this; dates as a spreadsheet numbers them, and years with a footnote's digit, are far beyond it.
    private const double LastYear = 3000;

    // A cell of this many characters at most that names some months is about its row's time, whatever its heading.
    private const int LongestSpan = 24;

    private readonly List<TableColumn> parts;
    private readonly RollingWindow?[] windows;

    public TimesDown(InputTable table, IReadOnlyList<string> time, TimeOptions options)
        : base(table)
    {
        parts = [.. time.Select(table.Column).OrderBy(column => PartMark(column) is not null || Wording.Fold(column.Heading) == "day")];
        parts[0].FillDown();
        table.DropTotals(parts[0], NamesTotal);
        if (parts.Count == 1 && FinerColumn() is { } finer)
        {
            parts.Add(finer);
            table.NoteAt(table.Header.Row, $"Each row's time is read from {Wording.List(parts.Select(part => Wording.Quote(part.Heading)))}.");
        }

        parts.Skip(1).ToList().ForEach(part => table.DropTotals(part, NamesTotal));
        Labels = [.. Enumerable.Range(0, table.RowCount).Select(row => Joined([.. parts.Select(part => part.Label(row))]))];
        Periods = AreNumbers(options) ? OfNumbers(options) : Read(
            parts.Count == 1 ? parts[0].AllTexts
                : table.Body.Select(row => Joined([.. parts.Select(p => table.Grid[row, p.Position].ToString())])).Concat(Labels),
            parts[^1].Heading,
            options,
            (row, fault, mend) => new([table.Fault(
                row, $"{Wording.Quote(Labels[row])} in {Wording.List(parts.Select(part => Wording.Quote(part.Heading)))} {fault}", mend)]));
        if (options.Offset is null && TimeWords.Fiscal().IsMatch(parts[0].Heading) && options.AreYears)
        {
            table.NoteAt(
                table.Header.Row,
                $"The years under {Wording.Quote(parts[0].Heading)} are taken to start in January. If not, give 'year_starts' or 'year_ends'.");
        }

        windows = new RollingWindow?[table.RowCount];
        foreach (TableColumn column in table.Columns.Except(parts))
            ReadRemarks(column, options);
    }

    public override string EntryName => "row";

    public override string Extent(IReadOnlyCollection<int> entries) => entries.Count == 0 ? "no rows"
        : $"{Modeling.Numbers.Text(entries.Count)} of {Wording.Count(Table.Body.Count, "row")}, "
        + $"on lines {entries.Min(Table.Line)} to {entries.Max(Table.Line)}";

    public override TableColumn? Find(string name) => Table.Find(name);

    public override TableColumn Series(string name) => Table.Column(name);

    public override bool RefuseStrata(IReadOnlyCollection<TableColumn> known, double start)
    {
        TableColumn[] numbering = [.. Table.Columns.Where(c => Wording.Fold(c.Heading) is "replicate" or "replication" or "rep" or "repeat")];
        TableColumn[] free =
        [
            .. parts, .. known, .. numbering,
            .. Table.Columns.Where(c => Wording.Fold(c.Heading) is "sample" or "run" or "survey" or "study" or "note" or "notes"),
        ];
        var firstAt = new Dictionary<(double, double), int>();
        for (int row = 0; row < Periods.Length; row++)
        {
            if (Periods[row] is not { } period || period.End <= start || (period.Kind == PeriodKind.Number && period.Start < start)
                || firstAt.TryAdd((period.Start, period.End), row))
                continue;
            int first = firstAt[(period.Start, period.End)];
            if (RowSelection.Differences(Table, first, row, free).Length > 0)
                throw new InputException([RepeatFault(first, row, known)]);
        }

        return numbering.Length > 0;
    }

    public override Diagnostic RepeatFault(int first, int second, IEnumerable<TableColumn> known)
    {
        string advice = RowSelection.Advice(Table, first, second, known.Concat(parts)), name = Wording.Quote(Label(second));
        if ((Periods[first]!.Start, Periods[first]!.End) == (Periods[second]!.Start, Periods[second]!.End))
            return Table.Fault(second, $"There are two rows for {parts[0].Heading} {name}: this and line {Table.Line(first)}.", advice);
        return Table.Fault(
            second,
            $"{name} overlaps {Wording.Quote(Label(first))} on line {Table.Line(first)}, so the same events would count twice.",
            RowSelection.Differences(Table, first, second, known.Concat(parts)).Any(column => RowSelection.HasLabels(column, first, second))
                ? advice
                : $"Keep periods of one length, as with {Table.Options.SpellExclusion(parts[^1].Heading, [parts[^1].Text(first)])}");
    }

    protected override IEnumerable<string> Headings(TableColumn series) =>
        parts.Append(series).SelectMany(column => Table.Header.Parts[column.Position]);

    protected override RollingWindow? WindowAt(int entry, TableColumn series) => windows[entry];

    private static bool HasYear(string cell) => cell.Count(char.IsAsciiDigit) >= 4;

    private static bool NamesTotal(string label) =>
        label.ToLowerInvariant().Split(' ', ',', ':')
            is ["total" or "totals", ..] or [.., "total"] or ["all", "years" or "months" or "quarters"];

    /// <summary>What goes before a bare number of this column to make a label of it; null if it is no part of a year.</summary>
    private static string? PartMark(TableColumn column) => Wording.Fold(Header.Bare(column.Heading)) switch
    {
        "month" or "monthname" or "monthcode" or "monthnumber" or "mon" or "mo" or "mm" => "M",
        "quarter" or "qtr" or "q" or "quartercode" => "Q",
        "week" => "W",
        "half" => "H",
        var other => other.Contains("month", StringComparison.Ordinal) && TimeWords.Ending().IsMatch(other) ? "M" : null,
    };

    /// <summary>A column of months or quarters beside one of years, without which a month's figure would stand for its year.</summary>
    private TableColumn? FinerColumn()
    {
        if (!Enumerable.Range(0, Table.RowCount).All(row => parts[0].Cell(row).IsEmpty || IsWholeYear(new TimeLabel(parts[0].Text(row)))))
            return null;
        bool isRolling = Table.Grid.Cells(Table.Rows[0]).Concat(Table.Titles).Concat(Table.Header.Headings)
            .Any(cell => TimeWords.WindowIn(cell) is not null);
        return Table.Columns.Where(column => column != parts[0] && (column.IsFilter || isRolling || HasRepeats()))
            .OrderBy(column => PartMark(column) is null)
            .FirstOrDefault(column => PartMark(column) is null ? Varies(column) && NamesParts(column) : isRolling || Varies(column));

        static bool IsWholeYear(TimeLabel label) => label.IsYear || label.CouldBeSplitYear;

        static bool Varies(TableColumn column) => column.AllTexts.Distinct().Skip(1).Any();

        // Such as "Jan-Mar", "Q1", or a date in the row's own year.
        bool NamesParts(TableColumn column) => !TableBody.IsForNotes(column.Heading) && Enumerable.Range(0, Table.RowCount).All(row =>
            column.Text(row) is var cell && !CellNumber.Of(cell).IsNumber && !AgencyMarks.IsMissing(cell)
            && new TimeLabel(parts[0].Text(row)).Read(new TimeOptions(), areYearsSplit: true) is { } year
            && new TimeLabel(HasYear(cell) ? cell : $"{parts[0].Text(row)} {cell}").Read(new TimeOptions()) is { } part
            && year.Contains(part) && !part.Contains(year));

        // With one row a year, the month may be that of a survey or a release.
        bool HasRepeats() => Enumerable.Range(0, Table.RowCount).DistinctBy(parts[0].Text).Count() < Table.RowCount;
    }

    private string Joined(string[] cells)
    {
        if (cells.Length == 1 || AgencyMarks.IsMissing(cells[1]) || cells[1].ToLowerInvariant() is "all" or "annual" or "year")
            return cells[0];

        // A month such as "Jan., 2018" has its own year, and its own marks, which may not be the year's.
        if (cells.Length == 2 && HasYear(cells[1]))
            return cells[1];
        string year = AgencyMarks.WithoutNotes(cells[0]).ToString(), mark = cells[1].All(char.IsAsciiDigit) ? PartMark(parts[1]) ?? "part " : "";
        string fiscal = TimeWords.Fiscal().IsMatch(parts[0].Heading) ? "FY " : "";
        return $"{fiscal}{year} {mark}{string.Join(' ', cells[1..])}{(TimeWords.Provisional().IsMatch(cells[0]) ? " (provisional)" : "")}";
    }

    private bool AreNumbers(TimeOptions options) => parts.Count == 1 && options.Offset is null
        && Labels.All(label => AgencyMarks.IsMissing(label) || CellNumber.Of(label).IsNumber || Table.Options.Marks?.Contains(label) == true)
        && !new TimeLabels(parts[0].AllTexts, options).ArePacked;

    private Period?[] OfNumbers(TimeOptions options)
    {
        parts[0].HoldsTimes = true;
        double[] times = parts[0].Numbers();
        if (options.AreYears && !times.Any(time => time < 1800) && Array.FindIndex(times, time => time > LastYear) is >= 0 and int odd)
        {
            throw parts[0].Fault(
                odd, "is not a year.", "If it is a date, format the column as dates. If its last digit is a footnote, remove that.");
        }

        return [.. times.Select(time => double.IsNaN(time) ? null : new Period(time, time + 1, PeriodKind.Number))
            .Zip(Labels, (period, label) => period is null || char.IsAsciiDigit(label[^1]) ? period : Noted(period, label))];
    }

    /// <summary>Takes from another column what it says of each row's time: a fuller label, a status or a rolling window.</summary>
    private void ReadRemarks(TableColumn column, TimeOptions options)
    {
        bool isForNotes = TableBody.IsForNotes(column.Heading);
        for (int row = 0; row < Periods.Length; row++)
        {
            if (Periods[row] is not { } period || !column.Cell(row).ContainsAnyInRange('A', 'z')
                || (CellNumber.Of(column.Cell(row)) is { IsNumber: true } number && !Modeling.Calendar.LooksLikeYear(number.WithPoint)))
                continue;
            string text = column.Text(row);
            windows[row] ??= TimeWords.WindowIn(text);
            if (HasYear(text) && new TimeLabel(text).Read(options) is { Kind: PeriodKind.Named } other)
            {
                // A year's mark is not its months'; and a year's code says less than a label that names some of its months.
                if (other.Contains(period))
                {
                    period = period with
                    {
                        IsPartial = period.IsPartial || (other.IsPartial && period.Contains(other)),
                        IsProvisional = period.IsProvisional || other.IsProvisional,
                    };
                }
                else if (period.Contains(other) && text.StartsWith(Labels[row], StringComparison.Ordinal) && other.Span > 1.0 / 12)
                {
                    period = other;
                }
            }
            else if (isForNotes || TimeWords.Status().IsMatch(text) || (text.Length <= LongestSpan && TimeWords.PartOfYear().IsMatch(text)))
            {
                period = Noted(period, text);
            }

            Periods[row] = period;
        }
    }
}
