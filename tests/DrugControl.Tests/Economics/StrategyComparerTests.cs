using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Tests.Support;
using static DrugControl.Economics.StrategyStatus;

namespace DrugControl.Tests.Economics;

public class StrategyComparerTests
{
    // Nothing moves, so over the two years the effect is 2·(8a + 4b) and the cost 2·(100a² + 100b²) + 2·price·c.
    // At a value of 10 the best levels are a = 0.4 and b = 0.2; c does nothing.
    private const string Still = """
        format: 1
        model:
          compartments: {X: 100}
          controls: {a: {label: A}, b: {label: B}, c: {label: C}}
          equations: {X: 0}
        horizon: 2
        periods: 2

        """;

    private const string Net = "objective: {burden: X - 8 * a - 4 * b, value: 10}\n";

    [Fact]
    public void With_no_budget_each_control_is_optimised_alone_and_then_all_together()
    {
        Comparison result = Compare(Net);

        Assert.Equal(["No intervention", "A alone", "B alone", "C alone", "All together"], result.Strategies.Select(s => s.Name));
        Assert.Equal([0, 32, 8, 0, 40], result.Strategies.Select(s => Math.Round(s.NetBenefit.Value, 3)));
        Assert.Equal("All together", result.Recommended.Name);
        Assert.Equal("A alone", result.RunnerUp.Name);
    }

    [Fact]
    public void An_optimum_that_funds_nothing_is_the_same_as_no_intervention()
    {
        ComparedStrategy useless = Named(Compare(Net), "C alone");

        Assert.Equal((StrategyStatus.Frontier, null, "No intervention"), (useless.Status, useless.Icer, useless.SameAs));
    }

    [Fact]
    public void Two_solves_of_one_optimum_tie_and_the_simpler_is_recommended()
    {
        Comparison result = Compare(Net, combinations: true);

        Assert.Equal(8, result.Strategies.Count);
        Assert.Equal("A + B", result.Recommended.Name);
        Assert.Equal(["All together"], result.Ties.Select(s => s.Name));
        Assert.Equal(result.Recommended.Icer, result.Ties[0].Icer);
    }

    [Fact]
    public void With_a_budget_controls_are_planned_and_set_beside_even_effort()
    {
        Comparison result = Compare(Net + "budget: {total: 50}", c: "{cost: 200 * c^2}");

        Assert.Equal([0.25, 0.25], Named(result, "B alone").Run.Policies[0].Schedule[1]);
        Near.Equal(2 * 12 * 0.25, Named(result, "Even effort").Effect, 1e-6);
        Assert.Equal("All together", result.Recommended.Name);
        Assert.NotNull(result.Recommended.Resolved.Plan);
    }

    [Fact]
    public void Even_effort_that_breaks_a_rule_is_ranked_but_not_recommended()
    {
        Comparison result = Compare(Net + "budget: {total: 36}\nmax_active: 1", a: "{cost: 100 * a^2, levels: [0, 1]}", c: "{}");
        ComparedStrategy even = Named(result, "Even effort");

        Assert.Equal(StrategyStatus.Frontier, even.Status);
        Assert.True(even.NetBenefit > result.Recommended.NetBenefit);
        Assert.Contains("a yardstick only", even.Reason);
    }

    [Fact]
    public void Over_limit_says_which_limit()
    {
        Comparison result = Compare(
            Net + "budget: {total: 60}\nstrategies: {Dear: {a: 0.6}, Sudden: {b: 0.5}, Between: {b: 0.1}}",
            b: "{cost: 100 * b^2, max_change: 0.25}");

        Assert.Equal((OverLimit, "breaks the total budget (72 against 60)"), (result.Strategies[1].Status, result.Strategies[1].Reason));
        Assert.Equal((OverLimit, "breaks max_change 0.25 of b"), (result.Strategies[2].Status, result.Strategies[2].Reason));
        Assert.Equal("Between", result.Recommended.Name);
    }

    [Fact]
    public void Default_strategies_keep_commitments_and_effects_still_count_from_doing_nothing()
    {
        Comparison result = Compare(Net + "budget: {total: 500}", b: "{cost: 100 * b^2, fixed: [0.5]}");

        Assert.Equal((OverLimit, 0), (result.Baseline.Status, result.Baseline.Effect));
        Assert.Equal([0.5, 0], Named(result, "A alone").Run.Policies[0].Schedule[1]);
        Near.Equal((2 * 8 * 0.5) + (4 * 0.5), Named(result, "A alone").Effect, 1e-9);
    }

    [Fact]
    public void Under_schedule_rules_an_optimum_is_an_ideal_and_a_schedule_is_recommended()
    {
        Comparison result = Compare(Net, a: "{cost: 100 * a^2, levels: [0, 0.5, 1]}");

        Assert.Equal(Ideal, Named(result, "All together").Status);
        Assert.Equal("Best schedule", result.Recommended.Name);
        Near.Equal(2 * (40 - 25 + 10 - 6.25), result.Recommended.NetBenefit.Value, 1e-9);
    }

