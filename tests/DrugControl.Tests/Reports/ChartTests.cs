using System.Xml.Linq;
using DrugControl.Reports.Charts;
using DrugControl.Reports.Output;
using DrugControl.Tests.Support;
using SkiaSharp;

namespace DrugControl.Tests.Reports;

public class ChartTests
{
    [Fact]
    public void Sixteen_long_names_never_overlap_or_clip_at_any_size_of_number()
    {
        for (int seed = 0; seed < 12; seed++)
        {
            foreach (Chart chart in Crowded(seed))
                ChartAssert.IsLegible(chart);
        }
    }

    [Fact]
    public void Svg_needs_no_font_and_is_the_same_every_time()
    {
        Chart chart = Crowded(1)[0];
        string svg = chart.ToSvg();

        string[] elements = [.. XDocument.Parse(svg).Descendants().Select(e => e.Name.LocalName)];
        Assert.DoesNotContain("text", elements);
        Assert.True(elements.Count(name => name == "use") > 500);
        Assert.Equal(svg, chart.ToSvg());
    }

    [Fact]
    public void Text_leaves_ink_in_a_png()
    {
        var chart = new BarChart("bars", "", "", new Axis(""), [new BarRow("Ωμέγα é", [])]);
        using SKBitmap picture = SKBitmap.Decode(chart.ToPng(scale: 1));
        Assert.True(Enumerable.Range(0, 40 * 20).Count(i => picture.GetPixel(i % 40, i / 40).Red < 128) > 30);
    }

    [Theory]
    [InlineData(0, 2.4e6, "0 0.5m 1.0m 1.5m 2.0m 2.5m")]
    [InlineData(-900, 4000, "−1,000 0 1,000 2,000 3,000 4,000")]
    [InlineData(0, 0, "0 0.2 0.4 0.6 0.8 1.0")]
    public void Ticks_are_round_and_readable(double low, double high, string expected) =>
        Assert.Equal(expected, string.Join(' ', new Axis("").Fit([low, high], 5).Ticks.Select(tick => tick.Text)));

    [Fact]
    public void A_chart_is_saved_as_png_svg_and_csv()
    {
        using var temp = new TempFolder();
        var folder = new OutputFolder(temp.Root, "test", [], force: false);
        foreach (Chart chart in Crowded(3))
            folder.Add(chart);
        Assert.Equal(9, folder.Commit().Count);
    }

    private static Chart[] Crowded(int seed)
    {
        var random = new Random(seed);
        double size = Math.Pow(10, (seed * 2) - 8);
        string[] names =
        [
            .. Enumerable.Range(0, 16)
            .Select(i => $"Strategy {i}: " + string.Join(' ', Enumerable.Repeat("counselling", random.Next(9)))),
        ];
        double Value() => size * (random.NextDouble() - 0.2);
        Points Point(string name, int i) => new(name, Palette.At(i), [i < 5 ? 0 : Value()], [i < 5 ? 0 : Value()]) { IsNamedInPlace = true };
        double[] years = [2025, 2030, 2035];
        Mark[] lines = [.. names.Select((name, i) => new Line(name, Palette.At(i), years, [Value(), Value(), Value()]))];
        var panel = new XyChart("", names[5], "", new Axis("Year", AxisKind.Time), new Axis("People"),
            [new Band("Range", Palette.At(0), years, [0, 0, 0], [size, size, size / 2]), .. lines, new Rule("End", 2032)]);
        return
        [
            new XyChart("plane", "Cost and effect", "", new Axis(names[1]), new Axis(names[2]),
                [.. names.Select(Point)]),
            new BarChart(
                "bars",
                "Bars",
                "",
                new Axis(names[3]),
                [.. names.Select(name => new BarRow(name, [new Bar(0, Value(), Palette.At(0), "High")], "1 to 2"))]),
            new PanelChart("panels", "Panels", "", [panel, panel]),
        ];
    }
}
