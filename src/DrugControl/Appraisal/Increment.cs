using System.Text.RegularExpressions;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;

namespace DrugControl.Appraisal;

/// <summary>
/// What one run adds to another, as a brief tells it. People are counted whole, so where the burden is a number of people neither it
/// nor the cost that is set against it is discounted.
/// </summary>
internal sealed partial class Increment(Scenario scenario, Run run, Run than)
{
    // Two integrals of one formula agree to this share.
    private const double SameIntegral = 1e-6;

    public bool CountsPeople { get; } = BurdenCountsPeople(scenario, than);

    /// <summary>The burden that the gain is measured from.</summary>
    public double Before => BurdenOf(than);

    public double Effect => NoiseFloor.Minus(Before, BurdenOf(run));

    /// <summary>Cash.</summary>
    public double Spend => NoiseFloor.Minus(run.Spend, than.Spend);

    public double Cost => !CountsPeople ? NoiseFloor.Minus(run.Cost, than.Cost)
        : scenario.Objective.OtherCost.IsZero ? Spend
        : NoiseFloor.Minus(run.UndiscountedCost, than.UndiscountedCost);

    public double? DeathsAverted => than.Deaths - run.Deaths;

    public static bool BurdenIsDeaths(Scenario scenario, Run run) => BurdenIs(scenario, run, run.Deaths);

    public static bool BurdenIsNewUsers(Scenario scenario, Run run) => BurdenIs(scenario, run, run.NewUsers);

    public static bool BurdenCountsPeople(Scenario scenario, Run run) => BurdenIsDeaths(scenario, run) || BurdenIsNewUsers(scenario, run)
        || (scenario.HasBurden && scenario.Objective.FinalBurden.IsZero && UnitOfPeople().IsMatch(scenario.Objective.Unit));

    private static bool BurdenIs(Scenario scenario, Run run, double? count) =>
        scenario.Objective.FinalBurden.IsZero && count > 0 && Math.Abs(run.UndiscountedBurden - count.Value) <= SameIntegral * count;

    private double BurdenOf(Run own) => CountsPeople ? own.UndiscountedBurden : own.Burden;

    [GeneratedRegex(@"(?i)^(?!.*(year|month|week|day|weighted)).*\b(deaths|fatalities|lives|people|overdoses|infections|cases)\b")]
    private static partial Regex UnitOfPeople();
}
