using System.Globalization;
using DocumentFormat.OpenXml.Wordprocessing;
using DrugControl.Reports.Charts;
using SkiaSharp;
using TextStyle = DrugControl.Reports.Charts.TextStyle;

namespace DrugControl.Reports.Writers.Word;

/// <summary>Named styles, Word's own where it has them, so that staff can restyle the brief and add a table of contents.</summary>
internal static class WordStyles
{
    public const int BulletList = 1;

    // Word lets space after a paragraph add to space before the next, so only space before is used.
    public static readonly IReadOnlyList<WordStyle> All =
    [
        new("Normal", "Normal", PageStyle.Body, 8),
        new("Title", "Title", PageStyle.Title, 2, 1.18f),
        new("Subtitle", "Subtitle", PageStyle.KeyMeaning, 3),
        new("Heading1", "heading 1", PageStyle.Section, 24) { Outline = 0, KeepsWithNext = true },
        new("Heading2", "heading 2", PageStyle.Part, 16) { Outline = 1, KeepsWithNext = true },
        new("Caption", "caption", PageStyle.Caption, 13) { KeepsWithNext = true },
        new("ListBullet", "List Bullet", PageStyle.Body, 5),
        new("Footer", "footer", PageStyle.Small, 0),
        new("Label", "Label", PageStyle.Label, 0),
        new("VerdictLabel", "Verdict Label", PageStyle.Label with { Colour = PageStyle.Wash }, 0),
        new("Headline", "Headline", PageStyle.Headline, 2, 1.25f),
        new("VerdictText", "Verdict Text", PageStyle.Body with { Colour = SKColors.White }, 4),
        new("Caution", "Caution", PageStyle.Warning, 3),
        new("KeyValue", "Key Value", PageStyle.KeyValue, 0, 1.2f),
        new("KeyMeaning", "Key Meaning", PageStyle.KeyMeaning, 0, 1.25f),
        new("Note", "Note", PageStyle.Small, 4),
        new("Listing", "Listing", PageStyle.Warning, 3),
        new("TableText", "Table Text", PageStyle.Cell, 0, 1.25f),
        new("Picture", "Picture", PageStyle.Body, 3, 1.15f),
    ];

    public static Styles Sheet() => new(
    [
        new DocDefaults(new RunPropertiesDefault(new RunPropertiesBaseStyle(
            new RunFonts { Ascii = "Arial", HighAnsi = "Arial", ComplexScript = "Arial" }, new Languages { Val = "en-GB" }))),
        .. All.Select(Define),
    ]);

    public static Numbering Lists() => new(
        new AbstractNum(new Level(
            new NumberingFormat { Val = NumberFormatValues.Bullet },
            new LevelText { Val = "•" },
            new PreviousParagraphProperties(new Indentation { Left = Twips(16), Hanging = Twips(16) }))
        { LevelIndex = 0 })
        { AbstractNumberId = 0 },
        new NumberingInstance(new AbstractNumId { Val = 0 }) { NumberID = BulletList });

    public static string Twips(float pixels) => ((int)(pixels * 15)).ToString(CultureInfo.InvariantCulture);

    /// <summary>In half points, rounded down so that text never needs more room than was measured.</summary>
    public static FontSize SizeOf(float pixels) => new() { Val = ((int)((pixels * 1.5f) + 0.3f)).ToString(CultureInfo.InvariantCulture) };

    public static Color ColourOf(SKColor colour) => new() { Val = Palette.Hex(colour) };

    private static Style Define(WordStyle style)
    {
        // Arial's single spacing, which Word counts as 240, is 1.15 times its size.
        string line = ((int)(240 * style.Leading / 1.15f)).ToString(CultureInfo.InvariantCulture);
        var paragraph = new StyleParagraphProperties
        {
            KeepNext = style.KeepsWithNext ? new KeepNext() : null,
            WidowControl = new WidowControl(),
            NumberingProperties = style.Id == "ListBullet" ? new NumberingProperties(new NumberingId { Val = BulletList }) : null,
            SpacingBetweenLines =
                new SpacingBetweenLines { Before = Twips(style.Before), After = "0", Line = line, LineRule = LineSpacingRuleValues.Auto },
            OutlineLevel = style.Outline is { } level ? new OutlineLevel { Val = level } : null,
        };
        var run = new StyleRunProperties
        {
            Bold = style.Text.IsBold ? new Bold() : null,
            Color = ColourOf(style.Text.Colour),
            FontSize = SizeOf(style.Text.Size),
        };
        return new Style(new StyleName { Val = style.Name }, new PrimaryStyle(), paragraph, run)
        {
            Type = StyleValues.Paragraph,
            StyleId = style.Id,
            Default = style.Id == "Normal" ? true : null,
        };
    }
}

internal sealed record WordStyle(string Id, string Name, TextStyle Text, float Before, float Leading = 1.33f)
{
    public int? Outline { get; init; }

    public bool KeepsWithNext { get; init; }
}
