using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Input.Tables;

/// <summary>Reads a made-up table through a scenario. In a table's text, " / " ends a row.</summary>
internal static class Trial
{
    public const string Model = """
        format: 1
        start_year: 2010
        horizon: 5
        model:
          compartments: {U: 5000}
          parameters: {g: 0.05}
          define: {deaths: 0.01 * U}
          flows: {growth: -> U; g * U}

        """;

    public static Scenario Load(object table, string section)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.PathOf("t"), table as byte[] ?? System.Text.Encoding.UTF8.GetBytes(((string)table).Replace(" / ", "\n")));
        return ScenarioFile.Parse(Model + section, folder.Root);
    }

    /// <summary>A calibration with this series, and with these options in place of <c>time: t</c>.</summary>
    public static Scenario Observed(object table, string options = "time: t", string series = "y: {total: deaths, error: 1}") =>
        Load(table, $"calibration: {{data: t, {options}, series: {{{series}}}, fit: {{g: [-1, 1], U: [1, 1e7]}}}}");

    public static Scenario Regions(object table, string options = "columns: {region: area, U: n}") =>
        Load(table, $"regions: {{data: t, {options}}}");

    public static double[] Values(this Scenario scenario) => [.. scenario.Calibration.Series[0].Observations.Select(o => o.Value)];

    public static string Names(this Scenario scenario) => string.Join("; ", scenario.Regions.Select(region => region.Name));

    /// <summary>Asserts each observation's start and length, in months from January 2010.</summary>
    public static void Covers(this Scenario scenario, params double[] months)
    {
        ObservedSeries series = scenario.Calibration.Series[0];
        Assert.Equal(
            months,
            series.Observations.SelectMany(o => new[] { 12 * (o.Time - 2010), 12 * series.LengthOf(o) }),
            (a, b) => Math.Abs(a - b) < 1e-7);
    }

    public static void Warns(this Scenario scenario, string words) =>
        Assert.Contains(words, string.Join('\n', scenario.Warnings), StringComparison.Ordinal);

    public static void Refuses(string words, Func<object> read) =>
        Assert.Contains(words, Assert.Throws<InputException>(read).Message, StringComparison.Ordinal);
}
