using DrugControl.Input;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Input;

public class ShippedFileTests
{
    public static TheoryData<string> Cases => [.. Directory.GetFiles(Repository.Case(""), "*.yaml").Select(Path.GetFileName)];

    public static TheoryData<string> BuiltInNames => [.. ScenarioFile.BuiltInNames];

    [Theory]
    [MemberData(nameof(BuiltInNames))]
    public void A_built_in_loads_by_name_without_warnings(string name) => Assert.Empty(ScenarioFile.Load(name).Warnings);

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_reference_case_lists_its_own_file_first(string file) =>
        Assert.Equal(Repository.Case(file), ScenarioFile.Load(Repository.Case(file)).InputPaths[0]);

    [Fact]
    public void The_manuals_model_and_scenario_load_together()
    {
        using var folder = new TempFolder();
        string manual = File.ReadAllText(Path.Combine(Repository.Root, "docs", "format.md"));
        string[] samples = [.. manual.Split("```yaml").Skip(1).Select(part => part.Split("```")[0])];
        folder.Write("town-model.yaml", samples[0]);
        Assert.Empty(ScenarioFile.Parse(samples[1], folder.Root).Warnings);
    }
}
