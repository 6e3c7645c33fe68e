using ScottPlot;
using SkiaSharp;

namespace DrugControl.Reports.Charts;

internal enum KeyKind
{
    Line,
    Block,
    Point,
}

internal sealed record LegendKey(string Label, Swatch Swatch, KeyKind Kind);

/// <summary>Keys set outside the data area: in one row if they fit, else in as many columns as do.</summary>
internal sealed class Legend
{
    private const float KeyWidth = 26;
    private const float Spacing = 16;

    private readonly List<(LegendKey Key, IReadOnlyList<string> Lines, SKPoint At)> placed = [];

    public Legend(IEnumerable<LegendKey> entries, float width)
    {
        LegendKey[] keys =
            [.. entries.Where(key => key.Label.Length > 0).DistinctBy(key => (key.Label, key.Swatch.Colour.WithAlpha(255)))];
        if (keys.Length == 0)
            return;
        float[] widths = [.. keys.Select(key => KeyWidth + TextStyle.Label.Width(key.Label) + Spacing)];
        bool isOneRow = widths.Sum() - Spacing <= width;
        int columns = isOneRow ? keys.Length : Math.Max(1, (int)((width + Spacing) / Math.Min(widths.Max(), 330)));
        Height = 8;
        foreach (int[] row in Enumerable.Range(0, keys.Length).Chunk(columns))
        {
            float x = 0;
            foreach (int i in row)
            {
                float room = isOneRow ? widths[i] : (width + Spacing) / columns;
                placed.Add((keys[i], TextStyle.Label.Wrap(keys[i].Label, room - KeyWidth - Spacing + 0.1f, 4), new SKPoint(x, Height)));
                x += room;
            }

            Height += (placed.TakeLast(row.Length).Max(entry => entry.Lines.Count) * TextStyle.Label.LineHeight) + 3;
        }
    }

    public float Height { get; }

    public void Draw(Surface surface, float top)
    {
        foreach ((LegendKey key, IReadOnlyList<string> lines, SKPoint at) in placed)
        {
            DrawKey(surface, key, at.X, top + at.Y + (TextStyle.Label.LineHeight / 2));
            surface.Lines(lines, at.X + KeyWidth, top + at.Y, TextStyle.Label);
        }
    }

    private static void DrawKey(Surface surface, LegendKey key, float x, float y)
    {
        if (key.Kind == KeyKind.Block)
        {
            surface.Fill(SKRect.Create(x + 4, y - 5, 16, 10), key.Swatch.Colour);
        }
        else if (key.Kind == KeyKind.Point)
        {
            using Paint paint = Paint.NewDisposablePaint();
            Drawing.DrawMarker(
                surface.Canvas, paint, new Pixel(x + 12, y), new MarkerStyle(Points.MarkerOf(key.Swatch), 9, key.Swatch.PlotColour));
        }
        else
        {
            (float on, float off) = key.Swatch.Dash switch { Dash.Dashed => (8, 4), Dash.Dotted => (2, 4), _ => (20f, 0f) };
            for (float from = 0; from < 20; from += on + off)
                surface.Stroke(new(x + from, y), new(x + from + on, y), key.Swatch.Colour, 2.2f);
        }
    }
}
