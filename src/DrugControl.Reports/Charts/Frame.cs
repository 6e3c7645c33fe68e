using ScottPlot;
using SkiaSharp;

namespace DrugControl.Reports.Charts;

/// <summary>The data area of a chart with its two scales. ScottPlot draws the marks; labels are placed here, by measurement.</summary>
internal sealed record Frame(SKRect Area, Scale X, Scale Y)
{
    public const float Gap = 8;

    // Marks on the edge of the area are drawn whole.
    private const float Bleed = 7;

    public SKPoint Pixel(double x, double y) => new(Area.Left + (X.Share(x) * Area.Width), Area.Bottom - (Y.Share(y) * Area.Height));

    /// <summary>The scale with the most ticks whose labels stay apart along this length.</summary>
    public static Scale FitAcross(Axis axis, IReadOnlyList<double> values, float length)
    {
        for (int ticks = Math.Max(2, (int)(length / 55)); ; ticks--)
        {
            Scale scale = axis.Fit(values, ticks);
            float pitch = length * (scale.Ticks is [var a, var b, ..] ? scale.Share(b.Value) - scale.Share(a.Value) : 1);
            if (ticks == 1 || scale.WidestTick + 14 <= pitch)
                return scale;
        }
    }

    /// <summary>The room that <see cref="DrawBottomAxis"/> takes.</summary>
    public static float BottomAxisHeight(string label, float width) =>
        Gap + TextStyle.Tick.LineHeight + 3 + (TextStyle.Tick.Wrap(label, width, 3).Count * TextStyle.Tick.LineHeight);

    public void DrawBottomAxis(Surface surface, string label, float width)
    {
        foreach (Tick tick in X.Ticks)
        {
            float x = Pixel(tick.Value, 0).X;
            surface.Stroke(new(x, Area.Bottom), new(x, Area.Bottom + 4), Palette.Muted, 0.75f);
            surface.Text(tick.Text, x, Area.Bottom + Gap, TextStyle.Tick, 0.5f);
        }

        surface.Stroke(new(Area.Left, Area.Bottom), new(Area.Right, Area.Bottom), Palette.Muted, 0.75f);
        IReadOnlyList<string> lines = TextStyle.Tick.Wrap(label, width, 3);
        float half = lines.Select(TextStyle.Tick.Width).DefaultIfEmpty(0).Max() / 2;
        float middle = Math.Max(half, Math.Min(Area.MidX, width - half));
        surface.Lines(lines, middle, Area.Bottom + Gap + TextStyle.Tick.LineHeight + 3, TextStyle.Tick, 0.5f);
    }

    public void DrawLeftAxis(Surface surface)
    {
        foreach (Tick tick in Y.Ticks)
        {
            float y = Pixel(0, tick.Value).Y;
            surface.Stroke(new(Area.Left, y), new(Area.Right, y), tick.Value == 0 ? Palette.Muted : Palette.Grid, 0.75f);
            surface.Text(tick.Text, Area.Left - Gap, y - (TextStyle.Tick.LineHeight / 2), TextStyle.Tick, 1);
        }
    }

    public void DrawMarks(Surface surface, Action<Plot> add)
    {
        using Plot plot = Typefaces.NewPlot();
        plot.HideGrid();
        plot.Layout.Frameless();
        plot.FigureBackground.Color = plot.DataBackground.Color = Colors.Transparent;
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        double dx = (X.High - X.Low) * Bleed / Area.Width, dy = (Y.High - Y.Low) * Bleed / Area.Height;
        plot.Axes.SetLimits(X.Low - dx, X.High + dx, Y.Low - dy, Y.High + dy);
        add(plot);
        var box = new PixelRect(0, Area.Width + (2 * Bleed), Area.Height + (2 * Bleed), 0);

        // ScottPlot draws a plot's first render twice, which would darken whatever is translucent.
        using (var nowhere = new SKNoDrawCanvas(1, 1))
            plot.Render(nowhere, box);
        surface.At(Area.Left - Bleed, Area.Top - Bleed, () => plot.Render(surface.Canvas, box));
    }
}
