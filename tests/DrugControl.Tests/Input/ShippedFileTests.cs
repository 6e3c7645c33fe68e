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
}
