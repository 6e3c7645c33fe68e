using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Wordprocessing;
using DrugControl.Reports.Charts;
using DrugControl.Reports.Writers.Pdf;
using SkiaSharp;
using static DrugControl.Reports.Writers.Word.WordStyles;
using Row = DrugControl.Reports.Documents.Row;
using RowKind = DrugControl.Reports.Documents.RowKind;

namespace DrugControl.Reports.Writers.Word;

/// <summary>Word tables: those of data, and the single rows that hold boxes and columns.</summary>
internal sealed class WordTables(Documents.Table table, WordText text)
{
    private readonly TableLayout layout = TableLayout.Of(table, Chart.FullWidth / text.Scale);
    private readonly bool[] isNumber = table.NumberColumns();

    public static Table Columns(IReadOnlyList<float> widths, params IEnumerable<TableCell> cells) => Grid(widths, [new TableRow(cells)]);

    public static TableCell Box(
        IEnumerable<OpenXmlElement> content, float side, float top, float bottom, SKColor? fill = null, SKColor? edge = null)
    {
        var properties = new TableCellProperties
        {
            TableCellBorders = edge is { } line ? new TableCellBorders(Border<LeftBorder>(line, fill is null ? 12u : 24u)) : null,
            Shading = fill is { } colour ? new Shading { Val = ShadingPatternValues.Clear, Fill = Palette.Hex(colour) } : null,
            TableCellMargin = new TableCellMargin(
                Space<TopMargin>(top), Space<LeftMargin>(side), Space<BottomMargin>(bottom), Space<RightMargin>(side / 1.2f)),
        };
        return new TableCell([properties, .. content]);
    }

    public static T Border<T>(SKColor colour, uint eighthsOfPoint)
        where T : BorderType, new() => new() { Val = BorderValues.Single, Size = eighthsOfPoint, Color = Palette.Hex(colour) };

    public Table Build()
    {
        var headings = new Row([.. table.Headings.Select(heading => new Documents.Cell(heading))], RowKind.Strong);
        IEnumerable<TableRow> rows = table.Rows.Select((row, i) =>
        {
            bool isLast = i + 1 == table.Rows.Count, isContinued = !isLast && table.Rows[i + 1].Kind == RowKind.Detail;
            return RowOf(
                row,
                isHeading: false,
                isContinued,
                keeps: isLast ? table.Note.Length > 0 : isContinued || table.Rows.Count <= TableStrips.ShortTable);
        });
        return Grid(
            [.. layout.Widths.Select(width => width * text.Scale)],
            [RowOf(headings, isHeading: true, isContinued: false, keeps: true), .. rows]);
    }

    private static T Space<T>(float pixels)
        where T : TableWidthType, new() => new() { Width = Twips(pixels), Type = TableWidthUnitValues.Dxa };

    private static Table Grid(IReadOnlyList<float> widths, TableRow[] rows)
    {
        foreach ((TableCell cell, float width) in rows.SelectMany(row => row.Elements<TableCell>().Zip(widths)))
            cell.TableCellProperties!.TableCellWidth = Space<TableCellWidth>(width);
        return new Table(
        [
            new TableProperties(
                Space<TableWidth>(Chart.FullWidth),
                new DocumentFormat.OpenXml.Wordprocessing.TableLayout { Type = TableLayoutValues.Fixed }),
            new TableGrid(widths.Select(width => new GridColumn { Width = Twips(width) })),
            .. rows,
        ]);
    }

    private TableRow RowOf(Row row, bool isHeading, bool isContinued, bool keeps)
    {
        var result = new TableRow(
            isHeading ? new TableRowProperties(new CantSplit(), new TableHeader()) : new TableRowProperties(new CantSplit()));
        SKColor? fill = row.Kind == RowKind.Strong && !isHeading ? PageStyle.Wash : null;
        for (int i = 0; i < row.Cells.Count; i++)
        {
            float above = row.Kind == RowKind.Detail ? 0 : 3, below = isContinued ? 1 : 3;
            TableCell cell =
                Box([Content(row, i, isHeading, keeps)], TableLayout.Padding * text.Scale, above * text.Scale, below * text.Scale, fill);
            if (!isContinued)
                cell.TableCellProperties!.TableCellBorders =
                    new(isHeading ? Border<BottomBorder>(Palette.Navy, 8) : Border<BottomBorder>(Palette.Grid, 4));
            if (isHeading)
                cell.TableCellProperties!.TableCellVerticalAlignment = new() { Val = TableVerticalAlignmentValues.Bottom };
            result.Append(cell);
        }

        return result;
    }

    private Paragraph Content(Row row, int column, bool isHeading, bool keeps)
    {
        Paragraph paragraph = text.Of("", "TableText");
        ParagraphProperties properties = paragraph.ParagraphProperties!;
        properties.KeepNext = keeps ? new KeepNext() : null;
        properties.Justification = isNumber[column] ? new Justification { Val = JustificationValues.Right } : null;
        float? size = layout.TextSize * text.Scale < PageStyle.Cell.Size ? layout.TextSize * text.Scale : null;
        string indent = Twips(10 * text.Scale);
        if (TableLayout.IndentOf(row, column, isNumber) > 0)
            properties.Indentation = new Indentation { Left = indent, Hanging = column > 0 || row.Colour is null ? null : indent };
        if (column == 0 && row.Colour is { } colour)
            paragraph.Append(WordText.RunOf("■ ", size, colour: colour));
        SKColor? ink = isHeading ? Palette.Navy : row.Kind == RowKind.Detail ? Palette.Muted : null;
        paragraph.Append(WordText.RunOf(row.Cells[column].Text, size, row.Kind == RowKind.Strong, ink));
        return paragraph;
    }
}
