using System.Text.Json.Nodes;
using DrugControl.Uncertainty;
using static DrugControl.Reports.Json.JsonValues;

namespace DrugControl.Reports.Json;

/// <summary>The JSON form of an uncertainty report.</summary>
internal static class UncertaintyJson
{
    public static JsonObject Of(UncertaintyReport report) => new()
    {
        ["draws"] = report.Draws,
        ["seed"] = report.Seed,
        ["failed_draws"] = report.FailedDraws,
        ["warnings"] = List(report.Warnings, warning => warning),
        ["best_on_average"] = report.BestOnAverage,
        ["evpi"] = report.Evpi is var (mean, error) ? new JsonObject { ["mean"] = Number(mean), ["standard_error"] = Number(error) } : null,
        ["strategies"] = List(report.Strategies, Of),
        ["acceptability"] = List(report.Acceptability, point => new JsonObject
        {
            ["value"] = Number(point.Value),
            ["chance_best"] = Map(report.Contenders.Zip(point.Chances, KeyValuePair.Create), chance => Number(chance)),
            ["best_on_average"] = report.Contenders[point.Best],
            ["evpi"] = Number(point.Evpi),
        }),
        ["tornado"] = report.Tornado is not { } tornado ? null : new JsonObject
        {
            ["strategy"] = tornado.Strategy,
            ["against"] = tornado.Against,
            ["gain"] = Number(tornado.Gain),
            ["inputs"] = List(tornado.Bars, Of),
        },
        ["band_draws"] = report.BandDraws,
        ["band_time"] = List(report.BandTimes),
    };

    private static JsonObject Of(StrategySpread spread) => new()
    {
        ["name"] = spread.Name,
        ["copy_of"] = spread.CopyOf,
        ["cost"] = Of(spread.Cost),
        ["effect"] = Of(spread.Effect),
        ["net_benefit"] = Of(spread.NetBenefit),
        ["spend"] = Of(spread.Spend),
        ["final_prevalence"] = Of(spread.FinalPrevalence),
        ["new_users_averted"] = Of(spread.NewUsersAverted),
        ["deaths_averted"] = Of(spread.DeathsAverted),
        ["overrun"] = Of(spread.Overrun),
        ["chance_best"] = Of(spread.ChanceBest),
        ["chance_beats_no_intervention"] = Of(spread.ChanceBeatsBaseline),
        ["chance_over_budget"] = Of(spread.ChanceOverBudget),
        ["chance_breaks_constraint"] = Of(spread.ChanceBreaksConstraint),
        ["bands"] = Map(spread.Bands, band => new JsonObject { ["low"] = List(band.Low), ["median"] = List(band.Median), ["high"] = List(band.High) }),
    };

    private static JsonObject Of(TornadoBar bar) => new()
    {
        ["parameter"] = bar.Parameter.Name,
        ["low"] = Number(bar.Low),
        ["high"] = Number(bar.High),
        ["gain_at_low"] = Number(bar.GainAtLow),
        ["gain_at_high"] = Number(bar.GainAtHigh),
        ["changes_recommendation"] = bar.ChangesRecommendation,
        ["changes_to"] = bar.ChangesTo,
    };

    public static JsonObject? Of(Estimate? estimate) => estimate is null ? null : new()
    {
        ["mean"] = Number(estimate.Mean),
        ["low"] = Number(estimate.Low),
        ["high"] = Number(estimate.High),
        ["standard_error"] = Number(estimate.StandardError),
    };

    public static JsonObject? Of(Chance? chance) =>
        chance is null ? null : new() { ["share"] = Number(chance.Share), ["standard_error"] = Number(chance.StandardError) };
}
