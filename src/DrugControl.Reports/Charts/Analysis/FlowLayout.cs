using DrugControl.Analysis;

namespace DrugControl.Reports.Charts.Analysis;

/// <summary>A place in a row of the diagram: a compartment's box, or a gap through which an arrow passes.</summary>
internal sealed class FlowSlot(int row, float width)
{
    public int Row => row;

    public float Width => width;

    public float X { get; set; }

    public List<FlowSlot> Above { get; } = [];

    public List<FlowSlot> Below { get; } = [];
}

/// <summary>Sets compartments in rows so that most arrows point down, and none passes through a box.</summary>
internal sealed class FlowLayout
{
    private const float Lane = 30;

    public FlowLayout(int count, IReadOnlyList<Transfer> transfers, float boxWidth, float width)
    {
        Transfer[] inner = [.. transfers.Where(transfer => transfer.From >= 0 && transfer.To >= 0)];
        Boxes = [.. RowsOf(count, inner, Math.Max(1, (int)(0.9f * width / boxWidth))).Select(row => new FlowSlot(row, boxWidth))];
        List<FlowSlot>[] rows =
            [.. Enumerable.Range(0, Boxes.Max(box => box.Row) + 1).Select(r => Boxes.Where(box => box.Row == r).ToList())];
        foreach (Transfer transfer in inner)
        {
            List<FlowSlot> route = [.. new[] { Boxes[transfer.From], Boxes[transfer.To] }.OrderBy(box => box.Row)];
            for (int row = route[0].Row + 1; row < route[^1].Row; row++)
            {
                // Arrows that point up start on the left and the rest on the right, which keeps the two kinds from crossing.
                var gap = new FlowSlot(row, Lane);
                rows[row].Insert(Boxes[transfer.From].Row > row ? 0 : rows[row].Count, gap);
                route.Insert(route.Count - 1, gap);
            }

            foreach ((FlowSlot upper, FlowSlot lower) in route.Zip(route.Skip(1)))
            {
                upper.Below.Add(lower);
                lower.Above.Add(upper);
            }

            Routes[transfer] = route;
        }

        Arrange(rows, width);
    }

    /// <summary>One for each compartment.</summary>
    public IReadOnlyList<FlowSlot> Boxes { get; }

    /// <summary>The slots that each arrow between compartments visits, from the top down, whichever way it points.</summary>
    public Dictionary<Transfer, List<FlowSlot>> Routes { get; } = [];

    // Models list compartments much as people pass through them, so each goes below the earlier ones that it is joined to.
    private static int[] RowsOf(int count, Transfer[] inner, int mostInRow)
    {
        var rows = new int[count];
        for (int i = 0; i < count; i++)
        {
            rows[i] = inner.Where(t => Math.Max(t.From, t.To) == i).Select(t => rows[Math.Min(t.From, t.To)] + 1).DefaultIfEmpty(0).Max();
            while (rows.Take(i).Count(row => row == rows[i]) >= mostInRow)
                rows[i]++;
        }

        return rows;
    }

    private static void Arrange(List<FlowSlot>[] rows, float width)
    {
        foreach (List<FlowSlot> row in rows)
            Place(row, _ => width / 2, width);
        for (int pass = 0; pass < 12; pass++)
        {
            foreach (List<FlowSlot> row in rows)
            {
                var wishes = row.ToDictionary(slot => slot, slot => slot.Above.Concat(slot.Below).Append(slot).Average(other => other.X));
                List<FlowSlot> sorted = [.. row.OrderBy(slot => wishes[slot])];
                row.Clear();
                row.AddRange(sorted);
                Place(row, slot => wishes[slot], width);
            }
        }

        FlowSlot[] all = [.. rows.SelectMany(row => row)];
        float shift = (width - all.Min(slot => slot.X - (slot.Width / 2)) - all.Max(slot => slot.X + (slot.Width / 2))) / 2;
        foreach (FlowSlot slot in all)
            slot.X += shift;
    }

    // The mean of packing from the left and from the right keeps the order and the spacing, and favours neither side.
    private static void Place(List<FlowSlot> row, Func<FlowSlot, float> wish, float width)
    {
        float lanes = row.Count(slot => slot.Width == Lane), spare = width - row.Sum(slot => slot.Width);
        float[] sizes = [.. row.Select(slot => slot.Width == Lane ? Lane + Math.Min(0, spare / lanes) : slot.Width)];
        float[] rightward = new float[row.Count];
        float edge = 0, rest = sizes.Sum();
        for (int i = 0; i < row.Count; i++)
        {
            rightward[i] = Math.Min(Math.Max(wish(row[i]), edge + (sizes[i] / 2)), width - rest + (sizes[i] / 2));
            (edge, rest) = (rightward[i] + (sizes[i] / 2), rest - sizes[i]);
        }

        (edge, rest) = (width, sizes.Sum());
        for (int i = row.Count - 1; i >= 0; i--)
        {
            float leftward = Math.Max(Math.Min(wish(row[i]), edge - (sizes[i] / 2)), rest - (sizes[i] / 2));
            (edge, rest) = (leftward - (sizes[i] / 2), rest - sizes[i]);
            row[i].X = (rightward[i] + leftward) / 2;
        }
    }
}
