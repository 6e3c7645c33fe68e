using DrugControl.Reports.Charts;
using DrugControl.Reports.Documents;
using SkiaSharp;

namespace DrugControl.Reports.Writers.Pdf;

/// <summary>Writes pages with selectable text and vector charts.</summary>
internal static class PdfWriter
{
    private const float PointsPerPixel = 0.75f;
    private const float Top = 52;
    private const float Bottom = 72;

    public static byte[] Write(Document document)
    {
        SKSize paper = PageStyle.SizeOf(document.Paper);
        float scale = BlockStrips.FrontScale(document);
        List<Strip> pages =
        [
            new BlockStrips(Chart.FullWidth / scale).Front(document).Scaled(scale),
            .. Strip.Paginate(document.Body.SelectMany(new BlockStrips(Chart.FullWidth).Strips), paper.Height - Top - Bottom),
        ];

        // The text of every page is gathered first, so that only its letters need be embedded.
        (SKPicture Shapes, IReadOnlyList<DrawnText> Texts)[] drawn =
            [.. pages.Select((page, i) => Record(page, paper, document.Title, FormattableString.Invariant($"Page {i + 1} of {pages.Count}")))];
        ILookup<bool, string> texts = drawn.SelectMany(page => page.Texts).ToLookup(text => text.Style.IsBold, text => text.Text);
        using SKTypeface regular = FontSubset.Of(Typefaces.Regular, texts[false]), bold = FontSubset.Of(Typefaces.Bold, texts[true]);

        using var buffer = new MemoryStream();
        var details = new SKDocumentPdfMetadata(SKDocument.DefaultRasterDpi) { Title = document.Title, Author = document.Author };
        using (var pdf = SKDocument.CreatePdf(buffer, details))
        {
            foreach ((SKPicture shapes, IReadOnlyList<DrawnText> lines) in drawn)
            {
                SKCanvas canvas = pdf.BeginPage(paper.Width * PointsPerPixel, paper.Height * PointsPerPixel);
                using (shapes)
                    canvas.DrawPicture(shapes);
                foreach (DrawnText line in lines)
                    Paint(canvas, line, line.Style.IsBold ? bold : regular);
                pdf.EndPage();
            }

            pdf.Close();
        }

        return buffer.ToArray();
    }

    private static (SKPicture, IReadOnlyList<DrawnText>) Record(Strip page, SKSize paper, string title, string number)
    {
        using var recorder = new SKPictureRecorder();
        var surface = new Surface(recorder.BeginRecording(SKRect.Create(paper.Width, paper.Height)), paintsText: false);
        float margin = (paper.Width - Chart.FullWidth) / 2;
        surface.Canvas.Scale(PointsPerPixel);
        page.DrawAt(surface, margin, Top);
        float foot = paper.Height - 50;
        surface.Lines(PageStyle.Small.Wrap(PageStyle.Printable(title), Chart.FullWidth - 100, 1), margin, foot, PageStyle.Small);
        surface.Text(number, paper.Width - margin, foot, PageStyle.Small, 1);
        return (recorder.EndRecording(), surface.Texts);
    }

    private static void Paint(SKCanvas canvas, DrawnText text, SKTypeface typeface)
    {
        using SKFont font = text.Style.NewFont();
        using var paint = new SKPaint { Color = text.Style.Colour };
        font.Typeface = typeface;
        canvas.SetMatrix(text.Baseline);
        canvas.DrawText(text.Text.Replace('\u00A0', ' '), 0, 0, font, paint);
    }
}
