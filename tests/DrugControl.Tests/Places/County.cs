using DrugControl.Input;
using DrugControl.Modeling;

namespace DrugControl.Tests.Places;

/// <summary>Scenarios on the opioids model, with made-up figures.</summary>
internal static class County
{
    public const string Usual = "population: 600_000, deaths: {2024: 225, 2025: 210}, deaths_from: opioids";

    public static string Text(string place = Usual, string more = "", string key = "place") =>
        $"format: 1\nmodel: opioids\n{key}: {{{place}}}\nstart_year: 2027\nyears: 4\nbudget: {{total: 8_000_000}}\n{more}";

    public static Scenario Of(string place = Usual, string more = "") => ScenarioFile.Parse(Text(place, more));

    public static Diagnostic Fault(string text, string folder = null) =>
        Assert.Single(Assert.Throws<InputException>(() => ScenarioFile.Parse(text, folder)).Diagnostics);

    public static Parameter Parameter(this Scenario scenario, string name) => scenario.Model.Parameters.Single(p => p.Name == name);
}
