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
        ["warnings"] = List(report.Warnings),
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

    private static JsonObject Of(StrategyOutcomes spread)
    {
        var json = new JsonObject { ["name"] = spread.Name, ["copy_of"] = spread.CopyOf };
        foreach ((string key, Estimate? estimate) in spread.Estimates)
            json[key] = Of(estimate);
        foreach ((string key, Chance? chance) in spread.Chances)
            json[key] = Of(chance);
        json["incremental"] = spread.Increments is not { } added ? null : new JsonObject
        {
            ["cost"] = Of(added.Cost),
            ["effect"] = Of(added.Effect),
            ["net_benefit"] = Of(added.NetBenefit),
            ["spend"] = Of(added.Spend),
            ["deaths_averted"] = Of(added.DeathsAverted),
            ["chance_better"] = Of(added.ChanceBetter),
        };
        json["bands"] = Map(spread.Bands, b => new JsonObject { ["low"] = List(b.Low), ["median"] = List(b.Median), ["high"] = List(b.High) });
        return json;
    }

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
