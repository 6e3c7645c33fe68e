using System.Globalization;
using DrugControl.Input.Tables.Workbooks;

namespace DrugControl.Input.Tables;

/// <summary>
/// A CSV, TSV or Excel table as an agency or a spreadsheet saves it, reduced to its rows of data. Strategies, observations and
/// regions are all read through this. Rows count from 0, over those that are kept.
/// </summary>
internal sealed class InputTable
{
    private readonly List<string> notes = [];
    private readonly List<TableColumn> turnedRows = [];
    private readonly int? footer;
    private readonly string hint;

    private InputTable(string file, CellGrid grid, HeaderMatch match, TableOptions options, string hint)
    {
        this.hint = hint;
        (File, Grid, Header, Options, HasOtherLayout) = (file, grid, match.Header, options, match.Fit == HeaderFit.OtherLayout);
        Rows = Body = TableBody.Rows(grid, Header, out footer);
        if (HasRowNamesWithoutHeading())
            Header = Header.AfterRowNames();
        Columns = [.. Header.Headings.Select((heading, position) => new TableColumn(this, position, heading))];
        if (grid.EncodingDoubt is { } doubt)
            notes.Add(doubt);
        if (footer is { } row)
            NoteAt(row, "From here on, the lines are taken as footnotes and are not read.");
    }

    public string File { get; }

    public TableOptions Options { get; }

    public Header Header { get; }

    /// <summary>Whether the header lacks the wanted columns, and was accepted by <see cref="TableShape.IsOtherLayout"/>.</summary>
    public bool HasOtherLayout { get; }

    public IReadOnlyList<TableColumn> Columns { get; }

    public int RowCount => Rows.Count;

    public CellGrid Grid { get; }

    /// <summary>The grid's rows of data, before <c>where</c>.</summary>
    public List<int> Body { get; }

    /// <summary>The grid's rows that are kept.</summary>
    public List<int> Rows { get; private set; }

    /// <summary>The lines above the header.</summary>
    public IEnumerable<string> Titles => Lines(0, Header.Row);

    public IEnumerable<string> Footnotes => Lines(footer ?? Grid.RowCount, Grid.RowCount);

    /// <summary>Reads a table that must have this shape, by which its header is found, and at least one row.</summary>
    public static InputTable Read(string path, TableShape shape, TableOptions options) =>
        Read(path, new InputFile(path).ReadBytes(InputLimits.TableBytes), shape, options);

    public static InputTable Read(string file, ArraySegment<byte> bytes, IReadOnlyList<string> columns, TableOptions options) =>
        Read(file, bytes, new TableShape(columns), options);

    /// <summary><paramref name="linesAbove"/> places a table that is written inside another file.</summary>
    public static InputTable Read(string file, ArraySegment<byte> bytes, TableShape shape, TableOptions options, int linesAbove = 0)
    {
        string[] filtered = [.. options.Where.Select(filter => filter.Column)];
        shape = shape with { Columns = [.. shape.Columns.Concat(filtered).Distinct()] };
        CellGrid grid = Workbook.IsOne(bytes) switch
        {
            true => Workbook.Read(file, bytes, shape, options),
            _ when options.Sheet is not null =>
                throw new InputException("Only a workbook has sheets.", $"Remove {options.Spell("sheet", options.Sheet)}", file),
            _ => DelimitedText.Read(file, bytes, shape, linesAbove),
        };
        HeaderMatch match = new HeaderSearch(grid, shape).Best() ?? throw new InputException(
            "The table has no header.",
            $"Start it with a row of headings{(shape.Columns.Count > 0 ? $" that has {Wording.List(shape.Columns)}" : "")}.",
            file);

        var table = new InputTable(file, grid, match, options, shape.Hint);
        table.Check(table.HasOtherLayout ? filtered : shape.Columns);
        foreach (RowFilter filter in options.Where)
            table.Keep(RowSelection.Kept(table, filter));
        return table;
    }

