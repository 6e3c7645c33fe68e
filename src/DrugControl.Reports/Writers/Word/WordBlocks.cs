using DocumentFormat.OpenXml;
using DrugControl.Reports.Charts;
using DrugControl.Reports.Documents;
using static DrugControl.Reports.Writers.Word.WordTables;
using Words = DocumentFormat.OpenXml.Wordprocessing;

namespace DrugControl.Reports.Writers.Word;

/// <summary>Turns each kind of block into Word's paragraphs and tables.</summary>
internal sealed class WordBlocks(WordText text, WordPictures pictures)
{
    public IEnumerable<OpenXmlElement> Masthead(Document document)
    {
        Words.Paragraph kind = text.Of(document.Kind.ToUpperInvariant(), "Label");
        Words.TopBorder rule = Border<Words.TopBorder>(Palette.Navy, 18);
        rule.Space = 4;
        kind.ParagraphProperties!.ParagraphBorders = new Words.ParagraphBorders(rule);
        return [kind, text.Of(document.Title, "Title"), .. text.Optional(document.Byline, "Subtitle")];
    }

    public IEnumerable<OpenXmlElement> Of(Block block) => block switch
    {
        Heading heading => [text.Of(heading.Text, heading.Level == 1 ? "Heading1" : "Heading2")],
        Paragraph paragraph => [text.Of(paragraph, "Normal")],
        Bullets bullets => bullets.Items.Select(item => text.Of(item, "ListBullet")),
        Verdict verdict => Across([Chart.FullWidth], Box(VerdictText(verdict), 16, 10 * text.Scale, 10 * text.Scale, Palette.Navy)),
        Caution caution =>
            Across(
                [Chart.FullWidth],
                Box(caution.Items.Select(item => text.Of(item, "Caution")), 14, 4, 7, PageStyle.AmberWash, PageStyle.Amber)),
        KeyFigures figures => Across([.. figures.Items.Select(_ => Chart.FullWidth / figures.Items.Count)], figures.Items.Select(Tile)),
        Listing listing => Across([Chart.FullWidth], Box(listing.Lines.Select(line => text.Of(line, "Listing")), 16, 2, 5, PageStyle.Wash)),
        Figure figure => Picture(figure, figure.Png, Chart.FullWidth),
        Beside pair => SideBySide(pair),
        Table table => [text.Of(table.Caption, "Caption"), new WordTables(table, text).Build(), .. text.Optional(table.Note, "Note")],
        _ => [],
    };

    // Two tables with nothing between them would merge.
    private IEnumerable<OpenXmlElement> Across(IReadOnlyList<float> widths, params IEnumerable<Words.TableCell> cells) =>
        [WordText.Spacer(12 * text.Scale), Columns(widths, cells)];

    private Words.Paragraph[] VerdictText(Verdict verdict) =>
    [
        text.Of(verdict.Label.ToUpperInvariant(), "VerdictLabel"),
        text.Of(verdict.Headline, "Headline"),
        .. text.Optional(verdict.Text, "VerdictText"),
    ];

    private Words.TableCell Tile(KeyFigure figure) =>
        Box([text.Of(figure.Value, "KeyValue"), text.Of(figure.Meaning, "KeyMeaning")], 9 * text.Scale, 0, 0, edge: Palette.Grid);

    private Words.Paragraph[] Picture(Figure figure, byte[] png, float width)
    {
        Words.Paragraph picture = text.Of("", "Picture");
        picture.ParagraphProperties!.KeepNext = figure.Note.Length > 0 ? new Words.KeepNext() : null;
        picture.Append(pictures.Add(figure.Chart, png, width, text.Scale));
        return [text.Of(figure.Caption, "Caption"), picture, .. text.Optional(figure.Note, "Note")];
    }

    private IEnumerable<OpenXmlElement> SideBySide(Beside pair)
    {
        Words.Paragraph[] left = [.. pair.Text.Select(paragraph => text.Of(paragraph, "Normal"))];
        Words.Paragraph[] right = Picture(pair.Figure, pair.Figure.Chart.ToPng(Beside.FigureWidth, 3), Beside.FigureWidth);
        WordText.Tight(left[0]);
        WordText.Tight(right[0]);
        float figure = Beside.FigureWidth * text.Scale, gutter = Beside.Gutter * text.Scale;
        return Across(
            [Chart.FullWidth - figure - gutter, gutter, figure],
            Box(left, 0, 0, 0),
            Box([WordText.Spacer(1)], 0, 0, 0),
            Box(right, 0, 0, 0));
    }
}
