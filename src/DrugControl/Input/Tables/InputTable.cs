namespace DrugControl.Input.Tables;

/// <summary>
/// A CSV, TSV or Excel table as an agency or a spreadsheet saves it, reduced to its rows of data. Strategies, observations and
/// regions are all read through this. Rows count from 0, over those that are kept.
/// </summary>
internal sealed class InputTable
{
    private readonly Header header;
    private readonly List<string> notes = [];

    private InputTable(string file, CellGrid grid, Header header, TableOptions options)
    {
        (File, Grid, this.header, Options) = (file, grid, header, options);
        Columns = [.. header.Headings.Select((heading, position) => new TableColumn(this, position, heading))];
        Rows = Body = TableBody.Rows(grid, header, out int? footer);
        if (grid.EncodingDoubt is { } doubt)
            notes.Add(doubt);
        if (footer is { } row)
            NoteAt(row, "From here on, the lines are taken as footnotes and are not read.");
    }

    public string File { get; }

    public TableOptions Options { get; }

    public IReadOnlyList<TableColumn> Columns { get; }

    public int RowCount => Rows.Count;

    public CellGrid Grid { get; }

    /// <summary>The grid's rows of data, before <c>where</c>.</summary>
    public List<int> Body { get; }

    /// <summary>The grid's rows that are kept.</summary>
    public List<int> Rows { get; private set; }

    /// <summary>
    /// Reads a table that must have these <paramref name="columns"/>, by which its header is found, and at least one row.
    /// </summary>
    public static InputTable Read(string path, IReadOnlyList<string> columns, TableOptions options) =>
        Read(path, new InputFile(path).ReadBytes(InputLimits.TableBytes), columns, options);

    /// <summary><paramref name="linesAbove"/> places a table that is written inside another file.</summary>
    public static InputTable Read(
        string file, ArraySegment<byte> bytes, IReadOnlyList<string> columns, TableOptions options, int linesAbove = 0)
    {
        string[] wanted = [.. columns.Concat(options.Where.Select(filter => filter.Column)).Distinct()];
        CellGrid grid = bytes.AsSpan() switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => Workbook.Read(file, bytes, wanted, options),
            _ when options.Sheet is not null =>
                throw new InputException("Only a workbook has sheets.", $"Remove {options.Spell("sheet", options.Sheet)}", file),
            _ => DelimitedText.Read(file, bytes, wanted, linesAbove),
        };
        Header header = Header.Find(grid, wanted)
            ?? throw new InputException(
                "The table has no header.", $"Start it with a row of headings that has {Wording.List(wanted)}.", file);

