using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Planning;

namespace DrugControl.Tests.Planning;

public class ConflictTests
{
    [Fact]
    public void Only_the_limits_that_conflict_are_named_with_the_closest_values()
    {
        string message = Refusal(
            Scenarios.Still("budget: {total: 15}\nconstraints: {total: [a >= 2], always: [b <= 0.5]}", b: "min_run: 2, max_spend: 5"));

        Assert.StartsWith("No schedule keeps all of these:\n  - the total budget\n  - a >= 2 in total\nThis is proven.", message);
        Assert.Contains("the total budget: 20 against 15", message);
        Assert.Contains("a >= 2 in total: 1.5 against 2", message);
    }

    [Fact]
    public void The_closest_value_is_within_the_limits_that_are_not_to_blame() => Assert.Contains(
        "a >= 4 in total: 1.5 against 4, keeping every other limit",
        Refusal(Scenarios.Still("budget: {total: 15}\nconstraints: {total: [a >= 4]}")));

    [Fact]
    public void A_constraint_that_the_start_breaks_is_said_to_be_so() => Assert.StartsWith(
        "The starting state already breaks X <= 9 at all times (10 against 9)",
        Refusal(Scenarios.Still("constraints: {always: [X <= 9]}")));

    [Fact]
    public void A_rule_that_forces_spending_is_named() => Assert.Contains(
        "\n  - the fixed levels of a\n  - min_run 3 of a\n  - the total budget\nThis is proven.",
        Refusal(Scenarios.Still("budget: {total: 25}", "levels: [0, 1], fixed: [1], min_run: 3")));

    [Fact]
    public void Rules_that_contradict_each_other_are_named() => Assert.Contains(
        "\n  - the fixed levels of a\n  - min_run 2 of a\n  - the fixed levels of b\n  - max_active 1\nThis is proven.",
        Refusal(Scenarios.Still("max_active: 1\nbudget: {total: 99}", "fixed: [1], min_run: 2", "fixed: [0, 1]")));

    [Fact]
    public void An_unfinished_search_says_that_it_is_not_proof()
    {
        string message = Refusal(Scenarios.Still("constraints: {total: [a + b >= 7]}") with { Periods = 12 });
        Assert.Contains("not proven", message);
        Assert.Contains("6 against 7", message);
    }

    [Fact]
    public void A_region_whose_own_limits_conflict_is_named() => Assert.Contains(
        "the least spend in South: 42 against 50",
        Refusal(Scenarios.Still("budget: {total: 200}\nregions: {North: {X: 9}, South: {min_budget: 50}}")));

    [Fact]
    public void Floors_that_whole_levels_push_over_the_budget_are_named()
    {
        string message = Refusal(Scenarios.Still(
            "budget: {total: 7}\nregions: {North: {min_budget: 3}, South: {min_budget: 3}}", "levels: [0, 1]", "levels: [0, 1]"));
        Assert.Contains("the regions' min_budget", message);
        Assert.Contains("the total budget: 8 against 7", message);
    }

    private static string Refusal(Scenario scenario)
    {
        NoAnswerException failure = Assert.Throws<NoAnswerException>(
            () => Planner.Plan(scenario, new PlanOptions { WantsEvidence = false }));
        Assert.Equal(NoAnswerReason.Infeasible, failure.Reason);
        return failure.Message;
    }
}
