using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Control;

/// <summary>Puts a scenario with grants to the optimiser, whose controls are then rates of funding.</summary>
internal static class GrantBounds
{
    // Room above the most that a programme was seen to use, since other policies lead to other states.
    private const double Headroom = 3;

    /// <summary>
    /// Whether free levels and free rates of funding have the same optimum. Levels are then preferred: they have no corner where
    /// money can no longer be used.
    /// </summary>
    public static bool LevelsWillDo(Scenario scenario) =>
        scenario.Grants is not { } terms || (terms.Inflation == 0
            && scenario.Strategies.All(strategy => strategy.Settings.Values.All(setting => setting.Levels.All(amount => amount == 0)))
            && scenario.Programmes.All(p => p is { Commitments.Count: 0, MinSpend: null or 0 } && IsFreeWhenOff(scenario, p))
            && scenario.Regions.All(region => region.MinBudget is null or 0));

    /// <summary>The copy whose bounds are on each programme's grant for a period. It takes in all that the known runs grant.</summary>
    public static Scenario Of(Scenario scenario, IReadOnlyList<Run> known, CancellationToken cancellation)
    {
        Scenario inLevels = scenario.InLevels();
        var allOut = inLevels.Programmes.ToDictionary(p => p.Name, p => Setting.Constant(p.Max, scenario.Periods).Levels);
        Run? full = GlobalSearch.Attempt(() => Simulator.SimulateHeld(inLevels, allOut, cancellation), out _);
        double atStart = ScenarioSystem.Of(scenario).Places.Max(GrantSizes.FullCost(scenario));
        double index = Enumerable.Range(0, scenario.Periods).Max(scenario.PriceIndex);
        double floor = scenario.Regions.Select(region => region.MinBudget ?? 0).Append(0).Max();
        return scenario with { Programmes = [.. scenario.Programmes.Select(p => p with { TopLevel = p.TopLevel, Max = Most(p) })] };

        double Most(Programme programme)
        {
            IEnumerable<double> granted = known.SelectMany(run => run.Policies).SelectMany(policy => policy.Pieces)
                .Select(piece => piece.Start[scenario.ControlNames.Index().First(name => name.Item == programme.Name).Index]);
            double usable = index * Math.Max(atStart, full?.SpendByControl[programme.Name].Max() ?? 0);
            double owed = Math.Max(floor, programme.MinSpend ?? 0);
            IEnumerable<double> given = granted.Concat(programme.Commitments.OfType<double>());
            return programme.TopLevel <= 0 ? 0 : given.Append(Headroom * Math.Max(usable, owed)).Max();
        }
    }

    private static bool IsFreeWhenOff(Scenario scenario, Programme programme) =>
        scenario.Model.Expand(programme.Cost).Substitute(name => name == programme.Name ? Expr.Zero : null).IsZero;
}
