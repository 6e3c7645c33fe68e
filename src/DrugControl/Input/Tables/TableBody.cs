namespace DrugControl.Input.Tables;

/// <summary>Tells the rows of data below a header from blank rows, comments, repeats of the header and footnotes.</summary>
internal static class TableBody
{
    private static readonly string[] NoteWords = ["note", "notes", "source", "sources", "footnote", "footnotes", "data source"];

    /// <summary><paramref name="footer"/> is the row at which the footnotes start, if there are any.</summary>
    public static List<int> Rows(CellGrid grid, Header header, out int? footer)
    {
        int end = grid.RowCount;
        while (end > header.LastRow + 1 && !HoldsData(grid, end - 1, header))
            end--;

        // Rows that go straight on from the data with only a name or a time in them are data with every value missing.
        while (end < grid.RowCount && !IsNote(grid, end, header))
            end++;
        footer = null;
        for (int row = grid.RowCount - 1; row >= end; row--)
            footer = grid.IsBlank(row) ? footer : row;

        var rows = new List<int>(end - header.LastRow);
        for (int row = header.LastRow + 1; row < end; row++)
        {
            if (!grid.IsBlank(row) && !IsComment(grid, row) && !Repeats(grid, row, header.Row) && !Repeats(grid, row, header.LastRow))
                rows.Add(row);
        }

        return rows;
    }

    /// <summary>Whether a column with this heading holds remarks on its rows.</summary>
    public static bool IsForNotes(string heading) =>
        Wording.Fold(heading) is "note" or "notes" or "footnote" or "footnotes" or "comment" or "comments" or "remarks" or "status" or "flag";

    private static bool HoldsData(CellGrid grid, int row, Header header)
    {
        string[] filled = Array.FindAll(grid.Cells(row), cell => cell.Length > 0);
        if (filled.Length < Math.Min(2, header.Filled))
            return false;

        // A comma in a footnote splits it into cells, one of which may be a year.
        bool isShort = grid.Separator is not null && grid.Width(row) < header.Filled;
        if (IsMarkedAsNote(filled[0]) ? isShort || filled.Length < 3 : isShort && filled[0].AsSpan().Count(' ') >= 2)
            return false;
        return header.Filled == 1 || filled.Skip(1).Any(cell => AgencyMarks.IsMissing(cell))
            || filled.Any(cell => CellNumber.Of(cell).IsNumber);
    }

    private static bool IsNote(CellGrid grid, int row, Header header)
    {
        string? first = Array.Find(grid.Cells(row), cell => cell.Length > 0);
        return first is null || IsMarkedAsNote(first) || NoteWords.Contains(first, StringComparer.OrdinalIgnoreCase)
            || first.Contains(": ", StringComparison.Ordinal) || first.AsSpan().Count(' ') >= 4
            || (grid.Separator is not null && grid.Width(row) < header.Filled && first.Contains(' '));
    }

    private static bool IsMarkedAsNote(string cell) =>
        cell is ['*' or '†' or '‡' or '©', ..] or ['#', ' ', ..] or ['-', '-', '-', ..]
        || (cell.IndexOf(':') is > 0 and int colon && NoteWords.Contains(cell[..colon], StringComparer.OrdinalIgnoreCase));

    private static bool IsComment(CellGrid grid, int row) =>
        grid[row, 0] is ['#', ..] or ['`', '`', '`', ..] && !Array.Exists(grid.Cells(row), cell => CellNumber.Of(cell).IsNumber);

    private static bool Repeats(CellGrid grid, int row, int headerRow)
    {
        for (int column = 0; column < grid.Width(headerRow); column++)
        {
            if (!grid[row, column].SequenceEqual(grid[headerRow, column]))
                return false;
        }

        return true;
    }
}
