using System.Text;
using DrugControl.Input;
using DrugControl.Reports.Output;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Reports;

public sealed class OutputTests : IDisposable
{
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public void A_second_run_replaces_its_own_files_and_removes_only_its_untouched_stale_ones()
    {
        Folder("brief", "1", "a", "data/stale", "edited").Commit();
        Folder("analyze", "1", "other").Commit();
        temp.Write("edited", "mine");

        OutputFolder second = Folder("brief", "2", "a");
        second.Commit();

        Assert.Equal("a=2 edited=mine other=1", Contents());
        Assert.Equal([Path.Combine(temp.Root, "data", "stale")], second.Removed);
    }

    [Theory]
    [InlineData("ours", "has been edited")]
    [InlineData("theirs", "already exists")]
    public void A_users_file_stops_the_whole_write_unless_forced(string name, string reason)
    {
        Folder("brief", "1", "a", "ours").Commit();
        temp.Write(name, "mine");
        string before = Contents();

        var refusal = Assert.Throws<InputException>(() => Folder("brief", "2", "a", name).Commit());

        Assert.Contains(reason, refusal.Message);
        Assert.Contains("--force", refusal.Message);
        Assert.Equal(before, Contents());
        OutputFile.Write(temp.PathOf(name), "2", "brief", [], force: true);
        Assert.Equal("2", File.ReadAllText(temp.PathOf(name)));
    }

    [Fact]
    public void An_input_is_neither_replaced_nor_removed_even_if_we_wrote_it_and_it_has_another_name()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need privileges.");
        using var elsewhere = new TempFolder();
        Folder("calibrate", "1", "fitted.yaml").Commit();
        Directory.CreateSymbolicLink(elsewhere.PathOf("link"), temp.Root);
        string[] inputs = [elsewhere.PathOf("link/fitted.yaml")];

        var refusal =
            Assert.Throws<InputException>(() => OutputFile.Write(temp.PathOf("fitted.yaml"), "2", "calibrate", inputs, force: false));
        new OutputFolder(temp.Root, "calibrate", inputs, force: false).Commit();

        Assert.Contains("is an input", refusal.Message);
        Assert.Equal("fitted.yaml=1", Contents());
    }

    [Fact]
    public void A_failure_part_way_puts_every_earlier_file_back()
    {
        Folder("brief", "1", "a", "stale").Commit();
        temp.Write("z", "a file where a folder is needed");
        string before = Contents();

        var failure = Assert.Throws<InputException>(() => Folder("brief", "2", "a", "new/b", "z/c").Commit());

        Assert.Contains("Nothing was written", failure.Message);
        Assert.Equal(before, Contents());
        Assert.Empty(Directory.GetDirectories(temp.Root));
    }

    [Fact]
    public void An_interrupted_first_run_leaves_no_folder()
    {
        var folder = new OutputFolder(temp.PathOf("reports/x"), "brief", [], force: false);
        folder.Add("a", "1");
        Assert.Throws<OperationCanceledException>(() => folder.Commit(new CancellationToken(canceled: true)));
        Assert.Empty(Directory.GetFileSystemEntries(temp.Root));
    }

    [Fact]
    public void A_manifest_cannot_name_files_outside_its_folder()
    {
        temp.Write("precious", "1");
        Directory.CreateDirectory(temp.PathOf("out"));
        temp.Write("out/" + Manifest.FileName("brief"), $"{Manifest.Hash("1"u8.ToArray())}  ../precious\n");
        new OutputFolder(temp.PathOf("out"), "brief", [], force: false).Commit();
        Assert.Equal("precious=1", Contents());
    }

    [Fact]
    public void Csv_keeps_numbers_as_numbers_and_formulas_as_text()
    {
        var table = new CsvTable(["name", "β"], [["=1+1", -1.5], ["a,\"b\"", double.NaN], [" @x", 1e21], ["x;=1", null]]);
        Assert.Equal("\uFEFFname,β\n'=1+1,-1.5\n\"a,\"\"b\"\"\",\n' @x,1E+21\n\"x;=1\",\n", Encoding.UTF8.GetString(table.ToBytes()));
    }

    private OutputFolder Folder(string command, string content, params string[] names)
    {
        var folder = new OutputFolder(temp.Root, command, [], force: false);
        foreach (string name in names)
            folder.Add(name, content);
        return folder;
    }

    private string Contents() => string.Join(' ',
        from path in Directory.GetFiles(temp.Root, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
        where !path.EndsWith(".sha256", StringComparison.Ordinal)
        select $"{Path.GetFileName(path)}={File.ReadAllText(path)}");
}
