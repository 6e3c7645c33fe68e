using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Input;

/// <summary>Regions and observations, from made-up tables in the shapes that agencies export.</summary>
public sealed class ScenarioTableTests : IDisposable
{
    private const string Export = """
        "Notes"|"County"|"Year"|Deaths|Population|Crude Rate
        |"Ash County, XY"|"2001"|Suppressed|21000|Suppressed
        |"Ash County, XY"|"2002"|12|22000|Unreliable
        |"Ash County, XY"|"2003"|30|23000|130.4
        "Total"|"Ash County, XY"||47|66000|71.2
        |"Elm County, XY"|"2002"|40|50000|80.0
        "Total"||"2002"|52|72000|72.2
        "---"
        "Dataset: made up, 2001-2003"
        "1. Counts below ten are suppressed."
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void An_export_with_notes_totals_and_suppressed_cells_gives_its_observations()
    {
        Scenario scenario = Load(Export.Replace('|', '\t'), Calibration("where: {county: 'Ash County, XY'}"));
        Assert.Equal([new(2002, 12, 2), new Observation(2003, 30, 2)], scenario.Calibration.Series[0].Observations);
        Assert.Contains(scenario.Warnings, warning => warning.Contains("1 in Deaths", StringComparison.Ordinal));
    }

    [Fact]
    public void Unsorted_strata_with_grouped_digits_give_their_observations()
    {
        const string Table = "\uFEFFYear,Sex,Deaths,Population\n2003,Both,\"1,900\",\"2,10,00,000\"\n"
            + "2002,Male,900,\"99,00,000\"\n2002,Both,\"1,800\",\"2,00,00,000\"\nTotal,Both,\"3,700\",\n";
        Assert.Equal([1800, 1900], Load(Table, Calibration("where: {sex: both}")).Calibration.Series[0].Observations.Select(o => o.Value));
    }

    [Fact]
    public void Two_rows_for_one_year_are_refused_with_the_filter_that_parts_them()
    {
        Diagnostic fault = Fault(Export.Replace('|', '\t'), Calibration("decimal: point"));
        Assert.Equal((6, "There are two rows for Year '2002': this and line 3."), (fault.Line, fault.Message));
        Assert.EndsWith("where: {County: \"Ash County, XY\"}", fault.Mend, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("error: 2", "error: 0", "must be above 0")]
    [InlineData("error: 2", "error: 10%", "A percentage of 0 is 0")]
    [InlineData("error: 2", "error: se", "empty the cell")]
    [InlineData("error: 2", "error: sd", "no column 'sd'")]
    [InlineData("start_year: 2001", "", "Add start_year: 2001")]
    [InlineData("start_year: 2001", "start_year: 2020", "no observation")]
    [InlineData("total: onset, ", "", "does not say what it observes")]
    [InlineData("beta: [0, 1]", "N: [0, 1]", "is a definition, not a parameter or compartment")]
    public void A_calibration_that_cannot_be_fitted_is_refused(string piece, string slip, string words) =>
        Assert.Contains(
            words,
            Fault("year,deaths,se\n2001,0,0\n2002,5,1", Calibration("decimal: point").Replace(piece, slip)).ToString(),
            StringComparison.Ordinal);

    [Fact]
    public void A_table_of_regions_equals_the_mapping()
    {
        Scenario mapped = ScenarioFile.Parse(
            Samples.Small + "regions: {North: {S: 9000, beta: 1.25, min_budget: 50}, South: {beta: 0.5}, West: {}}");
        Scenario read = Load(
            "Region;s;Beta;Min budget;Notes\nNorth;9.000;1,25;50;hilly\nSouth;;0,5;;\nWest;;;;\nTotal;9.000;;;", "regions: t.csv");
        Assert.Equal(Dump.Of(mapped), Dump.Of(read));
        Assert.Contains(read.Warnings, warning => warning.Contains("3 missing values (empty): 2 in s and 1 in Beta", StringComparison.Ordinal));
    }

    [Fact]
    public void A_fault_in_an_inline_table_names_its_line_of_the_scenario()
    {
        string yaml = Samples.Small + "regions: |\n  region,S\n  North,1\n  South,many\n";
        Assert.Equal("  South,many", yaml.Split('\n')[Assert.Single(Samples.Faults(yaml)).Line - 1]);
    }

    [Fact]
    public void Regions_come_from_an_export_by_naming_its_columns()
    {
        Scenario scenario = Load(
            Export.Replace('|', '\t'), "regions: {data: t.csv, where: {Year: 2002}, columns: {region: County, S: Population}}");
        Assert.Equal([("Ash County, XY", 22000.0), ("Elm County, XY", 50000)], scenario.Regions.Select(
            region => (region.Name, region.Values["S"])));
    }

    [Theory]
    [InlineData("region,bta\nA,1", 1, "Did you mean 'beta'?")]
    [InlineData("region,S\nA,1\na,2", 3, "given twice")]
    [InlineData("region,S\nA,-1", 2, "cannot be negative")]
    [InlineData("region,min_budget,max_budget\nA,2,1", 2, "above its 'max_budget'")]
    [InlineData("region,S,I\nA,1,1\nB,0,0", 12, "divides by zero at the start in 'B'")]
    public void A_fault_in_a_region_names_its_line(string table, int line, string words)
    {
        Diagnostic fault = Fault(table, "regions: t.csv");
        Assert.Contains(words, fault.ToString(), StringComparison.Ordinal);
        Assert.Equal(line, fault.Line);
    }

    private static string Calibration(string option) =>
        $"start_year: 2001\ncalibration:\n  data: t.csv\n  time: year\n  {option}\n"
        + "  series:\n    deaths: {total: onset, error: 2}\n  fit: {beta: [0, 1]}";

    private Scenario Load(string table, string section)
    {
        folder.Write("t.csv", table);
        return ScenarioFile.Parse(Samples.Small + section, folder.Root);
    }

    private Diagnostic Fault(string table, string section) =>
        Assert.Single(Assert.Throws<InputException>(() => Load(table, section)).Diagnostics);
}
