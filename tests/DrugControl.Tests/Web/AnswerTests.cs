using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using DrugControl.Input;
using DrugControl.Input.Forms;
using DrugControl.Reports.Briefs;
using DrugControl.Tests.Forms;
using DrugControl.Tests.Support;
using DrugControl.Web;

namespace DrugControl.Tests.Web;

public class AnswerTests
{
    // Nobody moves, and a grant g to a or b cuts the 1,000 deaths of its year by 0.3 or 0.4 times the square root of g / 1,000,000.
    private const string Roots = """
        format: 1
        currency: USD
        model:
          compartments: {U: 1000}
          controls: {a: {label: Outreach}, b: {label: Clinics}}
          define: {deaths: U * (1 - 0.3 * a - 0.4 * b)}
        horizon: 2
        periods: 2
        controls: {a: {cost: 1e6 * a^2}, b: {cost: 1e6 * b^2}}
        objective: {burden: deaths, unit: deaths, minimize: burden}
        budget: {per_period: 250_000}
        grants: {step: 1000}
        """;

    [Fact]
    public async Task The_plan_and_its_intervals_are_the_command_lines_for_the_downloaded_file()
    {
        using var temp = new TempFolder();
        using var served = new Served();
        Dictionary<string, string> values =
            Typed.County(("price.jail", "4000"), ("on.media", "no"), ("pins.school.2", "123,456"), ("proposal.naloxone.0", "300k"));

        JsonNode[] messages = await served.Ask("plan", new { values });

        string file = temp.Write("a.yaml", Encoding.UTF8.GetString(await served.File("yaml", values)));
        JsonNode plan = Served.Last(messages, "plan"), grants = Tool.Json("plan", file)["grants"];
        Assert.Equal(
            grants.AsObject().Select(row => (row.Key, row.Value.ToJsonString())).Where(row => row.Item2 != "[0,0,0,0]").Order(),
            plan["rows"].AsArray().Select(row => ((string)row["name"], row["exact"].ToJsonString())).Order());
        Assert.Equal(123_456, (double)grants["school"][2]);

        JsonNode compared = Tool.Json("compare", file, "--draws", "1000");
        JsonNode drawn = compared["uncertainty"]["strategies"].AsArray().Single(own => (string)own["name"] == "Best plan")["deaths_averted"];
        Near.Equal((double)drawn["low"], (double)plan["figures"][0]["low"], 1e-9);
        Near.Equal((double)drawn["high"], (double)plan["figures"][0]["high"], 1e-9);
        double DeathsUnder(string name) => (double)Tool.Json("simulate", file, "--strategy", name)["deaths"];
        Near.Equal(DeathsUnder("No intervention") - DeathsUnder("Best plan"), (double)plan["figures"][0]["exact"], 1e-9);
        Assert.Contains($"about {Words.Amount(DeathsUnder("Our proposal") - DeathsUnder("Best plan"))} more deaths", Said(messages, "proposal"));
        Assert.Contains("It breaks the pinned grants of school", Said(messages, "proposal"));
        Assert.Equal(
            ["Deaths each year", "Deaths averted each year", "Prevalence, in people"],
            Served.Last(messages, "charts").AsArray().Select(chart => (string)chart["title"]));
    }

    // The best plan gives 90,000 and 160,000 a year, and averts 2 × (90 + 160) deaths.
    [Theory]
    [InlineData("proposal", "a.0=250k a.1=250k", "The proposal means about 200 more deaths over 2 years than the plan above.")]
    [InlineData("proposal", "b.0=1m b.1=1m", "It is $750,000 over the budget for year 1 ($1 million against $250,000), so it cannot be funded")]
    [InlineData("proposal", "b.0=1m b.1=1m", "about 300 fewer deaths")]
    [InlineData("proposal", "b.0=1.5m", "$500,000 of the grants is more than their programmes could use.")]
    [InlineData("proposal", "a.0=10k a.1=250k", "It breaks the limit of 25% on each change in the grant to outreach.")]
    [InlineData("proposal", "a.0=90k a.1=90k b.0=160k b.1=160k", "The proposal averts as many deaths as the plan above.")]
    [InlineData("pins", "a.1=250k", "With these pins, the plan means about 100 more deaths over 2 years than the best plan found without them.")]
    [InlineData("faults", "a.1=260k", "The pinned grants alone are $10,000 over the budget for year 2")]
    public async Task Own_grants_are_costed_in_lives_and_their_breaches_told(string part, string cells, string words)
    {
        using var served = new Served(new PageOptions { Opened = new ScenarioForm("roots", Roots) });
        string table = part == "proposal" ? part : "pins";
        var values = cells.Split(' ').Select(cell => cell.Split('=')).ToDictionary(cell => $"{table}.{cell[0]}", cell => cell[1]);

        JsonNode[] messages = await served.Ask("plan", new { values });

        Assert.Contains(words, Said(messages, part));
    }

    [Fact]
    public async Task A_scenario_with_its_own_reference_gets_intervals_and_is_told_that_the_brief_measures_from_there()
    {
        string text = Roots.Replace("0.4 * b", "e * b")
            + "\nparameters: {e: {value: 0.4, range: [0.2, 0.6]}}\nstrategies: {Now: {a: 1000}}\nreference: Now";
        using var served = new Served(new PageOptions { Opened = new ScenarioForm("roots", text) });

        JsonNode plan = Served.Last(await served.Ask("plan", new { }), "plan");

        // 180 + 800 e, with e uniform.
        Assert.InRange((double)plan["figures"][0]["low"], 340, 356);
        Assert.Contains(plan["remarks"].AsArray(), remark => ((string)remark["text"]).Contains("The brief measures gains from “Now”"));
    }

    [Fact]
    public async Task A_plan_for_regions_is_the_command_lines_and_takes_no_pins()
    {
        using var served = new Served();

        JsonNode form = Served.Last(await served.Ask("open", new { builtIn = "districts" }), "form");
        JsonNode plan = Served.Last(await served.Ask("plan", new { id = (string)form["id"] }), "plan");

        Assert.False((bool)form["takesGrants"]);
        Assert.Equal(6, plan["places"].AsArray().Count);
        Assert.Equal(Tool.Json("plan", "districts")["spend_by_period"].ToJsonString(), plan["total"]["exact"].ToJsonString());
    }

    [Fact]
    public async Task Each_format_of_the_brief_is_the_command_lines()
    {
        using var temp = new TempFolder();
        using var served = new Served(new PageOptions { Opened = Standalone.Open(new InputFile(temp.Write("roots.yaml", Roots))) });

        foreach (string format in new[] { "html", "pdf", "docx", "xlsx", "md" })
        {
            byte[] got = await served.File(format, [], isLetter: true);

            Tool.Json("brief", temp.PathOf("roots.yaml"), "--format", format, "--paper", "letter", "--out", temp.PathOf(format));
            if (format == "md")
            {
                ZipFile.ExtractToDirectory(new MemoryStream(got), temp.PathOf("unpacked"));
                got = File.ReadAllBytes(temp.PathOf("unpacked/brief.md"));
            }

            Assert.Equal(File.ReadAllBytes(temp.PathOf($"{format}/brief.{format}")), got);
        }

        Assert.NotEmpty(Directory.GetFiles(temp.PathOf("unpacked/brief-figures")));
    }

    private static string Said(JsonNode[] messages, string part) =>
        string.Join(' ', (Served.Last(messages, part)?.AsArray() ?? [messages[^1].DeepClone()]).Select(remark => remark["text"] ?? remark));
}
