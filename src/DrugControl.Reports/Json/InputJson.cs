using System.Text.Json.Nodes;
using DrugControl.Input;
using DrugControl.Modeling;

namespace DrugControl.Reports.Json;

/// <summary>The documents of <c>check</c> and <c>list</c>.</summary>
internal static class InputJson
{
    public static JsonObject Valid(Scenario scenario, bool isModel, IEnumerable<string> warnings) => new()
    {
        ["valid"] = true,
        ["faults"] = new JsonArray(),
        ["warnings"] = JsonValues.List(warnings),
        ["scenario"] = isModel ? null : Scenario(scenario),
        ["model"] = Model(scenario),
    };

    public static JsonObject Faulty(IEnumerable<Diagnostic> faults) => new()
    {
        ["valid"] = false,
        ["faults"] = JsonValues.List(faults, fault => new JsonObject
        {
            ["file"] = fault.File.Length == 0 ? null : fault.File,
            ["line"] = fault.Line == 0 ? null : fault.Line,
            ["column"] = fault.Column == 0 ? null : fault.Column,
            ["message"] = fault.Message,
            ["mend"] = fault.Mend,
        }),
        ["warnings"] = new JsonArray(),
        ["scenario"] = null,
        ["model"] = null,
    };

    public static JsonObject Scenario(Scenario scenario) => new()
    {
        ["name"] = scenario.Name,
        ["title"] = scenario.Title,
        ["model"] = scenario.Model.Name,
        ["horizon"] = scenario.Horizon,
        ["periods"] = scenario.Periods,
        ["budget"] = JsonValues.Number(scenario.Budget.Available),
        ["regions"] = JsonValues.List(scenario.Regions.Select(region => region.Name)),
        ["observations"] = scenario.Calibration?.Series.Sum(series => series.Observations.Count) ?? 0,
        ["series"] = JsonValues.List(scenario.Calibration?.Series ?? [], series => new JsonObject
        {
            ["column"] = series.Column,
            ["time"] = JsonValues.List(series.Observations.Select(o => o.Time)),
            ["over"] = JsonValues.List(series.Observations.Select(series.LengthOf)),
            ["observed"] = JsonValues.List(series.Observations, o => o.Between is null ? JsonValues.Number(o.Value) : null),
        }),
    };

    public static JsonObject Model(Scenario scenario) => new()
    {
        ["name"] = scenario.Model.Name,
        ["title"] = scenario.Model.Title,
        ["source"] = scenario.Model.Source,
        ["time_unit"] = scenario.Model.TimeUnit.Name,
        ["compartments"] = JsonValues.List(scenario.Model.StateNames),
        ["controls"] = JsonValues.List(scenario.ControlNames),
    };
}
