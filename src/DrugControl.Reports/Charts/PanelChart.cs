using DrugControl.Reports.Output;

namespace DrugControl.Reports.Charts;

/// <summary>Small charts side by side, or one above another on a phone, each under its own title, with one legend for all.</summary>
internal sealed record PanelChart(string Name, string Title, string AltText, IReadOnlyList<XyChart> Panels) : Chart(Name, Title, AltText)
{
    private const float Gutter = 20;

    private static readonly TextStyle Heading = TextStyle.Label with { IsBold = true };

    public override CsvTable Data => new(
        ["panel", "series", "x", "y", "low", "high"],
        Panels.SelectMany(panel => panel.Data.Rows.Select(row => (object?[])[panel.Title, .. row, .. new object?[5 - row.Count]])));

    public override float HeightAt(float width) => Arrange(width, null) + LegendAt(width).Height;

    public override void Draw(Surface surface, float width) => LegendAt(width).Draw(surface, Arrange(width, surface));

    private Legend LegendAt(float width) => new(Panels.SelectMany(panel => panel.Marks).Select(mark => mark.Key), width);

    /// <summary>Returns the panels' height, and draws them if there is a surface.</summary>
    private float Arrange(float width, Surface? surface)
    {
        int columns = width < 500 || Panels.Count == 1 ? 1 : Panels.Count == 3 ? 3 : 2;
        float each = (width - ((columns - 1) * Gutter)) / columns, top = 0;
        foreach (XyChart[] row in Panels.Select(panel => panel with { ShowsLegend = false }).Chunk(columns))
        {
            top += top > 0 ? 12 : 0;
            float heading = row.Max(panel => Heading.Wrap(panel.Title, each, 3).Count) * Heading.LineHeight;
            foreach ((int i, XyChart panel) in row.Index())
            {
                surface?.Lines(Heading.Wrap(panel.Title, each, 3), i * (each + Gutter), top, Heading);
                surface?.At(i * (each + Gutter), top + heading, () => panel.Draw(surface, each));
            }

            top += heading + row.Max(panel => panel.HeightAt(each));
        }

        return top;
    }
}
