using System.Text.Json.Nodes;
using DrugControl.Calibration;
using DrugControl.Modeling;
using static DrugControl.Reports.Json.JsonValues;

namespace DrugControl.Reports.Json;

internal static class FitJson
{
    public static JsonObject Of(Fit fit, IReadOnlyList<string> warnings, IReadOnlyList<string> files) => new()
    {
        ["fitted"] = Map(fit.Fitted, value => Number(value)),
        ["standard_errors"] = Map(fit.StandardErrors, error => Number(error)),
        ["chi_square"] = Number(fit.ChiSquare),
        ["degrees_of_freedom"] = fit.DegreesOfFreedom,
        ["p_value"] = Number(fit.PValue),
        ["widening"] = Number(fit.Widening),
        ["correlations"] = ByValue(fit, j => ByValue(fit, k => Number(fit.Covariance.Correlation(j, k)))),
        ["on_bound"] = List(fit.Values.Where(value => value.IsOnBound), value => value.Name),
        ["unidentified"] = List(fit.Covariance.Confounded(), group => List(group, k => fit.Values[k].Name)),
        ["starts"] = fit.Search.Ends.Count,
        ["starts_agreeing"] = fit.Search.Agreeing,
        ["series"] = BySeries(fit, s => Of(fit.Series[s])),
        ["dispersion"] = BySeries(fit, s => fit.Predictor.Series[s] is { IsCount: true } counts ? Number(counts.Dispersion) : null),
        ["hold_out"] = fit.HoldOut is not { } held ? null : new JsonObject
        {
            ["times"] = held.Times,
            ["from"] = Number(held.From),
            ["series"] = BySeries(fit, s => Of(held.Forecasts[s])),
        },
        ["warnings"] = List(warnings),
        ["files"] = List(files),
    };

    private static JsonObject Of(FittedSeries series) => new()
    {
        ["time"] = List(series.Points.Select(p => p.Time)),
        ["observed"] = List(series.Points, p => p.Between is null ? Number(p.Observed) : null),
        ["between"] = List(series.Points, p => p.Between is var (low, high) ? List([low, high]) : null),
        ["error"] = List(series.Points.Select(p => p.Error)),
        ["model"] = List(series.Points.Select(p => p.Modelled)),
        ["chi_square"] = Number(series.ChiSquare),
        ["mean_error"] = Number(series.MeanError),
    };

    private static JsonObject Of(Forecast forecast)
    {
        JsonObject json = Of(forecast.Model);
        json["trend"] = forecast.Trend is { } trend ? List(trend.Points.Select(p => p.Modelled)) : null;
        json["trend_mean_error"] = Number(forecast.Trend?.MeanError);
        return json;
    }

    private static JsonObject ByValue(Fit fit, Func<int, JsonNode?> convert) =>
        Map(fit.Values.Select((v, k) => KeyValuePair.Create(v.Name, k)), convert);

    private static JsonObject BySeries(Fit fit, Func<int, JsonNode?> convert) =>
        Map(fit.Predictor.Series.Select((series, s) => KeyValuePair.Create(series.Column, s)), convert);
}
