namespace DrugControl.Input.Tables;

/// <summary>One column of an <see cref="InputTable"/>. Rows count from 0, over those that the table keeps.</summary>
internal class TableColumn(InputTable table, int position, string heading)
{
    private const int MostWordsShown = 5;

    private double[]? numbers;
    private DecimalMarks? evidence;

    // For a row of the grid whose cell is left empty under a label, the row of that label.
    private Dictionary<int, int>? labelRows;

    public string Heading => heading;

    public int Position => position;

    public virtual int Count => table.RowCount;

    /// <summary>Whether <c>where</c> picks rows by this column.</summary>
    public bool IsFilter { get; set; }

    /// <summary>Whether the numbers are times, which may be merged over rows, and whose marks are for their reader to explain.</summary>
    public bool HoldsTimes { get; set; }

    /// <summary>Whether its numbers count people or events, so that a comma before three digits groups thousands.</summary>
    public bool HoldsCounts { get; set; }

    /// <summary>The cells that are no number and yet not missing, such as an empty one that means "none". They are read as NaN.</summary>
    public Func<string, bool>? HasMeaning { get; set; }

    /// <summary>Whether a formula with no saved value is missing. It is refused where doing without it would change the question.</summary>
    public bool MaySkipUnsaved { get; set; }

    /// <summary>How many cells <see cref="Numbers"/> found missing.</summary>
    public int MissingCount { get; private set; }

    /// <summary>The words, such as Suppressed, that stood for missing values.</summary>
    public HashSet<string> MissingWords { get; } = [];

    /// <summary>Whether the column has no heading, and holds nothing or only the row numbers that R and pandas write.</summary>
    public bool IsPadding => heading.Length == 0 && (position == 0 || Enumerable.Range(0, Count).All(row => Cell(row).IsEmpty));

    /// <summary>Every cell of the column, in the rows that <c>where</c> leaves out too.</summary>
    public IEnumerable<string> AllTexts => AllPlaces.Select(place => table.Grid[place.Row, place.Column].ToString());

    protected InputTable Table => table;

    protected virtual IEnumerable<(int Row, int Column)> AllPlaces => table.Body.Select(row => (row, position));

    private DecimalMarks Evidence => evidence ??= DecimalMarks.Of(table.Grid, AllPlaces);

    public ReadOnlySpan<char> Cell(int row)
    {
        (int gridRow, int column) = Place(row);
        return table.Grid[labelRows?.GetValueOrDefault(gridRow, gridRow) ?? gridRow, column];
    }

    public string Text(int row) => Cell(row).ToString();

    /// <summary>The cell of a column that names its rows, which must be known.</summary>
    public string Label(int row) => Cell(row) is AgencyMarks.UnsavedFormula ? throw Unsaved(row) : Text(row);

    /// <summary>
    /// Where a label is written once above empty cells, as a merged one is when saved as CSV, lets it stand for those rows too.
    /// </summary>
    public void FillDown()
    {
        if (labelRows is not null || TableBody.IsForNotes(heading) || table.Grid[table.Body[0], position].IsEmpty)
            return;
        var rows = new Dictionary<int, int>();
        int last = table.Body[0], labels = 1;
        foreach (int row in table.Body.Skip(1))
        {
            if (table.Grid[row, position].IsEmpty)
                rows[row] = last;
            else if (table.Grid[row, position].SequenceEqual(table.Grid[last, position]))
                return;
            else
                (last, labels) = (row, labels + 1);
        }

        // Labels of groups stand to the left of those of their rows.
        if (rows.Count < labels || table.Columns.Skip(position + 1).Count(column => column.Heading.Length > 0) < 2)
            return;
        labelRows = rows;
        table.NoteAt(rows.Keys.First(), $"Each empty cell under {Wording.Quote(heading)} is read as the label above it.");
    }

    /// <summary>Each row's number, or NaN where it is missing. Throws for a cell that is neither, or that has two readings.</summary>
    public double[] Numbers()
    {
        if (numbers is not null)
            return numbers;
        var values = new double[Count];
        var marked = new List<int>();
        DecimalMark? mark = table.Options.Decimal;
        MissingCount = 0;
        for (int row = 0; row < values.Length; row++)
        {
            ReadOnlySpan<char> text = WithoutOwnMarks(Cell(row));
            CellNumber cell = CellNumber.Of(text);
            (int gridRow, int column) = Place(row);
            CellKind kind = table.Grid.KindOf(gridRow, column);
            if (!cell.IsNumber)
                values[row] = Missing(row, text);
            else if (kind == CellKind.Merged && !HoldsTimes)
                throw Fault(row, "is merged with the row above, so it may be meant for each or for both.", "Give each row its own number.");
            else if (cell.WithPoint == cell.WithComma || kind == CellKind.Number)
                values[row] = cell.WithPoint;
            else if (double.IsNaN(values[row] = cell.With(mark ??= cell.Evidence ?? ChooseMark(row, cell))))
                throw WrongMark(row, mark.Value);
            if (cell.IsNumber && !char.IsAsciiDigit(text[^1]) && AgencyMarks.WithoutFlags(text).Length < text.TrimEnd("*†‡").Length)
                marked.Add(row);
        }

        NoteMarks(marked, values);
        return numbers = values;
    }

    public Diagnostic RowFault(int row, string message, string mend) => table.FaultAt(Place(row).Row, message, mend);

    /// <summary><paramref name="fault"/> goes on from the cell's text and its column.</summary>
    public InputException Fault(int row, string fault, string mend) =>
        new([RowFault(row, $"{Wording.Quote(Text(row))} {Whereabouts(row)} {fault}", mend)]);

