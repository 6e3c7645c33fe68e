using System.Text.Json.Nodes;
using DrugControl.Analysis;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Reports.Charts;
using DrugControl.Reports.Charts.Analysis;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Analysis;

public sealed class AnalyzeCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Time_strategy_controls_and_region_choose_what_is_analysed()
    {
        string file = folder.Write("s.yaml", SmallModels.File(
            SmallModels.PeerPressure.Replace("beta * S", "beta * (1 + t / 10) * S"),
            "periods: 2\nstrategies: {Ramp: {u: [0.25, 0.5]}}\nregions: {North: {S: 800}, South: {beta: 1}}"));
        double R0(params string[] options) => (double)Tool.Json(["analyze", file, .. options])["r0"];
        Near.Equal(0.8, R0(), 1e-12);
        Near.Equal(0.8 * 1.5, R0("--at", "5"), 1e-12);
        Near.Equal(0.8 * 0.75, R0("--strategy", "Ramp"), 1e-12);
        Near.Equal(2 * 1.7 * 0.5, R0("--strategy", "Ramp", "--at", "7", "--region", "South"), 1e-12);
        Near.Equal(0.8 * 0.9, R0("--controls", "u=0.1"), 1e-12);
        Near.Equal(2, (double)Tool.Json("analyze", file)["r0_by_region"]["South"], 1e-12);

        ToolResult result = Tool.Run("analyze", file);
        Assert.Contains("This is the region North", result.Output);
        Assert.Contains("frozen at t = 0", result.Output);

        result = Tool.Run("analyze", folder.Write("constant.yaml", SmallModels.File(SmallModels.PeerPressure)));
        Assert.Contains("evidence, not proof", result.Output);
        Assert.Contains("R0 < 1 is not enough", result.Errors);
    }

    [Fact]
    public void Figures_are_written_only_when_asked_for()
    {
        Assert.Empty(Tool.Json("analyze", "education")["files"].AsArray());
        JsonNode json = Tool.Json("analyze", "education", "--out", folder.Root, "--contour", "alpha=0.2:1,awareness");
        string[] figures = ["bifurcation", "elasticities", "flow-diagram", "histogram", "phase-portrait", "prcc", "r0-contours",
            "time-courses", "varied-parameter"];
        Assert.Equal(
            figures.SelectMany(name => new[] { ".csv", ".png", ".svg" }.Select(ending => folder.PathOf(name + ending))),
            json["files"].AsArray().Select(file => (string)file));

        // The far corner: R0 is proportional to contact, of which awareness prevents 40%.
        string[] corner = File.ReadLines(folder.PathOf("r0-contours.csv")).Last().Split(',');
        Near.Equal(1.581844737 / 0.88 * 0.6, double.Parse(corner[2], System.Globalization.CultureInfo.InvariantCulture), 1e-8);
        Assert.Equal(1001, File.ReadLines(folder.PathOf("histogram.csv")).Count());
    }

    [Theory]
    [InlineData("--samples", "-5", "Give from 10")]
    [InlineData("--samples", "11", "too few")]
    [InlineData("--spread", "NaN", "percentage")]
    [InlineData("--hold", "nobody", "no parameter 'nobody'")]
    [InlineData("--outcome", "Z + 1", "names 'Z'")]
    [InlineData("--at", "NaN", "finite")]
    [InlineData("--region", "North", "no region 'North'")]
    [InlineData("--strategy", "None such", "no strategy")]
    [InlineData("--controls", "awareness=2", "from 0 to 1")]
    [InlineData("--controls", "awareness", "NAME=LEVEL")]
    [InlineData("--until", "1e30", "years")]
    [InlineData("--vary", "beta=2:1", "rising range")]
    [InlineData("--contour", "beta,beta", "two different names")]
    [InlineData("--phase", "S,Q", "no compartment or definition 'Q'")]
    public void Bad_options_are_refused_and_nothing_is_written(string option, string value, string message)
    {
        ToolResult result = Tool.Run("analyze", "light-heavy", "--out", folder.Root, option, value);
        Assert.Equal(2, result.Status);
        Assert.Contains(message, result.Errors);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    [Theory]
    [InlineData("education.yaml")]
    [InlineData("risk-groups.yaml")]
    [InlineData("school.yaml")]
    [InlineData("published-tuberculosis.yaml")]
    [InlineData("published-lockdown.yaml")]
    [InlineData("published-bryson-denham.yaml")]
    public void Every_figure_is_legible(string file)
    {
        var report = AnalysisReport.Of(new FrozenModel(ScenarioFile.Load(Repository.Case(file))));
        report = report with
        {
            Sensitivity = GlobalSensitivity.Of(report.Model, SampledOutcome.OfWholeRun(report.Model, "burden"), new(Samples: 40)),
        };
        List<Func<Chart>> figures = AnalysisCharts.Of(report, FigureData.Of(report, new FigureChoices()));
        Assert.True(figures.Count >= 2);
        figures.ForEach(figure => ChartAssert.IsLegible(figure()));
    }

    [Fact]
    public void A_large_flow_diagram_is_legible() => ChartAssert.IsLegible(FlowDiagram.Of(SmallModels.Load(SmallModels.Aged(25))));

    [Fact]
    public void Flows_are_read_from_typed_equations()
    {
        Scenario typed = SmallModels.Load("""
            compartments: {S: 9, L: 1, H: 1}
            parameters: {b: 2, p: 0.3, m: 0.1}
            controls: {u: {}}
            equations: {S: 5 - b * S * H - m * S, L: p * b * S * H - u * L, H: (1 - p) * b * S * H + u * L - m * H}
            """);
        IReadOnlyList<Transfer> transfers = FlowMap.Of(typed);
        Assert.Equal([(-1, 0), (0, -1), (0, 1), (0, 2), (1, 2), (2, -1)], transfers.Select(t => (t.From, t.To)).Order());
        Assert.Equal((1, 2), transfers.Where(t => t.Controls.Count > 0).Select(t => (t.From, t.To)).Single());
    }
}
