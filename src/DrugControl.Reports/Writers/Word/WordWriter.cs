using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Wordprocessing;
using DrugControl.Reports.Writers.Pdf;

namespace DrugControl.Reports.Writers.Word;

/// <summary>Writes a Word file with real headings, lists and tables, for staff to edit.</summary>
internal static class WordWriter
{
    private const string FooterId = "footer";
    private const uint TextWidth = 10206;

    public static byte[] Write(Documents.Document document)
    {
        using var buffer = new MemoryStream();
        using (var file = WordprocessingDocument.Create(buffer, WordprocessingDocumentType.Document))
        {
            MainDocumentPart main = file.AddMainDocumentPart();
            main.AddNewPart<StyleDefinitionsPart>("styles").Styles = WordStyles.Sheet();
            main.AddNewPart<NumberingDefinitionsPart>("lists").Numbering = WordStyles.Lists();
            main.AddNewPart<DocumentSettingsPart>("settings").Settings = CurrentWord();
            main.AddNewPart<FooterPart>(FooterId).Footer = PageNumbers();
            main.Document = new Document(Content(document, new WordPictures(main)));
        }

        return OfficeZip.Repeatable(buffer, document.Title, document.Author);
    }

    private static Body Content(Documents.Document document, WordPictures pictures)
    {
        WordBlocks front = new(new WordText(BlockStrips.FrontScale(document)), pictures), rest = new(new WordText(1), pictures);
        var body = new Body([.. front.Masthead(document), .. document.Front.SelectMany(front.Of)]);
        OpenXmlElement[] pages = [.. document.Body.SelectMany(rest.Of)];
        if (pages.FirstOrDefault() is Paragraph first)
            first.ParagraphProperties!.PageBreakBefore = new PageBreakBefore();
        body.Append(pages);

        // In twentieths of a point. The text is as wide on either paper.
        (uint width, uint height) = document.Paper == PaperSize.Letter ? (12240u, 15840u) : (11906u, 16838u);
        uint side = (width - TextWidth) / 2;
        body.Append(WordText.Spacer(1), new SectionProperties(
            new FooterReference { Type = HeaderFooterValues.Default, Id = FooterId },
            new PageSize { Width = width, Height = height },
            new PageMargin { Top = 780, Bottom = 1000, Left = side, Right = side, Header = 400, Footer = 520, Gutter = 0 }));
        return body;
    }

    // Without this, Word opens the file in compatibility mode, and sets tables further left than the text.
    private static Settings CurrentWord() => new(new Compatibility(new CompatibilitySetting
    {
        Name = CompatSettingNameValues.CompatibilityMode,
        Uri = "http://schemas.microsoft.com/office/word",
        Val = "15",
    }));

    private static Footer PageNumbers()
    {
        Paragraph line = new WordText(1).Of("Page ", "Footer");
        line.ParagraphProperties!.Justification = new Justification { Val = JustificationValues.Right };
        line.Append(
            new SimpleField(WordText.RunOf("1")) { Instruction = "PAGE" },
            WordText.RunOf(" of "),
            new SimpleField(WordText.RunOf("1")) { Instruction = "NUMPAGES" });
        return new Footer(line);
    }
}
