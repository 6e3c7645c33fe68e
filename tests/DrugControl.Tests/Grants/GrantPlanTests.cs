using System.Text.Json.Nodes;
using DrugControl.Control;
using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Tests.Support;
using DrugControl.Uncertainty;
using static System.FormattableString;

namespace DrugControl.Tests.Grants;

public class GrantPlanTests
{
    private const double Enough = 0.995;

    // Effects are square roots of the money and nobody moves, so the best grants are in proportion to the squares of the effects.
    private const string Roots = """
        format: 1
        model:
          compartments: {U: 1000}
          parameters: {ea: 0.3, eb: 0.4}
          controls: {a: {}, b: {}}
        controls: {a: {cost: 1e6 * a^2}, b: {cost: 1e6 * b^2}}
        objective: {burden: U * (1 - ea * a - eb * b), minimize: burden}

        """;

    public static string Case(string name) => Path.Combine(Repository.Root, "tests", "DrugControl.Tests", "Grants", "cases", name + ".yaml");

    // Doing nothing, and a table within the rules that SciPy's SLSQP found.
    [Theory]
    [InlineData("small-budget", 976.806238, 945.310029)]
    [InlineData("saturated", 976.806238, 830.653468)]
    [InlineData("light-heavy", 144021873, 71630525.5)]
    [InlineData("coupled-costs", 31541.6473, 16672.5401)]
    public void A_plan_gains_as_much_as_an_independent_search(string name, double nothing, double good)
    {
        Scenario scenario = ScenarioFile.Load(Case(name));

        Plan plan = Planner.Plan(scenario);

        Assert.InRange((nothing - plan.Run.Objective) / (nothing - good), Enough, 1.01);
        Near.Equal(nothing - plan.Run.Objective, plan.Gain.Value, 1e-6);
        Assert.True(plan.Run.IsWithinLimits);
        Assert.True(plan.RelaxedObjective <= plan.Run.Objective + (1e-4 * plan.Gain));
        (double step, double growth) = (scenario.Grants.Step.Value, 1 + scenario.Grants.MaxChange);
        Assert.All(plan.Grants.Values, row =>
        {
            double[] run = [.. row.SkipWhile(amount => amount == 0).Reverse().SkipWhile(amount => amount == 0)];
            Assert.All(run, amount => Assert.True(amount > 0 && amount % step == 0));
            Assert.All(run.Zip(run.Skip(1)), pair =>
                Assert.True(Math.Max(pair.First, pair.Second) <= (growth * Math.Min(pair.First, pair.Second)) + step + 1e-6));
        });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Small_plans_are_as_good_as_the_best_of_all_tables(bool isPinned)
    {
        int count = 40 * RandomModels.Scale;
        List<string> misses = [];
        for (int seed = 0; seed < count; seed++)
        {
            var problem = new SmallProblem(seed, isPinned);
            Plan plan = Planner.TryPlan(problem.Scenario, new PlanOptions { ExplainsFailure = false }, default);
            double? best = problem.Best(), found = plan is null ? null : problem.Objective([.. plan.Grants.Values.Select(row => row.ToArray())]);
            if (plan is not null)
                Near.Equal(found ?? double.NaN, plan.Run.Objective, 1e-4);
            if (best is not null && !(found - best <= (1 - Enough) * Math.Abs(problem.Idle - best.Value)))
                misses.Add(Invariant($"seed {seed}: {found} against {best}, from {problem.Idle}"));
        }

        // The search is not complete, so a long run may miss one in 200.
        Assert.True(misses.Count <= count / 200, string.Join("\n", misses));
    }

    [Fact]
    public void A_later_grant_can_be_fixed_and_the_rest_is_shared_at_equal_margins()
    {
        string text = Roots.Replace("a^2}", "a^2, fixed: [planned, 250_000]}")
            + "horizon: 3\nperiods: 3\nbudget: {total: 910_000}\ngrants: {step: 1000, max_change: none}";
        Scenario scenario = ScenarioFile.Parse(ScenarioWriter.Write(ScenarioFile.Parse(text)));

        Plan plan = Planner.Plan(scenario);
        Optimum optimum = Optimizer.Optimize(scenario);

        // The other 660,000 go as 9 to 16, to two free years of a and three of b.
        Assert.Equal([90_000, 250_000, 90_000], plan.Grants["a"]);
        Assert.Equal([160_000, 160_000, 160_000], plan.Grants["b"]);
        Near.Equal(3000 - (2 * 90) - 150 - (3 * 160), optimum.Run.Burden, 1e-4);
    }

    [Theory]
    [InlineData("{}", 500)]
    [InlineData("{step: 0.01}", 0.01)]
    public void Money_is_shared_at_equal_margins(string terms, double step)
    {
        Plan plan = Planner.Plan(ScenarioFile.Parse(Roots + $"horizon: 3\nperiods: 3\nbudget: {{per_period: 100_000}}\ngrants: {terms}"));

        Near.Equal(3 * 1000 * 0.5 * Math.Sqrt(0.1), plan.Gain.Value, 2e-4);
        Assert.All(plan.Grants["a"], amount => Assert.InRange(amount, 34_000, 38_000));
        Assert.All(plan.Grants["b"], amount => Assert.Equal(0, Math.IEEERemainder(amount / step, 1), 1e-6));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(30)]
    [InlineData(520)]
    public void Regions_share_the_money_at_equal_margins(int count)
    {
        double[] sizes = [.. Enumerable.Range(0, count).Select(r => 500.0 + (r % 7 * 200))];
        string regions = string.Concat(sizes.Select((size, r) => Invariant($"  R{r}: {{U: {size}}}\n")));
        Scenario scenario = ScenarioFile.Parse(
            Roots + Invariant($"horizon: 2\nperiods: 2\nbudget: {{per_period: {count * 50_000}}}\ngrants: {{}}\nregions:\n{regions}"));

        Plan plan = Planner.Plan(scenario, new PlanOptions { WantsEvidence = false });

        // By Cauchy and Schwarz.
        double best = 2 * 0.5 * Math.Sqrt(sizes.Sum(size => size * size) * count * 0.05);
        Assert.InRange(((2 * sizes.Sum()) - plan.Run.Objective) / best, 0.999, 1 + 1e-9);
        Assert.True(plan.Run.IsWithinLimits);
    }

    [Fact]
    public void A_regions_floor_and_cap_are_kept_exactly()
    {
        Plan plan = Planner.Plan(ScenarioFile.Parse(Roots + """
            horizon: 1
            budget: {total: 300_000}
            grants: {step: 1000}
            regions: {Large: {U: 9000, max_budget: 100_000}, Middle: {U: 1000}, Small: {U: 10, min_budget: 50_000}}
            """));

        Assert.Equal([100_000, 150_000, 50_000], plan.Run.Regions.Values.Select(region => region.Spend));
    }

    [Fact]
    public void The_plan_says_what_steady_funding_costs()
    {
        const string Uneven = "horizon: 3\nperiods: 3\nbudget: {per_period: [160_000, 0, 40_000]}\n";

        Plan steady = Planner.Plan(ScenarioFile.Parse(Roots + Uneven + "grants: {step: 1000}"));
        Plan free = Planner.Plan(ScenarioFile.Parse(Roots + Uneven + "grants: {step: 1000, unbroken: false}"));

        // Unbroken, b takes the first year and a the last. With a break, both share each.
        Near.Equal((400 * 0.4) + (300 * 0.2), steady.Gain.Value, 1e-6);
        Near.Equal(500 * (0.4 + 0.2), free.Gain.Value, 1e-4);
        Near.Equal(free.Run.Objective, steady.WithoutSteadiness.Objective, 1e-5);
        Assert.Equal([ScheduleRules.Steadiness], steady.BindingRules);
    }

    [Fact]
    public void A_target_is_met_for_the_least_money()
    {
        Scenario scenario = ScenarioFile.Parse(Roots.Replace("minimize: burden", "minimize: cost") + """
            horizon: 2
            periods: 2
            constraints: {total: [U * (ea * a + eb * b) >= 300]}
            grants: {step: 100}
            """);

        // A yearly effect of 0.15 needs (0.15 / 0.5)^2 million.
        Assert.InRange(Planner.Plan(scenario).Run.Spend, 180_000, 180_300);
    }

    [Fact]
    public void A_target_beyond_the_budget_is_explained_with_the_closest_value()
    {
        Scenario scenario = ScenarioFile.Parse(
            Roots + "horizon: 1\nbudget: {total: 40_000}\nconstraints: {total: [U * (ea * a + eb * b) >= 150]}\ngrants: {step: 100}");

        string message = Assert.Throws<NoAnswerException>(() => Planner.Plan(scenario)).Message;

        Assert.Contains("in total: 100 against 150", message);
        Assert.Matches(@"the total budget: 90,[012]00 against 40,000", message);
    }

    [Theory]
    [InlineData("")]
    [InlineData("regions: {North: {}, South: {}}")]
    public void A_robust_plan_follows_the_mean_and_not_the_stated_value(string regions)
    {
        // ea is stated as 0.1, but its mean is 0.4, as is eb.
        Scenario scenario = ScenarioFile.Parse(
            Roots.Replace("ea: 0.3", "ea: {value: 0.1, range: [0.05, 0.75]}")
                + $"horizon: 1\nbudget: {{total: 100_000}}\ngrants: {{}}\n{regions}");

        RobustPlan robust = RobustPlanner.Plan(scenario, Planner.Plan(scenario), new RobustOptions(Draws: 500), new PlanOptions());

        Assert.InRange(robust.Ordinary.Grants["a"][0], 4_500, 7_500);
        Assert.InRange(robust.Plan.Grants["a"][0], 42_000, 58_000);
        Assert.Equal(1, robust.Verdict.KeepsBudgets.Share);
    }

    [Theory]
    [InlineData("small-budget")]
    [InlineData("light-heavy")]
    public void The_optimum_is_the_same_in_money_as_in_levels(string name)
    {
        Scenario scenario = ScenarioFile.Load(Case(name));

        Near.Equal(Optimizer.Optimize(scenario).Run.Objective,
            Optimizer.Solve(scenario, new OptimizeOptions { Starts = 1 }, default).Run.Objective, 3e-5);
    }

    [Fact]
    public void The_accounts_follow_uneven_money_through_fiscal_years()
    {
        using var folder = new TempFolder();
        string path = folder.Write("s.yaml", """
            format: 1
            model: {compartments: {U: 100}, controls: {u: {}}}
            start_year: 2027
            fiscal_year: July
            inflation: 10%
            price_year: 2027
            horizon: 4
            periods: 2
            follow_up: 1
            controls: {u: {cost: 1000 * u, fixed: [1000, 1200]}}
            objective: {burden: U, other_cost: 3000 * (1 - u)}
            budget: {per_period: [2000, 500], carry_over: true}
            grants: {}
            """);

        JsonNode plan = Tool.Json("plan", path);

        // Each unit of cash saves three, whatever the prices.
        JsonArray years = plan["by_year"].AsArray();
        Assert.Equal(["FY2027/28", "FY2028/29", "FY2029/30", "FY2030/31", "follow-up"], years.Select(year => (string)year["year"]));
        Assert.Equal([2000, 0, 500, 0, null], years.Select(year => (double?)year["budget"]));
        Assert.Equal([1500, 1000, 900, 300, null], years.Select(year => (double?)year["left"]));
        Assert.Equal([1500, 1500, 1800, 1800, 0], years.Select(year => Math.Round((double)year["savings"], 4)));
        Assert.Equal([1000, 1200], plan["grants"]["u"].AsArray().Select(amount => (double)amount));
        Near.Equal(0.25 / Math.Sqrt(1.1) * (1 + (1 / 1.1)), (double)plan["schedule"]["u"][0], 1e-9);
    }
}
