using System.Text.Json.Nodes;
using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Planning;
using DrugControl.Uncertainty;
using static DrugControl.Reports.Json.JsonValues;

namespace DrugControl.Reports.Json;

/// <summary>The JSON form of a plan and of the questions that follow from it.</summary>
internal static class PlanJson
{
    public static JsonObject Of(Plan plan)
    {
        JsonObject json = RunJson.Of(plan.Run, (region, own) => own["schedule"] = Map(Plan.ScheduleOf(plan.Run.Regions[region])));
        json["schedule"] = Map(plan.Schedule);
        json["status"] = Key(plan.Status);
        json["relaxed_objective"] = Number(plan.RelaxedObjective);
        json["relaxation_failure"] = plan.RelaxationFailure;
        json["gap"] = Number(plan.Gap);
        json["gain"] = Number(plan.Gain);
        json["gap_of_gain"] = Number(plan.GapOfGain);
        json["money_left"] = Number(plan.MoneyLeft);
        json["binding"] = List(plan.Binding.Select(limit => limit.Name).Concat(plan.BindingRules));
        json["even_effort"] = Yardstick(plan.Run, plan.EvenEffort?.Run);
        json["even_effort"]?["share"] = Number(plan.EvenEffort?.Share);
        if (plan.Run.Regions.Count > 0)
            json["by_population"] = Yardstick(plan.Run, plan.ByPopulation);
        if (plan.Grants.Count > 0)
            json["without_steadiness"] = Yardstick(plan.Run, plan.WithoutSteadiness);
        json["solve_seconds"] = Number(plan.SolveSeconds);
        return json;
    }

    public static JsonObject Of(BudgetCurve curve) => new()
    {
        ["points"] = List(curve.Points.Index(), entry => Of(curve, entry.Item, entry.Index)),
        ["returns_fall_below_value_at"] = Number(curve.ReturnsFallBelowValueAt),
        ["complete"] = curve.CutShort is null,
    };

    public static JsonArray Of(IEnumerable<AccountYear> years) => List(years, year => new JsonObject
    {
        ["year"] = year.Name,
        ["budget"] = Number(year.Budget),
        ["spend"] = Number(year.Spend),
        ["unused"] = Number(year.Unused),
        ["left"] = Number(year.Left),
        ["savings"] = Number(year.Savings),
    });

    public static JsonObject Of(Delay delay) => new()
    {
        ["extra_burden"] = Number(delay.ExtraBurden),
        ["extra_cost"] = Number(delay.ExtraCost),
        ["extra_objective"] = Number(delay.ExtraObjective),
        ["plan"] = Outline(delay.Late),
        ["complete"] = !delay.IsCutShort,
    };

    public static JsonObject Of(RobustPlan robust) => new()
    {
        ["chance"] = Number(robust.Options.Chance),
        ["draws"] = robust.Options.Draws,
        ["seed"] = robust.Options.Seed,
        ["meets_chance"] = robust.MeetsChance,
        ["on_fresh_draws"] = Of(robust.Verdict),
        ["ordinary_on_fresh_draws"] = Of(robust.OrdinaryVerdict),
        ["extra_objective"] = UncertaintyJson.Of(robust.ExtraObjective),
        ["ordinary"] = Outline(robust.Ordinary.Run),
    };

    private static JsonObject Of(RobustVerdict verdict) => new()
    {
        ["objective"] = UncertaintyJson.Of(verdict.Objective),
        ["burden"] = UncertaintyJson.Of(verdict.Burden),
        ["spend"] = UncertaintyJson.Of(verdict.Spend),
        ["keeps_budgets"] = UncertaintyJson.Of(verdict.KeepsBudgets),
        ["keeps_constraints"] = UncertaintyJson.Of(verdict.KeepsConstraints),
        ["failed_draws"] = verdict.Failed,
    };

    private static JsonObject Of(BudgetCurve curve, BudgetPoint point, int index) => new()
    {
        ["budget"] = Number(point.Budget),
        ["burden_averted"] = Number(curve.Averted(point)),
        ["net_benefit"] = Number(curve.Scenario.Objective.ShowsNetBenefit ? curve.NetBenefit(point) : null),
        ["marginal_cost"] = Number(curve.MarginalCost(index)),
        ["plan"] = Outline(point.Run),
    };

    private static string Key(PlanStatus status) => status switch
    {
        PlanStatus.Proven => "proven",
        PlanStatus.TimeLimit => "time-limit",
        PlanStatus.Interrupted => "interrupted",
        _ => "best-found",
    };

    private static JsonObject? Yardstick(Run planned, Run? other)
    {
        JsonObject? json = Outline(other);
        json?["within_limits"] = other?.IsWithinLimits;
        json?["gain"] = Number(other?.Objective - planned.Objective);
        return json;
    }

    /// <summary>A run without its time courses.</summary>
    private static JsonObject? Outline(Run? run)
    {
        if (run is null)
            return null;
        var json = new JsonObject
        {
            ["objective"] = Number(run.Objective),
            ["burden"] = Number(run.Burden),
            ["cost"] = Number(run.Cost),
            ["spend"] = Number(run.Spend),
            ["spend_by_control"] = Map(run.SpendByControl),
        };
        if (run.Regions.Count == 0)
            json["schedule"] = Map(Plan.ScheduleOf(run));
        else
            json["regions"] = Map(run.Regions, Outline);
        return RunJson.AddGrants(json, run);
    }
}
