using System.Text.Json.Nodes;
using DrugControl.Control;
using static DrugControl.Reports.Json.JsonValues;

namespace DrugControl.Reports.Json;

/// <summary>The JSON form of the best continuous controls: their run, with the evidence.</summary>
internal static class OptimumJson
{
    public static JsonObject Of(Optimum optimum)
    {
        JsonObject json = RunJson.Of(optimum.Run, (region, own) => own["costates"] = Map(optimum.RegionCostates[region]));
        json["costates"] = Map(optimum.Costates);
        json["converged"] = true;
        json["iterations"] = optimum.Iterations;
        json["residual"] = Number(optimum.Residual);
        json["grid_error"] = Number(optimum.GridError);
        json["intervals"] = optimum.Intervals;
        json["worst_breach"] = Number(optimum.WorstBreach);
        json["shadow_prices"] = List(optimum.ShadowPrices, price => new JsonObject
        {
            ["limit"] = price.Limit.Name,
            ["price"] = Number(price.Price),
            ["meaning"] = price.Meaning,
        });
        json["other_optima"] = List(optimum.Rivals.Select(rival => rival.Run.Objective));
        json["rivals"] = List(optimum.Rivals, rival => new JsonObject
        {
            ["objective"] = Number(rival.Run.Objective),
            ["burden"] = Number(rival.Run.Burden),
            ["cost"] = Number(rival.Run.Cost),
            ["spend"] = Number(rival.Run.Spend),
            ["meaning"] = rival.Meaning,
        });
        json["funds_nothing"] = optimum.FundsNothing;
        json["break_even_value"] = Number(optimum.BreakEvenValue);
        json["solve_seconds"] = Number(optimum.SolveSeconds);
        return json;
    }
}
