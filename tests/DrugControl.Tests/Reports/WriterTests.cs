using System.Text.RegularExpressions;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using DrugControl.Reports.Charts;
using DrugControl.Reports.Documents;
using DrugControl.Reports.Writers;
using DrugControl.Reports.Writers.Pdf;
using DrugControl.Reports.Writers.Word;
using Words = DocumentFormat.OpenXml.Wordprocessing;

namespace DrugControl.Tests.Reports;

public class WriterTests
{
    private const string Title = "<script>alert(1)</script> & \"Ωμέγα\"";

    private static readonly string[] Names = ["=1+1", "[x](y)", "a|b_c_", "Éléna β₁", "'quoted", "<b>&amp;", "1. *x* `y` \\", "_x0041_"];

    private static readonly Document Sample = SampleWith(1);

    [Fact]
    public void Html_keeps_users_text_as_text_and_fetches_nothing()
    {
        var page = ReadBack.Html(HtmlWriter.Write(Sample));

        Assert.Equal(Title, page.Title);
        Assert.Equal(Title, page.QuerySelector("h1").TextContent);
        Assert.Equal(Names, page.QuerySelectorAll("[data-name=names] tbody th").Select(cell => cell.TextContent));
        Assert.DoesNotContain("alert", Assert.Single(page.Scripts).Text);
        Assert.All(page.Images, image => Assert.Equal(Title, image.AlternativeText));
        Assert.All(page.QuerySelectorAll("[src], [srcset], [href]"), link =>
            Assert.Matches("^(data:|#)", link.GetAttribute("src") ?? link.GetAttribute("srcset") ?? link.GetAttribute("href")));
    }

    [Fact]
    public void Pdf_has_selectable_text_page_numbers_and_headings_on_every_page_of_a_table()
    {
        byte[] pdf = PdfWriter.Write(Sample);
        string[] pages = ReadBack.PdfPages(pdf);

        Assert.All(Names.Append(Title), text => Assert.Contains(text, pages[0]));
        Assert.True(pages.Length >= 4);
        Assert.All(pages.Index(), page => Assert.Contains($"Page {page.Index + 1} of {pages.Length}", page.Item));
        Assert.All(pages.Where(page => page.Contains("Row ", StringComparison.Ordinal)), page => Assert.Contains("Name Amount", page));
        Assert.All(
            Enumerable.Range(0, 120), i => Assert.Single(pages, page => page.Contains($"Row {i} {i}.5 ", StringComparison.Ordinal)));
        Assert.True(pdf.Length < 250_000, "Only the letters in use should be embedded.");
    }

    [Fact]
    public void A_front_page_that_is_too_long_shrinks_and_loses_nothing()
    {
        Document crowded = SampleWith(30);
        string[] pages = ReadBack.PdfPages(PdfWriter.Write(crowded));

        Assert.Equal(1, BlockStrips.FrontScale(Sample));
        Assert.InRange(BlockStrips.FrontScale(crowded), 0.5, 0.95);
        Assert.Contains("The last word.", pages[0]);
        Assert.StartsWith("Details", pages[1]);
    }

    [Fact]
    public void Word_is_valid_with_real_headings_tables_and_alt_text()
    {
        byte[] bytes = WordWriter.Write(Sample);
        using var file = WordprocessingDocument.Open(new MemoryStream(bytes), isEditable: false);
        Words.Body body = ReadBack.Word(bytes);

        Assert.Empty(new OpenXmlValidator().Validate(file).Select(error => $"{error.Description} at {error.Path.XPath}"));
        Assert.Equal(Title, file.PackageProperties.Title);
        Assert.Equal(
            "Details", body.Elements<Words.Paragraph>().Single(p => p.ParagraphProperties.ParagraphStyleId?.Val == "Heading1").InnerText);
        Words.Table names = body.Elements<Words.Table>().First(table => table.Descendants<Words.TableHeader>().Any());
        Assert.Equal(Names, names.Elements<Words.TableRow>().Skip(1).Select(row => row.GetFirstChild<Words.TableCell>().InnerText));
        Assert.Equal(
            [Title, Title],
            body.Descendants<DocumentFormat.OpenXml.Drawing.Wordprocessing.DocProperties>().Select(p => p.Description.Value));
    }

    [Fact]
    public void Excel_is_valid_with_numbers_as_numbers_and_no_formula()
    {
        byte[] bytes = ExcelWriter.Write(Sample);
        using var file = SpreadsheetDocument.Open(new MemoryStream(bytes), isEditable: false);
        using var book = ReadBack.Excel(bytes);
        var sheet = book.Worksheet("names");

        Assert.Empty(new OpenXmlValidator().Validate(file).Select(error => error.Description));
        Assert.Equal(["summary", "names", "long"], book.Worksheets.Select(s => s.Name));
        Assert.Equal(Names, Names.Select((_, i) => sheet.Cell(ExcelWriter.HeadingRow + 1 + i, 1).GetText()));
        Assert.Equal(1234.5678, sheet.Cell(ExcelWriter.HeadingRow + 1, 2).Value.GetNumber());
        Assert.DoesNotContain(book.Worksheets.SelectMany(s => s.CellsUsed()), cell => cell.HasFormula);
    }

    [Fact]
    public void Markdown_escapes_whatever_could_be_markup()
    {
        string[] lines = MarkdownWriter.Write(Sample).Split('\n');
        string[] rows = [.. lines.Where(line => line.EndsWith("1,230 |", StringComparison.Ordinal))];

        Assert.Equal(Names, rows.Select(row => ReadBack.MarkdownCells(row)[0]));
        Assert.All(rows.Append(lines[0][2..]), line => Assert.DoesNotMatch(@"[<>\[\]*_`&]", Regex.Replace(line, @"\\.", "")));
        Assert.Contains(@"- 1\. \*x\* \`y\` \\", lines);
    }

    private static Document SampleWith(int paragraphs)
    {
        var chart = new XyChart(
            "chart",
            Title,
            Title,
            new Axis("x"),
            new Axis("y"),
            [new Line(Names[3], Palette.At(0), [0, 1], [0, 2.5])])
        { PlotHeight = 100 };
        var text = new Paragraph("A bell \a and a long line of ordinary words that has to be wrapped onto a second line.", "Lead.");
        Block[] front =
        [
            new Verdict("Verdict", Title, "Text."), new KeyFigures([new("1", "one")]),
            new Beside([.. Enumerable.Repeat(text, paragraphs)], new Figure(chart)),
            new Table("names", "Names", ["Name", "Value"], [.. Names.Select(name => new Row([name, new Cell("1,230", 1234.5678)]))]),
            new Caution([new Paragraph("The last word.")]),
        ];
        Row[] rows = [.. Enumerable.Range(0, 120).Select(i => new Row([$"Row {i}", new Cell($"{i}.5", i + 0.5)], Colour: Palette.Navy))];
        Block[] body =
        [
            new Heading("Details"), new Bullets([.. Names.Select(name => new Paragraph(name))]),
            new Figure(chart with { Name = "again" }),
            new Table("long", "Long", ["Name", "Amount"], rows, "A note."), new Listing(["~~~", Title]),
        ];
        return new Document("Brief", Title, "", front, body);
    }
}