    public void Note(int row, string message) => table.NoteAt(Place(row).Row, message);

    protected virtual (int Row, int Column) Place(int row) => (table.Rows[row], position);

    protected virtual string Whereabouts(int row) => $"in the column {Wording.Quote(heading)}";

    private ReadOnlySpan<char> WithoutOwnMarks(ReadOnlySpan<char> cell)
    {
        foreach (string mark in table.Options.Marks ?? [])
        {
            CellNumber code = CellNumber.Of(mark);
            if (cell.Equals(mark, StringComparison.OrdinalIgnoreCase) || code.WithPoint == CellNumber.Of(cell).WithPoint)
                return [];
            if (!code.IsNumber && cell.EndsWith(mark, StringComparison.OrdinalIgnoreCase) && CellNumber.Of(cell[..^mark.Length]).IsNumber)
                return cell[..^mark.Length].TrimEnd();
        }

        return cell;
    }

    private void NoteMarks(List<int> marked, double[] values)
    {
        if (marked.Count == 0 || HoldsTimes)
            return;
        if (marked.FindIndex(row => Cell(row) is [not '£', .., 'p']) is >= 0 and int pence && AllTexts.Any(cell => cell.StartsWith('£')))
            throw Fault(marked[pence], "may be in pence.", "Write it in pounds.");
        string others = marked.Count > 1 ? $" ({Wording.Count(marked.Count, "number")} have one)" : "";
        Note(
            marked[0],
            $"{Wording.Quote(Text(marked[0]))} {Whereabouts(marked[0])} is read as {Modeling.Numbers.Text(values[marked[0]], 9)}, "
            + $"without its mark{others}.");
    }

    private double Missing(int row, ReadOnlySpan<char> cell)
    {
        string text = Text(row);
        if (HasMeaning?.Invoke(text) == true)
            return double.NaN;
        if (text == AgencyMarks.UnsavedFormula && !MaySkipUnsaved)
            throw Unsaved(row);
        if (!AgencyMarks.IsMissing(cell))
        {
            // What follows digits may be a unit or a scale, so only a word alone is offered as a mark.
            throw Fault(
                row,
                "is not a number.",
                text.Any(char.IsAsciiDigit)
                    ? $"Write one number, with no unit. If what follows it is only a footnote, add {table.Options.SpellMarks(["MARK"])}"
                    : $"Write one number. If this stands for a missing value, add {table.Options.SpellMarks([text])}");
        }

        MissingCount++;
        if (MissingWords.Count < MostWordsShown)
            MissingWords.Add(text.Length == 0 ? "empty" : text);
        return double.NaN;
    }

    private InputException Unsaved(int row) => new([RowFault(
        row, $"The cell {Whereabouts(row)} is a {AgencyMarks.UnsavedFormula}.", "Open the workbook in a spreadsheet, and save it again.")]);

    // For a cell such as 1,234: its own column decides, then the whole table, then the kind of file.
    private DecimalMark ChooseMark(int row, CellNumber cell)
    {
        if ((Evidence.Only ?? table.Columns.Select(column => column.Evidence).Aggregate((a, b) => a.And(b)).Only) is { } mark)
            return mark;
        if (!table.Columns.Any(column => column.Evidence.HasComma) && table.Grid.Separator != ';')
        {
            // Among whole numbers of its size, as in 987 and 1,210, a comma groups thousands.
            bool hasPoint = AgencyMarks.WithoutFlags(Cell(row)).Contains('.');
            if (hasPoint || HoldsCounts || IsAmongThousands(cell))
            {
                if (hasPoint ? table.Grid.Separator != ',' : !HoldsCounts)
                {
                    Note(
                        row,
                        $"{Wording.Quote(Text(row))} is read as {Plain(cell.WithPoint)}. "
                        + $"If it is {Plain(cell.WithComma)}, add {Option("comma")}");
                }

                return DecimalMark.Point;
            }
        }

        throw Fault(
            row,
            $"is ambiguous: it could be {Plain(cell.WithPoint)} or {Plain(cell.WithComma)}, and nothing else in the table settles it.",
            $"Add {Option("point")} for {Plain(cell.WithPoint)}, or {Option("comma")} for {Plain(cell.WithComma)}.");

        static string Plain(double value) => Modeling.Numbers.Text(value, 9).Replace(",", "", StringComparison.Ordinal);
    }

    /// <summary>Whether the column's plain numbers are all whole, and all above a tenth of the larger of a cell's readings.</summary>
    private bool IsAmongThousands(CellNumber cell)
    {
        double[] plain = [.. AllTexts.Select(text => CellNumber.Of(text))
            .Where(number => number.WithPoint == number.WithComma && number.WithPoint > 0).Select(number => number.WithPoint)];
        return plain.Length > 0 && plain.All(value => double.IsInteger(value) && value > Math.Abs(cell.WithPoint) / 10);
    }

    private InputException WrongMark(int row, DecimalMark mark)
    {
        (string used, string other) = mark == DecimalMark.Point ? ("point", "comma") : ("comma", "point");
        return table.Options.Decimal is null
            ? Fault(
                row, $"needs a decimal {other}, but other numbers in the column have a decimal {used}.", "Write all of them in one way.")
            : Fault(row, $"cannot be read with a decimal {used}.", $"Correct it, or use {Option(other)}");
    }

    private string Option(string mark) => table.Options.Spell("decimal", mark);
}
