using System.Text.Json.Nodes;
using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Tests.Derivations;

/// <summary>
/// Values for every name in a derivation, and the Hamiltonian there, computed from the scenario and not from the printed one.
/// </summary>
internal sealed class RandomPoint
{
    private readonly Scenario scenario;
    private readonly JsonNode json;
    private readonly Dictionary<string, double> multipliers = [];

    public RandomPoint(Scenario scenario, JsonNode json)
    {
        (this.scenario, this.json) = (scenario, json);
        var random = new Random(1);
        Values = scenario.Model.Parameters.ToDictionary(p => p.Name, p => p.Value);
        Values[Expr.TimeName] = scenario.StartTime + (0.37 * scenario.Horizon);
        foreach (string name in scenario.Model.StateNames.Concat(scenario.ControlNames)
            .Concat(json["costates"].AsObject().Select(c => (string)c.Value["symbol"])))
            Values[name] = 0.2 + (0.6 * random.NextDouble());
        foreach ((string symbol, JsonNode limit) in json["multipliers"].AsObject())
            multipliers[(string)limit] = Values[symbol] = 0.5 + random.NextDouble();
    }

    public Dictionary<string, double> Values { get; }

    private double Discount => scenario.DiscountFactor(Values[Expr.TimeName] - scenario.StartTime);

    public double Printed(JsonNode formula) =>
        ExpressionParser.Parse((string)formula)
            .Evaluate(name => json["definitions"][name] is { } definition ? Printed(definition) : Values[name]);

    public double Hamiltonian()
    {
        var system = ScenarioSystem.Of(scenario);
        double spend = system.Integrands.Costs.Sum(cost => Value(cost.Formula));
        return (Discount * scenario.Objective.Of(Value(system.Integrands.Burden.Formula), spend + Value(system.Integrands.OtherCost.Formula)))
            + scenario.Model.StateNames.Zip(
            system.Rates, (name, rate) => Values[(string)json["costates"][name]["symbol"]] * Value(rate)).Sum()
            + (multipliers.GetValueOrDefault("the budgets") * spend)
            + scenario.ControlNames.Zip(
            system.Integrands.Costs.Select(cost => cost.Formula), (name, cost) =>
                multipliers.GetValueOrDefault($"the earmarks on {name}") * Value(cost)).Sum()
            + Constraints(atEnd: false);
    }

    public double Final() =>
        (Discount * scenario.Objective.Of(Value(ScenarioSystem.Of(scenario).FinalBurden), 0)) + Constraints(atEnd: true);

    public double Slope(Func<double> function, string name)
    {
        double centre = Values[name], step = 1e-5 * Math.Max(1, Math.Abs(centre));
        Values[name] = centre + step;
        double above = function();
        Values[name] = centre - step;
        double below = function();
        Values[name] = centre;
        return (above - below) / (2 * step);
    }

    private double Value(Expr expanded) => expanded.Evaluate(name => Values[name]);

    private double Constraints(bool atEnd) =>
        ScenarioSystem.Of(scenario).Constraints.Where(c => c.Kind == ConstraintKind.AtEnd == atEnd).Sum(c =>
        multipliers[c.Name] * (c.Relation == Relation.AtLeast ? -1
            : 1) * (Value(c.Left) - (c.Kind == ConstraintKind.Total ? 0 : Value(c.Right))));
}
