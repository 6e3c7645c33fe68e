using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Planning.Judging;
using DrugControl.Planning.Regions;

namespace DrugControl.Planning.Evidence;

/// <summary>Explains why regions that share budgets have no schedule.</summary>
internal static class RegionConflict
{
    /// <summary>Where the floors alone come to more than there is, or the caps to less than must be spent, no search is needed.</summary>
    public static string? InArithmetic(Scenario scenario)
    {
        double regionFloors = scenario.Regions.Sum(region => region.MinBudget ?? 0), earmarks = scenario.Programmes.Sum(p => p.MinSpend ?? 0);
        double regionCaps = scenario.Regions.Count == 0 ? double.PositiveInfinity : scenario.Regions.Sum(r => r.MaxBudget ?? double.PositiveInfinity);
        (string Name, double Amount) floor = regionFloors >= earmarks ? ("the regions' min_budget", regionFloors) : ("the controls' min_spend", earmarks);
        (string Name, double Amount) cap = scenario.Budget.Available is { } money && money <= regionCaps ? ("the budget", money) : ("the regions' max_budget", regionCaps);
        return floor.Amount > cap.Amount * (1 + 1e-9)
            ? Conflict.Sentence(true, [Total(floor), Total(cap)]) + "\nLoosen one of them."
            : null;

        string Total((string Name, double Amount) limit) => $"{limit.Name}, {Numbers.Money(limit.Amount, scenario.Currency)} in all";
    }

    /// <summary>For a planner that has tried and failed.</summary>
    public static string Explain(RegionPlanner planner, Menu menu, PlanOptions options, CancellationToken stop)
    {
        Scenario scenario = menu.Scenario;
        if (planner.Pools.Index().FirstOrDefault(pool => pool.Item.Columns.Count == 0) is { Item: not null } empty)
            return new Conflict(scenario, empty.Index, options, stop).Explain();
        if (planner.Nearest is null || Exactly.Simulate(menu, planner.Nearest.Select(column => column.Choice)) is not { } nearest)
            return "No schedule was found under which the model runs to the end in every region.";

        LimitStatus[] passed = [.. nearest.Limits.Where(limit => !Exactly.Keeps(limit, options.Reserves))];
        bool isShort = passed.Any(limit => limit.Relation == Relation.AtLeast), isOver = passed.Any(limit => limit.Relation == Relation.AtMost);

        // Floors push spending over a cap, and caps keep it short of a floor.
        IEnumerable<string> opposed = nearest.Limits.Select(limit => limit.Spend).OfType<SpendLimit>()
            .Where(limit => limit.Relation == Relation.AtLeast ? isOver : isShort)
            .Select(limit => limit.Region is null ? limit.Name : $"the regions' {(limit.Relation == Relation.AtLeast ? "min_budget" : "max_budget")}");
        IEnumerable<string> everywhere = scenario.Constraints.Select(c => c.Name).Concat(ScheduleRules.Stated(scenario).Select(rule => rule.Name));
        return Conflict.Sentence(false, [.. passed.Select(limit => limit.Name).Concat(opposed).Concat(everywhere.Select(name => name + ", in each region")).Distinct()])
            + "\nThe closest found:" + string.Concat(passed.Select(limit => $"\n  - {Conflict.Miss(scenario, limit)}"))
            + "\nLoosen one of them, or offer other levels.";
    }
}
