using DrugControl.Reports.Charts;
using DrugControl.Reports.Documents;
using SkiaSharp;
using static DrugControl.Reports.Writers.Pdf.TextStrips;

namespace DrugControl.Reports.Writers.Pdf;

/// <summary>Lays out each kind of block at a width. Every block carries the space above it.</summary>
internal sealed class BlockStrips(float width)
{
    /// <summary>
    /// The factor, at most 1, by which the front page must shrink to be one page. It is laid out wider to match, so that it
    /// still fills the page's width. The other paged formats use this measurement too.
    /// </summary>
    public static float FrontScale(Document document) => Enumerable.Range(0, 24).Select(step => 1 - (0.025f * step))
        .FirstOrDefault(scale => new BlockStrips(Chart.FullWidth / scale).Front(document).Height * scale <= PageStyle.FrontHeight, 0.4f);

    public Strip Front(Document document) => Strip.Stack(
    [
        new Strip(9, surface => surface.Fill(SKRect.Create(width, 3), Palette.Navy)),
        .. Of(document.Kind.ToUpperInvariant(), PageStyle.Label, width), Gap(2),
        .. Of(document.Title, PageStyle.Title, width, 1.18f), Gap(3),
        .. Of(document.Byline, PageStyle.KeyMeaning, width),
        .. document.Front.SelectMany(Strips),
    ]);

    public IEnumerable<Strip> Strips(Block block) => block switch
    {
        Heading { Level: 1 } heading => [Gap(26), .. Of(heading.Text, PageStyle.Section, width).Kept(), Underline()],
        Heading heading => [Gap(16), .. Of(heading.Text, PageStyle.Part, width).Kept()],
        Paragraph { KeepsWithNext: true } paragraph => [Gap(8), .. Of(paragraph, PageStyle.Body, width).Kept()],
        Paragraph paragraph => [Gap(8), .. Of(paragraph, PageStyle.Body, width)],
        Bullets bullets => bullets.Items.SelectMany(Bullet),
        Verdict verdict => [Gap(12), Box(Palette.Navy, Palette.Navy, 11, VerdictText(verdict, width - 32))],
        Caution caution => [Gap(12), Box(PageStyle.AmberWash, PageStyle.Amber, 8, Paragraphs(caution.Items, PageStyle.Warning, width - 32, 4))],
        KeyFigures figures => [Gap(12), Tiles(figures.Items)],
        Listing listing =>
            [Gap(8), .. listing.Lines.Select(line => Box(PageStyle.Wash, PageStyle.Wash, 2, Of(line, PageStyle.Warning, width - 32)))],
        Figure figure => [Gap(14), Strip.Stack(Picture(figure, width))],
        Beside pair => [Gap(14), SideBySide(pair)],
        Table table =>
        [
            Gap(14),
            .. Of(table.Caption, PageStyle.Caption, width).Kept(),
            .. new TableStrips(table, width).Strips(),
            .. Note(table.Note, width),
        ],
        _ => [],
    };

    private static IEnumerable<Strip> Note(string note, float room) => note.Length == 0 ? [] : [Gap(4), .. Of(note, PageStyle.Small, room)];

    private static IEnumerable<Strip> Paragraphs(IEnumerable<Paragraph> items, TextStyle style, float room, float gap) =>
        items.SelectMany(item => Of(item, style, room).Prepend(Gap(gap))).Skip(1);

    private static IEnumerable<Strip> Picture(Figure figure, float room) =>
    [
        .. Of(figure.Caption, PageStyle.Caption, room), Gap(3),
        new Strip(figure.Chart.HeightAt(room), surface => figure.Chart.Draw(surface, room)),
        .. Note(figure.Note, room),
    ];

    private static IEnumerable<Strip> VerdictText(Verdict verdict, float room) =>
    [
        .. Of(verdict.Label.ToUpperInvariant(), PageStyle.Label with { Colour = PageStyle.Wash }, room), Gap(2),
        .. Of(verdict.Headline, PageStyle.Headline, room, 1.25f), Gap(4),
        .. Of(verdict.Text, PageStyle.Body with { Colour = SKColors.White }, room),
    ];

    private Strip Underline() => new(5, surface => surface.Stroke(new(0, 2), new(width, 2), Palette.Grid, 1.2f)) { KeepsWithNext = true };

    private IEnumerable<Strip> Bullet(Paragraph item) => Of(item, PageStyle.Body, width - 16).Select((line, i) => line with
    {
        Draw = surface =>
        {
            if (i == 0)
                surface.Text("•", 2, 1, PageStyle.Body);
            line.DrawAt(surface, 16, 0);
        },
    }).Prepend(Gap(5));

    private Strip Box(SKColor fill, SKColor edge, float padding, IEnumerable<Strip> content)
    {
        var inside = Strip.Stack(content);
        float height = inside.Height + (2 * padding);
        return new Strip(height, surface =>
        {
            // Boxes overlap a little, so that no seam shows between the lines of a listing.
            surface.Fill(SKRect.Create(width, height + 0.5f), fill);
            surface.Fill(SKRect.Create(4, height + 0.5f), edge);
            inside.DrawAt(surface, 16, padding);
        });
    }

    private Strip Tiles(IReadOnlyList<KeyFigure> figures)
    {
        float each = width / figures.Count;
        Strip Tile(KeyFigure figure) =>
            Strip.Stack(
                [.. Of(figure.Value, PageStyle.KeyValue, each - 16, 1.2f), .. Of(figure.Meaning, PageStyle.KeyMeaning, each - 20, 1.25f)]);
        Strip[] tiles = [.. figures.Select(Tile)];
        float height = tiles.Max(tile => tile.Height);
        return new Strip(height, surface =>
        {
            for (int i = 0; i < tiles.Length; i++)
            {
                surface.Fill(SKRect.Create(i * each, 0, 2, height), Palette.Grid);
                tiles[i].DrawAt(surface, (i * each) + 12, 0);
            }
        });
    }

    private Strip SideBySide(Beside pair)
    {
        Strip text = Strip.Stack(Paragraphs(pair.Text, PageStyle.Body, width - Beside.FigureWidth - Beside.Gutter, 8));
        Strip figure = Strip.Stack(Picture(pair.Figure, Beside.FigureWidth));
        return new Strip(Math.Max(text.Height, figure.Height), surface =>
        {
            text.DrawAt(surface, 0, 0);
            figure.DrawAt(surface, width - Beside.FigureWidth, 0);
        });
    }
}
