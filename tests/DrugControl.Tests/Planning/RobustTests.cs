using DrugControl.Dynamics;
using DrugControl.Input;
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
        RobustPlan robust = Plan(
            Scenarios.Still("budget: {total: 56}\nregions: {North: {power: 4}, South: {power: 2}}", b: "levels: [0]"), 0.95);

        // 56 / 14.5 allows 3.86 years in all, and North comes first.
        Assert.Equal([3, 0.75], robust.Plan.RegionSchedules.Values.Select(schedule => schedule["a"].Sum()));
    }

    [Fact]
    public void It_is_the_mean_that_is_minimised_and_not_the_stated_value()
    {
        // At the stated price of 10 a year of a pays, being worth 10.5. At the mean price of 12.5 it does not.
        string text = Scenarios.StillText("", b: "levels: [0]", objective: "value: 3.5")
            .Replace("[5, 15]", "[5, 20]", StringComparison.Ordinal);

        RobustPlan robust = Plan(ScenarioFile.Parse(text), 0.95);

        Assert.Equal([1, 1, 1], robust.Ordinary.Schedule["a"]);
        Assert.Equal([0, 0, 0], robust.Plan.Schedule["a"]);
    }

    [Theory]
    [InlineData("total: 180")]
    [InlineData("per_period: 110")]
    public void An_epidemic_gets_the_schedule_that_replaying_every_one_finds(string budget)
    {
        Scenario scenario = ScenarioFile.Parse($$"""
            format: 1
            model:
              compartments: {S: 900, U: 100}
              parameters: {beta: {value: 0.4, range: [0.1, 0.8]}, price: {value: 0.6, distribution: lognormal, sd: 0.2} }
              controls: {prevent: {}, treat: {} }
              flows: {start: S -> U; beta * (1 - 0.7 * prevent) * S * U / 1000, stop: U -> S; (0.1 + 0.5 * treat) * U}
            horizon: 4
            periods: 2
            controls: {prevent: {cost: 40 * prevent^2, levels: [0, 0.5, 1]}, treat: {cost: price * treat * U} }
            objective: {burden: U, minimize: burden}
            budget: { {{budget}} }
            """);
        DrawSet draws = DrawSet.Sample(scenario, 500, seed: 1);

        // 95% of 500, and 1.645 standard errors more, is 484.
        double best = Scenarios.AllPolicies(scenario).Select(policy => Simulator.Simulate(scenario, policy))
            .Where(run => run.IsWithinLimits).Select(Verdict)
            .Where(verdict => verdict.KeepsBudgets.Share >= 484.0 / 500).Min(verdict => verdict.Objective.Mean);

        Near.Equal(best, Verdict(Plan(scenario, 0.95, draws: 500).Plan.Run).Objective.Mean, 1e-9);

        RobustVerdict Verdict(Run run) => RobustVerdict.Of(Replay.Over(draws, run));
    }

    [Fact]
    public void A_commitment_that_is_too_risky_has_no_answer() => Assert.Contains(
        "The safest found keeps them in",
        Assert.Throws<NoAnswerException>(() => Plan(Scenarios.Still("budget: {total: 12}", "fixed: [1]"), 0.95)).Message);

    private static RobustPlan Plan(Scenario scenario, double chance, int draws = 2000) =>
        RobustPlanner.Plan(scenario, Planner.Plan(scenario, Scenarios.Quick), new RobustOptions(chance, draws), Scenarios.Quick);
}
