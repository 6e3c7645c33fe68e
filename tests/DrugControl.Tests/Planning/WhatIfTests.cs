using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Planning;

public class WhatIfTests
{
    [Fact]
    public void The_curve_buys_the_cheaper_gains_first_and_shows_where_returns_fall_below_value()
    {
        // b averts a unit for 2 and a for 3.33, so at a value of 3 only the first 12 pays.
        Scenario scenario = Scenarios.Still("budget: {per_period: 4}", objective: "minimize: burden, value: 3");

        BudgetCurve curve = BudgetCurve.Trace(scenario, [27, 0, 6, 12, 42, 60], null, Scenarios.Quick);

        Assert.Equal([0, 3, 6, 10.5, 15, 15], curve.Points.Select(point => Math.Round(curve.Averted(point).Value, 8)));
        Near.Equal(2, curve.MarginalCost(2).Value, 1e-9);
        Near.Equal(10.0 / 3, curve.MarginalCost(3).Value, 1e-9);
        Assert.Equal(12, curve.ReturnsFallBelowValueAt);
        Assert.All(curve.Points[3].Run.SpendByPeriod, spend => Near.Equal(9, spend, 1e-9));
    }

    [Fact]
    public void A_larger_budget_never_gives_a_worse_plan_however_hasty_the_search()
    {
        Scenario scenario = ScenarioFile.Load(Repository.Case("secret-public.yaml"));

        BudgetCurve curve = BudgetCurve.Trace(
            scenario, Enumerable.Range(0, 12).Select(i => 3e7 + (i * 2e4)), null, new PlanOptions { Effort = 0.002 });

        Assert.All(curve.Points.Zip(curve.Points.Skip(1)), pair => Assert.True(pair.Second.Run.Objective <= pair.First.Run.Objective));
        Assert.All(curve.Points, point => Assert.True(point.Run.Spend <= point.Budget));
    }

    [Fact]
    public void A_budget_below_what_is_committed_has_no_schedule()
    {
        BudgetCurve curve = BudgetCurve.Trace(Scenarios.Still("budget: {total: 20}", "fixed: [1]"), [5, 10], null, Scenarios.Quick);
        Assert.Null(curve.Points[0].Run);
        Near.Equal(27, curve.Points[1].Run.Burden, 1e-9);
    }

    [Fact]
    public void The_public_curve_gives_a_plan_for_each_total_even_where_the_stated_budget_has_none()
    {
        // The first year of a is committed, and averts 3 for 10. After that, b averts 2 a year for 4.
        BudgetCurve curve = BudgetCurve.Trace(Scenarios.Still("budget: {total: 1}", "fixed: [1]"), [22, 5, 10, 22]);

        Assert.True(curve.IsComplete);
        Assert.Equal([5, 10, 22], curve.Points.Select(point => point.Budget));
        Assert.Null(curve.Points[0].Plan);
        Near.Equal(3, curve.NoIntervention.Burden - curve.Points[1].Plan.Run.Burden, 1e-9);
        Assert.Equal([1, 1, 1], curve.Points[2].Plan.Schedule["b"]);
        Assert.Throws<NotSupportedException>(((IList<BudgetPoint>)curve.Points).Clear);
    }

    [Fact]
    public void The_public_curve_refuses_bad_totals()
    {
        double[][] faulty = [[], [-1], [double.NaN], [.. Enumerable.Range(0, 201)]];
        Assert.All(faulty, totals => Assert.Throws<InputException>(() => BudgetCurve.Trace(Scenarios.Still(""), totals)));
    }

    [Fact]
    public void A_curve_that_is_stopped_throws_or_says_that_it_is_incomplete()
    {
        Scenario scenario = Scenarios.Still("budget: {total: 20}");
        var cancelled = new CancellationToken(canceled: true);

        Assert.ThrowsAny<OperationCanceledException>(() => BudgetCurve.Trace(scenario, [5], cancellation: cancelled));
        Assert.False(BudgetCurve.Trace(scenario, [5], new PlanOptions { KeepBestOnCancel = true }, cancelled).IsComplete);
        Assert.False(BudgetCurve.Trace(scenario, [5], new PlanOptions { TimeLimit = TimeSpan.Zero }).IsComplete);
    }

    [Theory]
    [InlineData("per_period: 4", 2)] // The first year's money is lost.
    [InlineData("total: 12", 0.8)] // The 4 that b could not use buys 1.2 from a, and not 2.
    public void A_late_start_costs_what_the_first_period_would_have_averted(string budget, double extraBurden)
    {
        Scenario scenario = Scenarios.Still($"budget: {{{budget}}}", "levels: [0, 0.4]");
        Delay delay = Delay.Of(scenario, Planner.Plan(scenario, Scenarios.Quick));
        Near.Equal(extraBurden, delay.ExtraBurden.Value, 1e-9);
        Assert.Equal(0, delay.Late.SpendByPeriod[0]);
    }

    [Theory]
    [InlineData("total: 21", 0.5)]
    [InlineData("total: 21, per_period: [7, 3.5, 7]", 0.25)]
    [InlineData("per_period: [7, 0, 14], carry_over: true", 0.25)]
    [InlineData("total: 500", 1)]
    [InlineData("total: 0", 0)]
    public void Even_effort_is_the_highest_share_that_every_budget_allows(string budget, double share) =>
        Near.Equal(share, EvenEffort.Find(Scenarios.Still($"budget: {{{budget}}}")).Share, 1e-8, floor: 1);
}
