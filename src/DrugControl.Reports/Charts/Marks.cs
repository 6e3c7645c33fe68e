using System.Numerics;
using ScottPlot;

namespace DrugControl.Reports.Charts;

/// <summary>One series of an <see cref="XyChart"/>. One with an empty label stays out of the legend.</summary>
internal abstract record Mark(string Label, Swatch Swatch, IReadOnlyList<double> X, IReadOnlyList<double> Y)
{
    public abstract LegendKey Key { get; }

    /// <summary>The lower and upper values at each x, for marks that show a range.</summary>
    public virtual (IReadOnlyList<double> Low, IReadOnlyList<double> High)? Range => null;

    public abstract void AddTo(Plot plot);

    /// <summary>
    /// Without the points that bend a curve by too little to see (Douglas and Peucker's method), which keeps vector files small.
    /// </summary>
    protected static Coordinates[] Thinned(Coordinates[] path)
    {
        // A share of the curve's extent: about a third of a pixel.
        const double Visible = 5e-4;

        // Keeps the chord of a closed loop from dividing by 0.
        const float LeastChord = 1e-20f;
        if (path.Length < 3)
            return path;
        double width = path.Max(p => p.X) - path.Min(p => p.X), height = path.Max(p => p.Y) - path.Min(p => p.Y);
        static float Share(double offset, double extent) => extent > 0 ? (float)(offset / extent) : 0;
        Vector2[] scaled = [.. path.Select(p => new Vector2(Share(p.X - path[0].X, width), Share(p.Y - path[0].Y, height)))];
        var kept = new SortedSet<int> { 0, path.Length - 1 };
        var pending = new Stack<(int From, int To)>([(0, path.Length - 1)]);
        while (pending.TryPop(out (int From, int To) span))
        {
            Vector2 start = scaled[span.From], chord = scaled[span.To] - start;
            float Along(int i) => Math.Clamp(Vector2.Dot(scaled[i] - start, chord) / (chord.LengthSquared() + LeastChord), 0, 1);
            float Distance(int i) => Vector2.Distance(scaled[i], start + (chord * Along(i)));
            int farthest = Enumerable.Range(span.From, span.To - span.From).MaxBy(Distance);
            if (Distance(farthest) > Visible && kept.Add(farthest))
            {
                pending.Push((span.From, farthest));
                pending.Push((farthest, span.To));
            }
        }

        return [.. kept.Select(i => path[i])];
    }

    /// <summary>The positions at which there is something to draw.</summary>
    protected int[] Drawable(IReadOnlyList<double> values) =>
        [.. Enumerable.Range(0, X.Count).Where(i => double.IsFinite(X[i]) && double.IsFinite(values[i]))];

    protected Coordinates[] Path(IReadOnlyList<double> values) => [.. Drawable(values).Select(i => new Coordinates(X[i], values[i]))];
}

internal sealed record Line(string Label, Swatch Swatch, IReadOnlyList<double> X, IReadOnlyList<double> Y) : Mark(Label, Swatch, X, Y)
{
    public float Width { get; init; } = 2;

    public override LegendKey Key => new(Label, Swatch, KeyKind.Line);

    public override void AddTo(Plot plot)
    {
        var line = plot.Add.ScatterLine(Thinned(Path(Y)), Swatch.PlotColour);
        line.LineWidth = Width;
        line.LinePattern = Swatch.Dash switch
        {
            Dash.Dashed => new LinePattern([7, 4], 0, "dashed"),
            Dash.Dotted => new LinePattern([2, 4], 0, "dotted"),
            _ => LinePattern.Solid,
        };
    }
}

/// <summary>A translucent area between two curves.</summary>
internal sealed record Band(string Label, Swatch Swatch, IReadOnlyList<double> X, IReadOnlyList<double> Low, IReadOnlyList<double> High)
    : Mark(Label, Swatch, X, [])
{
    public byte Opacity { get; init; } = 50;

    public override LegendKey Key => new(Label, new Swatch(Swatch.Colour.WithAlpha(Opacity)), KeyKind.Block);

    public override (IReadOnlyList<double> Low, IReadOnlyList<double> High)? Range => (Low, High);

    public override void AddTo(Plot plot)
    {
        Coordinates[] outline = [.. Thinned(Path(Low)), .. Thinned(Path(High)).Reverse()];
        if (outline.Length < 3)
            return;
        var area = plot.Add.Polygon(outline);
        area.FillColor = Key.Swatch.PlotColour;
        area.LineWidth = 0;
    }
}

/// <summary>Markers, with error bars of plus and minus <see cref="Errors"/> where given.</summary>
internal sealed record Points(string Label, Swatch Swatch, IReadOnlyList<double> X, IReadOnlyList<double> Y) : Mark(Label, Swatch, X, Y)
{
    public float Size { get; init; } = 7;

    public byte Opacity { get; init; } = 255;

    public IReadOnlyList<double>? Errors { get; init; }

    /// <summary>No error bar reaches below this.</summary>
    public double Floor { get; init; } = double.NegativeInfinity;

    /// <summary>
    /// Writes the label beside the first point. Where labels would not fit, numbers are written and explained in the legend.
    /// </summary>
    public bool IsNamedInPlace { get; init; }

    public override LegendKey Key => new(Label, Swatch, KeyKind.Point);

    public override (IReadOnlyList<double> Low, IReadOnlyList<double> High)? Range =>
        Errors is null ? null : ([.. Y.Zip(Errors, (y, e) => Math.Max(Floor, y - e))], [.. Y.Zip(Errors, (y, e) => y + e)]);

    public static MarkerShape MarkerOf(Swatch swatch) => swatch.Shape switch
    {
        Shape.Square => MarkerShape.FilledSquare,
        Shape.Diamond => MarkerShape.FilledDiamond,
        Shape.Triangle => MarkerShape.FilledTriangleUp,
        _ => MarkerShape.FilledCircle,
    };

    public override void AddTo(Plot plot)
    {
        foreach (int i in Errors is null ? [] : Drawable(Y))
            plot.Add.Line(X[i], Math.Max(Floor, Y[i] - Errors![i]), X[i], Y[i] + Errors[i]).Color = Swatch.PlotColour;
        var points = plot.Add.ScatterPoints(Path(Y), Swatch.PlotColour.WithAlpha(Opacity));
        points.MarkerShape = MarkerOf(Swatch);
        points.MarkerSize = Size;
        points.MarkerLineWidth = 0;
    }
}

/// <summary>A thin line across the whole chart, such as a threshold or the end of funding.</summary>
internal sealed record Rule(string Label, double At, bool IsVertical = true)
    : Mark(Label, new Swatch(Palette.Muted, Dash.Dotted), IsVertical ? [At] : [], IsVertical ? [] : [At])
{
    public override LegendKey Key => new(Label, Swatch, KeyKind.Line);

    public override void AddTo(Plot plot)
    {
        // ScottPlot's own rules are not paths, and Skia's SVG can dash nothing else.
        AxisLimits ends = plot.Axes.GetLimits();
        Line line = IsVertical ? new("", Swatch, [At, At], [ends.Bottom, ends.Top]) : new("", Swatch, [ends.Left, ends.Right], [At, At]);
        (line with { Width = 1 }).AddTo(plot);
    }
}
