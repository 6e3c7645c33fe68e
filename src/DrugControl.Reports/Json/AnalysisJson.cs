using System.Text.Json.Nodes;
using DrugControl.Analysis;
using DrugControl.Expressions;
using static DrugControl.Reports.Json.JsonValues;

namespace DrugControl.Reports.Json;

internal static class AnalysisJson
{
    public static JsonObject Of(AnalysisReport report)
    {
        (FrozenModel model, ModelAnalysis analysis) = (report.Model, report.Analysis);
        KeyValuePair<string, ReproductionNumber>[] regions =
            [.. model.Scenario.Regions.Select(r => r.Name).Zip(report.ByRegion, KeyValuePair.Create)];
        return new JsonObject
        {
            ["r0"] = Number(analysis.R0),
            ["why_no_r0"] = analysis.WhyNoR0,
            ["r0_kind"] = Word(analysis.R0Kind),
            ["period"] = Number(analysis.Period),
            ["r0_snapshot"] = Number(analysis.Number.Snapshot),
            ["r0_no_intervention"] = Number(report.BaselineR0),
            ["r0_no_intervention_kind"] = Word(report.Baseline.Kind),
            ["r0_by_region"] = Map(regions, number => Number(number.Value)),
            ["r0_kind_by_region"] = Map(regions, number => Word(number.Kind)),
            ["region"] = model.Scenario.Regions.Count == 0 ? null : model.Place.Name,
            ["at"] = model.ValueOf(Expr.TimeName),
            ["controls"] =
                Map(model.Scenario.ControlNames.Select(name => KeyValuePair.Create(name, model.ValueOf(name))), level => Number(level)),
            ["elasticities"] = Map(report.Elasticities, value => Number(value)),
            ["thresholds"] = List(report.Thresholds, Threshold),
            ["equilibria"] = List(analysis.Equilibria.Index(), entry => Equilibrium(entry.Item, analysis.Attraction.Reaching(entry.Index))),
            ["conserved_totals"] = analysis.System.Laws.Length,
            ["backward_bifurcation"] = analysis.HasBackwardBifurcation,
            ["global_evidence"] = new JsonObject
            {
                ["starts"] = analysis.Attraction.Fates.Count,
                ["settled"] = analysis.Attraction.Count(Fate.Settles),
                ["grew"] = analysis.Attraction.Count(Fate.Grows),
                ["died_out"] = analysis.Attraction.Count(Fate.DiesOut),
                ["unsettled"] = analysis.Attraction.Count(Fate.Unsettled),
                ["snapshot"] = analysis.VariesWithTime,
            },
            ["positivity"] = new JsonObject
            {
                ["proven"] = analysis.Positivity.IsProven,
                ["can_go_negative"] = List(analysis.Positivity.CanGoNegative),
                ["unproven"] = List(analysis.Positivity.Unproven),
            },
            ["population"] = Population(report),
            ["sensitivity"] = report.Sensitivity is { } sensitivity ? Sensitivity(sensitivity) : null,
            ["warnings"] = List(report.Warnings()),
        };
    }

    public static string Word(EquilibriumKind kind) => kind == EquilibriumKind.DrugFree ? "drug-free" : kind.ToString().ToLowerInvariant();

    public static string Word(Stability stability) => stability.ToString().ToLowerInvariant();

    public static string Word(ReproductionKind kind) => kind.ToString().ToLowerInvariant();

    private static JsonObject Threshold(ControlThreshold threshold) => new()
    {
        ["control"] = threshold.Control,
        ["level"] = Number(threshold.Level),
        ["r0_at_max"] = Number(threshold.AtMaximum),
        ["enough"] = threshold.IsEnough,
        ["decided"] = threshold.IsDecided,
        ["snapshot_level"] = Number(threshold.SnapshotLevel),
    };

    private static JsonObject Equilibrium(Equilibrium equilibrium, int reachedFrom)
    {
        var routh = RouthHurwitz.Of(equilibrium.Eigenvalues);
        return new JsonObject
        {
            ["kind"] = Word(equilibrium.Kind),
            ["state"] = Map(equilibrium.State, size => Number(size)),
            ["stable"] = equilibrium.Stability == Stability.Stable,
            ["stability"] = Word(equilibrium.Stability),
            ["snapshot_stability"] = equilibrium.IsSnapshot ? Word(equilibrium.FrozenStability) : null,
            ["one_of_many"] = equilibrium.IsOneOfMany,
            ["eigenvalues"] =
                List(equilibrium.Eigenvalues, z => new JsonObject { ["real"] = Number(z.Real), ["imaginary"] = Number(z.Imaginary) }),
            ["characteristic_polynomial"] = routh is null ? null : List(routh.Coefficients),
            ["routh_hurwitz"] = routh is null ? null
                : new JsonObject
                {
                    ["verdict"] = Word(equilibrium.IsSnapshot ? Stability.Undecided : routh.Verdict),
                    ["first_column"] = List(routh.FirstColumn),
                },
            ["reached_from"] = reachedFrom,
        };
    }

    private static JsonObject Population(AnalysisReport report) => new()
    {
        ["constant"] = report.Balance.IsConstant,
        ["bound"] = Number(report.PopulationBound),
        ["terms"] = List(report.Balance.Terms, term => new JsonObject
        {
            ["compartment"] = term.Compartment,
            ["direction"] = term.IsGain ? "in" : "out",
            ["formula"] = ExpressionPrinter.Text(term.Formula),
            ["suspect"] = term.IsSuspect,
        }),
    };

    private static JsonObject Sensitivity(GlobalSensitivity sensitivity)
    {
        KeyValuePair<string, PartialRank>[] ranks = [.. sensitivity.Varied.Select(p => p.Name).Zip(sensitivity.Ranks, KeyValuePair.Create)];
        return new JsonObject
        {
            ["outcome"] = sensitivity.Outcome.Name,
            ["samples"] = sensitivity.Options.Samples,
            ["dropped"] = sensitivity.Dropped,
            ["seed"] = sensitivity.Options.Seed,
            ["spread"] = Number(sensitivity.Spread),
            ["prcc"] = Map(ranks, rank => Number(rank.Coefficient)),
            ["p_values"] = Map(ranks, rank => Number(rank.PValue)),
            ["mean"] = Number(sensitivity.Mean),
            ["sd"] = Number(sensitivity.StandardDeviation),
            ["median"] = Number(sensitivity.Quantile(0.5)),
            ["low"] = Number(sensitivity.Quantile(0.025)),
            ["high"] = Number(sensitivity.Quantile(0.975)),
            ["share_above_1"] = Number(sensitivity.ShareAboveOne),
        };
    }
}
