using System.Text.Json.Nodes;
using DrugControl.Cli.Commands;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Planning;

public sealed class PlanCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Json_holds_the_schedule_the_evidence_the_curve_and_the_delay()
    {
        JsonNode json = Tool.Json("plan", File("budget: {per_period: 4}"), "--budgets", "6,12");

        Assert.Equal([1, 1, 1], json["schedule"]["b"].AsArray().Select(level => (double)level));
        Assert.Equal("proven", (string)json["status"]);
        Near.Equal(24, (double)json["relaxed_objective"], 1e-4);
        Near.Equal(6 - (15.0 * 4 / 14), (double)json["even_effort"]["gain"], 1e-7);
        Near.Equal(3, (double)json["budget_curve"]["points"][0]["burden_averted"], 1e-9);
        Near.Equal(2, (double)json["delay"]["extra_burden"], 1e-9);
    }

    [Fact]
    public void Each_region_has_its_own_schedule_in_json_and_in_the_summary()
    {
        string file = File("budget: {total: 10}\nregions: {North: {power: 9}, South: {power: 1}}");

        JsonNode json = Tool.Json("plan", file);
        string text = Tool.Run("plan", file).Output;

        Assert.Equal(1, json["regions"]["North"]["schedule"]["a"].AsArray().Sum(level => (double)level));
        Assert.Contains("South: nothing", text);
        Assert.Contains("Better than sharing the money by population by 2 units of burden (", text);
    }

    [Fact]
    public void Out_writes_the_schedule_and_the_curve_for_a_spreadsheet()
    {
        Tool.Json("plan", File("budget: {total: 22}"), "--budgets", "0,12", "--out", folder.PathOf("out"));

        string[] schedule = System.IO.File.ReadAllLines(folder.PathOf("out/schedule.csv"));
        Assert.Equal("period,control,level,spend,people_reached", schedule[0]);
        Assert.Equal(3, schedule.Count(line => line.Contains(",b,1,", StringComparison.Ordinal)));
        Assert.Equal(
            ["budget", "0", "12"], System.IO.File.ReadLines(folder.PathOf("out/budget-curve.csv")).Select(line => line.Split(',')[0]));
    }

    [Fact]
    public void No_schedule_is_status_3_with_nothing_on_standard_output()
    {
        ToolResult result = Tool.Run("plan", File("budget: {total: 5}\nconstraints: {total: [a >= 2]}"), "--json");
        Assert.Equal((3, ""), (result.Status, result.Output));
        Assert.Contains("the total budget", result.Errors);
    }

    [Fact]
    public void A_time_limit_is_marked_and_is_no_failure()
    {
        ToolResult result = Tool.Run("plan", Repository.Case("school.yaml"), "--time-limit", "0.000001", "--budgets", "0:1m");
        Assert.Equal(0, result.Status);
        Assert.Contains("STOPPED AT THE TIME LIMIT", result.Output);
        Assert.Contains("larger budgets are missing", result.Output);
    }

    [Theory]
    [InlineData("--budgets 1,000,000", "cannot also group digits")]
    [InlineData("--budgets lots", "'lots' is not an amount")]
    [InlineData("--budgets 5:1", "not a rising range")]
    [InlineData("--budgets 0:1e9:1", "more than 200")]
    [InlineData("--time-limit NaN", "--time-limit")]
    [InlineData("--time-limit 1e300", "--time-limit")]
    [InlineData("--effort 0", "effort")]
    [InlineData("--chance 0.9", "Add --robust")]
    [InlineData("--robust --chance 95", "such as 0.95")]
    [InlineData("--robust --draws 10", "from 100")]
    [InlineData("--robust --delay", "without --robust")]
    public void Bad_options_are_refused_with_the_mend(string options, string expected)
    {
        ToolResult result = Tool.Run(["plan", File("budget: {total: 5}"), .. options.Split(' ')]);
        Assert.Equal(2, result.Status);
        Assert.Contains(expected, result.Errors);
    }

    [Theory]
    [InlineData("500k, 2.5M,1e7", new[] { 5e5, 2.5e6, 1e7 })]
    [InlineData("0:10:4", new[] { 0.0, 4, 8, 10 })]
    [InlineData("0..8", new[] { 0.0, 1, 2, 3, 4, 5, 6, 7, 8 })]
    public void Budgets_are_lists_or_ranges(string text, double[] expected) => Assert.Equal(expected, BudgetList.Parse(text));

    private string File(string rest) => folder.Write("still.yaml", Scenarios.StillText(rest));
}
