using System.Text;
using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Input.Starting;
using DrugControl.Modeling;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Places;

public sealed class PlaceFileTests : IDisposable
{
    private const string Columns = "data: t.csv, name: County, population: People, deaths_from: opioids";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    private Scenario WithTable(string table, string place, string key)
    {
        folder.Write("t.csv", table);
        return ScenarioFile.Parse(County.Text(place, key: key), folder.Root);
    }

    [Fact]
    public void The_two_commands_start_from_a_short_file_with_no_equations()
    {
        string path = Path.Combine(folder.Root, "county.yaml");

        ToolResult made = Tool.Run(
            "new", path, "--from", "opioids", "--population", "600,000", "--deaths", "2022:305,2023:292,2024:225,2025:210", "--budget", "24m",
            "--start", "2027", "--years", "8");

        Assert.Contains("opioid overdose deaths of 305 in 2022", made.Output);
        Assert.InRange(File.ReadAllLines(path).Length, 25, 45);
        Assert.DoesNotContain("*", File.ReadAllText(path));
        Scenario scenario = ScenarioFile.Load(path);
        Assert.Equal((600_000, 24e6, 2027, 8, 8, 9), (scenario.Locality.Population, scenario.Budget.Available,
            scenario.StartYear, scenario.Horizon, scenario.Periods, scenario.Programmes.Count));
        Assert.InRange(scenario.Locality.YearlyDeaths, 210, 213);
        Assert.Empty(scenario.Warnings);

        File.WriteAllText(path, File.ReadAllText(path).Replace("2025: 210", "2025: 210, 2026: 170").Replace("#outreach", "outreach"));
        Scenario later = ScenarioFile.Load(path);
        Assert.InRange(later.Locality.YearlyDeaths, 170, 176);
        Assert.Equal((1.5, 0.5, 10), (scenario.Parameter("data_age").Value, later.Parameter("data_age").Value, later.Programmes.Count));
    }

    [Fact]
    public void The_built_in_is_what_new_writes()
    {
        var form = new PlaceForm("Kentucky", 200e6)
        {
            Population = 4_606_864,
            Deaths = [("2021", "1897"), ("2022", "1767"), ("2023", "1625"), ("2024", "1024")],
            Source = "CDC WONDER, deaths of residents; US Census Bureau, population of 2025",
            StartYear = 2027,
        };

        byte[] written = Starter.FromPlace("opioids", form, "a.yaml", copiesModel: false).Files["a.yaml"];

        Assert.Equal(File.ReadAllText(Path.Combine(Repository.Root, "scenarios", "opioids.yaml")), Encoding.UTF8.GetString(written));
    }

