using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Dynamics;

/// <summary>Something that is added up over a run. <see cref="Name"/> is for messages, and <see cref="Formula"/> is expanded.</summary>
internal sealed record Integrand(string Name, Expr Formula, bool StopsAtHorizon = false)
{
    /// <summary>The formula, switched off in the follow-up if it stops at the horizon.</summary>
    public Expr Rate { get; } = StopsAtHorizon ? Expr.Apply(Op.When, Integrands.Funded, Formula) : Formula;
}

/// <summary>All that is integrated beside the compartments. One that the scenario lacks is 0.</summary>
internal sealed class Integrands
{
    /// <summary>Inputs of the kernels: the discount factor, and 1 until the horizon and 0 after. No name in a file holds a space.</summary>
    public static readonly Expr Discount = Expr.Symbol("discount factor"), Funded = Expr.Symbol("is funded");

    public Integrands(ScenarioSystem system)
    {
        (Scenario scenario, GrantLevels? grants) = (system.Scenario, system.Grants);
        Objective objective = scenario.Objective;
        Burden = new("the burden", system.Expand(objective.Burden));
        OtherCost = new("other_cost", system.Expand(objective.OtherCost));
        Incidence = new(Indicator.Incidence, system.InControls([scenario.Model.Find(Indicator.Incidence) ?? Expr.Zero])[0]);
        Deaths = new(Indicator.Deaths, system.InControls([scenario.Model.Find(Indicator.Deaths) ?? Expr.Zero])[0]);
        Costs = ForEach("cost", p => grants?.Cash(p) ?? system.Expand(p.Cost));
        Reach = ForEach("reach", p => system.Expand(p.Reach ?? 0));
        Levels = grants is null ? [] : ForEach("level", grants.LevelOf);
        Unused = grants is null ? [] : ForEach("cost", p => (grants.Money(p) - grants.Used(p)) * grants.PriceIndex);
        Totals = [.. system.Constraints.Select(
            c => new Integrand($"the constraint {c.Text}", c.Kind == ConstraintKind.Total ? c.Left : Expr.Zero, StopsAtHorizon: true))];
        Spend = new("the cost", Expr.Sum(Costs.Select(cost => cost.Formula)), StopsAtHorizon: true);
        Used = grants is null ? Spend : new(Spend.Name, Expr.Sum(scenario.Programmes.Select(grants.Used)), StopsAtHorizon: true);
        Expr cost = Used.Rate + OtherCost.Rate;
        DiscountedBurden = new(Burden.Name, Discount * Burden.Rate);
        DiscountedCost = new(Spend.Name, Discount * cost);
        Objective = new("the objective", Discount * ((objective.BurdenWeight * Burden.Rate) + (objective.CostWeight * cost)));

        Integrand[] ForEach(string what, Func<Programme, Expr> formula) =>
            [.. scenario.Programmes.Select(p => new Integrand($"the {what} of {p.Name}", formula(p), StopsAtHorizon: true))];
    }

    public Integrand Burden { get; }

    public Integrand OtherCost { get; }

    public Integrand Incidence { get; }

    public Integrand Deaths { get; }

    /// <summary>Each programme's cash per time unit, which is what budgets limit.</summary>
    public IReadOnlyList<Integrand> Costs { get; }

    public IReadOnlyList<Integrand> Reach { get; }

    /// <summary>With grants, the level that each buys.</summary>
    public IReadOnlyList<Integrand> Levels { get; }

    /// <summary>With grants, the cash that each programme cannot use.</summary>
    public IReadOnlyList<Integrand> Unused { get; }

    /// <summary>For each constraint, its left side if it is on a total.</summary>
    public IReadOnlyList<Integrand> Totals { get; }

    /// <summary>The money of all programmes together.</summary>
    public Integrand Spend { get; }

    /// <summary>The part of that which counts as cost: with grants, what is used, at the price year.</summary>
    public Integrand Used { get; }

    /// <summary>What must be added to the spend to make the whole cost.</summary>
    public Expr CostBeyondSpend => Used == Spend ? OtherCost.Formula : OtherCost.Formula + (Used.Formula - Spend.Formula);

    public Integrand DiscountedBurden { get; }

    public Integrand DiscountedCost { get; }

    /// <summary>Without the final burden and set-up costs.</summary>
    public Integrand Objective { get; }

    /// <summary>Those that the scenario states; the rest are sums of these.</summary>
    public IEnumerable<Integrand> All => [Burden, OtherCost, Incidence, Deaths, .. Costs, .. Reach, .. Totals];
}

/// <summary>The outputs of a kernel in the making: the compartments' rates, then the integrands that its user picks.</summary>
internal sealed class RateList(ScenarioSystem system)
{
    public List<Integrand> Entries { get; } =
        [.. system.Rates.Select((rate, i) => new Integrand($"compartment {system.Scenario.Model.StateNames[i]}", rate))];

    public int Count => Entries.Count;

    public Expr[] Rates => [.. Entries.Select(entry => entry.Rate)];

    /// <summary>Returns the position of the first.</summary>
    public int Add(params IEnumerable<Integrand> integrands)
    {
        int first = Count;
        Entries.AddRange(integrands);
        return first;
    }
}
