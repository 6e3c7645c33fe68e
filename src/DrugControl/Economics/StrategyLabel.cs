using DrugControl.Dynamics;
using DrugControl.Modeling;

namespace DrugControl.Economics;

/// <summary>Names a default strategy by what it turns out to fund. The user's own keep their names.</summary>
internal static class StrategyLabel
{
    private const int MostNamed = 2;

    public static string Of(Scenario scenario, Strategy strategy, Run run)
    {
        bool isEven = StrategyList.IsEvenEffort(strategy);
        Programme[] free = [.. scenario.Programmes.Where(p => isEven || strategy.SettingOf(p.Name, scenario.Periods).Kind != SettingKind.Given)];
        if (free.Length == 0 || scenario.Strategies.Contains(strategy))
            return strategy.Name;
        if (free.Length == 1 && strategy.Name == $"{free[0].Label} alone")
            return Strategy.Commitments(scenario) is null ? strategy.Name : $"{free[0].Label} added";

        string[] funded = [.. Funding.Of(scenario, run).Where(funding => funding.IsNew).Select(funding => funding.Programme.Label)];
        string what = funded.Length switch
        {
            0 => "nothing new",
            1 => $"{funded[0]} only",
            <= MostNamed => string.Join(" + ", funded),
            _ => FormattableString.Invariant($"{funded.Length} programmes"),
        };
        return strategy.Name == StrategyList.AllTogether ? $"Best mix ({what})"
            : funded.Length < free.Length ? $"{strategy.Name} ({what})"
            : strategy.Name;
    }
}
