using System.Text.Json.Nodes;
using DrugControl.Input;
using DrugControl.Reports.Charts.Calibration;
using DrugControl.Tests.Support;
using static DrugControl.Tests.Calibration.Cases;

namespace DrugControl.Tests.Calibration;

public sealed class CalibrateCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Writes_the_scenario_and_chart_and_replaces_nothing_unasked()
    {
        string input = folder.Write("line.yaml", Line()), next = folder.PathOf("next.yaml");
        JsonNode json = Tool.Json("calibrate", input, "--out", next, "--charts", folder.PathOf("figures"));

        Assert.Equal(
            ["fit.csv", "fit.png", "fit.svg", "next.yaml"], json["files"].AsArray().Select(file => Path.GetFileName((string)file)).Order());
        Assert.Equal(NearlyStraight, ScenarioFile.Load(next).PastFit.Series[0].Points.Select(point => point.Observed));
        File.WriteAllText(next, "mine");
        Assert.Equal(2, Tool.Run("calibrate", input, "--out", next).Status);
        Assert.Equal(2, Tool.Run("calibrate", input, "--out", input, "--force").Status);
        Assert.Equal(["mine", Line()], new[] { next, input }.Select(File.ReadAllText));
    }

    [Theory]
    [InlineData("fit.csv")]
    [InlineData("next.yaml")]
    public void A_refusal_of_either_output_writes_neither(string mine)
    {
        string[] before = [folder.Write("line.yaml", Line()), folder.Write(mine, "mine")];
        Assert.Equal(2, Tool.Run("calibrate", before[0], "--out", folder.PathOf("next.yaml"), "--charts", folder.Root).Status);
        Assert.Equal(before.Order(), Directory.GetFiles(folder.Root).Order());
    }

    [Theory]
    [InlineData("--hold-out 5", "Hold out from 1 to 4")]
    [InlineData("--hold-out -1", "cannot be -1")]
    [InlineData("--starts 0", "Give from 1 to")]
    [InlineData("--hold-out 1 --out x.yaml", "separate runs")]
    public void Bad_options_are_explained(string options, string mend)
    {
        ToolResult result = Tool.Run(["calibrate", folder.Write("line.yaml", Line()), .. options.Split(' ')]);
        Assert.Equal(2, result.Status);
        Assert.Contains(mend, result.Errors);
    }

    [Fact]
    public void A_scenario_with_no_data_says_what_to_add() =>
        Assert.Contains("calibration: {data:", Tool.Run("calibrate", "school").Errors);

    [Fact]
    public void A_model_that_always_diverges_is_no_answer_and_writes_nothing()
    {
        string input = folder.Write("wild.yaml", Line(fit: "a: [1, 2]", model: Growth.Replace("X; a", "X; a * X^2")));
        ToolResult result = Tool.Run("calibrate", input, "--out", folder.PathOf("next.yaml"));
        Assert.Equal((3, ""), (result.Status, result.Output));
        Assert.False(File.Exists(folder.PathOf("next.yaml")));
    }

    [Fact]
    public void The_same_input_gives_the_same_output()
    {
        string[] arguments = ["calibrate", Repository.Case("calibrate.yaml"), "--hold-out", "2", "--json"];
        Assert.Equal(Tool.Run(arguments), Tool.Run(arguments));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(4)]
    public void The_chart_is_legible(int holdOut) => ChartAssert.IsLegible(FitChart.Of(FitOf(Line(), new() { HoldOut = holdOut })));
}
