using System.Text.Json.Nodes;
using DrugControl.Expressions;
using DrugControl.Reports.Derivations;

namespace DrugControl.Reports.Json;

/// <summary>A derivation's formulas, in the syntax of model files.</summary>
internal static class DerivationJson
{
    public static JsonObject Of(Derivation derivation)
    {
        IReadOnlyList<string> states = derivation.Scenario.Model.StateNames;
        WrittenHamiltonian hamiltonian = derivation.Hamiltonian;
        JsonObject definitions = JsonValues.Map(derivation.Definitions.Select(d => KeyValuePair.Create(d.Name, d.Formula)), Text);
        if (!hamiltonian.Discount.IsConstant)
            definitions[hamiltonian.Discount.Name] = Text(derivation.DiscountFormula);

        IEnumerable<(Expr Symbol, string Limit)> multipliers =
        [
            (hamiltonian.Budget, "the budgets"),
            .. hamiltonian.Earmarks.Zip(derivation.Scenario.ControlNames, (symbol, control) => (symbol, $"the earmarks on {control}")),
            .. hamiltonian.Multipliers.Select(m => (m.Symbol, m.Constraint.Name)),
        ];
        return new JsonObject
        {
            ["equations"] = JsonValues.Map(states.Zip(derivation.Rates, KeyValuePair.Create), Text),
            ["definitions"] = definitions,
            ["inputs"] =
                JsonValues.Map(derivation.Scenario.Model.Inputs.Select(i => KeyValuePair.Create(i.Name, i.Series)), series => new JsonObject
                {
                    ["between"] = series.IsStepped ? "steps" : "lines",
                    ["time"] = JsonValues.List(series.Times, time => time),
                    ["values"] = JsonValues.List(series.Values, value => value),
                }),
            ["multipliers"] = JsonValues.Map(
                multipliers.Where(m => !m.Symbol.IsZero).Select(m => KeyValuePair.Create(m.Symbol.Name, m.Limit)), limit => limit),
            ["hamiltonian"] = Text(derivation.Formula),
            ["final_time"] = derivation.Scenario.FinalTime,
            ["costates"] = JsonValues.Map(states.Select(KeyValuePair.Create), i => new JsonObject
            {
                ["symbol"] = derivation.Notation.Costates[i].Name,
                ["rate"] = Text(derivation.CostateRates[i]),
                ["final"] = Text(derivation.FinalCostates[i]),
                ["jump"] = Text(derivation.Jumps.ElementAtOrDefault(i)),
            }),
            ["controls"] =
                JsonValues.Map(derivation.Controls.Select(c => KeyValuePair.Create(c.Control.Name, c)), condition => new JsonObject
                {
                    ["form"] = condition.Form.ToString().ToLowerInvariant(),
                    ["slope"] = Text(condition.Slope),
                    ["curvature"] = Text(condition.Curvature),
                    ["optimum"] = Text(condition.Optimum),
                }),
        };
    }

    private static JsonNode? Text(Expr? formula) => formula is null ? null : ExpressionPrinter.Text(formula);
}