        var table = new InputTable(file, grid, header, options);
        table.Check(wanted);
        foreach (RowFilter filter in options.Where)
            table.Keep(filter);
        return table;
    }

    /// <summary>The column with this heading, in any letter case or spacing, or null if there is none.</summary>
    public TableColumn? Find(string name)
    {
        List<int> found = header.Positions(name);
        if (found.Count > 1)
        {
            throw new InputException([HeaderFault(
                $"{found.Count} columns could be {Wording.Quote(name)}: {Wording.List(found.Select(i => header.Headings[i]))}.",
                "Rename all but one.")]);
        }

        if (found.Count == 0)
            return null;
        TableColumn column = Columns[found[0]];
        if (column.Heading.AsSpan().ContainsAny('(', '[') && Wording.Fold(column.Heading) != Wording.Fold(name))
            NoteAt(header.Row, $"{Wording.Quote(column.Heading)} is read as {Wording.Quote(name)}, with its numbers as they stand.");
        return column;
    }

    public TableColumn Column(string name) => Find(name) ?? throw new InputException([MissingColumn(name)]);

    public int Line(int row) => Grid.Line(Rows[row]);

    /// <summary>Leaves out the rows that are labelled as the sum of the others. Call it before any column's numbers are read.</summary>
    public void DropTotals(TableColumn names)
    {
        var kept = new List<int>(RowCount);
        for (int row = 0; row < RowCount; row++)
        {
            if (names.Cell(row).IsEmpty ? Array.Exists(Grid.Cells(Rows[row]), cell => IsTotal(cell)) : IsTotal(names.Cell(row)))
                Note(row, "This row is a total, and is left out.");
            else
                kept.Add(Rows[row]);
        }

        Rows = kept.Count > 0
            ? kept
            : throw new InputException([Fault(0, "The table has only a total.", "Add the rows that it is the sum of.")]);

        static bool IsTotal(ReadOnlySpan<char> cell) =>
            cell is ['T' or 't' or 'G' or 'g', ..] && Wording.Fold(cell.TrimEnd(':').ToString()) is "total" or "totals" or "grandtotal";
    }

    public Diagnostic Fault(int row, string message, string mend) => FaultAt(Rows[row], message, mend);

    public Diagnostic HeaderFault(string message, string mend) => FaultAt(header.Row, message, mend);

    /// <summary>For two rows with the same key: offers the <c>where</c> that tells them apart.</summary>
    public Diagnostic RepeatFault(int first, int second, TableColumn key)
    {
        TableColumn[] labels = [.. Columns.Where(
            c => c != key && !c.Cell(first).SequenceEqual(c.Cell(second)) && IsLabel(c.Cell(first)) && IsLabel(c.Cell(second)))];
        return Fault(
            second,
            $"There are two rows for {key.Heading} {Wording.Quote(key.Text(second))}: this and line {Line(first)}.",
            labels.Length == 0 ? $"Remove one of them, or pick rows with {Options.SpellWhere("COLUMN", "VALUE")}"
            : $"They differ in {Wording.List(labels.Select(c => c.Heading).Take(4))}. "
                + $"Pick rows with {Options.SpellWhere(labels[0].Heading, labels[0].Text(first))}");

        static bool IsLabel(ReadOnlySpan<char> cell) => !CellNumber.Of(cell).IsNumber && !CellNumber.IsMissing(cell);
    }

    public void Note(int row, string message) => NoteAt(Rows[row], message);

    /// <summary>
    /// What the reader should know, once the columns are read. <paramref name="fateOfMissing"/> ends the count of missing values.
    /// </summary>
    public List<string> Warnings(string fateOfMissing)
    {
        List<string> warnings = [.. notes.Distinct()];
        TableColumn[] gapped = [.. Columns.Where(column => column.MissingCount > 0)];
        if (gapped.Length > 0)
        {
            string words = string.Join(", ", gapped.SelectMany(column => column.MissingWords).Distinct());
            string counts = Wording.List(gapped.Select(column => $"{column.MissingCount} in {column.Heading}"));
            string all = Wording.Count(gapped.Sum(column => column.MissingCount), "missing value");
            warnings.Add($"{File}: {all} ({words}): {counts}; {fateOfMissing}.");
        }

        return warnings;
    }

    private static bool AreSame(ReadOnlySpan<char> cell, string value, double number) =>
        cell.Equals(value, StringComparison.OrdinalIgnoreCase) || (!double.IsNaN(number) && CellNumber.Of(cell).WithPoint == number);

    private void NoteAt(int gridRow, string message) => notes.Add($"{File}:{Grid.Line(gridRow)}: {message}");

    private Diagnostic FaultAt(int gridRow, string message, string mend) =>
        new(
            File,
            Grid.Line(gridRow),
            0,
            message,
            mend,
            string.Join(Grid.Separator is ',' or ';' ? $"{Grid.Separator}" : " | ", Grid.Cells(gridRow).Select(Shown)));

    private string Shown(string cell) => Grid.Separator is { } separator && cell.Contains(separator) ? $"\"{cell}\"" : cell;

    private Diagnostic MissingColumn(string name) =>
        HeaderFault(
            $"The table has no column {Wording.Quote(name)}.", Wording.Suggest(name, header.Headings.Where(h => h.Length > 0), "columns"));

    private void Check(string[] wanted)
    {
        Diagnostic[] missing = [.. wanted.Where(name => Find(name) is null).Take(InputLimits.Faults).Select(MissingColumn)];
        if (missing.Length > 0)
            throw new InputException(missing);
        if (Body.Count == 0)
        {
            throw new InputException([HeaderFault(
                "The table has no rows of data below its header.", "Add them, or check that this is the right file.")]);
        }

        // A cell beyond the last heading means that a separator inside a value has shifted the row. A sheet may have remarks there.
        int width = Array.FindLastIndex(header.Headings, heading => heading.Length > 0) + 1;
        foreach (int row in Grid.Separator is null ? [] : Body)
        {
            for (int column = Grid.Width(row) > header.Headings.Length ? width : Grid.Width(row); column < Grid.Width(row); column++)
            {
                if (!Grid[row, column].IsEmpty)
                {
                    throw new InputException([FaultAt(
                        row, $"This row has {column + 1} cells, but the header has {width}.",
                        "Put quotes around a value that holds the separator, as in \"1,234\".")]);
                }
            }
        }
    }

    private void Keep(RowFilter filter)
    {
        TableColumn column = Column(filter.Column);
        column.IsFilter = true;
        var kept = new bool[RowCount];
        foreach (string value in filter.Values)
        {
            (double number, bool isFound) = (CellNumber.Of(value).WithPoint, false);
            for (int row = 0; row < RowCount; row++)
            {
                if (AreSame(column.Cell(row), value, number))
                    kept[row] = isFound = true;
            }

            if (!isFound)
            {
                string among = Rows == Body ? "" : " among those that the other filters keep";
                string[] present = [.. Enumerable.Range(0, RowCount).Select(column.Text).Distinct().Take(InputLimits.Regions)];
                throw new InputException(
                    $"No row{among} has {Wording.Quote(value)} in the column {Wording.Quote(column.Heading)}.",
                    Wording.Suggest(value, present, "values"),
                    File);
            }
        }

        Rows = [.. Rows.Where((_, row) => kept[row])];
    }
}
