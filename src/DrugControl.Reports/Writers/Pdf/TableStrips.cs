using DrugControl.Reports.Charts;
using DrugControl.Reports.Documents;
using SkiaSharp;

namespace DrugControl.Reports.Writers.Pdf;

/// <summary>Sets a table as one strip for each row, with its headings repeated on every page.</summary>
internal sealed class TableStrips(Table table, float width)
{
    /// <summary>A table of no more rows than this is never split.</summary>
    public const int ShortTable = 12;

    private readonly TableLayout layout = TableLayout.Of(table, width);
    private readonly bool[] isNumber = table.NumberColumns();

    public IEnumerable<Strip> Strips()
    {
        Strip headings =
            RowOf(new Row([.. table.Headings.Select(text => new Cell(text))], RowKind.Strong), isHeading: true, isContinued: false);
        yield return headings with { KeepsWithNext = true };
        int count = table.Rows.Count;
        for (int i = 0; i < count; i++)
        {
            bool isContinued = i + 1 < count && table.Rows[i + 1].Kind == RowKind.Detail;
            bool keeps = i == count - 1 ? table.Note.Length > 0 : isContinued || count <= ShortTable || i == 0 || i == count - 2;
            yield return RowOf(table.Rows[i], isHeading: false, isContinued) with { KeepsWithNext = keeps, Repeat = headings };
        }
    }

    private Strip RowOf(Row row, bool isHeading, bool isContinued)
    {
        SKColor ink = isHeading ? Palette.Navy : row.Kind == RowKind.Detail ? Palette.Muted : Palette.Ink;
        var style = new TextStyle(layout.TextSize, ink, row.Kind == RowKind.Strong);
        float Indent(int column) => TableLayout.IndentOf(row, column, isNumber);
        float above = row.Kind == RowKind.Detail ? 0 : 3.5f;
        bool Wraps(int column) => !isNumber[column] || (isHeading && table.Headings[column].Contains(' '));
        float Room(int column) => layout.Widths[column] - (2 * TableLayout.Padding) - Indent(column)
            - (Wraps(column) ? TableLayout.Clearance * layout.TextSize / PageStyle.Cell.Size : 0);
        IReadOnlyList<string>[] cells = [.. row.Cells.Select((cell, i) => style.Wrap(PageStyle.Typeset(cell.Text), Room(i)))];
        int lines = Math.Max(1, cells.Max(cell => cell.Count));
        float height = above + (lines * style.LineHeight) + (isContinued ? 1 : 3.5f);
        return new Strip(height, surface =>
        {
            if (row.Kind == RowKind.Strong && !isHeading)
                surface.Fill(SKRect.Create(width, height), PageStyle.Wash);
            if (row.Colour is { } colour)
                surface.Fill(SKRect.Create(TableLayout.Padding, above + (style.LineHeight / 2) - 4, 8, 8), colour);
            if (!isContinued)
                surface.Stroke(
                    new(0, height - 0.5f), new(width, height - 0.5f), isHeading ? Palette.Navy : Palette.Grid, isHeading ? 1.2f : 0.8f);

            float left = 0;
            for (int i = 0; i < cells.Length; left += layout.Widths[i++])
            {
                float x = isNumber[i] ? left + layout.Widths[i] - TableLayout.Padding : left + TableLayout.Padding + Indent(i);
                surface.Lines(
                    cells[i], x, above + (isHeading ? (lines - cells[i].Count) * style.LineHeight : 0), style, isNumber[i] ? 1 : 0);
            }
        });
    }
}
