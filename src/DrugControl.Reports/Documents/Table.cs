using DrugControl.Reports.Output;
using SkiaSharp;

namespace DrugControl.Reports.Documents;

/// <summary>What a reader sees and, for a number, its unrounded value in the same unit.</summary>
internal sealed record Cell(string Text, double? Value = null)
{
    public static implicit operator Cell(string text) => new(text);

    /// <summary>For a table that is never printed.</summary>
    public static Cell Exact(double? value) => new("", value);

    public object Content => Value is { } number && double.IsFinite(number) ? number : Text;
}

internal enum RowKind
{
    Plain,

    /// <summary>A second line for the row above, set lighter and never parted from it.</summary>
    Detail,

    /// <summary>A total, or the row that matters most.</summary>
    Strong,
}

/// <summary><see cref="Colour"/> ties the row to the charts.</summary>
internal sealed record Row(IReadOnlyList<Cell> Cells, RowKind Kind = RowKind.Plain, SKColor? Colour = null);

/// <summary><see cref="Name"/> is unique in its document, and names the worksheet and the CSV file.</summary>
internal sealed record Table(
    string Name, string Caption, IReadOnlyList<string> Headings, IReadOnlyList<Row> Rows, string Note = "") : Block
{
    /// <summary>For each column, whether it holds numbers, and so is set to the right.</summary>
    public bool[] NumberColumns() => [.. Headings.Select((_, i) => Rows.Any(row => row.Cells[i].Value is not null))];

    public CsvTable ToCsv() => new(Headings, Rows.Select(row => row.Cells.Select(cell => cell.Content).ToArray()));
}
