namespace DrugControl.Input.Tables;

/// <summary>One column of an <see cref="InputTable"/>. Rows count from 0, over those that the table keeps.</summary>
internal sealed class TableColumn(InputTable table, int position, string heading)
{
    private double[]? numbers;
    private MarkEvidence? evidence;

    public string Heading => heading;

    /// <summary>Whether <c>where</c> picks rows by this column.</summary>
    public bool IsFilter { get; set; }

    /// <summary>Whether an empty cell means "none", and so is not counted as missing.</summary>
    public bool MayBeEmpty { get; set; }

    /// <summary>How many cells <see cref="Numbers"/> found missing.</summary>
    public int MissingCount { get; private set; }

    /// <summary>The words, such as Suppressed, that stood for missing values.</summary>
    public HashSet<string> MissingWords { get; } = [];

    /// <summary>Whether the column has no heading, and holds nothing or only the row numbers that R and pandas write.</summary>
    public bool IsPadding => heading.Length == 0 && (position == 0 || Enumerable.Range(0, table.RowCount).All(row => Cell(row).IsEmpty));

    // Rows that 'where' leaves out are evidence too.
    private MarkEvidence Evidence => evidence ??= MarkEvidence.Of(table.Grid, table.Body, position);

    public ReadOnlySpan<char> Cell(int row) => table.Grid[table.Rows[row], position];

    public string Text(int row) => Cell(row).ToString();

    /// <summary>Each row's number, or NaN where it is missing. Throws for a cell that is neither, or that has two readings.</summary>
    public double[] Numbers()
    {
        if (numbers is not null)
            return numbers;
        var values = new double[table.RowCount];
        DecimalMark? mark = table.Options.Decimal;
        MissingCount = 0;
        for (int row = 0; row < values.Length; row++)
        {
            CellNumber cell = CellNumber.Of(Cell(row));
            if (!cell.IsNumber)
                values[row] = Missing(row);
            else if (cell.WithPoint == cell.WithComma || table.Grid.IsStoredAsNumber(table.Rows[row], position))
                values[row] = cell.WithPoint;
            else if (double.IsNaN(values[row] = cell.With(mark ??= cell.Evidence ?? ChooseMark(row, cell))))
                throw WrongMark(row, mark.Value);
        }

        return numbers = values;
    }

    private double Missing(int row)
    {
        if (MayBeEmpty && Cell(row).IsEmpty)
            return double.NaN;
        if (!CellNumber.IsMissing(Cell(row)))
        {
            bool isDate = Cell(row).Count('-') == 2 || Cell(row).Count('/') == 2 || Cell(row).Count('.') == 2;
            throw Fault(
                row,
                "is not a number.",
                isDate ? "Write a date as a year with its fraction, such as 2020.25." : "Write one number, or leave the cell empty.");
        }

        MissingCount++;
        if (MissingWords.Count < 5)
            MissingWords.Add(Cell(row).IsEmpty ? "empty" : Text(row));
        return double.NaN;
    }

    // For a cell such as 1,234: its own column decides, then the whole table, then the kind of file.
    private DecimalMark ChooseMark(int row, CellNumber cell)
    {
        if ((Evidence.Only ?? table.Columns.Select(column => column.Evidence).Aggregate((a, b) => a.And(b)).Only) is { } mark)
            return mark;
        if (Cell(row).Contains('.') && table.Grid.Separator != ';' && !table.Columns.Any(column => column.Evidence.HasComma))
        {
            if (table.Grid.Separator != ',')
            {
                table.Note(
                    row,
                    $"{Wording.Quote(Text(row))} is read as a decimal. If the point groups thousands, add {Option("comma")}");
            }

            return DecimalMark.Point;
        }

        throw Fault(
            row,
            $"is ambiguous: it could be {Plain(cell.WithPoint)} or {Plain(cell.WithComma)}, and nothing else in the table settles it.",
            $"Add {Option("point")} for {Plain(cell.WithPoint)}, or {Option("comma")} for {Plain(cell.WithComma)}.");

        static string Plain(double value) => Modeling.Numbers.Text(value, 9).Replace(",", "", StringComparison.Ordinal);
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

    private InputException Fault(int row, string fault, string mend) =>
        new([table.Fault(row, $"{Wording.Quote(Text(row))} in the column {Wording.Quote(heading)} {fault}", mend)]);

    /// <summary>Which decimal marks some cell can only be read with.</summary>
    private sealed record MarkEvidence(bool HasPoint, bool HasComma)
    {
        public DecimalMark? Only => HasPoint == HasComma ? null : HasPoint ? DecimalMark.Point : DecimalMark.Comma;

        public static MarkEvidence Of(CellGrid grid, List<int> rows, int position)
        {
            (bool hasPoint, bool hasComma) = (false, false);
            foreach (int row in rows)
            {
                ReadOnlySpan<char> cell = grid[row, position];
                if (!cell.ContainsAny('.', ',') || grid.IsStoredAsNumber(row, position))
                    continue;

                // Where dollars and pounds are written before the number, the decimal mark is a point.
                CellNumber number = CellNumber.Of(cell);
                DecimalMark? mark = number.Evidence
                    ?? (number.IsNumber && cell[0] is '$' or '£' && cell.Contains(',') ? DecimalMark.Point : null);
                (hasPoint, hasComma) = (hasPoint || mark == DecimalMark.Point, hasComma || mark == DecimalMark.Comma);
            }

            return new MarkEvidence(hasPoint, hasComma);
        }

        public MarkEvidence And(MarkEvidence other) => new(HasPoint || other.HasPoint, HasComma || other.HasComma);
    }
}
