using System.Text.Json.Nodes;
using DrugControl.Appraisal;
using DrugControl.Appraisal.Rivals;
using DrugControl.Dynamics;
using DrugControl.Input.Sections;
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
        ["reference"] = appraisal.Reference.Name,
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
        ["confidence"] = appraisal.Confidence is { } confidence ? Of(confidence) : null,
        ["reframings"] = List(appraisal.Reframings, other => new JsonObject
        {
            ["follow_up"] = Number(other.Scenario.FollowUp),
            ["deaths_alone"] = other.IsDeathsAlone,
            ["changes_mix"] = other.ChangesMix,
            ["objective"] = Number(other.Best.Objective),
            ["objective_of_recommended"] = Number(other.Own.Objective),
            ["spend_by_control"] = Map(other.Best.SpendByControl),
        }),
        ["outlooks"] = List(appraisal.Outlooks, trial => new JsonObject
        {
            ["name"] = trial.Outlook.Name,
            ["deaths_of_reference"] = Number(trial.Reference.Deaths),
            ["deaths"] = Number(trial.Own.Deaths),
            ["share_of_best_gain"] = Number(trial.ShareOfBest),
            ["holds"] = trial.Holds,
        }),
        ["evidence"] = Map(
            appraisal.Scenario.Programmes.Where(p => p.Evidence is not null).Select(p => KeyValuePair.Create(p.Name, p.Evidence!.Grade)),
            grade => EvidenceReader.Grades[(int)grade]),
        ["finer_levels"] = Totals(appraisal, appraisal.WithFinerLevels),
        ["harmful"] = List(appraisal.Harmful, one => new JsonObject
        {
            ["name"] = one.Programme.Name,
            ["added_burden"] = Number(appraisal.Recommended!.Run!.Burden - one.Without.Burden),
        }),
        ["drivers"] = List(appraisal.Drivers, input => new JsonObject { ["name"] = input.Name, ["assumed"] = input.IsAssumed }),
        ["r0"] = Number(appraisal.Reproduction?.Value),
        ["r0_kind"] = appraisal.Reproduction is { } number ? AnalysisJson.Word(number.Kind) : null,
    };

    private static JsonObject Of(PlanConfidence confidence) => new()
    {
        ["draws"] = confidence.Draws,
        ["plans"] = confidence.Plans,
        ["worth_funding"] = Map(confidence.WorthFunding.Select(one => KeyValuePair.Create(one.Programme.Name, one.Chance)), UncertaintyJson.Of),
        ["expected_loss"] = UncertaintyJson.Of(confidence.Loss),
        ["share_lost"] = Number(confidence.ShareLost),
        ["evppi"] = List(confidence.Inputs, input => new JsonObject
        {
            ["group"] = input.Group?.ToString().ToLowerInvariant(),
            ["parameters"] = List(input.Parameters, parameter => parameter.Name),
            ["value"] = Number(input.Value),
        }),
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
