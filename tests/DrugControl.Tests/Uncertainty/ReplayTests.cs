using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Tests.Support;
using DrugControl.Uncertainty;

namespace DrugControl.Tests.Uncertainty;

public class ReplayTests
{
    private const string Everything = """
        format: 1
        model:
          compartments: {S: {initial: people - users}, U: {initial: users}, R: 0}
          parameters:
            people: 1000
            users: {value: 100, range: [50, 200]}
            beta: {value: 0.9, range: [0.3, 2]}
            quit: {value: 0.3, distribution: gamma, sd: 0.1}
            price: {value: 40, distribution: lognormal, sd: 10}
          controls: {prevent: {}, treat: {}}
          define: {prevalence: U, incidence: start, deaths: 0.01 * U}
          flows:
            start: S -> U; (1 - 0.5 * prevent) * beta * (1 + 0.2 * sin(t)) * S * U / people
            stop: U -> R; (quit + treat) * U
        start_time: 3
        horizon: 6
        periods: 3
        follow_up: 2.5
        discount: 0.04
        controls:
          prevent: {cost: 3000 * prevent^2, setup_cost: 700}
          treat: {cost: price * treat * U, max_spend: 20000}
        objective: {burden: U, final_burden: 2 * U, other_cost: 5 * U, value: 100}
        budget: {total: 30000, per_period: 12000}
        constraints: {always: [U <= 250], at_end: [R >= 0.5 * S], total: [start <= 500]}

        """;

    [Theory]
    [InlineData("")]
    [InlineData("regions: {North: {beta: 1.4, max_budget: 9000}, South: {U: 30, people: 700}}")]
    public void Each_draw_matches_a_simulation_of_the_scenario_with_those_values(string regions)
    {
        Scenario scenario = ScenarioFile.Parse(Everything + regions);
        Policy policy = Ramps();
        var draws = DrawSet.Sample(scenario, 23, seed: 5);
        DrawOutcomes outcomes = new Replay(draws, Simulator.Simulate(scenario, policy)).Evaluate(draws, withCourses: true);

        for (int d = 0; d < draws.Count; d++)
        {
            double[] values = draws[d].ToArray();
            Model model = scenario.Model with { Parameters = [.. scenario.Model.Parameters.Select((p, i) => p with { Value = values[i] })] };
            Run run = Simulator.Simulate(scenario with { Model = model }, policy);
            double[] expected = [run.Burden, run.Cost, run.Spend, run.FinalPrevalence.Value, run.NewUsers.Value, run.Deaths.Value];
            for (int i = 0; i < expected.Length; i++)
                Near.Equal(expected[i], outcomes.Row(d)[i], 1e-6);
            foreach ((int l, LimitStatus limit) in run.Limits.Index())
            {
                double tolerance = limit.Name.Contains("at all times") ? 1e-4 : 1e-6;
                Near.Equal(
                    limit.Relation.Excess(limit.Value, limit.Bound), outcomes.Excess(d, l), tolerance, Math.Max(limit.Scale, limit.Value));
            }

            Near.Equal(run.Indicators[Indicator.Prevalence][0], outcomes.Row(d)[LaneTally.Limits + run.Limits.Count], 1e-12);
            Near.Equal(run.Indicators[Indicator.Deaths][^1], outcomes.Row(d)[^1], 1e-6);
        }
    }

    [Fact]
    public void A_draw_gives_the_same_bits_whatever_its_lane_neighbours_or_thread()
    {
        Scenario scenario = ScenarioFile.Parse(Everything);
        Run run = Simulator.Simulate(scenario, Ramps());
        var draws = DrawSet.Sample(scenario, 600, seed: 1);
        DrawOutcomes together = Replay.Over(draws, run);
        var replay = new Replay(draws, run);

        Assert.True(replay.StepCount > 0);
        for (int d = 0; d < draws.Count; d++)
            Assert.Equal(together.Row(d).ToArray(), replay.Evaluate(DrawSet.Sample(scenario, 1, seed: 1, first: d)).Row(0).ToArray());
    }

