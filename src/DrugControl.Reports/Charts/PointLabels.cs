using SkiaSharp;

namespace DrugControl.Reports.Charts;

internal sealed record PointLabel(string Text, SKPoint Point, SKRect Box, bool NeedsLeader)
{
    /// <summary>Where the leader meets the label.</summary>
    public SKPoint Anchor => new(Math.Clamp(Point.X, Box.Left - 1, Box.Right + 1), Math.Clamp(Point.Y, Box.Top, Box.Bottom));
}

/// <summary>Finds each point's label the nearest place that covers no other label, point or line.</summary>
internal static class PointLabels
{
    private const float Nearest = 9;

    private static readonly SKPoint[] Directions =
    [
        new(1, 0), new(-1, 0), new(0, -1), new(0, 1), new(0.7f, -0.7f), new(-0.7f, -0.7f), new(0.7f, 0.7f), new(-0.7f, 0.7f),
        new(0.92f, -0.38f), new(-0.92f, -0.38f), new(0.92f, 0.38f), new(-0.92f, 0.38f),
    ];

    /// <summary>A label with no place within its reach of its point is null.</summary>
    public static PointLabel?[] Place(
        IReadOnlyList<(string Text, SKPoint Point, float Reach)> points, IEnumerable<SKPoint> lines, SKRect area)
    {
        // A leader may cross a line, but one that crossed another point or label would seem to belong to it.
        List<SKRect> solid = [.. points.Select(p => Around(p.Point, 5.5f))];
        List<SKRect> taken = [.. solid, .. lines.Select(p => Around(p, 1))];
        var labels = new PointLabel?[points.Count];
        foreach ((int i, (string text, SKPoint point, float reach)) in points.Index())
        {
            labels[i] = Candidates(text, point, reach).FirstOrDefault(label =>
                area.Contains(label.Box) && !taken.Exists(label.Box.IntersectsWith)
                    && !Leader(label).Any(step => solid.Exists(box => box.Contains(step) && !box.Contains(point))));
            if (labels[i] is not { } placed)
                continue;
            solid.Add(placed.Box);
            taken.AddRange([SKRect.Inflate(placed.Box, 6, 0.5f), .. Leader(placed).Select(step => Around(step, 1))]);
        }

        return labels;
    }

    public static void Draw(Surface surface, IEnumerable<PointLabel> labels)
    {
        foreach (PointLabel label in labels)
        {
            if (label.NeedsLeader)
                surface.Stroke(label.Point, label.Anchor, Palette.Muted, 0.5f);
            surface.Text(label.Text, label.Box.Left, label.Box.Top, TextStyle.Label);
        }
    }

    /// <summary>Points along a line, close enough together that nothing the size of a marker fits between them.</summary>
    public static IEnumerable<SKPoint> Along(SKPoint from, SKPoint to)
    {
        int steps = (int)Math.Clamp(SKPoint.Distance(from, to) / 4, 1, 300);
        return Enumerable.Range(0, steps + 1)
            .Select(k => new SKPoint(float.Lerp(from.X, to.X, (float)k / steps), float.Lerp(from.Y, to.Y, (float)k / steps)));
    }

    private static IEnumerable<SKPoint> Leader(PointLabel label) => label.NeedsLeader ? Along(label.Point, label.Anchor) : [];

    private static IEnumerable<PointLabel> Candidates(string text, SKPoint point, float reach)
    {
        float width = TextStyle.Label.Width(text), height = TextStyle.Label.LineHeight;
        for (float distance = Nearest; distance <= reach; distance += Nearest)
        {
            foreach (SKPoint way in Directions)
            {
                float left = point.X + (way.X * distance) + ((Math.Sign(way.X) - 1) * width / 2);
                float top = point.Y + (way.Y * distance) + ((Math.Sign(way.Y) - 1) * height / 2);
                yield return new PointLabel(text, point, SKRect.Create(left, top, width, height), distance > Nearest);
            }
        }
    }

    private static SKRect Around(SKPoint point, float radius) =>
        new(point.X - radius, point.Y - radius, point.X + radius, point.Y + radius);
}
