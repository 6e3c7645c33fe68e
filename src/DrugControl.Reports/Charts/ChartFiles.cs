using DrugControl.Reports.Output;
using SkiaSharp;

namespace DrugControl.Reports.Charts;

/// <summary>Turns charts into files.</summary>
internal static class ChartFiles
{
    /// <summary>Adds NAME.png and NAME.svg, with the title drawn above, and NAME.csv if the chart has data.</summary>
    public static void Add(this OutputFolder folder, Chart chart)
    {
        var titled = new Titled(chart);
        float width = Chart.FullWidth + (2 * Titled.Margin);
        folder.Add($"{chart.Name}.png", titled.ToPng(width));
        folder.Add($"{chart.Name}.svg", titled.ToSvg(width));
        if (chart.Data is { } data)
            folder.Add($"{chart.Name}.csv", data.ToBytes());
    }

    public static byte[] ToPng(this Chart chart, float width = Chart.FullWidth, float scale = 2)
    {
        var size = new SKImageInfo((int)Math.Ceiling(width * scale), (int)Math.Ceiling(chart.HeightAt(width) * scale));
        using var bitmap = new SKBitmap(size.WithAlphaType(SKAlphaType.Opaque));
        using var canvas = new SKCanvas(bitmap);
        canvas.Clear(SKColors.White);
        canvas.Scale(scale);
        chart.Draw(new Surface(canvas), width);
        using SKPixmap pixels = bitmap.PeekPixels();

        // Flat colours compress best unfiltered, which is also the quickest.
        using SKData png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, 6))!;
        return png.ToArray();
    }

    private sealed record Titled(Chart Inner) : Chart(Inner.Name, Inner.Title, Inner.AltText)
    {
        public const float Margin = 16;

        public override float HeightAt(float width) => Top(width) + Inner.HeightAt(width - (2 * Margin)) + Margin;

        public override void Draw(Surface surface, float width)
        {
            surface.Lines(Heading(width), Margin, Margin, TextStyle.Title);
            surface.At(Margin, Top(width), () => Inner.Draw(surface, width - (2 * Margin)));
        }

        private IReadOnlyList<string> Heading(float width) => TextStyle.Title.Wrap(Title, width - (2 * Margin), 4);

        private float Top(float width) => Margin + (Heading(width).Count * TextStyle.Title.LineHeight) + 8;
    }
}
