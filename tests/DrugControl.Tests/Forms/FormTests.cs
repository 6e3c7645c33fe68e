using System.Text;
using DrugControl.Expressions;
using DrugControl.Input;
using DrugControl.Input.Forms;
using DrugControl.Modeling;
using DrugControl.Tests.Input;
using DrugControl.Tests.Places;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Forms;

public class FormTests
{
    private static readonly (string, string)[] Everything =
    [
        ("timing", "total"), ("inflation", "2"), ("aim", "deaths"), ("steady", "no"), ("figure.with_disorder", "12,000"), ("source", "A: b"),
        ("on.media", "no"), ("price.jail", "$3,000"), ("capacity.methadone", "90"), ("pins.naloxone.2", "50k"), ("proposal.jail.1", "1,500"),
    ];

    public static TheoryData<string> BuiltIn => [.. ScenarioFile.BuiltInNames];

    [Fact]
    public void The_empty_form_gives_the_file_that_new_writes()
    {
        using var temp = new TempFolder();
        Tool.Json(
            "new", temp.PathOf("lake-county.yaml"), "--population", "600000", "--deaths", "2024:225,2025:210", "--budget", "8m",
            "--start", "2027", "--years", "4");

        FilledForm filled = Typed.Fill();

        Assert.Equal(File.ReadAllText(temp.PathOf(filled.FileName)), filled.Text);
    }

    [Fact]
    public void Every_field_reaches_the_scenario_and_comes_back_when_its_file_is_opened()
    {
        FilledForm filled = Typed.Fill(Everything);

        Scenario scenario = filled.Scenario;
        Assert.Equal(new Budget(8e6), scenario.Budget);
        Assert.Equal((0.02, false, double.PositiveInfinity), (scenario.Grants.Inflation, scenario.Grants.IsUnbroken, scenario.Grants.MaxChange));
        Assert.Equal((Goal.Burden, "overdose deaths"), (scenario.Objective.Minimize, scenario.Objective.Unit));
        Assert.Equal((12_000, "A: b"), (scenario.Parameter("with_disorder").Value, scenario.Parameter("with_disorder").Source));
        Assert.Equal(3000, scenario.Parameter("jail_price").Value);
        Assert.DoesNotContain("media", scenario.ControlNames);
        Assert.Contains("capacity: 90", filled.Text);
        Assert.Equal([null, null, 50_000], scenario.Programmes.Single(p => p.Name == "naloxone").Commitments);
        Assert.Equal(["Best plan", "Our proposal"], scenario.Strategies.Select(strategy => strategy.Name));
        Assert.Equal([0, 1500, 0, 0], Assert.Single(scenario.Strategies[1].Settings).Value.Levels);

        var reopened = new ScenarioForm("lake-county", filled.Text);
        Assert.Equal(filled.Text, FormFiller.Fill(reopened, Typed.With()).Text);
        Dictionary<string, string> undone =
            Typed.With([.. Everything.Select(one => (one.Item1, ScenarioForm.Blank.Values.GetValueOrDefault(one.Item1, "")))]);
        Assert.Equal(Dump.Of(Typed.Fill().Scenario), Dump.Of(FormFiller.Fill(reopened, undone).Scenario));
    }

    [Theory]
    [InlineData("population", "lots", "'lots' is not a number")]
    [InlineData("population", "600", "far beyond any known rate")]
    [InlineData("deaths", "", "at least one year")]
    [InlineData("deaths", "2024: 225\n24: 210", "'24' is not a year")]
    [InlineData("deaths", "2024: many", "Give a year and its count")]
    [InlineData("deaths", "2024: 9 to 1", "not a range")]
    [InlineData("deaths", "Lake\t2024\t225\nLake\t2025\t210\nLake\t2026\t3", "more than two columns")]
    [InlineData("budget", "-5", "'-5' is not a number of 0 or more")]
    [InlineData("years", "2.5", "a number of years")]
    [InlineData("inflation", "300", "a percentage")]
    [InlineData("price.jail", "0", "above 0")]
    [InlineData("pins.jail.1", "some", "'some' is not a number")]
    [InlineData("figure.with_disorder", "3", "“People with opioid use disorder” is 3, which is too few")]
    public void A_fault_is_given_for_its_field_and_in_its_words(string field, string text, string words)
    {
        FieldNote fault = Assert.Single(Assert.Throws<FormException>(() => Typed.Fill((field, text))).Faults);

        Assert.Equal(field, fault.Field);
        Assert.Contains(words, fault.Text);
    }