    [Fact]
    public void Draws_far_stiffer_than_the_pilot_are_still_right()
    {
        Scenario scenario = OneState("k * (1 - X)", initial: 0);
        double[] rates = [0.1, 3, 30, 300, 3000, 30000, 1];
        var replay = new Replay(new DrawSet(scenario, 16, (_, _) => { }), Simulator.Simulate(scenario));
        DrawOutcomes outcomes = replay.Evaluate(new DrawSet(scenario, rates.Length, (values, d) => values[0] = rates[d]), withCourses: true);

        foreach ((int d, double k) in rates.Index())
        {
            Near.Equal(1 - ((1 - Math.Exp(-k)) / k), outcomes.Burden(d), 1e-6);
            Near.Equal(1 - Math.Exp(-k), outcomes.Row(d)[^1], 1e-6);
            Near.Equal(1 - Math.Exp(-k / 2), outcomes.Row(d)[^16], 1e-6);
        }
    }

    [Fact]
    public void A_kink_that_moves_with_the_draw_costs_no_accuracy()
    {
        Scenario scenario = OneState("max(0, t - k)", initial: 0);
        var draws = DrawSet.Sample(scenario, 40, seed: 2);
        DrawOutcomes outcomes = Replay.Over(draws, Simulator.Simulate(scenario));

        for (int d = 0; d < draws.Count; d++)
            Near.Equal(Math.Pow(Math.Max(0, 1 - draws[d][0]), 3) / 6, outcomes.Burden(d), 1e-5, floor: 1e-4);
    }

    [Fact]
    public void Exactly_the_draws_that_blow_up_fail()
    {
        Scenario scenario = OneState("k * X^2", initial: 1);
        var draws = DrawSet.Sample(scenario, 60, seed: 3);
        DrawOutcomes outcomes = Replay.Over(draws, Simulator.Simulate(scenario));

        Assert.Contains(Enumerable.Range(0, draws.Count), outcomes.Failed);
        for (int d = 0; d < draws.Count; d++)
        {
            double k = draws[d][0];
            Assert.Equal(k > 1, outcomes.Failed(d));
            if (k < 1)
                Near.Equal(-Math.Log(1 - k) / k, outcomes.Burden(d), 1e-6);
        }
    }

    [Fact]
    public void A_draw_that_starts_with_a_negative_number_of_people_fails()
    {
        Scenario scenario = ScenarioFile.Parse(Everything.Replace("[50, 200]", "[50, 1500]"));
        var draws = DrawSet.Sample(scenario, 30, seed: 4);
        DrawOutcomes outcomes = Replay.Over(draws, Simulator.Simulate(scenario));

        Assert.Contains(Enumerable.Range(0, draws.Count), outcomes.Failed);
        Assert.All(Enumerable.Range(0, draws.Count), d => Assert.Equal(draws[d][1] > 1000, outcomes.Failed(d)));
    }

    internal static Scenario OneState(string rate, double initial) => ScenarioFile.Parse($$$"""
        format: 1
        model:
          compartments: {X: {{{initial}}}}
          parameters: {k: {value: 0.5, range: [0.1, 1.2]}}
          define: {prevalence: X}
          equations:
            X: {{{rate}}}
        horizon: 1
        objective: {burden: X}
        """);

    /// <summary>A schedule for prevention, which starts twice, and ramps for treatment, with a jump inside a period.</summary>
    private static Policy Ramps() => new(
        [
            new(0, 0, 0.77, [1, 0], [1, 0.9]), new(0, 0.77, 2, [1, 0.9], [1, 0.2]),
            new(1, 2, 3, [0, 0.5], [0, 0.5]), new(1, 3, 4, [0, 0.1], [0, 0.3]),
            new(2, 4, 6, [0.5, 0.3], [0.5, 0]),
        ],
        [[1, 0, 0.5], null]);
}
