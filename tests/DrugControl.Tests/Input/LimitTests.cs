using System.IO.Compression;
using DrugControl.Input;
using DrugControl.Input.Tables;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Input;

public class LimitTests
{
    private static readonly Dictionary<string, Func<string>> PastALimit = new()
    {
        ["brackets"] = () => "a: " + new string('[', 100_000),
        ["indentation"] = () => Lines(200, i => new string(' ', i) + "a:"),
        ["aliases"] = () => "a: &a 1\nb:\n" + Lines(InputLimits.YamlAliases + 1, _ => "- *a"),
        ["aliases of aliases"] = () => "a0: &a0 [1, 2]\n" + Lines(60, i => $"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]"),
        ["formula nesting"] = () => Samples.With("S + I", new string('(', 20_000) + "S" + new string(')', 20_000)),
        ["signs"] = () => Samples.With("S + I", new string('-', 40_000) + "S"),
        ["formula length"] = () => Samples.With("S + I", string.Join('+', Enumerable.Repeat("S", InputLimits.FormulaLength))),
        ["compartments"] = () => Chain(InputLimits.Compartments + 1),
        ["periods"] = () => Samples.With("periods: 2", $"periods: {InputLimits.Periods + 1}"),
        ["regions"] = () => Samples.Small + "regions:\n" + Lines(InputLimits.Regions + 1, i => $"  r{i}:"),
        ["regions in a table"] = () => Samples.Small + "regions: |\n  region,S\n" + Lines(InputLimits.Regions + 1, i => $"  r{i},1"),
        ["text"] = () => new string('#', InputLimits.YamlBytes + 1),
    };

    public static TheoryData<string> Limits => [.. PastALimit.Keys];

    [Theory]
    [MemberData(nameof(Limits))]
    public void Past_a_limit_the_refusal_names_it(string limit) =>
        Assert.Contains("limit", Assert.Single(Samples.Faults(PastALimit[limit]())).Message, StringComparison.Ordinal);

    [Fact]
    public void At_the_limits_a_scenario_loads()
    {
        Assert.Equal(InputLimits.Compartments, ScenarioFile.Parse(Chain(InputLimits.Compartments)).Model.Compartments.Count);
        string regions = "regions: |\n  region,S\n" + Lines(InputLimits.Regions, i => $"  r{i},1");
        Assert.Equal(
            InputLimits.Regions, ScenarioFile.Parse(Samples.With("periods: 2", $"periods: {InputLimits.Periods}") + regions).Regions.Count);
    }

    [Fact]
    public void A_long_circle_of_definitions_is_found_without_recursion()
    {
        string circle = "N: d0\n" + Lines(15_000, i => $"    d{i}: d{(i + 1) % 15_000}");
        Assert.Contains(
            "depends on itself", Assert.Single(Samples.Faults(Samples.With("N: S + I\n", circle))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Reading_stops_after_a_hundred_faults()
    {
        IReadOnlyList<Diagnostic> faults = Samples.Faults(Samples.Small + Lines(5_000, i => $"key{i}: 1"));
        Assert.Equal((InputLimits.Faults + 1, "Reading stopped after 100 faults."), (faults.Count, faults[^1].Message));
    }

    [Fact]
    public void A_file_past_the_limit_is_refused_by_its_size()
    {
        using var folder = new TempFolder();
        using (FileStream file = File.Create(folder.PathOf("big.yaml")))
            file.SetLength(InputLimits.YamlBytes + 1);
        Assert.Contains(
            "limit of 4 MB",
            Assert.Throws<InputException>(() => ScenarioFile.Load(folder.PathOf("big.yaml"))).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void A_small_workbook_that_unpacks_past_the_limit_is_refused()
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        using (Stream part = archive.CreateEntry("xl/sharedStrings.xml", CompressionLevel.Fastest).Open())
        {
            var block = new byte[1_000_000];
            for (int written = 0; written <= InputLimits.WorkbookBytes; written += block.Length)
                part.Write(block);
        }

        Assert.Contains(
            "Unpacked",
            Assert.Throws<InputException>(() => InputTable.Read("t", packed.ToArray(), ["a"], new())).Message,
            StringComparison.Ordinal);
    }

    private static string Lines(int count, Func<int, string> line) => string.Concat(Enumerable.Range(0, count).Select(i => line(i) + "\n"));

    private static string Chain(int length) => "format: 1\nhorizon: 1\nmodel:\n  compartments:\n" + Lines(length, i => $"    x{i}: 1")
        + "  flows:\n" + Lines(length - 1, i => $"    f{i}: x{i} -> x{i + 1}; x{i}");
}
