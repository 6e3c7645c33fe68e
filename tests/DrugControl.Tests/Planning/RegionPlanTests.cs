using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Planning.Regions;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Planning;

public class RegionPlanTests
{
    private static readonly (int Users, double Contact)[] Towns = [(60, 0.5), (150, 0.3), (100, 0.7)];

    [Theory]
    [InlineData("total: 420")]
    [InlineData("per_period: 130")]
    [InlineData("per_period: 90, carry_over: true")]
    public void Three_regions_match_the_same_problem_written_as_one_model(string budget)
    {
        string common = $"format: 1\nhorizon: 3\nperiods: 3\ndiscount: 0.03\nbudget: {{{budget}}}\n";
        Scenario regions = ScenarioFile.Parse(common + $$"""
            model:
              compartments: {S: 900, U: 1}
              parameters: {beta: 1}
              controls: {u: {} }
              flows: { {{Flows("", "beta")}} }
            controls: { {{Control("")}} }
            objective: {burden: U, minimize: burden}
            regions: { {{Each(i => $"R{i}: {{U: {Towns[i].Users}, beta: {Towns[i].Contact}}}")}} }
            """);
        Scenario single = ScenarioFile.Parse(common + $$"""
            model:
              compartments: { {{Each(i => $"S{i}: 900, U{i}: {Towns[i].Users}")}} }
              controls: { {{Each(i => $"u{i}: {{}}")}} }
              flows: { {{Each(i => Flows($"{i}", $"{Towns[i].Contact}"))}} }
            controls: { {{Each(i => Control($"{i}"))}} }
            objective: {burden: U0 + U1 + U2, minimize: burden}
            """);

        Plan shared = Planner.Plan(regions, new PlanOptions { Effort = 0.5 }), whole = Planner.Plan(single);

        Assert.Equal(PlanStatus.Proven, whole.Status);
        Near.Equal(whole.Run.Objective, shared.Run.Objective, 1e-8);
        Assert.All(Enumerable.Range(0, 3), i => Assert.Equal(whole.Schedule[$"u{i}"], shared.RegionSchedules[$"R{i}"]["u"]));

        static string Each(Func<int, string> part) => string.Join(", ", Enumerable.Range(0, 3).Select(part));

        static string Flows(string i, string beta) =>
            $"start{i}: S{i} -> U{i}; {beta} * S{i} * U{i} / 1000, stop{i}: U{i} -> S{i}; (0.2 + u{i}) * U{i}";

        static string Control(string i) =>
            $"u{i}: {{cost: 0.6 * u{i} * U{i} + 30 * u{i}^2, levels: [0, 0.3, 0.6, 1], setup_cost: 6, min_run: 2}}";
    }

    [Fact]
    public void Identical_regions_with_as_many_times_the_budget_are_never_worse_than_one()
    {
        Scenario one = ScenarioFile.Load(Repository.Case("plan-total.yaml"));
        Scenario five = one with { Budget = one.Budget.Scaled(5), Regions = Alike(5) };

        Plan plan = Planner.Plan(five, new PlanOptions { Effort = 0.3 });

        double alone = (double)Repository.Expected("plan-total.yaml", "plan")["best"];
        Assert.InRange(plan.Run.Objective, plan.RelaxedObjective.Value, 5 * alone * (1 + 1e-8));
        Near.Equal(5 * alone, plan.ByPopulation.Objective, 1e-6);
        Assert.True(plan.Run.Spend <= 5 * one.Budget.Total);
    }

    [Fact]
    public void Random_pairs_of_regions_agree_with_complete_enumeration()
    {
        int planned = 0;
        for (int seed = 200; seed < 212; seed++)
        {
            Scenario place = Scenarios.Random(seed);
            Region[] regions =
            [
                new("A", new Dictionary<string, double> { ["U"] = 60 }, MinBudget: 30),
                new("B", new Dictionary<string, double>(), MaxBudget: 200),
            ];
            Scenario scenario = place with { Budget = place.Budget.Scaled(2), Regions = regions };

            double? best = BestPair(scenario);
            Plan plan = Planner.TryPlan(scenario, Scenarios.Quick with { ExplainsFailure = false }, CancellationToken.None);

            Assert.True(best is null == plan is null, $"Seed {seed}: enumeration gives {best}, and the planner {plan?.Run.Objective}.");
            planned += plan is null ? 0 : 1;
            Near.Equal(best ?? 0, plan?.Run.Objective ?? 0, 1e-8);
        }

        Assert.True(planned >= 5);
    }

    [Fact]
    public void Money_goes_where_it_does_most_and_the_gain_over_population_is_as_worked_by_hand()
    {
        // Equal populations get 15 each, and spend it on a alone. All 30 does more in North, where a averts 9 and not 1.
        Plan plan = Planner.Plan(Scenarios.Still("budget: {total: 30}\nregions: {North: {power: 9}, South: {power: 1}}", b: "levels: [0]"));

        Near.Equal(60 - 27, plan.Run.Burden, 1e-9);
        Near.Equal(60 - (1.5 * 9) - 1.5, plan.ByPopulation.Burden, 1e-9);
    }

    [Fact]
    public void Shares_by_population_make_room_for_floors_and_caps()
    {
        double[] shares = PopulationShares.Of(Scenarios.Still(
            "budget: {total: 100}\nregions: {A: {X: 1, min_budget: 20}, B: {X: 60, max_budget: 35}, C: {X: 10}, D: {X: 20}}"));
        Assert.Equal([0.2, 0.35, 0.15, 0.3], shares, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    private static Region[] Alike(int count) =>
        [.. Enumerable.Range(0, count).Select(r => new Region($"R{r}", new Dictionary<string, double>()))];

    /// <summary>Simulates each schedule in both regions at once, then adds up every pair.</summary>
    private static double? BestPair(Scenario scenario)
    {
        Run[] runs = [.. Scenarios.AllPolicies(scenario).Select(policy => Simulator.Simulate(scenario, policy))];
        IReadOnlyList<SpendLimit> limits = SpendLimits.Of(scenario);
        var options = scenario.Regions.Select((region, r) => runs.Select(run => run.Regions[region.Name]).Where(run => run.IsWithinLimits)
            .Select(run => (run.Objective, Spends: limits.Select(limit => (limit.Region ?? r) == r ? Spent(run, limit) : 0).ToArray()))
            .ToList()).ToList();
        return options[0].SelectMany(a => options[1]
            .Where(b => limits.Select((limit, l) => limit.Relation.Excess(a.Spends[l] + b.Spends[l], limit.Amount)).Max() <= 1e-9)
            .Select(b => (double?)(a.Objective + b.Objective))).Min();

        double Spent(Run run, SpendLimit limit) =>
            (limit.Programme is { } j ? run.SpendByControl[scenario.ControlNames[j]] : run.SpendByPeriod)
                .Take(limit.First..(limit.Last + 1)).Sum();
    }
}
