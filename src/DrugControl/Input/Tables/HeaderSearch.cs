namespace DrugControl.Input.Tables;

/// <summary>
/// What a reader looks for in a header: these <see cref="Columns"/>, of which the first names the rows, or else another layout that
/// it can read, such as years across the columns.
/// </summary>
internal sealed record TableShape(IReadOnlyList<string> Columns, Func<Header, bool>? IsOtherLayout = null)
{
    /// <summary>Added to the mend for a missing column.</summary>
    public string Hint { get; init; } = "";
}

internal enum HeaderFit
{
    Partial,
    OtherLayout,
    Whole,
}

/// <summary>A row that could be the header, and how well it fits.</summary>
internal sealed record HeaderMatch(Header Header, HeaderFit Fit, int Matches, bool IsAboveData)
{
    public bool Beats(HeaderMatch? other) => other is null || Rank.CompareTo(other.Rank) > 0;

    private (HeaderFit, int, bool, int) Rank => (Fit, Matches, IsAboveData, Header.Filled);
}

/// <summary>Finds the header among titles and data. A row of data is one only if it has every wanted column.</summary>
internal sealed class HeaderSearch(CellGrid grid, TableShape shape)
{
    private enum RowKind
    {
        Words,

        /// <summary>Its only numbers are years, which may be headings.</summary>
        Years,

        Data,
    }

    /// <summary>Null if no row could be a header.</summary>
    public HeaderMatch? Best()
    {
        HeaderMatch? best = null;
        bool isInData = false;
        for (int row = 0; row < Math.Min(grid.RowCount, InputLimits.TitleRows); row++)
        {
            if (grid.IsBlank(row))
                continue;
            if (grid.Width(row) > InputLimits.TableColumns)
            {
                throw new InputException(
                    InputLimits.Exceeded("columns in the table", grid.Width(row), InputLimits.TableColumns), "Remove some.");
            }

            bool isData = IsData(row);
            isInData |= isData && row > 0 && KindOf(row - 1) == RowKind.Data;
            Header header = isData ? new Header(row, row, [], grid.Cells(row), isUpperOwn: false) : HeaderAt(row);
            int matches = shape.Columns.Count(name => header.Positions(name).Count > 0);
            HeaderFit fit = matches > 0 && matches == shape.Columns.Count ? HeaderFit.Whole
                : !isInData && best?.Fit != HeaderFit.OtherLayout && shape.IsOtherLayout?.Invoke(header) == true ? HeaderFit.OtherLayout
                : HeaderFit.Partial;
            var match = new HeaderMatch(header, fit, matches, fit != HeaderFit.Partial || IsAboveData(header.LastRow));
            if ((fit != HeaderFit.Partial || !isData) && match.Beats(best))
                best = match;

            // A title can be one wanted word, such as "Region", so a single heading does not end the search.
            if (best is { Fit: HeaderFit.Whole, Header.Filled: > 1 })
                break;
        }

        return best;
    }

    private int Filled(int row) => grid.Cells(row).Count(cell => cell.Length > 0);

    // Years are headings unless the row above already has a heading for each of them.
    private bool IsData(int row) => KindOf(row) switch
    {
        RowKind.Years => row > 0 && (KindOf(row - 1) != RowKind.Words || (Filled(row - 1) >= Filled(row) && !Spans(row - 1))),
        var kind => kind == RowKind.Data,
    };

    private bool IsAboveData(int row)
    {
        int next = row + 1;
        while (next < grid.RowCount && grid.IsBlank(next))
            next++;
        return next < grid.RowCount && KindOf(next) != RowKind.Words;
    }

    private RowKind KindOf(int row)
    {
        RowKind kind = RowKind.Words;
        for (int column = 0; column < grid.Width(row); column++)
        {
            ReadOnlySpan<char> cell = grid[row, column];
            CellNumber number = CellNumber.Of(cell);
            if (double.IsInteger(number.WithPoint) && Modeling.Calendar.LooksLikeYear(number.WithPoint))
                kind = RowKind.Years;
            else if (number.IsNumber || (cell.Length > 1 && AgencyMarks.IsMissing(cell)))
                return RowKind.Data;
        }

        return kind;
    }

    private Header HeaderAt(int row)
    {
        string[] cells = grid.Cells(row);
        if (row + 1 < grid.RowCount && ContinuesHeader(row, cells))
            return new Header(Filled(row + 1) > Filled(row) ? row + 1 : row, row + 1, cells, grid.Cells(row + 1), isUpperOwn: true);

        // A lone cell at the left is a title.
        bool hasSpanners = row > 0 && KindOf(row - 1) != RowKind.Data && grid.Cells(row - 1).Skip(1).Any(cell => cell.Length > 0);
        return new Header(row, row, hasSpanners ? grid.Cells(row - 1) : [], cells, isUpperOwn: false);
    }

    /// <summary>Whether the next row holds more headings or units. It has no numbers, and no name where rows have theirs.</summary>
    private bool ContinuesHeader(int row, string[] cells)
    {
        RowKind below = KindOf(row + 1);
        if (below == RowKind.Data || grid.Width(row + 1) > InputLimits.TableColumns)
            return false;
        int[] keys = [.. shape.Columns.Take(1).SelectMany(new Header(row, row, [], cells, isUpperOwn: false).Positions)];
        int key = keys.FirstOrDefault();
        if (keys.Length == 0 && Filled(row) == 1 && (cells[0].Length > 0 || !Spans(row)))
            return false;
        if (!grid.Cells(row + 1).Where((cell, column) => column != key && cell.Length > 0 && cell != cells.ElementAtOrDefault(column)).Any())
            return false;
        if (grid[row, key].IsEmpty && !grid[row + 1, key].IsEmpty)
            return Spans(row);
        return (grid[row + 1, key].IsEmpty || grid[row + 1, key].SequenceEqual(grid[row, key])) && (below == RowKind.Words || Spans(row));
    }

    /// <summary>Whether a heading of this row, merged or repeated, stands over several of the next row's.</summary>
    private bool Spans(int row)
    {
        for (int column = 1; column < grid.Width(row + 1); column++)
        {
            if (!grid[row, column - 1].IsEmpty && !grid[row + 1, column - 1].IsEmpty && !grid[row + 1, column].IsEmpty
                && (grid[row, column].IsEmpty || grid[row, column].SequenceEqual(grid[row, column - 1])))
                return true;
        }

        return false;
    }
}
