using System.Text.Json.Nodes;
using DrugControl.Input;
using DrugControl.Input.Starting;
using DrugControl.Modeling;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Input;

/// <summary>The commands new, list and check.</summary>
public sealed class StartingTests : IDisposable
{
    private readonly TempFolder folder = new();

    public static MatrixTheoryData<string, bool> Starts => new(ScenarioFile.BuiltInNames, [false, true]);

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Starts))]
    public void A_new_scenario_equals_its_built_in_and_its_examples_are_valid(string builtIn, bool copiesModel)
    {
        string path = folder.PathOf("my town, 1.yaml");
        JsonNode result = Tool.Json(["new", path, "--from", builtIn, .. copiesModel ? new[] { "--copy-model" } : []]);
        Scenario copy = ScenarioFile.Load(path);
        Assert.Equal(Dump.Of(ScenarioFile.Load(builtIn)), Dump.Of(copy));
        Assert.Equal(Directory.GetFiles(folder.Root).Order(), copy.InputPaths.Order());
        Assert.Equal(copy.InputPaths.Order(), result["files"].AsArray().Select(file => (string)file).Order());
        Assert.Equal(copiesModel, File.Exists(folder.PathOf("my town, 1-model.yaml")));

        if (File.ReadAllText(path).Split(Guide.ExamplesHeading) is [var scenario, var examples])
            Assert.NotEmpty(ScenarioFile.Parse(scenario + examples.Replace("\n#", "\n"), folder.Root).Constraints);
        else
            Assert.NotNull(copy.Locality);
    }

    [Fact]
    public void New_takes_the_built_in_that_the_file_is_named_after_and_replaces_only_by_force()
    {
        string path = folder.Write("school.yaml", "mine");
        Assert.Equal(2, Tool.Run("new", folder.PathOf("school"), "--copy-model").Status);
        Assert.Equal([path], Directory.GetFiles(folder.Root));
        Assert.Equal("mine", File.ReadAllText(path));
        Assert.Equal(0, Tool.Run("new", folder.PathOf("school"), "--force").Status);
        Assert.Equal("school", ScenarioFile.Load(path).Model.Name);
    }

    [Fact]
    public void A_model_alone_is_checked_and_is_given_a_scenario_by_new()
    {
        string model = folder.Write("m.yaml", "format: 1\ncompartments: {S: 10}\ncontrols: {u: {}}\nflows: {out: S -> ; u * S}");
        Assert.Null(Tool.Json("check", model)["scenario"]);
        Assert.Contains("This is a model", Tool.Run("simulate", model).Errors, StringComparison.Ordinal);

        string path = folder.PathOf(Path.Combine("plans", "s.yaml"));
        Assert.Equal(0, Tool.Run("new", path, "--model", model).Status);
        Assert.Equal(10, (double)Tool.Json("simulate", path)["states"]["S"].AsArray()[^1]);
    }

    [Fact]
    public void List_names_the_built_ins()
    {
        Assert.Contains("light-heavy", Tool.Json("list")["models"].AsArray().Select(model => (string)model["name"]));
        Assert.All(ScenarioFile.BuiltInNames, name => Assert.Contains($"\n  {name} ", Tool.Run("list").Output, StringComparison.Ordinal));
    }

    [Fact]
    public void Check_gives_its_faults_as_json()
    {
        ToolResult result = Tool.Run("check", folder.Write("s.yaml", Samples.With("0.03", "3")), "--json");
        JsonNode report = JsonNode.Parse(result.Output);
        Assert.Equal(
            (2, false, 16, 11),
            (result.Status, (bool)report["valid"], (int)report["faults"][0]["line"], (int)report["faults"][0]["column"]));
    }

    [Fact]
    public void Check_says_a_scenario_back()
    {
        string output = Tool.Run("check", folder.Write("s.yaml", Samples.Full)).Output;
        Assert.Contains(
            "36 months from 2020 in 3 periods, then 6 months of follow-up; discounted at 3.5% a year", output, StringComparison.Ordinal);
        Assert.Contains("€90,000 in total; €30,000 to €50,000 a period, carried over if unspent", output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("50 * care * I", "50 * I", "paid even when it is off")]
    [InlineData("cost: 50 * care * I", "", "The budget does not limit care")]
    [InlineData("gamma + care", "gamma", "changes nothing")]
    [InlineData("burden: I", "", "no 'burden'")]
    [InlineData("care * I}", "care * I, min_spend: 6000}", "more than the budget")]
    public void Check_warns_of_what_is_legal_but_unlikely(string piece, string slip, string words)
    {
        ToolResult result = Tool.Run("check", folder.Write("s.yaml", Samples.With(piece, slip)));
        Assert.Equal(0, result.Status);
        Assert.Contains(words, result.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Did you mean '--json'?", "check", "--jsn")]
    [InlineData("For example: drugcontrol check", "check")]
    [InlineData("Did you mean the built-in 'light-heavy'?", "simulate", "light_heavy")]
    [InlineData("Did you mean 'school'?", "new", "--from", "schol")]
    public void A_slip_on_the_command_line_gets_its_mend(string mend, params string[] arguments)
    {
        ToolResult result = Tool.Run(arguments);
        Assert.Equal(2, result.Status);
        Assert.Contains(mend, result.Errors, StringComparison.Ordinal);
    }
}
