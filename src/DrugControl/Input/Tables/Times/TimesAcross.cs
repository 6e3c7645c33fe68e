using DrugControl.Numerics;

namespace DrugControl.Input.Tables.Times;

/// <summary>
/// A table with a column for each time and a row for each series, which is named by its labels. Where a header of two rows gives each
/// time several measures, a series is named by its row and its measure.
/// </summary>
internal sealed class TimesAcross : TimeTable
{
    private readonly TimeColumn[] columns;
    private readonly Dictionary<string, TableColumn?> found = [];
    private readonly string[] measures;
    private readonly int seriesCount;
    private string?[]? parents;
    private TableColumn[]? labelColumns;

    public TimesAcross(InputTable table, int seriesCount, TimeOptions options)
        : base(table)
    {
        (columns, this.seriesCount) = (TimeColumns(table.Header), seriesCount);
        Labels = [.. columns.Select(column => column.Label).Distinct()];
        measures = Labels.Length == columns.Length ? [""] : [.. columns.Select(column => column.Measure).Distinct()];
        if (columns.DistinctBy(column => (column.Label, column.Measure)).Count() < columns.Length)
            throw new InputException([table.HeaderFault("A time heads two columns, and nothing tells them apart.", "Remove one of them.")]);
        Periods = Read(Labels, "", options, (entry, fault, mend) => new([table.HeaderFault($"{Wording.Quote(Labels[entry])} {fault}", mend)]));
        if (measures.Length == 1 && TimeWords.AsOfMonth(columns[0].Measure) is { } month && Periods.All(period => period!.Span == 1))
            Periods = Array.ConvertAll(Periods, year => Period.OfMonths((12 * (int)year!.Start) + month - 1, 12));
        LeaveOutSums();
    }

    public override string EntryName => "column";

    /// <summary>Those before the times, and any later ones that hold only words.</summary>
    private TableColumn[] LabelColumns => labelColumns ??=
    [
        .. Table.Columns.Where(column => column.Position < columns[0].Position || (columns.All(time => time.Position != column.Position)
            && !TableBody.IsForNotes(column.Heading)
            && column.AllTexts.Any(cell => !AgencyMarks.IsMissing(cell) && !CellNumber.Of(cell).IsNumber))),
    ];

    /// <summary>Whether the headings hold times: three or more, or two that follow each other.</summary>
    public static bool Fits(Header header)
    {
        TimeColumn[] columns = TimeColumns(header);
        string[] texts = [.. columns.Select(column => column.Label).Distinct()];
        var labels = new TimeLabels(texts, new TimeOptions());
        Period[] times = [.. texts.Select(labels.Read).OfType<Period>()];
        if (times.Length < 2
            || header.Headings.Where((heading, at) => CellNumber.Of(heading).IsNumber && columns.All(c => c.Position != at)).Any())
            return false;
        return times.Length > 2
            || (header.Headings.Length > 2 && Math.Abs(times[0].Start - times[1].Start) <= (times[0].Span ?? 1) + Rounding.Slack);
    }

    public override string Extent(IReadOnlyCollection<int> entries) =>
        $"{Modeling.Numbers.Text(entries.Count)} of {Wording.Count(Labels.Length, "time")} across the columns, on line "
        + Wording.List(found.Values.OfType<TurnedRow>().Select(series => FormattableString.Invariant($"{Table.Line(series.Row)}")));

    /// <summary>For each series that has one, a name that <see cref="Find"/> takes for it and for no other.</summary>
    public IEnumerable<string> SeriesNames()
    {
        string[][] names = [.. Enumerable.Range(0, Table.RowCount).Select(row => Names(row).DistinctBy(Wording.Fold).ToArray())];
        Dictionary<string, int> uses = names.SelectMany(own => own).CountBy(Wording.Fold).ToDictionary();
        return names.Select(own => Array.Find(own, name => uses[Wording.Fold(name)] == 1 && name.Any(char.IsLetter))).OfType<string>()
            .SelectMany(name => measures.Select(measure => $"{name} {measure}".Trim()));
    }

