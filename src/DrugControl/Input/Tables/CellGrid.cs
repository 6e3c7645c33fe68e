using System.Runtime.InteropServices;
using System.Text;

namespace DrugControl.Input.Tables;

internal enum CellKind
{
    Text,

    /// <summary>A workbook's number, which is written with a point whatever the other cells use.</summary>
    Number,

    /// <summary>A copy of the cell above, with which it is merged.</summary>
    Merged,
}

/// <summary>The trimmed cells of a file or a sheet, packed into one buffer so that millions of rows stay small.</summary>
internal sealed class CellGrid(int capacity = 0)
{
    private readonly List<char> text = new(capacity);
    private readonly List<int> cellStarts = [0];
    private readonly List<int> rowStarts = [0];
    private readonly List<int> lines = [];
    private readonly Dictionary<int, CellKind> kinds = [];

    /// <summary>What stands between cells in the file; null for a sheet.</summary>
    public char? Separator { get; init; }

    /// <summary>A warning about how the file's bytes were taken as text, if they left any doubt.</summary>
    public string? EncodingDoubt { get; init; }

    public bool StartsWithQuote { get; init; }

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

    public void Add(ReadOnlySpan<char> cell, CellKind kind = CellKind.Text)
    {
        if (kind != CellKind.Text)
            kinds.Add(cellStarts.Count - 1, kind);
        text.AddRange((cell.ContainsAnyExceptInRange(' ', '~') ? Tidy(cell) : cell).Trim());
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

    public CellKind KindOf(int row, int column) =>
        kinds.Count > 0 && column < Width(row) ? kinds.GetValueOrDefault(rowStarts[row] + column) : CellKind.Text;

    public string[] Cells(int row)
    {
        var cells = new string[Width(row)];
        for (int column = 0; column < cells.Length; column++)
            cells[column] = this[row, column].ToString();
        return cells;
    }

    // Names that look alike must be alike, and none may garble a terminal: colour codes and invisible marks go, and any space
    // becomes a plain one.
    private static string Tidy(ReadOnlySpan<char> cell)
    {
        var tidy = new StringBuilder(cell.Length);
        for (int i = 0; i < cell.Length; i++)
        {
            if (cell[i..] is ['\e', '[', .. var code] && code.TrimStart("0123456789;") is ['m', .. var rest])
                i = cell.Length - rest.Length - 1;
            else if (cell[i] is not ('\uFEFF' or '\u200B' or '\u200E' or '\u200F' or '\u00AD') && cell[i..] is not ['\r', '\n', ..])
                tidy.Append(char.IsWhiteSpace(cell[i]) || char.IsControl(cell[i]) ? ' ' : cell[i]);
        }

        return tidy.ToString();
    }
}