    [Fact]
    public void A_mix_plans_first_and_then_optimises_the_rest()
    {
        Run run = Compare(Net + "strategies: {Mix: {a: planned, b: optimal}}").Strategies[1].Run;

        Assert.Equal([0.5, 0.5], run.Policies[0].Schedule[0]);
        Near.Equal(0.2, run.Controls["b"][0], 1e-2);
    }

    [Fact]
    public void There_is_no_recommendation_when_no_strategy_reaches_the_target()
    {
        Comparison result = Compare(
            "objective: {minimize: cost}\nconstraints: {total: [a + b >= 3]}\nstrategies: {Some: {a: 1}, Best a: {a: planned}}");

        Assert.Equal([OverLimit, OverLimit, NoAnswer], result.Strategies.Select(s => s.Status));
        Assert.Null(result.Recommended);
        Assert.Empty(result.Frontier);
    }

    [Fact]
    public void A_solve_that_a_subset_beats_is_done_again()
    {
        Scenario scenario = Parse(Net + "budget: {total: 500}");
        IReadOnlyList<Strategy> strategies = StrategyList.Of(scenario);
        ResolvedStrategy nothing = StrategyResolver.Resolve(scenario, strategies[0]);
        ResolvedStrategy[] resolved = [nothing, StrategyResolver.Resolve(scenario, strategies[1]), nothing with { Strategy = strategies[4] }];

        WarmRestarts.Improve(scenario, resolved, default);

        Assert.Equal(StrategyList.AllTogether, resolved[2].Strategy.Name);
        Near.Equal(37.5, nothing.Run.Objective - resolved[2].Run.Objective, 1e-9);
    }

    [Fact]
    public void A_solver_that_finds_nothing_is_not_covered_up_by_a_copy()
    {
        // The planner has only the levels to meet the target with, while the optimiser would have found 0.3.
        Comparison result = Compare(
            Net + "constraints: {total: [a + b == 0.6]}\nstrategies: {Given: {a: 0.3}, Mix: {a: optimal, b: planned}}",
            b: "{cost: b, levels: [0, 1]}");

        Assert.Equal((NoAnswer, "Given"), (Named(result, "Mix").Status, result.Recommended.Name));
    }

    [Fact]
    public void A_mix_whose_plan_differs_between_regions_still_optimises_the_rest()
    {
        Comparison result = Compare(
            "objective: {burden: X - a * X - 40 * b, value: 1}\nregions: {North: {X: 50}, South: {X: 200}}\n"
                + "strategies: {Mix: {a: planned, b: optimal}}");

        Assert.Equal([0.25, 1], result.Recommended.Run.Policies.Select(policy => policy.Schedule[0][0]));
        Assert.All(result.Recommended.Run.Regions.Values, region => Assert.Equal(0.2, region.Controls["b"][0], 1e-4));
    }

    [Fact]
    public void An_optimum_that_misses_the_least_Hamiltonian_is_called_local()
    {
        // Effort pays best at a middling level, so switching it on and off ever faster beats any steady level.
        Comparison result = StrategyComparer.Compare(ScenarioFile.Parse("""
            format: 1
            model: {compartments: {U: 100}, controls: {u: {}}, equations: {U: 40 - (0.3 + u^2 / (0.2 + u^2)) * U}}
            horizon: 10
            objective: {burden: U + 90 * u}
            """));

        Assert.Contains("only a local optimum", Assert.Single(result.Warnings));
    }

    [Fact]
    public void Regions_are_summed()
    {
        Comparison result = Compare(Net + "regions: {North: {X: 50}, South: {X: 70}}\nbudget: {total: 1000}");

        Near.Equal(2 * 37.5, result.Recommended.NetBenefit.Value, 1e-9);
        Assert.Equal(2, result.Recommended.Run.Regions.Count);
    }

    [Fact]
    public void Combinations_of_too_many_controls_are_refused()
    {
        Scenario scenario = Parse(Net) with { Programmes = [.. Enumerable.Range(0, 40).Select(j => new Programme($"u{j}", $"U{j}"))] };

        Assert.Contains("at most 10 controls", Assert.Throws<InputException>(() => StrategyList.Of(scenario, combinations: true)).Message);
    }

    private static ComparedStrategy Named(Comparison comparison, string name) => comparison.Strategies.Single(s => s.Name == name);

    private static Scenario Parse(string rest, string a = null, string b = null, string c = null) => ScenarioFile.Parse(
        $"{Still}controls:\n  a: {a ?? "{cost: 100 * a^2}"}\n  b: {b ?? "{cost: 100 * b^2}"}\n  c: {c ?? "{cost: 100 * c^2}"}\n{rest}");

    private static Comparison Compare(string rest, string a = null, string b = null, string c = null, bool combinations = false) =>
        StrategyComparer.Compare(Parse(rest, a, b, c), new CompareOptions { Combinations = combinations });
}
