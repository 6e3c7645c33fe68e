using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Input;

/// <summary>What is worth a second look in a valid scenario. Only <c>check</c> asks, since each of these can be meant.</summary>
internal static class Advice
{
    public static IEnumerable<string> OnModel(Scenario scenario)
    {
        Model model = scenario.Model;
        HashSet<string> acting = NamesIn(model, [.. model.Rates, scenario.Objective.Burden, scenario.Objective.OtherCost]);
        foreach (Programme programme in scenario.Programmes.Where(p => !acting.Contains(p.Name)))
            yield return $"The control '{programme.Name}' is in no flow or equation, so it changes nothing.";

        foreach (Compartment compartment in model.Compartments.Where((_, i) => model.WrittenRates[i].IsZero))
            yield return $"The compartment '{compartment.Name}' has no flow or equation, so it never changes.";
    }

    public static IEnumerable<string> OnScenario(Scenario scenario)
    {
        Objective objective = scenario.Objective;
        string[] free = [.. scenario.Programmes.Where(p => p.Cost.IsZero && p.SetupCost == 0).Select(p => p.Name)];
        if (scenario.Budget.Available is not null && free.Length > 0)
            yield return $"The budget does not limit {Wording.List(free)}, for lack of a 'cost' under 'controls'.";

        foreach (Programme programme in scenario.Programmes.Where(p => !p.Cost.IsZero))
        {
            if (!NamesIn(scenario.Model, [programme.Cost]).Contains(programme.Name))
                yield return $"The cost of '{programme.Name}' does not depend on its level, so it is paid even when it is off.";
        }

        if (objective.Burden.IsZero && objective.FinalBurden.IsZero && objective.Minimize != Goal.Cost && scenario.Calibration is null)
            yield return "There is no 'burden' under 'objective', so no programme has any effect to weigh against its cost.";
        else if (scenario.LacksValue)
            yield return "There is no 'value' under 'objective', so a unit of burden is worth 1 in money. Add one, or minimize: burden.";
        if (objective.Minimize == Goal.Cost && scenario.Constraints.Count == 0 && objective.OtherCost.IsZero)
            yield return "With 'minimize: cost' and no constraints, the best plan is to fund nothing.";

        double floors = Math.Max(scenario.Programmes.Sum(p => p.MinSpend ?? 0), scenario.Regions.Sum(r => r.MinBudget ?? 0));
        if (floors > scenario.Budget.Available)
            yield return $"The least spends add up to {Numbers.Text(floors)}, more than the budget, so no plan can keep both.";
    }

    private static HashSet<string> NamesIn(Model model, Expr[] formulas) =>
        [.. ExprGraph.InOrder(formulas.Select(model.Expand)).Where(node => node.Op == Op.Symbol).Select(node => node.Name)];
}
