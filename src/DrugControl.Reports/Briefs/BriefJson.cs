using System.Text.Json.Nodes;
using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Reports.Briefs.Sections;
using DrugControl.Reports.Json;
using static DrugControl.Reports.Json.JsonValues;

namespace DrugControl.Reports.Briefs;

/// <summary>The unrounded numbers behind a brief.</summary>
internal static class BriefJson
{
    public static JsonObject Of(AppraisalReport appraisal, BriefOptions options) => new()
    {
        ["title"] = appraisal.Scenario.Title,
        ["version"] = AnnexSection.Version,
        ["command"] = AnnexSection.Command(appraisal, options),
        ["currency"] = appraisal.Scenario.Currency,
        ["unit"] = appraisal.Scenario.Objective.Unit,
        ["comparison"] = ComparisonJson.Of(appraisal.Comparison),
        ["recommended"] = appraisal.Recommended is { } chosen ? RunJson.Of(chosen.Run!) : null,
        ["no_intervention"] = RunJson.Of(appraisal.Baseline.Run!),
        ["budgets"] = List(
            appraisal.Budgets?.Points ?? [],
            point => new JsonObject { ["budget"] = Number(point.Budget), ["plan"] = Totals(appraisal, point.Run) }),
        ["delay"] = appraisal.Delay is { } delay
            ? new JsonObject { ["on_time"] = Totals(appraisal, delay.OnTime), ["late"] = Totals(appraisal, delay.Late) }
            : null,
        ["by_year"] = appraisal.Accounts.Count == 0 ? null : PlanJson.Of(appraisal.Accounts),
        ["robust"] = appraisal.Robust is { } robust ? PlanJson.Of(robust) : null,
        ["uncertainty"] = appraisal.Uncertainty is { } report ? UncertaintyJson.Of(report) : null,
        ["drivers"] = List(appraisal.Drivers, input => new JsonObject { ["name"] = input.Name, ["assumed"] = input.IsAssumed }),
        ["r0"] = Number(appraisal.Reproduction?.Value),
        ["r0_kind"] = appraisal.Reproduction is { } number ? AnalysisJson.Word(number.Kind) : null,
    };

    private static JsonObject? Totals(AppraisalReport appraisal, Run? run) => run is null ? null : RunJson.AddGrants(new()
    {
        ["spend"] = Number(run.Spend),
        ["cost"] = Number(run.Cost),
        ["effect"] = Number(appraisal.Baseline.Run!.Burden - run.Burden),
        ["deaths"] = Number(run.Deaths),
        ["objective"] = Number(run.Objective),
        ["spend_by_control"] = Map(run.SpendByControl),
    }, run);
}
