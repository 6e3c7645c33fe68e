using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Calibration;

public partial class TutorialTests
{
    [Fact]
    public void The_tutorial_leads_from_a_countys_deaths_to_a_brief_with_intervals()
    {
        using var folder = new TempFolder();
        Follow("tutorial.md", folder);
        Assert.Contains("In 95% of runs", File.ReadAllText(Path.Combine(folder.Root, "reports", "county", "brief.html")));
    }

    [Fact]
    public void The_page_on_fitting_leads_from_a_table_to_a_brief_with_intervals()
    {
        using var folder = new TempFolder();
        Follow("own-model.md", folder);
        string brief = Path.Combine(folder.Root, "reports", "county-plan", "brief");
        Assert.Contains("95%", File.ReadAllText(brief + ".html"));
        JsonNode tornado = JsonNode.Parse(File.ReadAllText(brief + ".json"))["uncertainty"]["tornado"];
        Assert.Superset(new HashSet<string> { "overdose", "U_start", "place_cost" }, tornado["inputs"].AsArray().Select(
            bar => (string)bar["parameter"]).ToHashSet());
    }

    private static void Follow(string name, TempFolder folder)
    {
        string page = File.ReadAllText(Path.Combine(Repository.Root, "docs", name)).ReplaceLineEndings("\n");
        foreach (Match file in SavedFile().Matches(page))
            folder.Write(file.Groups[1].Value, file.Groups[2].Value);

        string output = string.Concat(Command().Matches(page).Select(command => Run(command.Groups[1].Value, folder.Root)));

        string[] shown =
            [.. ShownOutput().Matches(page).SelectMany(block => block.Groups[1].Value.Split('\n', StringSplitOptions.RemoveEmptyEntries))];
        Assert.NotEmpty(shown);
        Assert.All(shown, line => Assert.Contains(line, output));
    }

    // A process of its own, since the page's paths are relative to the current folder.
    private static string Run(string arguments, string folder) =>
        Programs.Run("dotnet", $"\"{Path.Combine(AppContext.BaseDirectory, "drugcontrol.dll")}\" {arguments}", folder);

    [GeneratedRegex(@"as `([\w.-]+)`:\n\n```\w+\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex SavedFile();

    [GeneratedRegex("^    drugcontrol (.*)$", RegexOptions.Multiline)]
    private static partial Regex Command();

    [GeneratedRegex("```text\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex ShownOutput();
}
