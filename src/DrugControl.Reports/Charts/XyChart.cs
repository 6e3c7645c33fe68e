using DrugControl.Reports.Output;
using SkiaSharp;
using static System.FormattableString;

namespace DrugControl.Reports.Charts;

/// <summary>Lines, bands, points and rules on two number axes, drawn in the order given, with points on top.</summary>
internal sealed record XyChart(string Name, string Title, string AltText, Axis X, Axis Y, IReadOnlyList<Mark> Marks)
    : Chart(Name, Title, AltText)
{
    private const int MostNamed = 10;

    /// <summary>The height of the data area.</summary>
    public float PlotHeight { get; init; } = 230;

    public bool ShowsLegend { get; init; } = true;

    /// <summary>Draws anything more, such as arrows, over the marks.</summary>
    public Action<Surface, Frame>? Overlay { get; init; }

    public override CsvTable Data
    {
        get
        {
            bool hasRanges = Marks.Any(mark => mark.Range is not null);
            return new CsvTable(
                ["series", X.Label, Y.Label, .. hasRanges ? ["low", "high"] : Array.Empty<string>()],
                from mark in Marks
                where mark is not Rule
                from i in Enumerable.Range(0, mark.X.Count)
                let row =
                    new object?[] { mark.Label, mark.X[i], mark.Y.Count > 0 ? mark.Y[i] : null, mark.Range?.Low[i], mark.Range?.High[i] }
                select hasRanges ? row : row[..3]);
        }
    }

    public override float HeightAt(float width)
    {
        Frame frame = FrameAt(width);
        return LegendTop(frame, width) + LabelsAt(frame, width).Legend.Height;
    }

    public override void Draw(Surface surface, float width)
    {
        Frame frame = FrameAt(width);
        (List<PointLabel> labels, Legend legend) = LabelsAt(frame, width);
        surface.Lines(Heading(width), 0, 0, TextStyle.Tick);
        frame.DrawLeftAxis(surface);
        frame.DrawBottomAxis(surface, X.Label, width);
        PointLabels.Draw(surface, labels);

        // Points get a plot of their own, since ScottPlot would leave a dashed line's pattern on their paint.
        foreach (IGrouping<bool, Mark> layer in Marks.GroupBy(mark => mark is Points).OrderBy(layer => layer.Key))
            frame.DrawMarks(surface, plot => layer.ToList().ForEach(mark => mark.AddTo(plot)));
        Overlay?.Invoke(surface, frame);
        legend.Draw(surface, LegendTop(frame, width));
    }

    private IReadOnlyList<string> Heading(float width) => TextStyle.Tick.Wrap(Y.Label, width, 3);

    private float LegendTop(Frame frame, float width) => frame.Area.Bottom + Frame.BottomAxisHeight(X.Label, width);

    private Frame FrameAt(float width)
    {
        Scale y = Y.Fit(
            WithRoom(Marks.SelectMany(m => m.Range is var (low, high) ? low.Concat(high) : m.Y)), Math.Max(2, (int)(PlotHeight / 38)));
        float left = y.WidestTick + Frame.Gap + 1;
        Scale x = Frame.FitAcross(X, WithRoom(Marks.SelectMany(mark => mark.X)), width - left - 30);
        float top = (Heading(width).Count * TextStyle.Tick.LineHeight) + 12, overhang = Math.Max(8, (x.WidestTick / 2) + 1);
        return new Frame(new SKRect(Math.Max(left, overhang), top, width - overhang, top + PlotHeight), x, y);
    }

    /// <summary>Points that are named in place need room beyond them for their labels.</summary>
    private double[] WithRoom(IEnumerable<double> values)
    {
        double[] all = [.. values.Where(double.IsFinite)];
        return all.Length > 0 && Marks.Any(mark => mark is Points { IsNamedInPlace: true })
            ? [.. all, all.Max() + (0.1 * (all.Max() - all.Min()))]
            : all;
    }

    private (List<PointLabel> Labels, Legend Legend) LabelsAt(Frame frame, float width)
    {
        Mark[] named = [.. Marks.Where(mark => mark is Points { IsNamedInPlace: true, X.Count: > 0 })];
        IEnumerable<LegendKey> keys = ShowsLegend ? Marks.Except(named).Select(mark => mark.Key) : [];
        if (named.Length == 0)
            return ([], new Legend(keys, width));

        SKPoint[] at = [.. named.Select(mark => frame.Pixel(mark.X[0], mark.Y[0]))];
        SKRect area = SKRect.Inflate(frame.Area, 0, 10) with { Bottom = frame.Area.Bottom };
        SKPoint[] lines = [.. LinePixels(frame)];

        // A name with no room gives way to a number. Numbers are placed first, so more names may then have to.
        List<int> numbered = named.Length > MostNamed ? [.. Enumerable.Range(0, named.Length)] : [];
        while (true)
        {
            int[] order = [.. numbered, .. Enumerable.Range(0, named.Length).Except(numbered)];
            PointLabel?[] labels = PointLabels.Place(
                [.. order.Select((i, n) => n < numbered.Count ? (Invariant($"{n + 1}"), at[i], 160f) : (named[i].Label, at[i], 32f))],
                lines, area);
            int[] crowded = [.. order.Where((_, n) => n >= numbered.Count && labels[n] is null)];
            if (crowded.Length == 0)
                return ([.. labels.OfType<PointLabel>()], new Legend(numbered.Select(NumberedKey).Concat(keys), width));
            numbered = [.. numbered.Concat(crowded).Order()];
        }

        LegendKey NumberedKey(int i, int n) => named[i].Key with { Label = Invariant($"{n + 1}. {named[i].Label}") };
    }

    private IEnumerable<SKPoint> LinePixels(Frame frame) =>
        from line in Marks.OfType<Line>()
        from i in Enumerable.Range(1, Math.Max(0, line.X.Count - 1))
        from step in PointLabels.Along(frame.Pixel(line.X[i - 1], line.Y[i - 1]), frame.Pixel(line.X[i], line.Y[i]))
        select step;
}
