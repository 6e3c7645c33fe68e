using SkiaSharp;

namespace DrugControl.Reports.Charts;

internal sealed record PointLabel(string Text, SKPoint Point, SKRect Box, bool NeedsLeader);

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
    public static PointLabel?[] Place(IReadOnlyList<(string Text, SKPoint Point, float Reach)> points, IEnumerable<SKPoint> lines, SKRect area)
    {
        List<SKRect> taken = [.. points.Select(p => Around(p.Point, 5.5f)), .. lines.Select(p => Around(p, 1))];
        var labels = new PointLabel?[points.Count];
        foreach ((int i, (string text, SKPoint point, float reach)) in points.Index())
        {
            labels[i] = Candidates(text, point, reach).FirstOrDefault(c => area.Contains(c.Box) && !taken.Exists(c.Box.IntersectsWith));
            if (labels[i] is { } label)
                taken.Add(SKRect.Inflate(label.Box, 6, 0.5f));
        }

        return labels;
    }

    public static void Draw(Surface surface, IEnumerable<PointLabel> labels)
    {
        foreach ((string text, SKPoint point, SKRect box, bool needsLeader) in labels)
        {
            if (needsLeader)
                surface.Stroke(point, new(Math.Clamp(point.X, box.Left - 1, box.Right + 1), Math.Clamp(point.Y, box.Top, box.Bottom)), Palette.Muted, 0.5f);
            surface.Text(text, box.Left, box.Top, TextStyle.Label);
        }
    }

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

    private static SKRect Around(SKPoint point, float radius) => new(point.X - radius, point.Y - radius, point.X + radius, point.Y + radius);
}
