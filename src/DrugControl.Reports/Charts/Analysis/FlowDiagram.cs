using DrugControl.Analysis;
using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Reports.Output;
using SkiaSharp;

namespace DrugControl.Reports.Charts.Analysis;

/// <summary>The compartments as boxes and the flows as arrows, with a mark on each arrow for every programme that acts on it.</summary>
internal sealed record FlowDiagram(Scenario Scenario, IReadOnlyList<Transfer> Transfers)
    : Chart("flow-diagram", "How people move between the model's compartments", Describe(Scenario.Model, Transfers))
{
    private const float Stub = 20, RowGap = 44, MarkSpacing = 11;
    private const int LongestRate = 22;

    private static readonly TextStyle NameStyle = TextStyle.Label with { IsBold = true };
    private static readonly TextStyle RateStyle = TextStyle.Tick with { Size = 11 };
    private static readonly SKColor UseFill = new(0xFFFCEBD2), OtherFill = new(0xFFE8F1F8);

    /// <summary>Whether arrows carry their rate per head, where it is short and there is room.</summary>
    public bool ShowsRates { get; init; } = true;

    public override CsvTable Data => new(
        ["from", "to", "rate per head with no intervention", "controls"],
        Transfers.Select(transfer => new object?[]
        {
            Scenario.Model.StateNames.ElementAtOrDefault(transfer.From),
            Scenario.Model.StateNames.ElementAtOrDefault(transfer.To),
            ExpressionPrinter.Text(transfer.Rate),
            string.Join(' ', transfer.Controls.Select(j => Scenario.Programmes[j].Name)),
        }));

    public static FlowDiagram Of(Scenario scenario) => new(scenario, FlowMap.Of(scenario));

    public override float HeightAt(float width) => BoxesAt(width).Boxes.Max(box => box.Bottom) + 6 + LegendAt(width).Height;

    public override void Draw(Surface surface, float width)
    {
        (FlowLayout layout, SKRect[] boxes) = BoxesAt(width);
        SKPoint[][] paths = [.. Transfers.Select(transfer => PathOf(transfer, layout, boxes))];
        foreach (SKPoint[] path in paths)
            Arrows.Draw(surface, path, Palette.Muted);
        foreach ((Compartment compartment, SKRect box) in Scenario.Model.Compartments.Zip(boxes))
            DrawBox(surface, compartment, box);

        List<SKRect> taken = [.. boxes];
        foreach ((Transfer transfer, SKPoint[] path) in Transfers.Zip(paths))
            DrawControls(surface, transfer, path, taken);
        foreach ((Transfer transfer, SKPoint[] path) in ShowsRates ? Transfers.Zip(paths) : [])
            DrawRate(surface, transfer, path, paths, taken, new SKRect(0, 0, width, boxes.Max(box => box.Bottom)));
        LegendAt(width).Draw(surface, boxes.Max(box => box.Bottom) + 6);
    }

    private static string Describe(Model model, IReadOnlyList<Transfer> transfers) =>
        $"A diagram of {model.Compartments.Count} compartments. "
        + string.Concat(transfers.Where(t => t.From >= 0 && t.To >= 0).Take(20)
            .Select(t => $"{model.Compartments[t.From].Label} to {model.Compartments[t.To].Label}. ")).TrimEnd();

    private static IReadOnlyList<string> LabelOf(Compartment compartment, float boxWidth) =>
        compartment.Label == compartment.Name ? [] : TextStyle.Label.Wrap(compartment.Label, boxWidth - 8, 3);

    private bool IsUse(Compartment compartment) => Scenario.Model.Reproduction?.Compartments.Contains(compartment.Name) == true;

    private Legend LegendAt(float width) => new(
        Transfers.SelectMany(transfer => transfer.Controls).Distinct().Order()
            .Select(j => new LegendKey(Scenario.Programmes[j].Label, Swatches.OfProgramme(j), KeyKind.Point))
            .Concat(Scenario.Model.Reproduction is null ? []
            : [new LegendKey("Counted as use for R0", new Swatch(UseFill), KeyKind.Block)]),
        width);

    private (FlowLayout Layout, SKRect[] Boxes) BoxesAt(float width)
    {
        IReadOnlyList<Compartment> compartments = Scenario.Model.Compartments;
        bool isRoomy = width > 500 && compartments.Count <= 15;
        float boxWidth = isRoomy ? 150 : 96;
        float height = ((1 + compartments.Max(c => LabelOf(c, boxWidth).Count)) * TextStyle.Label.LineHeight) + 8;
        var layout = new FlowLayout(compartments.Count, Transfers, boxWidth + (2 * Stub) + (isRoomy ? 80 : 12), width);
        return (layout, [.. layout.Boxes.Select(
            slot => SKRect.Create(slot.X - (boxWidth / 2), 1 + (slot.Row * (height + RowGap)), boxWidth, height))]);
    }

    private void DrawBox(Surface surface, Compartment compartment, SKRect box)
    {
        using var paint = new SKPaint { Color = IsUse(compartment) ? UseFill : OtherFill, IsAntialias = true };
        surface.Canvas.DrawRoundRect(box, 5, 5, paint);
        (paint.Color, paint.IsStroke, paint.StrokeWidth) = (Palette.Navy, true, 1);
        surface.Canvas.DrawRoundRect(box, 5, 5, paint);
        IReadOnlyList<string> label = LabelOf(compartment, box.Width);
        float top = box.MidY - ((1 + label.Count) * TextStyle.Label.LineHeight / 2);
        surface.Lines(NameStyle.Wrap(compartment.Name, box.Width - 8, 1), box.MidX, top, NameStyle, 0.5f);
        surface.Lines(label, box.MidX, top + TextStyle.Label.LineHeight, TextStyle.Label, 0.5f);
    }

    private static SKPoint[] PathOf(Transfer transfer, FlowLayout layout, SKRect[] boxes)
    {
        if (transfer.From < 0 || transfer.To < 0)
        {
            SKRect box = boxes[Math.Max(transfer.From, transfer.To)];
            float left = transfer.From < 0 ? box.Left - Stub : box.Right;
            return [new(left, box.MidY), new(left + (Stub / 4), box.MidY), new(left + Stub, box.MidY)];
        }

        List<FlowSlot> route = layout.Routes[transfer];
        (float height, float boxWidth) = (boxes[0].Height, boxes[0].Width);
        var points = new List<SKPoint>();
        for (int i = 0; i + 1 < route.Count; i++)
        {
            float top = 1 + (route[i].Row * (height + RowGap)) + height;
            float from = route[i].X + (i == 0 ? boxWidth * Port(layout, route, 0, 1) : 0);
            float to = route[i + 1].X + (i + 2 == route.Count ? boxWidth * Port(layout, route, ^1, ^2) : 0);
            for (float s = 0; s <= 1; s += 1f / 32)
                points.Add(new(float.Lerp(from, to, s * s * (3 - (2 * s))), top + (RowGap * s * (1.8f - (2.4f * s) + (1.6f * s * s)))));
        }

        if (layout.Boxes[transfer.From] != route[0])
            points.Reverse();
        return [.. points];
    }

    /// <summary>Where along a box's edge an arrow meets it, from -½ to ½, in the order of where the arrows go next.</summary>
    private static float Port(FlowLayout layout, List<FlowSlot> route, Index end, Index next)
    {
        List<List<FlowSlot>> sharing = [.. layout.Routes.Values.Where(other => other[end] == route[end]).OrderBy(other => other[next].X)];
        return ((sharing.IndexOf(route) + 0.5f) / sharing.Count) - 0.5f;
    }

    private static void DrawControls(Surface surface, Transfer transfer, SKPoint[] path, List<SKRect> taken)
    {
        using var paint = ScottPlot.Paint.NewDisposablePaint();
        int at = Math.Min(8, path.Length / 2);
        foreach (int control in transfer.Controls)
        {
            SKPoint point = path[at];
            Swatch swatch = Swatches.OfProgramme(control);
            ScottPlot.Drawing.DrawMarker(surface.Canvas, paint, new(point.X, point.Y), new(Points.MarkerOf(swatch), 10, swatch.PlotColour));
            taken.Add(SKRect.Create(point.X - 5, point.Y - 5, 10, 10));
            while (at < path.Length - 1 && SKPoint.Distance(path[at], point) < MarkSpacing)
                at++;
        }
    }

    private static void DrawRate(Surface surface, Transfer transfer, SKPoint[] path, SKPoint[][] paths, List<SKRect> taken, SKRect bounds)
    {
        Expr greek = transfer.Rate.Substitute(name => Expr.Symbol(LatexNames.WithGreek(name)));
        string text = ExpressionPrinter.Text(greek).Replace(" * ", "·").Replace(" / ", "/").Replace(" - ", " − ");
        if (text.Length > LongestRate || greek.IsZero)
            return;

        (float width, float height) = (RateStyle.Width(text), RateStyle.LineHeight);
        SKPoint[] beside = [new(6, -height / 2), new(-width - 6, -height / 2), new(3, -height - 2), new(-width - 3, -height - 2)];
        IEnumerable<SKPoint> corners =
            transfer.From < 0
                ? [path[0] + new SKPoint(-width - 3, -height / 2), path[^1] + beside[3], path[^1] + new SKPoint(-width - 3, 3)]
            : transfer.To < 0 ? [path[^1] + new SKPoint(3, -height / 2), path[0] + beside[2], path[0] + new SKPoint(3, 3)]
            : Enumerable.Range(0, path.Length).OrderBy(i => Math.Abs(i - 16)).SelectMany(i => beside.Select(offset => path[i] + offset));
        foreach (SKRect box in corners.Select(corner => SKRect.Create(corner, new SKSize(width, height))))
        {
            SKRect padded = SKRect.Inflate(box, 2, 0);
            if (!bounds.Contains(box) || taken.Exists(padded.IntersectsWith)
                || paths.Any(other => Crosses(other, other == path ? padded : SKRect.Inflate(box, 12, 5))))
                continue;
            surface.Text(text, box.Left, box.Top, RateStyle);
            taken.Add(padded);
            return;
        }
    }

    private static bool Crosses(SKPoint[] path, SKRect box)
    {
        for (int i = 1; i < path.Length; i++)
        {
            if (box.IntersectsWithInclusive(new SKRect(path[i - 1].X, path[i - 1].Y, path[i].X, path[i].Y).Standardized))
                return true;
        }

        return false;
    }
}
