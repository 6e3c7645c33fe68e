using DrugControl.Analysis;
using DrugControl.Numerics;
using SkiaSharp;

namespace DrugControl.Reports.Charts.Analysis;

/// <summary>Paths of the frozen model from several starts, seen in two of its quantities, with the equilibria marked.</summary>
internal static class PhasePortrait
{
    private const int OtherStarts = 10, MostSteps = 250, PointsInStep = 4;

    public static Chart Of(ModelAnalysis analysis, Measure across, Measure up, CancellationToken cancellation)
    {
        SteadySystem system = analysis.System;
        double[] Along(Measure measure, IEnumerable<double[]> states) => [.. states.Select(state => measure.At(state, system.Constants))];

        var lines = new List<Line>();
        for (int k = OtherStarts; k >= 0; k--)
        {
            cancellation.ThrowIfCancellationRequested();
            List<double[]> path = Follow(system, k == 0 ? system.Origin : Start(analysis, k));
            (string label, Swatch swatch) = k == 0 ? ("From the scenario's start", Palette.At(0))
                : ("From other starts", new(Palette.Baseline.Colour));
            lines.Add(new Line(label, swatch, Along(across, path), Along(up, path)) { Width = k == 0 ? 2 : 1 });
        }

        IEnumerable<Mark> equilibria =
            from sort in analysis.Equilibria.GroupBy(e => e.Stability, e => e.Point)
            let swatch = Palette.At(sort.Key switch { Stability.Stable => 2, Stability.Unstable => 5, _ => 3 })
            select new Points($"{sort.Key} equilibrium", swatch, Along(across, sort), Along(up, sort)) { Size = 11 };
        string alt = $"Paths from {lines.Count} starts, with {up.Label} against {across.Label}.";
        var chart = new XyChart("phase-portrait", "Where the model goes from different starts", alt, new(across.Label), new(up.Label),
            [.. lines, .. equilibria])
        {
            PlotHeight = 320,
            Overlay = (surface, frame) => lines.ForEach(line => DrawDirection(surface, frame, line)),
        };
        return new Tabulated(chart, new(
            ["start", across.Label, up.Label],
                lines.SelectMany((line, k) => line.X.Select((x, i) => new object?[] { OtherStarts - k, x, line.Y[i] }))));
    }

    // Sizes like those of the scenario's start and its equilibria keep the paths in view.
    private static double[] Start(ModelAnalysis analysis, int number)
    {
        SteadySystem system = analysis.System;
        var start = new double[system.Origin.Length];
        foreach (int i in system.Free)
        {
            double largest = analysis.Equilibria.Select(e => e.Point[i]).Append(system.Origin[i]).MaxBy(Math.Abs);
            start[i] = (largest == 0 ? system.Scale / 100 : largest) * (0.02 + (1.3 * SplitMix64.Uniform(1, number, i)));
        }

        return ScatteredStarts.Conserve(system, start) ? start : system.Origin;
    }

    private static List<double[]> Follow(SteadySystem system, double[] start)
    {
        List<double[]> path = [start];
        double limit = 1e3 * Math.Max(system.Scale, Matrices.Largest(start));
        LongRun run = LongRun.From(system, start, (from, to, before, ratesBefore, after, ratesAfter) =>
        {
            if (path.Count > MostSteps * PointsInStep || system.AreNear(after, path[^1], 2e-3, 1e-3))
                return;
            for (int k = 1; k <= PointsInStep; k++)
            {
                double s = (double)k / PointsInStep, h = to - from;
                path.Add([.. before.Select((x, i) => double.Lerp(x, after[i], s * s * (3 - (2 * s)))
                    + (h * s * (1 - s) * (((1 - s) * ratesBefore[i]) - (s * ratesAfter[i]))))]);
            }
        });
        return run.Fate == Fate.Grows ? [.. path.TakeWhile(state => Matrices.Largest(state) < limit / 100)] : path;
    }

    private static void DrawDirection(Surface surface, Frame frame, Line line)
    {
        SKPoint[] pixels = [.. line.X.Zip(line.Y, frame.Pixel)];
        int at = Array.FindIndex(pixels, pixel => SKPoint.Distance(pixel, pixels[0]) > 30);
        if (at > 0)
            Arrows.DrawHead(surface, pixels[at - 1], pixels[at], line.Swatch.Colour);
    }
}