    [Theory]
    [InlineData("--population 600000 --budget 1m --start 2027", "also needs --deaths")]
    [InlineData("--population 600 --deaths 2025:210 --budget 1m --start 2027", "not thousands")]
    [InlineData("--population 6m --deaths 2025:1,210 --budget 1m --start 2027", "no comma inside a number")]
    [InlineData("--population 6,00 --deaths 2025:1 --budget 1m --start 2027", "needs a number above 0")]
    [InlineData("--population 6m --deaths none.csv --budget 1m --start 2027", "no file")]
    [InlineData("--population 6m --deaths 2025:9 --budget 1m --start 2027 --from school", "cannot be scaled")]
    [InlineData("--population 6m --deaths 2025:9 --budget 1m --start 2027 --deaths-from heroin", "opioids or any-drug")]
    public void Options_that_make_no_place_write_nothing(string options, string message)
    {
        ToolResult result = Tool.Run(["new", Path.Combine(folder.Root, "a.yaml"), .. options.Split(' ')]);

        Assert.Equal(2, result.Status);
        Assert.Contains(message, result.Errors);
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    [Theory]
    [InlineData("population: 9000, deaths: {2025: 2}", "has no 'deaths_from'")]
    [InlineData("population: 9000, deaths: 2, deaths_from: opioids", "years with their counts")]
    [InlineData("population: 9000, deaths: {25: 2}, deaths_from: opioids", "is not a year")]
    [InlineData("population: 9000, deaths: {2025: 2.5}, deaths_from: opioids", "is 2.5")]
    [InlineData("population: 9000, deaths: {2020-2022: 6, 2022: 2}, deaths_from: opioids", "overlaps")]
    [InlineData("population: 9000, deaths: {2024/25: 6}, deaths_from: opioids", "fiscal year")]
    [InlineData(County.Usual + ", with_disorder: 0.03", "too few")]
    [InlineData(County.Usual + ", with_disorder: 9000, in_treatment: 9500", "not below 'with_disorder'")]
    [InlineData(County.Usual + ", in_treatment: 200_000", "too many")]
    [InlineData(County.Usual + ", prevalence: 9000", "is not a key")]
    public void A_place_that_makes_no_sense_is_refused_at_its_line(string place, string message)
    {
        Diagnostic fault = County.Fault(County.Text(place));

        Assert.Contains(message, fault.Message);
        Assert.Equal(3, fault.Line);
    }

    [Theory]
    [InlineData("{2024: 225, 2025: 60}", "far from those before")]
    [InlineData("{2026: 200, 2027: 190}", "raise 'start_year'")]
    [InlineData("{2019: 200}", "Add newer ones")]
    [InlineData("{2025: 210, 2026 (partial): 90}", "is partial")]
    public void Doubtful_deaths_get_a_warning(string deaths, string warning) =>
        Assert.Contains(warning, Assert.Single(County.Of($"population: 600_000, deaths: {deaths}, deaths_from: opioids").Warnings));

    [Fact]
    public void Deaths_from_any_drug_are_cut_to_the_national_share_of_opioids()
    {
        Scenario scenario = County.Of("population: 3e8, deaths: {2025: 70_000}, deaths_from: any-drug");

        Near.Equal(70_000.0 * 54_045 / 79_384, Simulator.Simulate(scenario).Indicators[Indicator.Deaths][0], 2e-3);
        Assert.NotNull(scenario.Parameter("opioid_share").Distribution);
    }

    [Fact]
    public void Months_in_an_export_add_up_to_years_back_from_the_latest()
    {
        string rows = string.Concat(Enumerable.Range(0, 18).Select(
            i => $"A,{2024 + (i / 12)}-{(i % 12) + 1:00},{10 + i}\nB,{2024 + (i / 12)}-{(i % 12) + 1:00},99\n"));

        Scenario scenario = WithTable(
            "County,Month,Deaths\n" + rows,
            "population: 6e5, data: t.csv, where: {County: A}, time: Month, deaths: Deaths, deaths_from: opioids", "place");

        Assert.Equal([new(2024, 0.5, 75, 75, 6e5), new DeathCount(2024.5, 1, 258, 258, 6e5)], scenario.Locality.Counts);
    }

    [Theory]
    [InlineData("County,People,2024,2025\nA,\"900,000\",400,300\nB,8000,Suppressed,0\nC,50000,20,\nTotal,958000,425,320\n", "")]
    [InlineData(
        "County,Year,Deaths,People\nA,2024,400,900000\nA,2025,300,900000\nB,2025,0,8000\nB,2024,Suppressed,8000\nC,2024,20,50000\n"
        + "Total,2024,425,958000\n",
        ", time: Year, deaths: Deaths")]
    public void A_table_of_places_is_read_down_or_across(string table, string more)
    {
        Scenario scenario = WithTable(table, $"{Columns}, min_budget: 50_000{more}", "places");

        Assert.Equal([("A", 9e5), ("B", 8000), ("C", 5e4)], scenario.Regions.Select(region => (region.Name, region.Values["residents"])));
        double[] deaths = [.. scenario.Regions.Select(region => region.Values["counted_deaths"])];
        Near.Equal(300, deaths[0], 0.04);
        Assert.InRange(deaths[1], 1.5, 3);
        Assert.InRange(deaths[2], 13, 18);
        Assert.All(scenario.Regions, region => Assert.Equal(50_000, region.MinBudget));
        Near.Equal(deaths.Sum(), Simulator.Simulate(scenario).Indicators[Indicator.Deaths][0], 1e-9);
    }

    [Theory]
    [InlineData("County,People,2025\nA,9000,2\nA,7000,1\n", "", "given twice")]
    [InlineData("County,People,2025\nA,9000,2\nB,,1\n", "", "has no population")]
    [InlineData("County,People,2025\nA,9000,2\nB,8000,21.5\n", "", "is not a count")]
    [InlineData("County,People,2025,Kits\nA,9000,2,40\nB,8000,1,\n", ", naloxone_kits: Kits", "has no 'naloxone_kits'")]
    [InlineData("County,Year,Sex,Deaths,People\nA,2025,F,2,9000\nA,2025,M,5,9000\n", ", time: Year, deaths: Deaths", "given twice")]
    public void A_table_that_would_mislead_is_refused_at_its_row(string table, string more, string message)
    {
        folder.Write("t.csv", table);

        Diagnostic fault = County.Fault(County.Text(Columns + more, key: "places"), folder.Root);

        Assert.Contains(message, fault.Message);
        Assert.Equal((3, "t.csv"), (fault.Line, Path.GetFileName(fault.File)));
    }

    [Fact]
    public void A_stored_scenario_whose_own_model_file_is_named_opioids_still_gets_it()
    {
        folder.Write("opioids", "format: 1\ncompartments: {Mine: 1}");

        Assert.Equal(["Mine"], ScenarioFile.Parse("format: 1\nmodel: opioids\nhorizon: 1", folder.Root).Model.StateNames);
    }
}
