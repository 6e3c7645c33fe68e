using System.Text.RegularExpressions;
using AngleSharp.Html.Dom;
using AngleSharp.Html.Parser;
using ClosedXML.Excel;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Wordprocessing;
using UglyToad.PdfPig;
using UglyToad.PdfPig.Content;

namespace DrugControl.Tests.Reports;

/// <summary>Reads each format as another program would.</summary>
internal static class ReadBack
{
    public static IHtmlDocument Html(string html) => new HtmlParser().ParseDocument(html);

    /// <summary>Each page's text, with a space between lines and between cells.</summary>
    public static string[] PdfPages(byte[] bytes)
    {
        using var pdf = PdfDocument.Open(bytes);
        static bool Follows(Letter last, Letter next) =>
            Math.Abs(next.StartBaseLine.X - last.EndBaseLine.X) + Math.Abs(next.StartBaseLine.Y - last.EndBaseLine.Y) < 1;
        static string Text(IReadOnlyList<Letter> letters) =>
            string.Concat(letters.Select((letter, i) => (i == 0 || Follows(letters[i - 1], letter) ? "" : " ") + letter.Value));
        return [.. pdf.GetPages().Select(page => Regex.Replace(Text(page.Letters), " +", " "))];
    }

    public static Body Word(byte[] bytes)
    {
        using var file = WordprocessingDocument.Open(new MemoryStream(bytes), isEditable: false);
        return (Body)file.MainDocumentPart.Document.Body.CloneNode(deep: true);
    }

    public static XLWorkbook Excel(byte[] bytes) => new(new MemoryStream(bytes));

    /// <summary>Without the coloured square that may open the row.</summary>
    public static string[] WordCells(TableRow row) => [.. row.Elements<TableCell>().Select(cell => cell.InnerText.TrimStart('■', ' '))];

    /// <summary>Without bold marks and escapes.</summary>
    public static string[] MarkdownCells(string line) =>
        [.. Regex.Split(line, @"(?<!\\)\|")[1..^1].Select(cell => Regex.Replace(cell.Trim(), @"\*\*|\\(.)", "$1"))];
}
