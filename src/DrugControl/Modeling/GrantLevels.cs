using DrugControl.Expressions;

namespace DrugControl.Modeling;

/// <summary>
/// Rewrites a scenario's formulas for grants, so that no solver need know of them. In its results a control's name stands for the
/// cash granted for the period, and the level is a formula of that cash and the state.
/// </summary>
internal sealed class GrantLevels
{
    private readonly Scenario scenario;
    private readonly Dictionary<string, Expr> costs, levels;

    public GrantLevels(Scenario scenario)
    {
        this.scenario = scenario;
        PriceIndex = Prices.IndexOverTime(scenario);
        costs = scenario.Programmes.ToDictionary(p => p.Name, p => scenario.Model.Expand(p.Cost));
        levels = scenario.Programmes.ToDictionary(p => p.Name, _ => Expr.Zero);

        // Each level is found from the latest of the others: the Gauss-Seidel method, exact in one pass unless there is a circle.
        List<Programme> order = InOrderOfDependence(out bool isCircular);
        IsCircular = isCircular;
        for (int pass = 0; pass < (IsCircular ? scenario.Grants!.Passes : 1); pass++)
        {
            foreach (Programme programme in order)
                levels[programme.Name] =
                    Inverse.Of(costs[programme.Name], programme.Name, Money(programme), programme.TopLevel, Others(programme));
        }
    }

    /// <summary>Prices as a multiple of those of the price year.</summary>
    public Expr PriceIndex { get; }

    /// <summary>Whether some costs depend on each other's levels.</summary>
    public bool IsCircular { get; }

    public Expr LevelOf(Programme programme) => levels[programme.Name];

    /// <summary>Cash per time unit: a grant is spent evenly through its period.</summary>
    public Expr Cash(Programme programme) => Expr.Symbol(programme.Name) * (scenario.Periods / scenario.Horizon);

    /// <summary>The cash at the prices of the price year.</summary>
    public Expr Money(Programme programme) => Cash(programme) / PriceIndex;

    /// <summary>As much of the money as the programme can use at its highest level.</summary>
    public Expr Used(Programme programme) => programme.TopLevel <= 0 ? Expr.Zero : Expr.Apply(
        Op.Min, Money(programme),
            costs[programme.Name].Substitute(name => name == programme.Name ? programme.TopLevel : Others(programme)(name)));

    /// <summary>Takes expanded formulas in levels.</summary>
    public Expr[] Rewrite(params IReadOnlyList<Expr> formulas) =>
        ExprGraph.Rewrite(formulas, node => node.Op == Op.Symbol ? levels.GetValueOrDefault(node.Name, node) : node);

    private Func<string, Expr?> Others(Programme programme) => name => name == programme.Name ? null : levels.GetValueOrDefault(name);

    private List<Programme> InOrderOfDependence(out bool isCircular)
    {
        var needs = costs.ToDictionary(cost => cost.Key, cost => cost.Value.Symbols().Where(name => name != cost.Key).ToHashSet());
        List<Programme> order = [], left = [.. scenario.Programmes];
        isCircular = false;
        while (left.Count > 0)
        {
            Programme? ready = left.Find(programme => !left.Exists(other => needs[programme.Name].Contains(other.Name)));
            isCircular |= ready is null;
            order.Add(ready ?? left[0]);
            left.Remove(order[^1]);
        }

        return order;
    }
}
