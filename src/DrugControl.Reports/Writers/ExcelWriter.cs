using ClosedXML.Excel;
using DrugControl.Reports.Charts;
using DrugControl.Reports.Documents;

namespace DrugControl.Reports.Writers;

/// <summary>Writes a workbook: the front page's words, then a sheet for each table, with unrounded numbers as numbers.</summary>
internal static class ExcelWriter
{
    /// <summary>Under the caption and the note.</summary>
    public const int HeadingRow = 4;

    private const int MostCharacters = 32_000;

    private static readonly XLColor Navy = XLColor.FromHtml("#" + Palette.Hex(Palette.Navy));

    public static byte[] Write(Document document)
    {
        using var book = new XLWorkbook();
        AddSummary(book.AddWorksheet("summary"), document);
        foreach (Table table in document.Tables)
            AddTable(book.AddWorksheet(table.Name), table);
        using var buffer = new MemoryStream();
        book.SaveAs(buffer);
        return OfficeZip.Repeatable(buffer, document.Title, document.Author);
    }

    private static void AddSummary(IXLWorksheet sheet, Document document)
    {
        IEnumerable<Paragraph> lines = document.Front.SelectMany(block => block switch
        {
            Verdict verdict => [new Paragraph($"{verdict.Headline} {verdict.Text}", verdict.Label)],
            Paragraph paragraph => [paragraph],
            Beside pair => pair.Text,
            Caution caution => caution.Items,
            _ => [],
        });
        Title(sheet, document.Title, document.Byline);
        int row = HeadingRow;
        foreach (Paragraph line in lines.Concat(document.Tables.Select(table => new Paragraph(table.Caption, $"Sheet: {table.Name}"))))
        {
            Put(sheet.Cell(row, 1), line.Lead).Style.Font.Bold = true;
            Put(sheet.Cell(row, 2), line.Text);
            sheet.Row(row++).Height = Math.Max(HeightFor(line.Lead, 32), HeightFor(line.Text, 110));
        }

        sheet.Range(HeadingRow, 1, row, 2).Style.Alignment.SetWrapText().Alignment.SetVertical(XLAlignmentVerticalValues.Top);
        (sheet.Column(1).Width, sheet.Column(2).Width) = (32, 110);
    }

    private static void Title(IXLWorksheet sheet, string title, string note)
    {
        Put(sheet.Cell(1, 1), title).Style.Font.SetBold().Font.SetFontSize(13).Font.SetFontColor(Navy);
        Put(sheet.Cell(2, 1), note);
        sheet.PageSetup.SetPageOrientation(XLPageOrientation.Landscape).FitToPages(1, 0);
    }

    private static void AddTable(IXLWorksheet sheet, Table table)
    {
        Title(sheet, table.Caption, table.Note);
        foreach ((int i, bool isNumber) in table.NumberColumns().Index())
        {
            IXLStyle style = Put(sheet.Cell(HeadingRow, i + 1), table.Headings[i]).Style;
            style.Font.SetBold().Font.SetFontColor(XLColor.White).Fill.SetBackgroundColor(Navy).Alignment.SetWrapText();
            style.Alignment.Horizontal = isNumber ? XLAlignmentHorizontalValues.Right : XLAlignmentHorizontalValues.Left;
            sheet.Column(i + 1).Width = isNumber
                ? 17
                : Math.Clamp(table.Rows.Select(row => row.Cells[i].Text.Length + 2).Append(0).Max(), 14, 70);
        }

        foreach ((int r, Row row) in table.Rows.Index())
        {
            foreach ((int i, Cell cell) in row.Cells.Index())
                Put(sheet.Cell(HeadingRow + 1 + r, i + 1), cell);
            if (row.Kind == RowKind.Strong)
                sheet.Range(HeadingRow + 1 + r, 1, HeadingRow + 1 + r, row.Cells.Count).Style.Font.Bold = true;
        }

        sheet.Row(HeadingRow).Height = table.Headings.Max(heading => HeightFor(heading, 15));
        sheet.SheetView.FreezeRows(HeadingRow);
    }

    /// <summary>In points, for wrapped text in a column this many characters wide. Not every spreadsheet fits rows on opening.</summary>
    private static double HeightFor(string text, int width) => Math.Min(400, 15 * ((text.Length / width) + 1));

    private static IXLCell Put(IXLCell target, Cell cell)
    {
        if (cell.Content is double number)
        {
            target.Value = number;
            if (cell.Text.Length > 0)
                target.Style.NumberFormat.Format = FormatLike(cell.Text);
        }
        else if (PageStyle.Printable(cell.Text) is { Length: > 0 } text)
        {
            // A value is never read as a formula, but one leading apostrophe is taken for Excel's own mark of text.
            target.Value = (text[0] == '\'' ? "'" : "") + text[..Math.Min(text.Length, MostCharacters)];
        }

        return target;
    }

    private static string FormatLike(string text)
    {
        int decimals = text.SkipWhile(c => c != '.').Skip(1).TakeWhile(char.IsAsciiDigit).Count();
        string digits = decimals == 0 ? "#,##0" : "#,##0." + new string('0', decimals);
        return text.EndsWith('%') ? digits + "%" : text[^1] is 'm' or 'n' ? "#,##0"
            : text.Any(char.IsAsciiLetter) ? "General" : digits;
    }
}
