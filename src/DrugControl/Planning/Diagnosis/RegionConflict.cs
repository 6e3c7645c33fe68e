using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Numerics;
using DrugControl.Planning.Evaluation;
using DrugControl.Planning.Regions;

namespace DrugControl.Planning.Diagnosis;

/// <summary>Explains why regions that share budgets have no schedule.</summary>
internal static class RegionConflict
{
    private const double Unlimited = double.PositiveInfinity;
    private const string RegionFloors = "the regions' min_budget";
    private const string RegionCaps = "the regions' max_budget";

    /// <summary>Where the floors alone come to more than there is, or the caps to less than must be spent, no search is needed.</summary>
    public static string? InArithmetic(Scenario scenario)
    {
        (string Name, double Amount)[] floors =
        [
            (RegionFloors, scenario.Regions.Sum(region => region.MinBudget ?? 0)),
            ("the controls' min_spend", scenario.Programmes.Sum(programme => programme.MinSpend ?? 0)),
        ];
        (string Name, double Amount)[] caps =
        [
            ("the budget", scenario.Budget.Available ?? Unlimited),
            (RegionCaps, scenario.Regions.Select(region => region.MaxBudget ?? Unlimited).DefaultIfEmpty(Unlimited).Sum()),
        ];
        var (floor, cap) = (floors.MaxBy(limit => limit.Amount), caps.MinBy(limit => limit.Amount));
        return floor.Amount > cap.Amount * (1 + Rounding.Slack)
            ? Conflict.Sentence(true, [Total(floor), Total(cap)]) + "\nLoosen one of them."
            : null;

        string Total((string Name, double Amount) limit) => $"{limit.Name}, {Numbers.Money(limit.Amount, scenario.Currency)} in all";
    }

    /// <summary>For a planner that has tried and failed.</summary>
    public static string Explain(RegionPlanner planner, ScheduleSpace space, PlanOptions options, CancellationToken stop)
    {
        Scenario scenario = space.Scenario;
        if (planner.Pools.Index().FirstOrDefault(pool => pool.Item.Columns.Count == 0) is { Item: not null } empty)
            return new Conflict(scenario, empty.Index, options, stop).Explain();
        if (planner.Nearest is null || ScheduleVerifier.Simulate(space, planner.Nearest.Select(column => column.Choice)) is not { } nearest)
            return "No schedule was found under which the model runs to the end in every region.";

        LimitStatus[] passed = [.. nearest.Limits.Where(limit => !ScheduleVerifier.Keeps(limit, options.Reserves))];
        bool isShort = passed.Any(limit => limit.Relation == Relation.AtLeast);
        bool isOver = passed.Any(limit => limit.Relation == Relation.AtMost);

        // Floors push spending over a cap, and caps keep it short of a floor.
        IEnumerable<string> opposed = nearest.Limits.Select(limit => limit.Spend).OfType<SpendLimit>()
            .Where(limit => limit.Relation == Relation.AtLeast ? isOver : isShort)
            .Select(limit => limit.Region is null ? limit.Name : limit.Relation == Relation.AtLeast ? RegionFloors : RegionCaps);
        IEnumerable<string> everywhere = scenario.Constraints.Select(c => c.Name)
            .Concat(ScheduleRules.Stated(scenario).Select(rule => rule.Name));
        string[] names = [.. passed.Select(limit => limit.Name), .. opposed, .. everywhere.Select(name => name + ", in each region")];
        return Conflict.Sentence(false, [.. names.Distinct()])
            + "\nThe closest found:" + string.Concat(passed.Select(limit => $"\n  - {Conflict.Miss(scenario, limit)}"))
            + $"\nLoosen one of them, or {Conflict.Remedy(scenario)}.";
    }
}
