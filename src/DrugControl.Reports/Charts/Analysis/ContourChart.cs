using DrugControl.Analysis;
using DrugControl.Modeling;
using ScottPlot;
using ScottPlot.Triangulation;

namespace DrugControl.Reports.Charts.Analysis;

/// <summary>Lines of equal R0 over two parameters or controls.</summary>
internal static class ContourChart
{
    private const int Side = FigureData.GridSteps + 1;

    // Values of R0 that agree to this share differ only by rounding.
    private const double Rounding = 1e-9;

    public static Chart Of(ModelAnalysis analysis, Sweep across, Sweep up, IReadOnlyList<R0Node> nodes)
    {
        FrozenModel model = analysis.Model;
        var grid = new Coordinates3d[Side, Side];
        foreach ((int k, R0Node node) in nodes.Index())
            grid[k / Side, k % Side] = new(node.Across, node.Up, node.R0);

        Coordinates3d[] cells = [.. grid.Cast<Coordinates3d>()];
        double[] values = [.. cells.Select(cell => cell.Z).Where(double.IsFinite).Order()];
        List<Mark> marks = [.. Levels(values).SelectMany((level, k) => Lines(grid, level, k))];
        (double xNow, double yNow) = (model.ValueOf(across.Name), model.ValueOf(up.Name));
        if (xNow >= across.Low && xNow <= across.High && yNow >= up.Low && yNow <= up.High)
            marks.Add(new Points("As analysed", new(Palette.Ink), [xNow], [yNow]) { Size = 9 });

        string note = values switch
        {
            [] => " (there is none here)",
            [> 1, ..] => " (above 1 throughout)",
            [.., < 1] => " (below 1 throughout)",
            _ => "",
        };
        string title = $"{char.ToUpperInvariant(analysis.R0Name[0])}{analysis.R0Name[1..]} as {across.Name} and {up.Name} vary{note}";
        return new Tabulated(
            new XyChart("r0-contours", title, $"Contour lines of {title}.", AxisOf(model, across), AxisOf(model, up),
                marks)
            {
                PlotHeight = 320,
            },
            new([across.Name, up.Name, "r0"], cells.Select(cell => new object?[] { cell.X, cell.Y, cell.Z })));
    }

    private static Axis AxisOf(FrozenModel model, Sweep sweep) => new(Captions.Of(model, sweep.Name)) { Min = sweep.Low, Max = sweep.High };

    // Round values that part the area about evenly, since R0 often soars in one corner.
    private static IEnumerable<double> Levels(double[] sorted) =>
        sorted.Length == 0 || sorted[^1] - sorted[0] <= Rounding * sorted[^1] ? [] :
        Enumerable.Range(0, 6).Select(k => sorted[(int)((k + 0.5) / 6 * sorted.Length)])
            .Select(value => Numbers.Round(value, value < 1 && sorted[^1] > 3 * sorted[0] ? 1 : 2))
            .Append(1).Distinct().Where(level => level > sorted[0] && level < sorted[^1]).Order();

    private static IEnumerable<Mark> Lines(Coordinates3d[,] grid, double level, int index)
    {
        Swatch swatch = level == 1 ? new(Palette.Ink) : Palette.At(index) with { Dash = level < 1 ? Dash.Dashed : Dash.Solid };

        // A level that falls exactly on a node would part the line there.
        return RectangularGrid.GetContourLines(grid, [level * (1 + Rounding)]).Select(contour => new Line(
            $"R0 = {Numbers.Text(level)}", swatch, [.. contour.Path.Points.Select(p => p.X)], [.. contour.Path.Points.Select(p => p.Y)])
        {
            Width = level == 1 ? 3 : 1.5f,
        });
    }
}
