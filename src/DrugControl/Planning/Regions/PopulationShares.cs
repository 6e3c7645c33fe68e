using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Planning.Search;

namespace DrugControl.Planning.Regions;

/// <summary>The usual way to share a budget, as a yardstick: by head, with each region then making the best of its own money.</summary>
internal static class PopulationShares
{
    /// <summary>
    /// Each region's best schedule on its share of every shared limit, or null if one has none. A region that cannot reach a least
    /// spend without passing its share is let off it.
    /// </summary>
    public static Candidate[]? Plan(IReadOnlyList<RegionPool> pools, SharedLimits limits, double work)
    {
        if (Of(pools[0].Problem.Menu.Scenario) is not { } shares)
            return null;
        var selection = new Candidate[pools.Count];
        Cores.For(pools.Count, region =>
        {
            RegionPool pool = pools[region];
            Problem own = pool.Given(r => shares[region] * limits.Room[r]);
            selection[region] = pool.Search(own, work, 1);
            if (selection[region].Violation > 0)
                selection[region] = pool.Search(own.Without(row => row is { Spend: not null, Sign: < 0 }), work, 1);
        });
        return selection.All(column => column.Violation == 0) ? selection : null;
    }

    /// <summary>
    /// In proportion to population at the start, as far as the regions' floors and caps allow. Null with no budget or people.
    /// </summary>
    public static double[]? Of(Scenario scenario)
    {
        double[] people = [.. ScenarioSystem.Of(scenario).Places.Select(place => Population(scenario, place))];
        if (scenario.Budget.Available is not ({ } money and > 0) || !people.All(count => count > 0))
            return null;

        // The money per head at which the allotments use the whole budget.
        double low = 0, high = money / people.Min();
        for (int i = 0; i < 200; i++)
        {
            double middle = (low + high) / 2;
            (low, high) = Allotments(middle).Sum() <= money ? (middle, high) : (low, middle);
        }

        return [.. Allotments(low).Select(allotment => allotment / money)];

        IEnumerable<double> Allotments(double perHead) =>
            scenario.Regions.Select(
                (region, r) => Math.Min(Math.Max(perHead * people[r], region.MinBudget ?? 0), region.MaxBudget ?? money));
    }

    private static double Population(Scenario scenario, Place place) =>
        scenario.Model.Find(Indicator.Population)?.Evaluate(place.ValuesAtStart(scenario).GetValueOrDefault) ?? place.Initial.Sum();
}
