using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Tests.Support;
using DrugControl.Uncertainty;

namespace DrugControl.Tests.Planning;

/// <summary>The price of a is uniform from 5 to 15, so A years of it keep a budget B with chance (B / A - 5) / 10.</summary>
public class RobustTests
{
    [Theory]
    [InlineData(0.95, 1.75, 1)]
    [InlineData(0.8, 2, 0.9)]
    [InlineData(0.7, 2.25, 0.7444)]
    public void The_plan_funds_as_much_as_the_closed_form_allows(double chance, double years, double kept)
    {
        RobustPlan robust = Plan(Scenarios.Still("budget: {total: 28}", b: "levels: [0]"), chance);

        Assert.Equal(years, robust.Plan.Schedule["a"].Sum());
        Assert.Equal(kept, robust.Verdict.KeepsBudgets.Share, 0.03);
        Assert.Equal(((28 / 2.75) - 5) / 10, robust.OrdinaryVerdict.KeepsBudgets.Share, 0.03);
        Near.Equal(3 * (2.75 - years), robust.ExtraObjective.Mean, 1e-9);
    }

    [Fact]
    public void Regions_share_the_reserve()
    {
        RobustPlan robust = Plan(Scenarios.Still("budget: {total: 56}\nregions: {North: {power: 4}, South: {power: 2}}", b: "levels: [0]"), 0.95);

        // 56 / 14.5 allows 3.86 years in all, and North comes first.
        Assert.Equal([3, 0.75], robust.Plan.RegionSchedules.Values.Select(schedule => schedule["a"].Sum()));
    }

    [Fact]
    public void It_is_the_mean_that_is_minimised_and_not_the_stated_value()
    {
        // At the stated price of 10 a year of a pays, being worth 10.5. At the mean price of 12.5 it does not.
        string text = Scenarios.StillText("", b: "levels: [0]", objective: "value: 3.5").Replace("[5, 15]", "[5, 20]", StringComparison.Ordinal);

        RobustPlan robust = Plan(DrugControl.Input.ScenarioFile.Parse(text), 0.95);

        Assert.Equal([1, 1, 1], robust.Ordinary.Schedule["a"]);
        Assert.Equal([0, 0, 0], robust.Plan.Schedule["a"]);
    }

    [Fact]
    public void A_commitment_that_is_too_risky_has_no_answer() => Assert.Contains(
        "The safest found keeps them in",
        Assert.Throws<NoAnswerException>(() => Plan(Scenarios.Still("budget: {total: 12}", "fixed: [1]"), 0.95)).Message);

    private static RobustPlan Plan(Scenario scenario, double chance) =>
        RobustPlanner.Plan(scenario, Planner.Plan(scenario, Scenarios.Quick), new RobustOptions(chance, Draws: 2000), Scenarios.Quick);
}
