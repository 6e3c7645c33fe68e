using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Wordprocessing;
using DrugControl.Reports.Charts;
using SkiaSharp;

namespace DrugControl.Reports.Writers.Word;

/// <summary>Makes paragraphs in the named styles. A scale below 1 shrinks them, to keep the front page to one page.</summary>
internal sealed class WordText(float scale)
{
    public float Scale => scale;

    public static Paragraph Spacer(float height) => new(new ParagraphProperties(
        new SpacingBetweenLines { Before = "0", Line = WordStyles.Twips(height), LineRule = LineSpacingRuleValues.Exact }));

    public static Paragraph Tight(Paragraph paragraph)
    {
        paragraph.ParagraphProperties!.SpacingBetweenLines = new SpacingBetweenLines { Before = "0" };
        return paragraph;
    }

    public static Run RunOf(string text, float? size = null, bool isBold = false, SKColor? colour = null) => new(
        new RunProperties
        {
            Bold = isBold ? new Bold() : null,
            Color = colour is { } ink ? WordStyles.ColourOf(ink) : null,
            FontSize = size is { } pixels ? WordStyles.SizeOf(pixels) : null,
        },
        new Text(PageStyle.Typeset(text)) { Space = SpaceProcessingModeValues.Preserve });

    public Paragraph Of(Documents.Paragraph paragraph, string style)
    {
        Paragraph result = Of(paragraph.Text, style, paragraph.Lead);
        result.ParagraphProperties!.KeepNext = paragraph.KeepsWithNext ? new KeepNext() : null;
        return result;
    }

    public Paragraph Of(string text, string style, string lead = "")
    {
        WordStyle named = WordStyles.All.Single(s => s.Id == style);
        float? size = scale < 1 ? named.Text.Size * scale : null;
        var paragraph = new Paragraph(new ParagraphProperties
        {
            ParagraphStyleId = new ParagraphStyleId { Val = style },
            SpacingBetweenLines = scale < 1 ? new SpacingBetweenLines { Before = WordStyles.Twips(named.Before * scale) } : null,
        });
        if (lead.Length > 0)
            paragraph.Append(RunOf(lead + " ", size, isBold: true, Palette.Navy));
        if (text.Length > 0)
            paragraph.Append(RunOf(text, size));
        return paragraph;
    }

    public IEnumerable<Paragraph> Optional(string text, string style) => text.Length == 0 ? [] : [Of(text, style)];
}
