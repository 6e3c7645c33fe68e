using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Control.Sweeps;

/// <summary>
/// Keeps the sweeps smooth and stable where a compartment empties. Its outflows are scaled so that no step takes more than it holds,
/// as in Patankar's positive schemes (Burchard, Deleersnijder and Meister, 2003). That changes a step in its sixth order, so refining
/// the steps removes it.
/// </summary>
internal sealed class OutflowLimiter(ScenarioSystem system)
{
    /// <summary>The kernels' parameter that holds the length of a step. No name in a file holds a space.</summary>
    public const string StepName = "step length";

    private const int Sharpness = 6;

    // Formulas see an empty compartment as this share of the largest start, where their slopes are still finite.
    private const double FloorShare = 1e-16;

    private readonly Model model = system.Scenario.Model;
    private readonly string[] names = [.. system.Emptying.Compartments.Select(i => system.Scenario.Model.StateNames[i])];

    /// <summary>The compartments' rates with a symbol for each limiter, and then each limited outflow.</summary>
    public Expr[] RatesThenOutflows()
    {
        if (names.Length == 0)
            return [.. system.Rates];
        var limited = model.Flows.Where(flow => names.Contains(flow.From) && !model.Equations.ContainsKey(flow.From!))
            .ToDictionary(flow => flow.Name, flow => model.Find(flow.Name)! * Expr.Symbol(LimiterOf(flow.From!)));
        return system.InControls(
        [
            .. model.WrittenRates.Select(rate => model.Expand(rate.Substitute(limited.GetValueOrDefault))),
            .. names.Select(name => model.Equations.ContainsKey(name) ? Expr.Zero : model.Outflow(name)),
        ]);
    }

    /// <summary>Takes the formulas of <see cref="RatesThenOutflows"/>, with any others after them, and drops the outflows.</summary>
    public Expr[] Apply(Expr[] formulas)
    {
        if (names.Length == 0)
            return formulas;
        int n = system.StateCount;
        double floor = FloorShare * Math.Max(system.Places.Max(place => place.Initial.Max(Math.Abs)), Math.Sqrt(FloorShare));
        var sizes = names.ToDictionary(name => name, name => Expr.Apply(Op.Sqrt, (Expr.Symbol(name) * Expr.Symbol(name)) + (floor * floor)));
        formulas = ExprGraph.Rewrite(formulas, node => node.Op == Op.Symbol ? sizes.GetValueOrDefault(node.Name, node) : node);

        var limiters = new Dictionary<string, Expr>();
        foreach ((int k, string name) in names.Index())
        {
            int i = system.Emptying.Compartments[k];
            bool isEquation = model.Equations.ContainsKey(name);
            Expr outflow = isEquation ? Expr.Apply(Op.Max, -formulas[i], 0) : formulas[n + k];
            Expr taken = Expr.Apply(Op.Power, Expr.Symbol(StepName) * outflow / sizes[name], Sharpness);
            limiters[LimiterOf(name)] = Expr.Symbol(name) / sizes[name] * Expr.Apply(Op.Power, 1 + taken, -1.0 / Sharpness);
            if (isEquation)
                formulas[i] = Expr.Apply(Op.Max, formulas[i], 0) - (outflow * limiters[LimiterOf(name)]);
        }

        return ExprGraph.Rewrite(
            [.. formulas[..n], .. formulas[(n + names.Length)..]], node =>
                node.Op == Op.Symbol ? limiters.GetValueOrDefault(node.Name, node) : node);
    }

    private static string LimiterOf(string compartment) => $"limiter of {compartment}";
}
