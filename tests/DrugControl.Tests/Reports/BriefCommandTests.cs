using System.Globalization;
using System.Text.Json.Nodes;
using DocumentFormat.OpenXml.Wordprocessing;
using DrugControl.Input;
using DrugControl.Reports.Documents;
using DrugControl.Reports.Writers;
using DrugControl.Reports.Writers.Pdf;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Reports;

public sealed class BriefCommandTests : IDisposable
{
    private const string AllFormats = "html,pdf,docx,xlsx,md";

    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public void Every_formats_numbers_are_the_jsons()
    {
        WriteAllFormats();
        var html = ReadBack.Html(Text("brief.html")).QuerySelectorAll("[data-name=options] tbody tr");
        string[][] word = [.. ReadBack.Word(Bytes("brief.docx")).Descendants<TableRow>().Select(ReadBack.WordCells)];
        string[][] markdown = [.. Text("brief.md").Split('\n').Where(line => line.StartsWith('|')).Select(ReadBack.MarkdownCells)];
        string[][] csv = [.. Text("data/options.csv").Split('\n').Skip(1).Select(line => line.Split(','))];
        string pdf = string.Join(' ', ReadBack.PdfPages(Bytes("brief.pdf")));
        using var book = ReadBack.Excel(Bytes("brief.xlsx"));
        JsonArray options = JsonNode.Parse(Text("brief.json"))["comparison"]["strategies"].AsArray();

        Assert.Equal(3, options.Count);
        Assert.Equal(Directory.GetFiles(temp.PathOf("out/data")).Length, book.Worksheets.Count - 1);
        foreach ((int i, JsonNode option) in options.Index())
        {
            double[] exact = [(double)option["spend"], (double)option["cost"], (double)option["effect"], (double)option["net_benefit"]];
            string[] shown = [(string)option["name"], .. exact.Select(ThreeDigits)];
            var sheetRow = book.Worksheet("options").Row(ExcelWriter.HeadingRow + 1 + i);
            Assert.Equal(shown, html[i].Children.Take(5).Select(cell => cell.TextContent));
            Assert.Equal(shown, word.First(row => row[0] == shown[0])[..5]);
            Assert.Equal(shown, markdown.First(row => row[0] == shown[0])[..5]);
            Assert.Contains(string.Join(' ', shown), pdf);
            Assert.Equal(exact, csv[i][1..5].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)));
            Assert.All(exact.Index(), cell => Near.Equal(cell.Item, sheetRow.Cell(cell.Index + 2).Value.GetNumber(), 1e-14));
        }
    }

    [Fact]
    public void A_second_run_in_another_locale_changes_no_byte_and_no_file_names_a_folder()
    {
        string[] paths = WriteAllFormats();
        byte[][] first = [.. paths.Select(File.ReadAllBytes)];
        CultureInfo.CurrentCulture = new CultureInfo("sv-SE");
        WriteAllFormats();

        Assert.All(paths.Zip(first), pair => Assert.True(File.ReadAllBytes(pair.First).AsSpan().SequenceEqual(pair.Second), pair.First));
        Assert.All(paths, path => Assert.DoesNotContain(Path.GetFileName(temp.Root), File.ReadAllText(path)));
        Assert.Contains($"drugcontrol brief town.yaml --format {AllFormats} --draws 1000 --seed 1", Text("brief.md"));
    }

    [Fact]
    public void A_copy_of_a_built_in_with_a_sixth_compartment_and_a_fifth_control_needs_no_code()
    {
        string Shipped(string path) => File.ReadAllText(Path.Combine(Repository.Root, "scenarios", path));
        temp.Write("model.yaml", Shipped("models/light-heavy.yaml")
            .Replace("\ncompartments:\n", "\ncompartments:\n  Q: {initial: 0, label: In supported housing}\n")
            .Replace("\ncontrols:\n", "\ncontrols:\n  housing: {label: Supported housing}\n")
            .Replace("\nflows:\n", "\nflows:\n  housed: H -> Q; 0.8 * housing * H\n  settled: Q -> R; 0.5 * Q\n"));
        string file = temp.Write("copy.yaml", Shipped("light-heavy.yaml")
            .Replace("models/light-heavy.yaml", "model.yaml")
            .Replace("periods: 10", "periods: 2")
            .Replace("\ncontrols:\n", "\ncontrols:\n  housing: {cost: 100 * housed, reach: housed}\n"));

        Tool.Json("brief", file, "--out", temp.PathOf("out"), "--draws", "50");

        var page = ReadBack.Html(Text("brief.html"));
        JsonNode run = JsonNode.Parse(Text("brief.json"))["recommended"];
        Assert.Equal((6, 5), (run["states"].AsObject().Count, run["controls"].AsObject().Count));
        Assert.Contains("supported housing", page.QuerySelector(".verdict").TextContent);
        Assert.Contains("In supported housing", page.QuerySelector("[data-name=groups]").TextContent);
        Assert.True(run["states"]["Q"].AsArray().Max(size => (double)size) > 100);
    }

    [Fact]
    public void A_failed_run_and_an_edited_brief_both_leave_the_last_brief_as_it_was()
    {
        string[] command = ["brief", temp.Write("town.yaml", Briefed.Yaml()), "--out", temp.PathOf("out")];
        Assert.Contains("Spend $40,000 on treatment", Tool.Run(command).Output);
        string json = Text("brief.json");

        temp.Write("town.yaml", "format: 1\nmodel: {compartments: {x: 1}, equations: {x: x^2}}\nhorizon: 2\n");
        Assert.Equal(3, Tool.Run(command).Status);
        temp.Write("town.yaml", Briefed.Yaml("title: Another"));
        temp.Write("out/brief.html", "my edits");
        Assert.Equal(2, Tool.Run(command).Status);
        Assert.Equal((json, "my edits"), (Text("brief.json"), Text("brief.html")));

        Assert.Equal(0, Tool.Run([.. command, "--force"]).Status);
        Assert.Contains("<h1>Another</h1>", Text("brief.html"));
    }

    [Theory]
    [InlineData("--format", "doc", "html, pdf, docx, xlsx, md")]
    [InlineData("--format", ",", "html, pdf, docx, xlsx, md")]
    [InlineData("--draws", "-5", "--draws")]
    [InlineData("--draws", "100", "No parameter is uncertain")]
    public void A_bad_option_is_refused_with_the_mend(string option, string value, string mend)
    {
        ToolResult result = Tool.Run("brief", temp.Write("town.yaml", Briefed.Yaml()), "--out", temp.PathOf("out"), option, value);

        Assert.Equal(2, result.Status);
        Assert.Contains(mend, result.Errors);
        Assert.False(Directory.Exists(temp.PathOf("out")));
    }

    [Theory]
    [InlineData("published-bryson-denham.yaml")]
    [InlineData("published-lockdown.yaml")]
    [InlineData("plan-least-money.yaml")]
    [InlineData("compare.yaml")]
    public void Unusual_scenarios_fit_one_page_with_legible_charts_and_no_stray_symbols(string file) =>
        IsPresentable(Briefed.Of(ScenarioFile.Load(Repository.Case(file))));

    [Fact]
    public void Sixteen_strategies_with_long_names_stay_legible()
    {
        string[] levels = ["0.1", "0.4", "0.7", "1"];
        IEnumerable<string> strategies = Enumerable.Range(0, 16).Select(i =>
            $"\n  Treatment and street outreach in every district, variant {i}: {{treatment: {levels[i % 4]}, outreach: {levels[i / 4]}}}");
        IsPresentable(Briefed.Of("parameters: {cure: {value: 100, range: [50, 150]}}", "strategies:" + string.Concat(strategies)));
    }

    [Fact]
    public void Fifty_regions_each_get_a_row_and_share_one_front_page()
    {
        var brief = Briefed.Of(
            "periods: 1", "regions:\n" + string.Join('\n', Enumerable.Range(1, 50).Select(i => $"  County {i}: {{cure: {60 + i}}}")));

        IsPresentable(brief);
        Assert.Contains("Spend $2 million on treatment across 50 regions", brief.FrontText());
        Assert.Contains("County 40 | 40,000 | 800", brief.Lines("regions"));
    }

    [Theory]
    [InlineData(25, null, 1000)]
    [InlineData(50, null, 500)]
    [InlineData(130, null, 200)]
    [InlineData(50, 600, 600)]
    public void Many_regions_get_fewer_draws_unless_a_number_is_asked_for(int regions, int? asked, int made)
    {
        var brief = Briefed.Of(
            new DrugControl.Appraisal.AppraisalOptions { Draws = asked },
            "periods: 1",
            "parameters: {cure: {value: 100, range: [50, 150]}}",
            "regions:\n" + string.Join('\n', Enumerable.Range(1, regions).Select(i => $"  County {i}: {{U: {900 + i}}}")));

        Assert.Contains(FormattableString.Invariant($"We ran the model {made:N0} times"), brief.BodyText());
    }

    private static void IsPresentable(DrugControl.Reports.Documents.Document brief)
    {
        Assert.True(BlockStrips.FrontScale(brief) >= 0.85);
        Assert.All(brief.Blocks.OfType<Figure>(), figure => ChartAssert.IsLegible(figure.Chart));
        Assert.All(brief.Blocks.OfType<Figure>(), figure => Assert.NotEmpty(figure.Chart.AltText));
        Assert.DoesNotMatch(@"NaN|Infinity|∞|\.\.|\S  \S", brief.FrontText() + brief.BodyText());
    }

    // Independent of the product's rounding: "G3" gives three significant digits.
    private static string ThreeDigits(double value) =>
        double.Parse(value.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            .ToString("#,0", CultureInfo.InvariantCulture);

    private string[] WriteAllFormats()
    {
        string uncertain = "parameters: {cure: {value: 93, range: [70, 120]}}";
        string file = temp.Write("town.yaml", Briefed.Yaml("discount: 0.035", "budget: {total: 45000}", uncertain, "author: <Éléna>"));
        return [.. Tool.Json("brief", file, "--format", AllFormats, "--out", temp.PathOf("out"))["files"].AsArray().GetValues<string>()];
    }

    private byte[] Bytes(string name) => File.ReadAllBytes(temp.PathOf("out/" + name));

    private string Text(string name) => File.ReadAllText(temp.PathOf("out/" + name));
}
