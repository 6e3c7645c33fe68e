using SkiaSharp;

namespace DrugControl.Reports.Charts.Analysis;

internal static class Arrows
{
    /// <summary>A line through the points, with a head at the last.</summary>
    public static void Draw(Surface surface, IReadOnlyList<SKPoint> points, SKColor colour)
    {
        using var path = new SKPath();
        path.AddPoly([.. points], close: false);
        using var paint = new SKPaint { Color = colour, StrokeWidth = 1.1f, IsAntialias = true, IsStroke = true };
        surface.Canvas.DrawPath(path, paint);
        DrawHead(surface, points.LastOrDefault(point => SKPoint.Distance(point, points[^1]) > 5, points[0]), points[^1], colour);
    }

    public static void DrawHead(Surface surface, SKPoint from, SKPoint tip, SKColor colour)
    {
        SKPoint along = SKPoint.Normalize(tip - from), across = new(-3.2f * along.Y, 3.2f * along.X);
        SKPoint foot = tip - new SKPoint(8 * along.X, 8 * along.Y);
        using var head = new SKPath();
        head.AddPoly([tip, foot + across, foot - across]);
        using var paint = new SKPaint { Color = colour, IsAntialias = true };
        surface.Canvas.DrawPath(head, paint);
    }
}
