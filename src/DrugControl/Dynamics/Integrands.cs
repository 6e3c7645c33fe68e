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

    public Integrands(Scenario scenario, IReadOnlyList<Constraint> constraints)
    {
        (Model model, Objective objective) = (scenario.Model, scenario.Objective);
        Burden = new("the burden", model.Expand(objective.Burden));
        OtherCost = new("other_cost", model.Expand(objective.OtherCost));
        Incidence = new(Indicator.Incidence, model.Find(Indicator.Incidence) ?? Expr.Zero);
        Deaths = new(Indicator.Deaths, model.Find(Indicator.Deaths) ?? Expr.Zero);
        Costs = [.. scenario.Programmes.Select(p => new Integrand($"the cost of {p.Name}", model.Expand(p.Cost), StopsAtHorizon: true))];
        Reach = [.. scenario.Programmes.Select(p => new Integrand($"the reach of {p.Name}", model.Expand(p.Reach ?? 0), StopsAtHorizon: true))];
        Totals = [.. constraints.Select(
            c => new Integrand($"the constraint {c.Text}", c.Kind == ConstraintKind.Total ? c.Left : Expr.Zero, StopsAtHorizon: true))];
        Spend = new("the cost", Expr.Sum(Costs.Select(cost => cost.Formula)), StopsAtHorizon: true);
        Expr cost = Spend.Rate + OtherCost.Rate;
        DiscountedBurden = new(Burden.Name, Discount * Burden.Rate);
        DiscountedCost = new(Spend.Name, Discount * cost);
        Objective = new("the objective", Discount * ((objective.BurdenWeight * Burden.Rate) + (objective.CostWeight * cost)));
    }

    public Integrand Burden { get; }

    public Integrand OtherCost { get; }

    public Integrand Incidence { get; }

    public Integrand Deaths { get; }

    /// <summary>Each programme's money per time unit.</summary>
    public IReadOnlyList<Integrand> Costs { get; }

    public IReadOnlyList<Integrand> Reach { get; }

    /// <summary>For each constraint, its left side if it is on a total.</summary>
    public IReadOnlyList<Integrand> Totals { get; }

    /// <summary>The money of all programmes together.</summary>
    public Integrand Spend { get; }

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