    /// <summary>The column with this heading, in any letter case or spacing, or null if there is none.</summary>
    public TableColumn? Find(string name)
    {
        List<int> found = Header.Positions(name);
        if (found.Count > 1)
        {
            string[] headings = [.. found.Select(i => Header.Headings[i])];
            throw new InputException([HeaderFault(
                $"{found.Count} columns could be {Wording.Quote(name)}: {Wording.List(headings)}.",
                headings.Distinct().Count() == headings.Length ? "Name the one that you mean in full." : "Rename all but one.")]);
        }

        if (found.Count == 0)
            return null;
        TableColumn column = Columns[found[0]];
        if (Header.Parts[found[0]].FirstOrDefault(part => part.AsSpan().ContainsAny('(', '[')) is { } full
            && Wording.Fold(full) != Wording.Fold(name) && Wording.Fold(Header.Bare(full)) == Wording.Fold(name))
            NoteAt(Header.Row, $"{Wording.Quote(full)} is read as {Wording.Quote(name)}, with its numbers as they stand.");
        return column;
    }

    public TableColumn Column(string name) => Find(name) ?? throw new InputException([MissingColumn(name)]);

    /// <summary>Counts the missing values of a row that is read as a column.</summary>
    public void Add(TableColumn turnedRow) => turnedRows.Add(turnedRow);

    public int Line(int row) => Grid.Line(Rows[row]);

    /// <summary>Call it before any column's numbers are read.</summary>
    public void Keep(bool[] isKept) => Rows = [.. Rows.Where((_, row) => isKept[row])];

    /// <summary>Whether a row's name says that it is the sum of others or, if it has no name, another of its cells does.</summary>
    public bool IsTotal(int row, TableColumn names, Func<string, bool>? namesTotal = null)
    {
        ReadOnlySpan<char> name = names.Cell(row);
        return name.IsEmpty ? Array.Exists(Grid.Cells(Rows[row]), cell => IsPlainTotal(cell) || namesTotal?.Invoke(cell) == true)
            : IsPlainTotal(name) || namesTotal?.Invoke(name.ToString()) == true;

        static bool IsPlainTotal(ReadOnlySpan<char> cell) => cell is ['T' or 't' or 'G' or 'g' or 'S' or 's', ..]
            && cell.Contains("total", StringComparison.OrdinalIgnoreCase)
            && Wording.Fold(AgencyMarks.PlainName(cell.TrimEnd(':'))) is "total" or "totals" or "grandtotal" or "subtotal";
    }

    /// <summary>Leaves out the rows that are labelled as the sum of the others. Call it before any column's numbers are read.</summary>
    public void DropTotals(TableColumn names, Func<string, bool>? namesTotal = null)
    {
        bool[] isKept = [.. Enumerable.Range(0, RowCount).Select(row => !IsTotal(row, names, namesTotal))];
        if (!isKept.Contains(true))
            throw new InputException([Fault(0, "The table has only a total.", "Add the rows that it is the sum of.")]);
        if (isKept.Count(kept => !kept) is > 0 and int count)
            Note(Array.IndexOf(isKept, false), $"This row is a total, and is left out{(count > 1 ? $", as are {count - 1} more" : "")}.");
        Keep(isKept);
    }

    public Diagnostic Fault(int row, string message, string mend) => FaultAt(Rows[row], message, mend);

    public Diagnostic HeaderFault(string message, string mend) => FaultAt(Header.Row, message, mend);

    public Diagnostic FaultAt(int gridRow, string message, string mend) =>
        new(
            File,
            Grid.Line(gridRow),
            0,
            message,
            mend,
            string.Join(Grid.Separator is ',' or ';' ? $"{Grid.Separator}" : " | ", Grid.Cells(gridRow).Select(Shown)));

