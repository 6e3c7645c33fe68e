using DrugControl.Analysis;
using SkiaSharp;

namespace DrugControl.Reports.Charts.Analysis;

/// <summary>Paths of the frozen model from several starts, seen in two of its quantities, with the equilibria marked.</summary>
internal static class PhasePortrait
{
    public static Chart Of(ModelAnalysis analysis, IReadOnlyList<IReadOnlyList<double[]>> paths, Measure across, Measure up)
    {
        SteadySystem system = analysis.System;
        double[] Along(Measure measure, IEnumerable<double[]> states) => [.. states.Select(state => measure.At(state, system.Constants))];

        var lines = new List<Line>();
        for (int k = paths.Count - 1; k >= 0; k--)
        {
            (string label, Swatch swatch) = k == 0 ? ("From the scenario's start", Palette.At(0))
                : ("From other starts", new(Palette.Baseline.Colour));
            lines.Add(new Line(label, swatch, Along(across, paths[k]), Along(up, paths[k])) { Width = k == 0 ? 2 : 1 });
        }

        IEnumerable<Mark> equilibria =
            from sort in analysis.Equilibria.GroupBy(e => e.FrozenStability, e => e.Point)
            let swatch = Palette.At(sort.Key switch { Stability.Stable => 2, Stability.Unstable => 5, _ => 3 })
            let label = analysis.VariesWithTime ? Captions.Of(sort.Key, isSnapshot: true) : $"{sort.Key} equilibrium"
            select new Points(label, swatch, Along(across, sort), Along(up, sort)) { Size = 11 };
        string alt = $"Paths from {lines.Count} starts, with {up.Label} against {across.Label}.";
        string title = "Where the model goes from different starts" + (analysis.VariesWithTime ? Captions.Frozen(analysis.Model) : "");
        var chart = new XyChart("phase-portrait", title, alt, new(across.Label), new(up.Label), [.. lines, .. equilibria])
        {
            PlotHeight = 320,
            Overlay = (surface, frame) => lines.ForEach(line => DrawDirection(surface, frame, line)),
        };
        return new Tabulated(chart, new(
            ["start", across.Label, up.Label],
                lines.SelectMany((line, k) => line.X.Select((x, i) => new object?[] { paths.Count - 1 - k, x, line.Y[i] }))));
    }

    private static void DrawDirection(Surface surface, Frame frame, Line line)
    {
        SKPoint[] pixels = [.. line.X.Zip(line.Y, frame.Pixel)];
        int at = Array.FindIndex(pixels, pixel => SKPoint.Distance(pixel, pixels[0]) > 30);
        if (at > 0)
            Arrows.DrawHead(surface, pixels[at - 1], pixels[at], line.Swatch.Colour);
    }
}