    public override TableColumn? Find(string name)
    {
        if (found.TryGetValue(name, out TableColumn? known))
            return known;
        string folded = Wording.Fold(name);
        (int Row, string Measure)[] matches =
        [
            .. from row in Enumerable.Range(0, Table.RowCount)
               from measure in measures
               where Names(row).Any(own => Wording.Fold(own) == folded || Wording.Fold(own + measure) == folded)
                   || (measure.Length > 0 && Wording.Fold(Header.Bare(measure)) == folded)
               select (row, measure),
        ];
        if (matches is [var first, var second, ..])
            throw new InputException([TwoSeries(name, first, second)]);
        return found[name] = matches is [var only] ? Turned(name, only.Row, only.Measure) : null;
    }

    /// <summary>A lone series may have any name if only one row is left, so that <c>where</c> can pick it.</summary>
    public override TableColumn Series(string name)
    {
        if (Find(name) is { } series)
            return series;
        if (seriesCount == 1 && Table.RowCount == 1 && measures.Length == 1 && found.Values.All(other => other is null))
            return found[name] = Turned(name, 0, measures[0]);
        IEnumerable<string> names = Enumerable.Range(0, Math.Min(Table.RowCount, InputLimits.Regions))
            .SelectMany(row => Names(row).Take(1), (_, own) => own).SelectMany(own => measures.Select(measure => $"{own} {measure}".Trim()));
        throw new InputException([Table.HeaderFault(
            $"The table has its times across the columns, and no row {Wording.Quote(name)}.", Wording.Suggest(name, names.Distinct(), "rows"))]);
    }

    protected override IEnumerable<string> Headings(TableColumn series) =>
        [series.Heading, .. LabelColumns.Select(column => column.Heading), .. LabelColumns.Select(c => c.Text(((TurnedRow)series).Row))];

    protected override RollingWindow? WindowAt(int entry, TableColumn series) =>
        TimeWords.WindowIn(columns.FirstOrDefault(column => column.Position == ((TurnedRow)series).Positions[entry])?.Measure ?? "");

    /// <summary>The columns whose two headings name a time together, or else those whose lower one does, or else the upper.</summary>
    private static TimeColumn[] TimeColumns(Header header)
    {
        Func<string[], (string Label, string Measure)>[] readings =
        [
            parts => parts is [var upper, var lower] && !IsTime(lower) ? ($"{upper} {lower}", "") : ("", ""),
            parts => parts is [.., var lower] ? (lower, string.Concat(parts[..^1])) : ("", ""),
            parts => parts is [var upper, var lower] ? (upper, lower) : ("", ""),
        ];
        return readings
            .Select(reading => header.Parts.Select(reading).Select((one, position) => new TimeColumn(position, one.Label, one.Measure))
                .Where(column => IsTime(column.Label)).ToArray())
            .FirstOrDefault(times => times.Length > 1) ?? [];

        static bool IsTime(string text) => text.Any(char.IsAsciiDigit) && new TimeLabels([text], new TimeOptions()).Read(text) is not null;
    }

    /// <summary>Each of a row's labels, from the right; all of them together; and a label that recurs, after the one that it is under.</summary>
    private IEnumerable<string> Names(int row)
    {
        string[] labels = LabelsOf(row);
        foreach (TableColumn column in Enumerable.Reverse(LabelColumns).Where(column => !column.Cell(row).IsEmpty))
        {
            yield return AgencyMarks.PlainName(column.Cell(row));
            yield return column.Text(row);
        }

        for (int first = 0; first < labels.Length - 1; first++)
            yield return string.Join(' ', labels[first..]);
        if (labels.Length > 0 && Parent(row) is { } parent)
            yield return $"{parent} {labels[^1]}";
    }

    private string[] LabelsOf(int row) => [.. LabelColumns.Select(column => AgencyMarks.PlainName(column.Cell(row))).Where(l => l.Length > 0)];

    private string? Parent(int row) => (parents ??= Parents())[row];

