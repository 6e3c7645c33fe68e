using System.Text.Json.Nodes;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Uncertainty;
using static DrugControl.Reports.Json.JsonValues;

namespace DrugControl.Reports.Json;

/// <summary>The JSON form of a comparison.</summary>
internal static class ComparisonJson
{
    public static JsonObject Of(Comparison comparison, UncertaintyReport? report = null) => new()
    {
        ["recommended"] = comparison.Recommended?.Name,
        ["reference"] = comparison.ReferenceName,
        ["ties"] = List(comparison.Ties, tie => tie.Name),
        ["value"] = Number(comparison.Value),
        ["frontier"] = List(comparison.Frontier, strategy => strategy.Name),
        ["strategies"] = List(comparison.Strategies, strategy => Of(comparison, strategy)),
        ["warnings"] = List(comparison.Warnings),
        ["uncertainty"] = report is null ? null : UncertaintyJson.Of(report),
    };

    private static JsonObject Of(Comparison comparison, ComparedStrategy strategy)
    {
        var json = new JsonObject
        {
            ["name"] = strategy.Name,
            ["cost"] = Number(strategy.Cost),
            ["effect"] = Number(strategy.Effect),
            ["status"] = strategy.Status.Key(),
            ["reason"] = strategy.Reason.Length == 0 ? null : strategy.Reason,
            ["icer"] = Number(strategy.Icer),
            ["icer_against"] = strategy.IcerAgainst,
            ["net_benefit"] = Number(strategy.NetBenefit),
            ["same_as"] = strategy.SameAs,
            ["can_be_recommended"] = strategy.CanBeRecommended,
            ["incremental"] = comparison.Reference is { } reference && strategy.Status != StrategyStatus.NoAnswer
                ? Increments(strategy, reference)
                : null,
        };
        if (strategy.Resolved is null)
            return json;

        Run? run = strategy.Run;
        json["funds"] = run is null ? null : List(Funding.Of(comparison.Scenario!, run).Where(f => f.IsNew), f => f.Programme.Name);
        json["objective"] = Number(run?.Objective);
        json["burden"] = Number(run?.Burden);
        json["spend"] = Number(run?.Spend);
        json["final_prevalence"] = Number(run?.FinalPrevalence);
        json["peak_prevalence"] = Number(run?.PeakPrevalence);
        json["new_users"] = Number(run?.NewUsers);
        json["deaths"] = Number(run?.Deaths);
        json["spend_by_period"] = run is null ? null : List(run.SpendByPeriod);
        json["schedule"] = run is null ? null : Schedule(run);
        if (run is { Regions.Count: > 0 })
            json["regions"] = Map(run.Regions,
                region => RunJson.AddGrants(new JsonObject { ["spend"] = Number(region.Spend), ["schedule"] = Schedule(region) }, region));
        return RunJson.AddGrants(json, run);
    }

    private static JsonObject Increments(ComparedStrategy strategy, ComparedStrategy reference) => new()
    {
        ["cost"] = Number(strategy.Cost - reference.Cost),
        ["effect"] = Number(strategy.Effect - reference.Effect),
        ["cost_per_effect"] = Number(strategy.CostPerEffectOver(reference)),
        ["net_benefit"] = Number(strategy.NetBenefit - reference.NetBenefit),
        ["spend"] = Number(strategy.Run?.Spend - reference.Run?.Spend),
        ["deaths_averted"] = Number(reference.Run?.Deaths - strategy.Run?.Deaths),
    };

    /// <summary>Null for a sum over regions, and where a control moves within a period.</summary>
    private static JsonObject? Schedule(Run run) => run.Regions.Count > 0 || run.Policies[0].Schedule.Contains(null)
        ? null
        : Map(run.MeanLevels);
}
