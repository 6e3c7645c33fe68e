using System.Runtime.CompilerServices;
using DrugControl.Expressions;

namespace DrugControl.Modeling;

/// <summary>How large a scenario's grants can be expected to be.</summary>
internal static class GrantSizes
{
    private const double StepsInBudget = 200;

    private static readonly int[] RoundFigures = [1, 2, 5, 10];
    private static readonly ConditionalWeakTable<Scenario, StrongBox<double>> UsualSteps = [];

    /// <summary>As stated or else, of 1, 2 and 5 times a power of ten, the nearest to a 200th of <see cref="Typical"/>.</summary>
    public static double StepOf(Scenario scenario) =>
        scenario.Grants!.Step ?? UsualSteps.GetValue(scenario, s => new(RoundFigure(Typical(s) / StepsInBudget))).Value;

    /// <summary>The mean place's money for one period: its share of the budget or, with none, what all programmes could use.</summary>
    public static double Typical(Scenario scenario)
    {
        double regional = scenario.Regions.Count > 0 ? scenario.Regions.Sum(region => region.MaxBudget ?? double.PositiveInfinity) : 0;
        double budget = (scenario.Budget.Available ?? regional) / scenario.Periods / Math.Max(1, scenario.Regions.Count);
        if (budget > 0 && double.IsFinite(budget))
            return budget;
        double usable = Place.AllOf(scenario).Average(FullCost(scenario));
        return usable > 0 && double.IsFinite(usable) ? usable : StepsInBudget;
    }

    /// <summary>For a place, the cost of one period with every programme at its highest level, as things stand at the start.</summary>
    public static Func<Place, double> FullCost(Scenario scenario)
    {
        var tops = scenario.Programmes.ToDictionary(p => p.Name, p => Expr.Constant(p.TopLevel));
        Expr cost = scenario.Model.Expand(Expr.Sum(scenario.Programmes.Select(p => p.Cost))).Substitute(tops.GetValueOrDefault);
        return place => scenario.PeriodStart(1) * cost.Evaluate(place.ValuesAtStart(scenario).GetValueOrDefault);
    }

    private static double RoundFigure(double wanted)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(wanted)));
        return Numbers.Round(decade * RoundFigures.MinBy(figure => Math.Abs(Math.Log(figure * decade / wanted))), 1);
    }
}