    [Fact]
    public void All_that_is_missing_is_told_at_once_and_a_warning_finds_its_field()
    {
        var empty = Assert.Throws<FormException>(() => FormFiller.Fill(ScenarioForm.Blank, Typed.With()));
        FieldNote warning = Assert.Single(Typed.Fill(("start_year", "2040")).Warnings);

        Assert.Equal(["budget", "deaths", "name", "population", "start_year"], empty.Faults.Select(fault => fault.Field).Order());
        Assert.Equal(
            ("deaths", true), (warning.Field, warning.Text.StartsWith("The latest deaths are those of 2025", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("2023:1897,2024:1767")]
    [InlineData("Year\tDeaths\r\n2023\t1,897\r\n2024\t1,767\r\n")]
    [InlineData("2023\t2024\n1897\t1767")]
    [InlineData("Year\t2023\t2024\nKentucky\t1,897\t1,767")]
    [InlineData("year,deaths\n2023,\"1,897\"\n2024 1767")]
    public void Deaths_may_be_typed_or_pasted_down_or_across(string text) =>
        Assert.Equal([("2023", "1897"), ("2024", "1767")], TypedDeaths.Read(text));

    [Theory]
    [InlineData("x\nmodel: /etc/passwd")]
    [InlineData("\"}, data: ../a.csv, {#")]
    [InlineData("*alias &anchor !tag <script>")]
    public void A_name_stays_text(string name)
    {
        FilledForm filled = Typed.Fill(("name", name), ("source", name));

        Assert.StartsWith(name + ":", filled.Scenario.Title);
        Assert.Equal(name, filled.Scenario.Parameter("residents").Source);
        Assert.Matches(@"^[a-z-]+\.yaml$", filled.FileName);
    }

    [Theory]
    [MemberData(nameof(BuiltIn))]
    public void A_built_in_opens_as_a_file_that_stands_alone(string name)
    {
        FilledForm filled = FormFiller.Fill(Standalone.Open(BuiltIns.Scenario(name)), Typed.With());

        Assert.Equal(Dump.Of(ScenarioFile.Load(name)), Dump.Of(filled.Scenario));
        Assert.Contains("#", filled.Text);
    }

    [Fact]
    public void A_scenario_with_formulas_for_costs_is_repriced_switched_off_and_scaled()
    {
        ScenarioForm form = Standalone.Open(BuiltIns.Scenario("light-heavy"));

        FilledForm filled = FormFiller.Fill(form, Typed.With(("budget", "$6 million"), ("price.awareness", "150"), ("on.treatment", "no")));

        Assert.Equal((6e6, 1.25e6), (filled.Scenario.Budget.Total, filled.Scenario.Budget.PerPeriod[9]));
        Assert.Equal(1.5 * (8 + 8), filled.Scenario.Programmes[0].Cost.Evaluate(_ => 2), 12);
        Assert.Equal([1, 1, 0, 1], filled.Scenario.Programmes.Select(programme => programme.Max));
    }

    [Fact]
    public void A_change_to_what_an_alias_shares_changes_only_one()
    {
        string text = County.Text(more: "programmes:\n  jail: &same {price: 500}\n  housing: *same\n  media: off\n");

        Scenario scenario = FormFiller.Fill(new ScenarioForm("a", text), Typed.With(("price.jail", "700"), ("price.media", "9"))).Scenario;

        Assert.Equal((700, 500), (scenario.Parameter("jail_price").Value, scenario.Parameter("housing_price").Value));
        Assert.DoesNotContain("media", scenario.ControlNames);
    }

    [Fact]
    public void A_file_with_its_own_model_and_tables_is_made_to_stand_alone()
    {
        using var temp = new TempFolder();
        Tool.Json("new", temp.PathOf("towns.yaml"), "--from", "districts", "--copy-model");
        temp.Write("deaths.csv", "Place,Year,Deaths\nA,2024,Suppressed\nB,2024,50\nA,2025,12\n");
        temp.Write("a.yaml",
            County.Text("population: 50_000, data: deaths.csv, time: Year, deaths: Deaths, where: {Place: A}, deaths_from: opioids"));
        var uploaded = Directory.GetFiles(temp.Root, "towns*").ToDictionary(Path.GetFileName, File.ReadAllBytes);

        ScenarioForm towns = Standalone.Open(uploaded), place = Standalone.Open(new InputFile(temp.PathOf("a.yaml")));

        Assert.Equal(Dump.Of(ScenarioFile.Load(temp.PathOf("towns.yaml"))), Dump.Of(FormFiller.Fill(towns, Typed.With()).Scenario));
        Assert.Contains("# for all the districts together", towns.Text);
        Assert.Contains("suppressed", Assert.Single(place.Warnings));
        Assert.Equal("2024: 1 to 9\n2025: 12", place.Values["deaths"]);
        Assert.Equal(Dump.Of(ScenarioFile.Load(temp.PathOf("a.yaml"))), Dump.Of(FormFiller.Fill(place, Typed.With()).Scenario));
    }

    [Fact]
    public void A_table_is_read_by_asking_only_what_parts_its_rows()
    {
        IEnumerable<string> rows =
            from county in new[] { "Lake", "Hill" }
            from month in Enumerable.Range(0, 18)
            let deaths = county == "Lake" ? 10 + month : 99
            select FormattableString.Invariant($"{county} County\t{county.Length}\tAll\t{2024 + (month / 12)}/{1 + (month % 12):00}\t{deaths}");
        byte[] table = Encoding.UTF8.GetBytes("County\tCode\tFive-Year Age Groups\tMonth\tDeaths\n" + string.Join('\n', rows));

        var first = new DeathImport("C:\\exports\\wonder.txt", table, Typed.With());
        var second = new DeathImport("wonder.txt", table, Typed.With(("where.County", "Lake County")));

        Assert.Equal([("time", "Month"), ("deaths", "Deaths"), ("where.County", null)], first.Questions.Select(own => (own.Key, own.Answer)));
        Assert.Equal((null, null), (first.Deaths, first.Fault));

        // 10 + ... + 15, and 16 + ... + 27.
        Assert.Equal("Jan 2024 to Jun 2024: 75\nJul 2024 to Jun 2025: 258", second.Deaths);
        Assert.StartsWith("Deaths from wonder.txt (Lake County)", second.Source);
        Assert.Equal(2025.5, Typed.Fill(("deaths", second.Deaths)).Scenario.Locality.Counts[^1].End);
    }

    [Fact]
    public void A_table_with_years_across_offers_its_rows_and_rates_are_refused()
    {
        byte[] across = Encoding.UTF8.GetBytes("code,name,2025,2024,2023\nE1,North,30,20,10\nE2,South,3,2,1\n");

        var read = new DeathImport("a.csv", across, Typed.With(("row", "South")));
        var rates = new DeathImport("b.csv", Encoding.UTF8.GetBytes("Year,Deaths\n2024,7.8\n2025,9.1\n"), Typed.With());

        Assert.Equal(["North", "South"], Assert.Single(read.Questions).Options);
        Assert.Equal("2023: 1\n2024: 2\n2025: 3", read.Deaths);
        Assert.Equal((null, true), (rates.Deaths, rates.Fault.StartsWith("Line 2: ", StringComparison.Ordinal)));
    }
}