    /// <summary>For each row, the nearest label above that recurs less often than its own.</summary>
    private string?[] Parents()
    {
        string[] labels = [.. Enumerable.Range(0, Table.RowCount).Select(row => string.Join(' ', LabelsOf(row)))];
        Dictionary<string, int> uses = labels.CountBy(label => label).ToDictionary();
        var above = new Stack<string>();
        return Array.ConvertAll(labels, label =>
        {
            while (above.TryPeek(out string? nearest) && uses[nearest] >= uses[label])
                above.Pop();
            string? parent = above.FirstOrDefault();
            above.Push(label);
            return parent;
        });
    }

    /// <summary>A column for a run of years, or for the year of some quarters, repeats the others.</summary>
    private void LeaveOutSums()
    {
        int[] sums = [.. Enumerable.Range(0, Periods.Length)
            .Where(entry => Periods.Any(other => other is not null && Periods[entry]?.Contains(other) == true
                && !other.Contains(Periods[entry]!)))];
        Array.ForEach(sums, entry => Periods[entry] = null);
        if (sums.Length > 0)
            Table.NoteAt(Table.Header.Row, $"Columns that span others are left out: {Wording.List(sums.Select(Label).Select(Wording.Quote))}.");
    }

    private Diagnostic TwoSeries(string name, (int Row, string Measure) first, (int Row, string Measure) second)
    {
        if (first.Row == second.Row)
        {
            return Table.HeaderFault(
                $"Each time has the columns {Wording.List(measures)}.",
                $"Add the one that you mean to the series' name, as in {Wording.Quote($"{name} {first.Measure}")}.");
        }

        return Table.Fault(
            second.Row,
            $"Two rows could be {Wording.Quote(name)}: this and line {Table.Line(first.Row)}.",
            Parent(first.Row) is { } parent && parent != Parent(second.Row)
                ? $"Put the label that it is under before the series' name, as in {Wording.Quote($"{parent} {name}")}."
                : RowSelection.Advice(Table, first.Row, second.Row, Table.Columns.Except(LabelColumns)));
    }

    private TurnedRow Turned(string name, int row, string measure)
    {
        // A second table on the same sheet has times of its own.
        foreach (int above in Table.Body.TakeWhile(line => line < Table.Rows[row]).Reverse())
        {
            string[] cells = [.. columns.Select(column => Table.Grid[above, column.Position].ToString()).Where(cell => cell.Length > 0)];
            if (cells.Length > 2 && !cells.SequenceEqual(columns.Select(column => column.Label)) && AreYearsInTurn(cells))
            {
                throw new InputException([Table.FaultAt(
                    above, "This row starts another table, with other times.", "Give it a sheet of its own.")]);
            }
        }

        int[] positions = Array.ConvertAll(
            Labels, label => Array.Find(columns, c => c.Label == label && (measures.Length == 1 || c.Measure == measure))?.Position
                ?? InputLimits.TableColumns);
        var series = new TurnedRow(Table, row, positions, Labels, name);
        Table.Add(series);
        return series;

        static bool AreYearsInTurn(string[] cells) => cells.Select(cell => CellNumber.Of(cell).WithPoint).ToArray() is var years
            && years.All(Modeling.Calendar.LooksLikeYear) && years.Skip(1).Zip(years, (b, a) => Math.Abs(b - a)).All(step => step == 1);
    }

    private sealed record TimeColumn(int Position, string Label, string Measure);

    /// <summary>A row that is read as a column. A position past the row's end gives an empty cell.</summary>
    private sealed class TurnedRow(InputTable source, int row, int[] positions, string[] labels, string name) : TableColumn(source, -1, name)
    {
        public int Row => row;

        public int[] Positions => positions;

        public override int Count => positions.Length;

        protected override IEnumerable<(int Row, int Column)> AllPlaces => Table.Body.SelectMany(line => positions.Select(at => (line, at)));

        protected override (int Row, int Column) Place(int entry) => (Table.Rows[row], positions[entry]);

        protected override string Whereabouts(int entry) => $"under {Wording.Quote(labels[entry])}";
    }
}
