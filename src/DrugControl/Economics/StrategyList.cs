using System.Numerics;
using DrugControl.Input;
using DrugControl.Modeling;

namespace DrugControl.Economics;

/// <summary>The strategies that a scenario's comparison holds: no intervention, then its own or else the default ones.</summary>
internal static class StrategyList
{
    public const string AllTogether = "All together";

    /// <summary>Each subset is a solve of its own, and this many controls make 1,023.</summary>
    public const int MostCombinedControls = 10;

    /// <summary>Known by reference, since its level depends on the budgets.</summary>
    public static readonly Strategy EvenEffort = new(Planning.EvenEffort.Name, new Dictionary<string, Setting>());

    public static IReadOnlyList<Strategy> Of(Scenario scenario, bool combinations = false)
    {
        int count = scenario.Programmes.Count;
        if (combinations && count > MostCombinedControls)
        {
            throw new InputException(
                $"--combinations takes at most {MostCombinedControls} controls, and there are {count}.",
                "List the combinations that matter under 'strategies'.");
        }

        List<Strategy> list = [Strategy.NoIntervention, .. scenario.Strategies.Where(s => s != Strategy.NoIntervention)];
        if (Strategy.Commitments(scenario) is { } commitments && !list.Exists(s => IsNamed(s.Name, commitments.Name)))
            list.Insert(1, commitments);

        // A list of nothing but the reference says where things stand, not what the options are.
        bool listsOptions = scenario.Strategies.Any(s => !IsNamed(s.Name, scenario.Reference));
        var names = list.Select(s => s.Name).ToHashSet();
        foreach (Strategy strategy in !listsOptions || combinations ? Defaults(scenario, combinations) : [])
        {
            // A name that the file or another control has taken gets a number.
            string name = strategy.Name;
            for (int copy = 2; !names.Add(name); copy++)
                name = FormattableString.Invariant($"{strategy.Name} ({copy})");
            list.Add(name == strategy.Name ? strategy : strategy with { Name = name });
        }

        return list;
    }

    /// <summary>One of the scenario's own, a default one or a combination, whatever the letter case.</summary>
    /// <exception cref="InputException">None has that name.</exception>
    public static Strategy Find(Scenario scenario, string name)
    {
        List<Strategy> listed = [.. Of(scenario).Concat(Defaults(scenario, combinations: false)).DistinctBy(s => s.Name)];
        IEnumerable<Strategy> all =
            listed.Concat(scenario.Programmes.Count <= MostCombinedControls ? Defaults(scenario, combinations: true) : []);
        return listed.Find(s => s.Name == name)
            ?? all.FirstOrDefault(s => IsNamed(s.Name, name))
            ?? throw new InputException(
                $"There is no strategy {Wording.Quote(name)}.", Wording.Suggest(name, listed.Select(s => s.Name), "strategies"));
    }

    /// <summary>The name that was asked for, as the list spells it, whatever the letter case.</summary>
    /// <exception cref="InputException">None has that name.</exception>
    public static string ReferenceAmong(IReadOnlyList<string> names, string asked) =>
        names.Contains(asked) ? asked : names.FirstOrDefault(name => IsNamed(name, asked)) ?? throw new InputException(
            $"The reference, {Wording.Quote(asked)}, is not among the strategies.", Wording.Suggest(asked, names, "strategies"));

    /// <summary>The way to set controls at their best, where the user does not say.</summary>
    public static Setting BestSetting(Scenario scenario) =>
        scenario.Budget.Available is not null || scenario.Regions.Any(region => region.MaxBudget is not null) || scenario.Grants is not null
            ? Setting.Planned
            : Setting.Optimal;

    public static bool IsNamed(string name, string? asked) => name.Equals(asked?.Trim(), StringComparison.OrdinalIgnoreCase);

    public static bool IsEvenEffort(Strategy strategy) => ReferenceEquals(strategy.Settings, EvenEffort.Settings);

    private static IEnumerable<Strategy> Defaults(Scenario scenario, bool combinations)
    {
        IReadOnlyList<Programme> all = scenario.Programmes;
        if (all.Count == 0)
            yield break;

        Setting best = BestSetting(scenario);
        foreach (Programme programme in all)
            yield return Subset(scenario, $"{programme.Label} alone", [programme], best);
        for (int size = 2; combinations && size < all.Count; size++)
        {
            foreach (int mask in Enumerable.Range(0, 1 << all.Count).Where(mask => BitOperations.PopCount((uint)mask) == size))
            {
                Programme[] chosen = [.. all.Where((_, j) => (mask & (1 << j)) != 0)];
                yield return Subset(scenario, string.Join(" + ", chosen.Select(p => p.Label)), chosen, best);
            }
        }

        if (all.Count > 1)
            yield return Subset(scenario, AllTogether, all, best);

        // Every optimum is then an ideal, and doing nothing would win for want of a rival.
        if (best == Setting.Optimal && scenario.HasScheduleRules)
            yield return Subset(scenario, "Best schedule", all, Setting.Planned);
        if (scenario.Budget.Available is not null)
            yield return EvenEffort;
    }

    /// <summary>The programmes left out still run in the periods that are already committed.</summary>
    private static Strategy Subset(Scenario scenario, string name, IReadOnlyList<Programme> chosen, Setting best) => new(
        name,
        scenario.Programmes.Where(p => chosen.Contains(p) || p.Fixed.Count > 0).ToDictionary(
            p => p.Name,
            p => chosen.Contains(p) ? best : Setting.Committed(p, scenario.Periods)));
}
