using System.Text.Json.Nodes;
using DrugControl.Dynamics;
using DrugControl.Modeling;
using static DrugControl.Reports.Json.JsonValues;

namespace DrugControl.Reports.Json;

/// <summary>The JSON form of a run, to which commands add their own keys.</summary>
internal static class RunJson
{
    /// <summary><paramref name="addToRegion"/> gives each region's object any keys of the command's own.</summary>
    public static JsonObject Of(Run run, Action<string, JsonObject>? addToRegion = null)
    {
        var json = new JsonObject
        {
            ["objective"] = Number(run.Objective),
            ["burden"] = Number(run.Burden),
            ["cost"] = Number(run.Cost),
            ["spend"] = Number(run.Spend),
            ["undiscounted_burden"] = Number(run.UndiscountedBurden),
            ["undiscounted_cost"] = Number(run.UndiscountedCost),
            ["final_prevalence"] = Number(run.FinalPrevalence),
            ["peak_prevalence"] = Number(run.PeakPrevalence),
            ["new_users"] = Number(run.NewUsers),
            ["deaths"] = Number(run.Deaths),
            ["spend_by_period"] = List(run.SpendByPeriod),
            ["spend_by_control"] = Map(run.SpendByControl),
            ["reach_by_control"] = Map(run.ReachByControl),
            ["within_limits"] = run.IsWithinLimits,
            ["limits"] = List(run.Limits, Of),
            ["time"] = List(run.Time),
            ["states"] = Map(run.States),
            ["controls"] = Map(run.Controls),
            ["indicators"] = Map(run.Indicators),
        };
        AddGrants(json, run);
        if (run.Regions.Count > 0)
            json["regions"] = new JsonObject(
                run.Regions.Keys.Select(name => KeyValuePair.Create<string, JsonNode?>(name, Later(() => Region(name)))));
        return json;

        JsonObject Region(string name)
        {
            JsonObject own = Of(run.Regions[name]);
            addToRegion?.Invoke(name, own);
            return own;
        }
    }

    /// <summary>Adds nothing for a run in levels.</summary>
    public static JsonObject AddGrants(JsonObject json, Run? run)
    {
        if (run?.Grants.Count > 0)
            (json["grants"], json["unused_grants"]) = (Map(run.Grants), Map(run.UnusedGrants));
        return json;
    }

    public static JsonObject Of(LimitStatus limit) => new()
    {
        ["name"] = limit.Name,
        ["relation"] = limit.Relation switch { Relation.AtMost => "<=", Relation.AtLeast => ">=", _ => "==" },
        ["value"] = Number(limit.Value),
        ["bound"] = Number(limit.Bound),
        ["kept"] = limit.IsKept,
    };
}
