using DrugControl.Reports.Output;
using SkiaSharp;

namespace DrugControl.Reports.Charts;

/// <summary>A stretch of a row. <see cref="Series"/> names it in the legend, unless empty.</summary>
internal sealed record Bar(double From, double To, Swatch Swatch, string Series = "");

/// <summary>
/// A labelled row of one bar or several: stacked, or either side of a base as in a tornado. <see cref="Note"/> is written at its right.
/// </summary>
internal sealed record BarRow(string Label, IReadOnlyList<Bar> Bars, string Note = "");

/// <summary>Horizontal bars, whose labels have room to be long.</summary>
internal sealed record BarChart(string Name, string Title, string AltText, Axis Axis, IReadOnlyList<BarRow> Rows)
    : Chart(Name, Title, AltText)
{
    private const float Thickness = 14;

    /// <summary>Where the upright line stands.</summary>
    public double Base { get; init; }

    public override CsvTable Data => new(
        ["label", "series", "from", "to"],
        Rows.SelectMany(row => row.Bars.Select(bar => new object?[] { row.Label, bar.Series, bar.From, bar.To })));

    public override float HeightAt(float width) =>
        FrameAt(width).Area.Bottom + Frame.BottomAxisHeight(Axis.Label, width) + LegendAt(width).Height;

    public override void Draw(Surface surface, float width)
    {
        Frame frame = FrameAt(width);
        float pitch = frame.Area.Height / Math.Max(1, Rows.Count);
        foreach (Tick tick in frame.X.Ticks)
            surface.Stroke(frame.Pixel(tick.Value, frame.Y.Low), frame.Pixel(tick.Value, frame.Y.High), Palette.Grid, 0.75f);
        frame.DrawMarks(surface, plot => plot.Add.Bars(PlotBars(pitch).ToList()));
        surface.Stroke(frame.Pixel(Base, frame.Y.Low), frame.Pixel(Base, frame.Y.High), Palette.Ink, 0.75f);

        for (int i = 0; i < Rows.Count; i++)
        {
            IReadOnlyList<string> label = LabelOf(Rows[i], width);
            float middle = frame.Pixel(0, -i - 0.5).Y, half = TextStyle.Label.LineHeight / 2;
            surface.Lines(label, frame.Area.Left - Frame.Gap, middle - (label.Count * half), TextStyle.Label, 1);
            surface.Lines(NoteOf(Rows[i], width), width, middle - (NoteOf(Rows[i], width).Count * half), TextStyle.Tick, 1);
        }

        frame.DrawBottomAxis(surface, Axis.Label, width);
        LegendAt(width).Draw(surface, frame.Area.Bottom + Frame.BottomAxisHeight(Axis.Label, width));
    }

    private static IReadOnlyList<string> LabelOf(BarRow row, float width) => TextStyle.Label.Wrap(row.Label, 0.4f * width, 4);

    private static IReadOnlyList<string> NoteOf(BarRow row, float width) => TextStyle.Tick.Wrap(row.Note, 0.2f * width, 3);

    private IEnumerable<ScottPlot.Bar> PlotBars(float pitch) =>
        from row in Rows.Index()
        from bar in row.Item.Bars
        where double.IsFinite(bar.To - bar.From)
        select new ScottPlot.Bar
        {
            Position = -row.Index - 0.5,
            ValueBase = bar.From,
            Value = bar.To,
            Size = Thickness / pitch,
            FillColor = bar.Swatch.PlotColour,
            LineWidth = 0,
            Orientation = ScottPlot.Orientation.Horizontal,
        };

    private Legend LegendAt(float width) =>
        new(Rows.SelectMany(row => row.Bars).Select(bar => new LegendKey(bar.Series, bar.Swatch, KeyKind.Block)), width);

    private Frame FrameAt(float width)
    {
        float left = Rows.SelectMany(row => LabelOf(row, width)).Select(TextStyle.Label.Width).DefaultIfEmpty(0).Max() + Frame.Gap + 1;
        float notes = Rows.SelectMany(row => NoteOf(row, width)).Select(TextStyle.Tick.Width).DefaultIfEmpty(0).Max() + Frame.Gap;
        int lines = Rows.Select(row => Math.Max(LabelOf(row, width).Count, NoteOf(row, width).Count)).Append(1).Max();
        int count = Math.Max(1, Rows.Count);
        Scale x = Frame.FitAcross(
            Axis, [Base, .. Rows.SelectMany(row => row.Bars).SelectMany(bar => new[] { bar.From, bar.To })], width - left - notes - 25);
        float overhang = (x.WidestTick / 2) + 1;
        var area = new SKRect(
            Math.Max(left, overhang), 2, width - Math.Max(notes, overhang), 2 + (count * ((lines * TextStyle.Label.LineHeight) + 7)));
        return new Frame(area, x, new Scale(-count, 0, []));
    }
}
