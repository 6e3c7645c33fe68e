using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;

namespace DrugControl.Appraisal;

/// <summary>
/// What one run adds to another, as a brief tells it. People are counted whole, so where the burden is a number of people neither it
/// nor the cost that is set against it is discounted.
/// </summary>
internal sealed class Increment(Scenario scenario, Run run, Run than)
{
    public bool CountsPeople { get; } = BurdenKind.CountsPeople(scenario);

    /// <summary>The burden that the gain is measured from.</summary>
    public double Before => BurdenOf(than);

    public double Effect => NoiseFloor.Minus(Before, BurdenOf(run));

    /// <summary>Cash.</summary>
    public double Spend => NoiseFloor.Minus(run.Spend, than.Spend);

    public double Cost => !CountsPeople ? NoiseFloor.Minus(run.Cost, than.Cost)
        : scenario.Objective.OtherCost.IsZero ? Spend
        : NoiseFloor.Minus(run.UndiscountedCost, than.UndiscountedCost);

    public double? DeathsAverted => than.Deaths - run.Deaths;

    private double BurdenOf(Run own) => CountsPeople ? own.UndiscountedBurden : own.Burden;
}
