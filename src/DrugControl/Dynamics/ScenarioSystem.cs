using System.Runtime.CompilerServices;
using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Dynamics;

/// <summary>
/// A scenario's formulas, expanded and ready to compile. Every kernel made here reads compartments, then controls, then
/// <c>t</c>, and takes a <see cref="Place"/>'s parameters.
/// </summary>
internal sealed class ScenarioSystem
{
    private static readonly ConditionalWeakTable<Scenario, ScenarioSystem> Cache = [];

    private ScenarioSystem(Scenario scenario)
    {
        Model model = scenario.Model;
        Scenario = scenario;
        Places = Place.AllOf(scenario);
        InputNames = [.. model.StateNames, .. scenario.ControlNames, Expr.TimeName];
        ParameterNames = model.ParameterNames;
        Burden = model.Expand(scenario.Objective.Burden);
        FinalBurden = model.Expand(scenario.Objective.FinalBurden);
        OtherCost = model.Expand(scenario.Objective.OtherCost);
        Costs = [.. scenario.Programmes.Select(p => model.Expand(p.Cost))];
        SpendLimits = Modeling.SpendLimits.Of(scenario);
        Constraints =
        [
            .. scenario.Constraints.Select(c => c with { Left = model.Expand(c.Left), Right = model.Expand(c.Right) }),
            .. model.StateNames.Where(CanBeOverdrawn)
                .Select(name => new Constraint(ConstraintKind.Always, Expr.Symbol(name), Relation.AtLeast, Expr.Zero, $"{name} >= 0")),
        ];
    }

    public Scenario Scenario { get; }

    /// <summary>One for each region, or a single one.</summary>
    public IReadOnlyList<Place> Places { get; }

    public IReadOnlyList<string> InputNames { get; }

    public IReadOnlyList<string> ParameterNames { get; }

    public int StateCount => Rates.Count;

    public int ControlCount => Costs.Count;

    public IReadOnlyList<Expr> Rates => Scenario.Model.Rates;

    public Expr Burden { get; }

    public Expr FinalBurden { get; }

    public Expr OtherCost { get; }

    /// <summary>Each programme's money per time unit. None is paid during the follow-up.</summary>
    public IReadOnlyList<Expr> Costs { get; }

    public IReadOnlyList<SpendLimit> SpendLimits { get; }

    /// <summary>The scenario's own, then one to keep each count of people from going negative where its outflows could take it there.</summary>
    public IReadOnlyList<Constraint> Constraints { get; }

    public static ScenarioSystem Of(Scenario scenario) => Cache.GetValue(scenario, s => new ScenarioSystem(s));

    public Kernel<double> Compile(IReadOnlyList<Expr> outputs) => Kernel.Compile(outputs, InputNames, ParameterNames);

    // Outflows usually vanish with their compartment. One that does not, such as a fixed number of treatment places,
    // would let a solver cure people who are not there.
    private bool CanBeOverdrawn(string compartment)
    {
        Model model = Scenario.Model;
        if (model.Equations.Count > 0)
            return false;

        Expr outflow = model.Expand(Expr.Sum(model.Flows.Where(f => f.From == compartment).Select(f => Expr.Symbol(f.Name))))
            .Substitute(name => name == compartment ? Expr.Zero : null);
        return !outflow.IsZero && outflow.Evaluate(Probe) > 0;

        double Probe(string name) =>
            model.Parameters.FirstOrDefault(p => p.Name == name)?.Value
            ?? (Scenario.Programmes.FirstOrDefault(p => p.Name == name) is { } programme ? (programme.Min + programme.Max) / 2
            : name == Expr.TimeName ? Scenario.StartTime + (Scenario.Horizon / 2)
            : 1 + Places[0].Initial.Average());
    }
}
