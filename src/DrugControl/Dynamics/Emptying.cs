using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Dynamics;

/// <summary>
/// The compartments that can empty in finite time, or all but: their outflow vanishes with them, but for each head it grows
/// without bound as they shrink, as with <c>sqrt(U)</c> or <c>(u / U)^0.6 * U</c>. Such a compartment then stays at 0.
/// </summary>
internal sealed class Emptying
{
    // Stands in for an empty compartment in a divisor, so that what it multiplies gives 0 and not 0 times infinity.
    private const double LeastDivisor = 1e-200;

    // With no root, a compartment counts if at this share of its size its rate for each head is this many times its usual one,
    // and would empty it this many times over the run.
    private const double NearlyEmpty = 1e-9, Steepening = 100, ManyTimes = 1000;

    private readonly HashSet<string> names = [];

    /// <summary><paramref name="typical"/> gives a value for each name, at which the rates are tried.</summary>
    public Emptying(Scenario scenario, Func<string, double> typical, Func<string, bool> canBeOverdrawn)
    {
        Model model = scenario.Model;
        Compartments = [.. Enumerable.Range(0, model.StateNames.Count).Where(i => CanEmpty(model.StateNames[i], model.Rates[i]))];
        names.UnionWith(Compartments.Select(i => model.StateNames[i]));

        bool CanEmpty(string name, Expr rate)
        {
            List<Expr> order = ExprGraph.InOrder([rate]);
            HashSet<Expr> own = ExprGraph.Dependents(order, symbol => symbol == name);
            List<Expr> bases = [.. order.Where(node => node.IsRoot && own.Contains(node.Left!)).Select(node => node.Left!)];

            // A state typed as an equation may be negative, unless a root says that it cannot be.
            if (model.Equations.ContainsKey(name))
                return bases.Exists(root => At(root, 0) == 0 || At(root, LeastDivisor) > 1 / Math.Sqrt(LeastDivisor)) && !(At(rate, 0) < 0);
            bool isSaturating = order.Exists(
                node => node.Op == Op.Divide ? own.Contains(node.Right!) : node.Op is Op.Min or Op.Tanh or Op.Exp && own.Contains(node));
            return (bases.Count > 0 || (isSaturating && Steepens(model.Outflow(name), typical(name)))) && !canBeOverdrawn(name);

            bool Steepens(Expr outflow, double size) => At(outflow, NearlyEmpty * size) / (NearlyEmpty * size) is var perHead
                && perHead * (scenario.Horizon + scenario.FollowUp) > ManyTimes && perHead > Steepening * At(outflow, size) / size;

            double At(Expr formula, double size) => formula.Evaluate(symbol => symbol == name ? size : typical(symbol));
        }
    }

    /// <summary>Positions among the model's compartments.</summary>
    public int[] Compartments { get; }

    /// <summary>The formulas, made to read these compartments as 0 where a step has overshot it.</summary>
    public Expr[] Guard(params IReadOnlyList<Expr> formulas) =>
        names.Count == 0 ? [.. formulas] : ExprGraph.Rewrite(formulas, node => node.Op switch
    {
        Op.Symbol when names.Contains(node.Name) => Expr.Apply(Op.Max, node, 0),
        Op.Divide => node.Left! / AboveZero(node.Right!),
        Op.Power when node.Right is { IsConstant: true, Value: < 0 } or { Op: Op.Negate } => node.With(AboveZero(node.Left!), node.Right),
        _ => node,
    });

    private Expr AboveZero(Expr formula) =>
        formula.Substitute(name => names.Contains(name) ? Expr.Apply(Op.Max, Expr.Symbol(name), LeastDivisor) : null);
}
