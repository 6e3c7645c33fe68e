namespace DrugControl.Input.Tables;

/// <summary>Tells the rows of data below a header from blank rows, comments, repeats of the header and footnotes.</summary>
internal static class TableBody
{
    private static readonly string[] NoteWords = ["note", "notes", "source", "sources", "footnote", "footnotes", "data source"];

    /// <summary><paramref name="footer"/> is the row at which the footnotes start, if there are any.</summary>
    public static List<int> Rows(Grid grid, Header header, out int? footer)
    {
        int end = grid.RowCount;
        while (end > header.Row + 1 && !HoldsData(grid, end - 1, header))
            end--;

        // Rows that go straight on from the data with only a name or a time in them are data with every value missing.
        while (end < grid.RowCount && !IsNote(grid, end, header))
            end++;
        footer = null;
        for (int row = grid.RowCount - 1; row >= end; row--)
            footer = grid.IsBlank(row) ? footer : row;

        var rows = new List<int>(end - header.Row);
        for (int row = header.Row + 1; row < end; row++)
        {
            if (!grid.IsBlank(row) && !IsComment(grid, row) && !RepeatsHeader(grid, row, header))
                rows.Add(row);
        }

        return rows;
    }

    private static bool HoldsData(Grid grid, int row, Header header)
    {
        string[] filled = Array.FindAll(grid.Cells(row), cell => cell.Length > 0);
        if (filled.Length < Math.Min(2, header.Filled) || StartsLikeNote(filled[0]) && (grid.Width(row) < header.Filled || filled.Length < 3))
            return false;
        return header.Filled == 1 || Array.Exists(filled, cell => CellNumber.Of(cell).IsNumber || (CellNumber.IsMissing(cell) && cell != filled[0]));
    }

    private static bool IsNote(Grid grid, int row, Header header)
    {
        string? first = Array.Find(grid.Cells(row), cell => cell.Length > 0);
        return first is null || StartsLikeNote(first) || first.AsSpan().Count(' ') >= 4
            || (grid.Separator is not null && grid.Width(row) < header.Filled && first.Contains(' '));
    }

    private static bool StartsLikeNote(string cell) =>
        cell[0] is '*' or '†' or '‡' or '#' or '©' || cell.StartsWith("---", StringComparison.Ordinal) || cell.Contains(": ", StringComparison.Ordinal)
        || NoteWords.Contains(cell.TrimEnd(':'), StringComparer.OrdinalIgnoreCase);

    private static bool IsComment(Grid grid, int row) =>
        grid[row, 0] is ['#', ..] && grid[row, 1].IsEmpty || grid[row, 0] is ['#', ' ', ..] && !Array.Exists(grid.Cells(row), cell => CellNumber.Of(cell).IsNumber);

    private static bool RepeatsHeader(Grid grid, int row, Header header)
    {
        for (int column = 0; column < header.Headings.Length; column++)
        {
            if (!grid[row, column].SequenceEqual(header.Headings[column]))
                return false;
        }

        return true;
    }
}
