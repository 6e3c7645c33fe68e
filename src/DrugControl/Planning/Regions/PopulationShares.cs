using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Numerics;
using DrugControl.Planning.Evaluation;

namespace DrugControl.Planning.Regions;

/// <summary>The usual way to share a budget, as a yardstick: by head, with each region then making the best of its own money.</summary>
internal static class PopulationShares
{
    /// <summary>
    /// Each region's best schedule on its share of every shared limit, or null if one has none. A region that cannot reach a least
    /// spend without passing its share is let off it.
    /// </summary>
    public static Candidate[]? Plan(IReadOnlyList<ColumnPool> pools, SharedLimits limits, double work)
    {
        if (Of(pools[0].Problem.Space.Scenario) is not { } shares)
            return null;
        var selection = new Candidate[pools.Count];
        Cores.For(pools.Count, region =>
        {
            ColumnPool pool = pools[region];
            ScheduleProblem own = pool.Given(r => shares[region] * limits.UpperBounds[r]);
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
        double most = money / people.Min();
        double affordable = Bisection.Narrow(most, 0, perHead => Allotments(perHead).Sum() <= money).Holds;
        return [.. Allotments(affordable).Select(allotment => allotment / money)];

        IEnumerable<double> Allotments(double perHead) =>
            scenario.Regions.Select(
                (region, r) => Math.Min(Math.Max(perHead * people[r], region.MinBudget ?? 0), region.MaxBudget ?? money));
    }

    private static double Population(Scenario scenario, Place place) =>
        scenario.Model.Find(Indicator.Population)?.Evaluate(place.ValuesAtStart(scenario).GetValueOrDefault) ?? place.Initial.Sum();
}