    /// <summary>For two rows with the same key: offers a <c>where</c> on a column that is not <paramref name="known"/>.</summary>
    public Diagnostic RepeatFault(int first, int second, TableColumn key, IEnumerable<TableColumn> known) => Fault(
        second,
        $"There are two rows for {(key.Heading + " ").TrimStart()}{Wording.Quote(key.Text(second))}: this and line {Line(first)}.",
        RowSelection.Advice(this, first, second, known.Append(key)));

    public void Note(int row, string message) => NoteAt(Rows[row], message);

    public void NoteAt(int gridRow, string message) => notes.Add($"{File}:{Grid.Line(gridRow)}: {message}");

    /// <summary>
    /// What the reader should know, once the columns are read. <paramref name="fateOfMissing"/> ends the count of missing values.
    /// </summary>
    public List<string> Warnings(string fateOfMissing)
    {
        List<string> warnings = [.. notes.Distinct()];
        TableColumn[] gapped = [.. Columns.Concat(turnedRows).Where(column => column.MissingCount > 0)];
        if (gapped.Length > 0)
        {
            string words = string.Join(", ", gapped.SelectMany(column => column.MissingWords).Distinct());
            string counts = Wording.List(gapped.Select(column => $"{column.MissingCount} in {column.Heading}"));
            string all = Wording.Count(gapped.Sum(column => column.MissingCount), "missing value");
            warnings.Add($"{File}: {all} ({words}): {counts}; {fateOfMissing}.");
        }

        return warnings;
    }

    private IEnumerable<string> Lines(int from, int to) =>
        Enumerable.Range(from, to - from).Select(row => string.Join(' ', Grid.Cells(row)).Trim()).Where(line => line.Length > 0);

    // R's write.table quotes its headings, numbers its rows, and gives those numbers no heading.
    private bool HasRowNamesWithoutHeading() => Grid.StartsWithQuote && Body.Count > 1 && Body.Index().All(
        row => Grid.Width(row.Item) == Header.Headings.Length + 1 && !Grid[row.Item, Header.Headings.Length].IsEmpty
            && Grid[row.Item, 0].SequenceEqual((row.Index + 1).ToString(CultureInfo.InvariantCulture)));

    private string Shown(string cell) => Grid.Separator is { } separator && cell.Contains(separator) ? $"\"{cell}\"" : cell;

    private Diagnostic MissingColumn(string name, bool isLast = true)
    {
        // In a long table, what is wanted as a column is often the value of one.
        TableColumn? holder = Columns.FirstOrDefault(
            column => column.Heading.Length > 0 && column.AllTexts.Contains(name, StringComparer.OrdinalIgnoreCase));
        string[] headings = [.. Header.Headings.Where(heading => heading.Length > 0)];
        return HeaderFault(
            $"The table has no column {Wording.Quote(name)}.",
            holder is null || CellNumber.Of(name).IsNumber ? $"{Wording.Suggest(name, headings, "columns")} {(isLast ? hint : "")}".TrimEnd()
            : $"Name the column that holds the numbers, and pick its rows with {Options.SpellWhere(holder.Heading, name)}. "
                + $"The columns are {Wording.List(headings)}.");
    }

    private void Check(IEnumerable<string> wanted)
    {
        string[] missing = [.. wanted.Where(name => Find(name) is null).Take(InputLimits.Faults)];
        if (missing.Length > 0)
            throw new InputException([.. missing.Select(name => MissingColumn(name, name == missing[^1]))]);
        if (Body.Count == 0)
        {
            throw new InputException([HeaderFault(
                "The table has no rows of data below its header.", "Add them, or check that this is the right file.")]);
        }

        // A cell beyond the last heading means that a separator inside a value has shifted the row. A sheet may have remarks there.
        int width = Array.FindLastIndex(Header.Headings, heading => heading.Length > 0) + 1;
        foreach (int row in Grid.Separator is null ? [] : Body)
        {
            for (int column = Grid.Width(row) > Header.Headings.Length ? width : Grid.Width(row); column < Grid.Width(row); column++)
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
}
