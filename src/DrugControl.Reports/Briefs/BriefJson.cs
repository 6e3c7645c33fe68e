using System.Text.Json.Nodes;
using DrugControl.Dynamics;
using DrugControl.Reports.Briefs.Sections;
using DrugControl.Reports.Json;
using static DrugControl.Reports.Json.JsonValues;

namespace DrugControl.Reports.Briefs;

/// <summary>The unrounded numbers behind a brief.</summary>
internal static class BriefJson
{
    public static JsonObject Of(Evidence evidence) => new()
    {
        ["title"] = evidence.Scenario.Title,
        ["version"] = AnnexSection.Version,
        ["command"] = AnnexSection.Command(evidence),
        ["currency"] = evidence.Scenario.Currency,
        ["unit"] = evidence.Scenario.Objective.Unit,
        ["comparison"] = ComparisonJson.Of(evidence.Comparison),
        ["recommended"] = evidence.Recommended is { } chosen ? RunJson.Of(chosen.Run!) : null,
        ["no_intervention"] = RunJson.Of(evidence.Baseline.Run!),
        ["budgets"] = List(
            evidence.Budgets?.Points ?? [],
            point => new JsonObject { ["budget"] = Number(point.Budget), ["plan"] = Totals(evidence, point.Run) }),
        ["delay"] = evidence.Delay is { } delay
            ? new JsonObject { ["on_time"] = Totals(evidence, delay.OnTime), ["late"] = Totals(evidence, delay.Late) }
            : null,
        ["uncertainty"] = evidence.Uncertainty is { } report ? UncertaintyJson.Of(report) : null,
        ["drivers"] = List(evidence.Drivers, input => new JsonObject { ["name"] = input.Name, ["assumed"] = input.IsAssumed }),
        ["r0"] = Number(evidence.Reproduction?.Value),
    };

    private static JsonObject? Totals(Evidence evidence, Run? run) => run is null ? null : new()
    {
        ["spend"] = Number(run.Spend),
        ["cost"] = Number(run.Cost),
        ["effect"] = Number(evidence.Baseline.Run!.Burden - run.Burden),
        ["deaths"] = Number(run.Deaths),
        ["objective"] = Number(run.Objective),
        ["spend_by_control"] = Map(run.SpendByControl),
    };
}
