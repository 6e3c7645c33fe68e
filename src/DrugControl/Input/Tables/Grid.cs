using System.Runtime.InteropServices;

namespace DrugControl.Input.Tables;

/// <summary>The trimmed cells of a file or a sheet, packed into one buffer so that millions of rows stay small.</summary>
internal sealed class Grid(int capacity = 0)
{
    private readonly List<char> text = new(capacity);
    private readonly List<int> cellStarts = [0];
    private readonly List<int> rowStarts = [0];
    private readonly List<int> lines = [];
    private readonly HashSet<int> storedAsNumbers = [];

    /// <summary>What stands between cells in the file; null for a sheet.</summary>
    public char? Separator { get; init; }

    public int RowCount => lines.Count;

    /// <summary>Empty past the end of the row.</summary>
    public ReadOnlySpan<char> this[int row, int column]
    {
        get
        {
            int cell = rowStarts[row] + column;
            return cell < rowStarts[row + 1] ? CollectionsMarshal.AsSpan(text)[cellStarts[cell]..cellStarts[cell + 1]] : [];
        }
    }

    /// <summary><paramref name="isNumber"/> marks a workbook's number, which is written with a point whatever the other cells use.</summary>
    public void Add(ReadOnlySpan<char> cell, bool isNumber = false)
    {
        if (isNumber)
            storedAsNumbers.Add(cellStarts.Count - 1);
        text.AddRange(cell.Trim().Trim("\uFEFF\u200B\u200E\u200F\u001A").Trim());
        cellStarts.Add(text.Count);
    }

    public void EndRow(int line)
    {
        rowStarts.Add(cellStarts.Count - 1);
        lines.Add(line);
    }

    public int Line(int row) => lines[row];

    public int Width(int row) => rowStarts[row + 1] - rowStarts[row];

    public bool IsBlank(int row) => cellStarts[rowStarts[row]] == cellStarts[rowStarts[row + 1]];

    public bool IsStoredAsNumber(int row, int column) =>
        storedAsNumbers.Count > 0 && column < Width(row) && storedAsNumbers.Contains(rowStarts[row] + column);

    public string[] Cells(int row)
    {
        var cells = new string[Width(row)];
        for (int column = 0; column < cells.Length; column++)
            cells[column] = this[row, column].ToString();
        return cells;
    }
}
