using System.Globalization;
using System.Text.Json.Nodes;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Economics;

public sealed class SimulateAndCompareCommandTests : IDisposable
{
    private const string Decay = """
        format: 1
        model:
          compartments: {U: 1000}
          parameters: {quit: {value: 0.1, range: [0.05, 0.15]}}
          controls: {treat: {}}
          define: {prevalence: U}
          flows:
            stop: U -> ; (quit + treat) * U
        start_year: 2030
        horizon: 2
        periods: 2
        controls: {treat: {cost: 100 * treat}}
        objective: {burden: U}
        budget: {total: 50}
        strategies: {Late push: {treat: [0, 0.9]}, Steady: {treat: 0.2}}

        """;

    private readonly TempFolder folder = new();

    public static TheoryData<string> Simulations => Repository.CasesWith("simulate");

    public static TheoryData<string> Tables => Repository.CasesWith("table");

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Simulations))]
    public void Simulate_matches_the_reference(string file)
    {
        JsonNode run = Tool.Json("simulate", Repository.Case(file)), expected = Repository.Expected(file, "simulate");

        Near.Equal((double)expected["burden"], (double)run["burden"], 1e-6);
        foreach ((string name, JsonNode size) in expected["final_state"].AsObject())
            Near.Equal((double)size, (double)run["states"][name].AsArray()[^1], 1e-6);
    }

    [Theory]
    [MemberData(nameof(Tables))]
    public void A_table_matches_the_reference(string file) =>
        AssertRows(Repository.Expected(file, "table"), Tool.Json("compare", "--table", Repository.Case(file)), 1e-8);

    [Fact]
    public void A_scenario_matches_the_reference() =>
        AssertRows(Repository.Expected("compare.yaml", "compare"), Tool.Json("compare", Repository.Case("compare.yaml")), 2e-3);

    [Fact]
    public void Simulate_writes_a_strategy_as_CSV_and_names_the_limit_it_breaks()
    {
        ToolResult result = Tool.Run("simulate", folder.Write("s.yaml", Decay), "--strategy", "late PUSH", "--out", folder.PathOf("out"));
        string[] lines = File.ReadAllLines(folder.PathOf("out/time-courses.csv"));
        double[] last = [.. lines[^1].Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];

        Assert.Contains("the total budget (90 against 50)", result.Output);
        Assert.Equal("t,calendar year,U,treat,prevalence", lines[0]);
        Assert.Equal((2, 2032, 0.9), (last[0], last[1], last[3]));
        Near.Equal(1000 * Math.Exp(-1.1), last[2], 1e-8);
        Assert.Equal("2030,0,0", File.ReadAllLines(folder.PathOf("out/spending.csv"))[1]);
    }

    [Fact]
    public void Simulate_runs_a_default_strategy_in_each_region()
    {
        string file = folder.Write("s.yaml", Decay + "regions: {North: {U: 10}, South: {U: 20}}");
        JsonNode run = Tool.Json("simulate", file, "--strategy", "Even effort", "--out", folder.PathOf("out"));

        Near.Equal(50.0 / (2 * 2 * 100), (double)run["regions"]["South"]["controls"]["treat"][0], 1e-6);
        Assert.StartsWith("South,2,2032,", File.ReadAllLines(folder.PathOf("out/time-courses.csv"))[^1]);
    }

    [Fact]
    public void Draws_repeat_with_their_seed_and_are_written_out()
    {
        string[] command = ["compare", folder.Write("s.yaml", Decay), "--draws", "300"];
        string first = Tool.Run(command).Output;

        Assert.Contains("Recommended: Steady", first);
        Assert.Equal(first, Tool.Run([.. command, "--seed", "1"]).Output);
        Assert.NotEqual(first.Replace("seed 1", "seed 2"), Tool.Run([.. command, "--seed", "2"]).Output);

        JsonNode json = Tool.Json([.. command, "--out", folder.PathOf("out")]);
        Assert.Contains(folder.PathOf(Path.Combine("out", "tornado.png")), json["files"].AsArray().Select(file => (string)file));
        Assert.Contains("Steady,chance_best,1,,,0", File.ReadAllLines(folder.PathOf("out/intervals.csv")));
    }

    [Fact]
    public void A_value_changes_a_scenarios_recommendation() =>
        Assert.Equal("No intervention", (string)Tool.Json("compare", folder.Write("s.yaml", Decay), "--value", "0.01")["recommended"]);

    [Fact]
    public void A_total_and_a_row_with_a_missing_number_are_left_out()
    {
        string file = folder.Write("t.csv", "Strategy;Cost;Effect\nA;1,5;1\nB;NA;2\nC;11,5;3\nTotal;13;6\n");
        ToolResult result = Tool.Run("compare", "--table", file, "--value", "6");

        Assert.Contains("leaves out B", result.Errors);
        Assert.Contains("Recommended: C", result.Output);
    }

    [Fact]
    public void Samples_are_paired_by_draw_and_the_ICER_is_a_ratio_of_means()
    {
        // At a value of 10, B gains 20, -10, 0 and 30 over A. Draw 5 lacks B.
        string file = folder.Write(
            "t.csv", "draw,strategy,cost,effect\n1,A,0,0\n2,A,5,1\n3,A,0,0\n4,A,0,0\n5,A,9,9\n4,B,10,4\n3,B,10,1\n2,B,15,1\n1,B,10,3\n");
        JsonNode json = Tool.Json("compare", "--table", file, "--value", "10"), uncertainty = json["uncertainty"];

        Assert.Equal(10.0 / 2, (double)json["strategies"][1]["icer"]);
        Assert.Equal(2.5 / 4, (double)uncertainty["strategies"][1]["chance_best"]["share"]);
        Assert.Equal(10.0 / 4, (double)uncertainty["evpi"]["mean"]);
        Assert.Equal((5, 1), ((int)uncertainty["draws"], (int)uncertainty["failed_draws"]));
    }

    [Theory]
    [InlineData("simulate s.yaml --strategy Stedy", "Did you mean 'Steady'?")]
    [InlineData("compare s.yaml --draws -5", "at least 2 draws")]
    [InlineData("compare s.yaml --draws 9000000", "Use at most 6,666,666 draws")]
    [InlineData("compare s.yaml --seed 3", "Add --draws")]
    [InlineData("compare s.yaml --value NaN", "cannot be NaN")]
    [InlineData("compare certain.yaml --draws 100", "No parameter is uncertain")]
    [InlineData("compare twice.csv", "Put --table before")]
    [InlineData("compare s.yaml --table twice.csv", "not both")]
    [InlineData("compare --table twice.csv --draws 10", "--draws needs a scenario")]
    [InlineData("compare --table twice.csv", "twice.csv:3")]
    [InlineData("compare --table unpaired.csv", "the same draw numbers")]
    public void Bad_input_is_refused_with_the_mend(string command, string expected)
    {
        folder.Write("s.yaml", Decay);
        folder.Write("certain.yaml", Decay + "parameters: {quit: 0.1}");
        folder.Write("twice.csv", "strategy,cost,effect\nA,1,1\nA,2,2\n");
        folder.Write("unpaired.csv", "draw,strategy,cost,effect\n1,A,1,1\n2,A,1,1\n3,B,2,2\n4,B,2,2\n");
        ToolResult result = Tool.Run([.. command.Split(' ').Select(word => File.Exists(folder.PathOf(word)) ? folder.PathOf(word) : word)]);

        Assert.Equal((2, ""), (result.Status, result.Output));
        Assert.Contains(expected, result.Errors);
    }

    private static void AssertRows(JsonNode expected, JsonNode actual, double tolerance)
    {
        Assert.Equal(expected.AsObject().Select(row => row.Key), actual["strategies"].AsArray().Select(row => (string)row["name"]));
        foreach (JsonNode row in actual["strategies"].AsArray())
        {
            JsonNode wanted = expected[(string)row["name"]];
            Assert.Equal(((string)wanted["status"], wanted["icer"] is null), ((string)row["status"], row["icer"] is null));
            foreach (string key in new[] { "cost", "effect", "icer" }.Where(key => wanted[key] is not null))
                Near.Equal((double)wanted[key], (double)row[key], tolerance, 1e-3);
        }
    }
}
