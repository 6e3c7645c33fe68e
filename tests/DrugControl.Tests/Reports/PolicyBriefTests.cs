using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Reports;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Reports;

public sealed class PolicyBriefTests : IDisposable
{
    private static readonly Scenario Town = ScenarioFile.Parse(Briefed.Yaml());

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_changed_scenario_gets_the_brief_that_the_command_gives_for_the_changed_file()
    {
        string file = folder.Write("town.yaml", Briefed.Yaml());
        Scenario changed = ScenarioFile.Load(file).WithBudget(35_000).WithParameter("help", 60);
        WrittenBrief brief = PolicyBrief.Write(changed, folder.PathOf("library"), new BriefOptions { Formats = BriefFormats.Markdown });
        folder.Write("town.yaml", Briefed.Yaml("budget: {total: 35000}", "parameters: {help: 60}"));
        Assert.Equal(0, Tool.Run("brief", file, "--format", "md", "--out", folder.PathOf("command")).Status);

        // Treatment costs $40,000, which is now too much.
        Assert.Equal("Reach out", brief.Comparison.Recommended.Name);
        Assert.Equal("Spend $32,000 on outreach from 2030 to 2033.", brief.Headline);
        Assert.Contains(Path.Combine(folder.PathOf("library"), "brief.json"), brief.Files);
        Assert.All(
            brief.Files.Where(path => !path.EndsWith(".md", StringComparison.Ordinal)),
            path => Assert.Equal(File.ReadAllBytes(Twin(path)), File.ReadAllBytes(path)));

        // The file alone would not give this brief, and only the sentence that would say so differs.
        string page = Path.Combine(folder.PathOf("library"), "brief.md");
        Assert.Contains("made by a program", Assert.Single(File.ReadLines(page).Except(File.ReadLines(Twin(page)))));

        string Twin(string path) => Path.Combine(folder.PathOf("command"), Path.GetRelativePath(folder.PathOf("library"), path));
    }

    [Fact]
    public void An_edited_file_is_replaced_only_by_force()
    {
        string page = folder.Write("brief.html", "mine");

        Assert.Throws<InputException>(() => PolicyBrief.Write(Town, folder.Root));
        Assert.Equal([page], Directory.GetFileSystemEntries(folder.Root));
        Assert.Contains(page, PolicyBrief.Write(Town, folder.Root, new BriefOptions { Force = true }).Files);
        Assert.Contains("A small town", File.ReadAllText(page));
    }

    [Theory]
    [InlineData(0, null)]
    [InlineData(33, null)]
    [InlineData(1, -1)]
    [InlineData(1, 100)] // No input is uncertain.
    public void Bad_options_are_refused_and_nothing_is_written(int formats, int? draws)
    {
        var options = new BriefOptions { Formats = (BriefFormats)formats, Draws = draws };

        Assert.Throws<InputException>(() => PolicyBrief.Write(Town, folder.Root, options));
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public void Cancelling_writes_nothing()
    {
        Assert.ThrowsAny<OperationCanceledException>(() => PolicyBrief.Write(Town, folder.Root, null, new CancellationToken(true)));
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }
}
