using DrugControl.Reports.Charts;

namespace DrugControl.Reports.Writers.Pdf;

/// <summary>A slice of a page that is never split, such as a line, a table row or a figure. It draws from the origin.</summary>
internal sealed record Strip(float Height, Action<Surface>? Draw = null)
{
    public bool KeepsWithNext { get; init; }

    /// <summary>What to set above this strip if it opens a page: a table's headings.</summary>
    public Strip? Repeat { get; init; }

    public static Strip Stack(IEnumerable<Strip> strips)
    {
        Strip[] all = [.. strips];
        return new Strip(all.Sum(strip => strip.Height), surface =>
        {
            float top = 0;
            foreach (Strip strip in all)
            {
                strip.DrawAt(surface, 0, top);
                top += strip.Height;
            }
        });
    }

    public void DrawAt(Surface surface, float x, float y) => surface.At(x, y, () => Draw?.Invoke(surface));

    public Strip Scaled(float factor) => new(Height * factor, surface =>
    {
        surface.Canvas.Scale(factor);
        Draw?.Invoke(surface);
    });

    /// <summary>Fills pages in turn, breaking between strips that need not stay together.</summary>
    public static List<Strip> Paginate(IEnumerable<Strip> strips, float height)
    {
        List<Strip> pages = [], page = [];
        foreach (List<Strip> group in Groups(strips, height))
        {
            if (page.Count > 0 && page.Concat(group).Sum(strip => strip.Height) > height)
            {
                pages.Add(Stack(page));
                page.Clear();
            }

            if (page.Count == 0 && group[0].Repeat is { } headings)
                page.Add(headings);
            page.AddRange(page.Count == 0 ? group.SkipWhile(strip => strip.Draw is null) : group);
        }

        if (page.Count > 0)
            pages.Add(Stack(page));
        return [.. pages.Select(full => full.Height > height ? full.Scaled(height / full.Height) : full)];
    }

    private static IEnumerable<List<Strip>> Groups(IEnumerable<Strip> strips, float height)
    {
        List<Strip> group = [];
        foreach (Strip strip in strips)
        {
            group.Add(strip);
            if (strip.KeepsWithNext && group.Sum(s => s.Height) < 0.8f * height)
                continue;
            yield return group;
            group = [];
        }

        if (group.Count > 0)
            yield return group;
    }
}
