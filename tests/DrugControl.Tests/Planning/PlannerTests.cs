using System.Text.Json.Nodes;
using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Planning;

public class PlannerTests
{
    public static TheoryData<string> Cases => Repository.CasesWith("plan");

    [Theory]
    [MemberData(nameof(Cases))]
    public void Reference_cases_get_the_best_known_schedule_even_with_a_fifth_of_the_effort(string file)
    {
        Scenario scenario = ScenarioFile.Load(Repository.Case(file));
        JsonNode expected = Repository.Expected(file, "plan");

        Plan plan = Planner.Plan(scenario, new PlanOptions { Effort = 0.2 });

        Assert.True(plan.Run.IsWithinLimits);
        Assert.Empty(ScheduleRules.Broken(scenario, plan.Run.Policies[0].Schedule, checkLevels: true));
        if (expected["best"] is { } best)
        {
            Near.Equal((double)best, plan.Run.Objective, 1e-6);
        }
        else
        {
            Assert.InRange(plan.Run.Objective, (double)expected["relaxed"], 1.001 * (double)expected["good"]);
            Near.Equal((double)expected["relaxed"], plan.RelaxedObjective.Value, 1e-4);
            Assert.Equal(PlanStatus.BestFound, plan.Status);
        }
    }

    [Fact]
    public void Random_small_scenarios_agree_with_complete_enumeration()
    {
        int planned = 0, refused = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            Scenario scenario = Scenarios.Random(seed);
            double? best = Scenarios.BestByEnumeration(scenario);
            Plan plan = Planner.TryPlan(scenario, Scenarios.Quick with { ExplainsFailure = false }, CancellationToken.None);

            Assert.True(best is null == plan is null, $"Seed {seed}: enumeration gives {best}, and the planner {plan?.Run.Objective}.");
            (planned, refused) = plan is null ? (planned, refused + 1) : (planned + 1, refused);
            if (plan is null)
                continue;
            Near.Equal(best.Value, plan.Run.Objective, 1e-9);
            Assert.Equal(PlanStatus.Proven, plan.Status);
        }

        Assert.True(planned >= 15 && refused >= 3, $"{planned} planned and {refused} refused: the mix tests too little.");
    }

    [Fact]
    public void The_same_schedule_comes_back_every_time()
    {
        Scenario scenario = ScenarioFile.Load(Repository.Case("secret-public.yaml"));
        PlanOptions hasty = Scenarios.Quick with { Effort = 0.01 };
        Assert.Equal(Planner.Plan(scenario, hasty).Schedule, Planner.Plan(scenario, hasty).Schedule);
    }

    [Theory]
    [InlineData(22, 21)] // b throughout and a for one year: the budget to the penny.
    [InlineData(21.999999, 21.5)] // A millionth short: b gives up a quarter of a year.
    public void A_budget_may_be_spent_exactly_but_never_passed(double budget, double burden)
    {
        Plan plan = Planner.Plan(Scenarios.Still($"budget: {{total: {budget}}}", a: "levels: [0, 1]"));
        Near.Equal(burden, plan.Run.Burden, 1e-9);
        Near.Equal(budget - plan.Run.Spend, plan.MoneyLeft.Value, 1e-9, floor: 1);
    }

    [Fact]
    public void Evidence_matches_the_figures_worked_by_hand()
    {
        Plan plan = Planner.Plan(Scenarios.Still("budget: {total: 27, per_period: 100}", "levels: [0, 1]", "levels: [0, 1]"));

        Near.Equal(30 - 6 - 3, plan.Run.Burden, 1e-9);
        Near.Equal(30 - 6 - (3 * 1.5), plan.RelaxedObjective.Value, 1e-4);
        Near.Equal(27.0 / 42, plan.EvenEffort.Share, 1e-8);
        Near.Equal(5, plan.MoneyLeft.Value, 1e-9);
        Assert.Equal(["the total budget"], plan.Binding.Select(limit => limit.Name));
    }

    [Fact]
    public void A_rule_binds_only_when_it_holds_the_plan_back()
    {
        Plan plan = Planner.Plan(Scenarios.Still("budget: {total: 1000}", "max_change: 0.5", "min_run: 2"));
        Assert.Equal([0.5, 1, 1], plan.Schedule["a"]);
        Assert.Equal(["max_change 0.5 of a"], plan.BindingRules);
        Assert.Empty(plan.Binding);
    }

    [Fact]
    public void The_relaxation_takes_in_a_level_below_the_least()
    {
        Plan plan = Planner.Plan(Scenarios.Still("budget: {total: 12}", "min: 0.5, levels: [0, 0.5, 1]"));
        Near.Equal(24, plan.Run.Burden, 1e-9);
        Near.Equal(24, plan.RelaxedObjective.Value, 1e-4);
    }

    [Fact]
    public void Held_and_committed_levels_are_kept_and_paid_for()
    {
        Scenario scenario = Scenarios.Still("budget: {total: 12}", "setup_cost: 1", "fixed: [0.1]");
        var held = new Dictionary<string, IReadOnlyList<double>> { ["a"] = [0.3, 0, 0.3] };

        Plan plan = Planner.Plan(scenario, new PlanOptions { Held = held });

        Assert.Equal(held["a"], plan.Schedule["a"]);
        Assert.Equal(0.1, plan.Schedule["b"][0]);
        Near.Equal(6 + 2 + 0.4 + 3, plan.Run.Spend, 1e-9);
    }

    [Fact]
    public void A_stiff_model_is_planned_as_well_as_any()
    {
        Scenario scenario = ScenarioFile.Parse("""
            format: 1
            model:
              compartments: {U: 100, T: 0}
              controls: {treat: {}}
              flows: {admit: U -> T; (0.1 + treat) * U, leave: T -> ; 900 * T}
            horizon: 3
            periods: 3
            controls: {treat: {cost: 900 * T * treat, levels: [0, 0.5, 1]}}
            objective: {burden: U, minimize: burden}
            budget: {total: 50}
            """);
        Near.Equal(Scenarios.BestByEnumeration(scenario).Value, Planner.Plan(scenario, Scenarios.Quick).Run.Objective, 1e-9);
    }

    [Fact]
    public void Schedules_that_diverge_are_passed_over()
    {
        // X' = X^2 reaches infinity at t = 1 unless it is held down; u = 1 keeps X at 1.
        Scenario scenario = ScenarioFile.Parse("""
            format: 1
            model: {compartments: {X: 1}, controls: {u: {}}, equations: {X: (1 - u) * X^2}}
            horizon: 4
            periods: 2
            controls: {u: {cost: u, levels: [0, 1]}}
            objective: {burden: X}
            """);
        Near.Equal(8, Planner.Plan(scenario, Scenarios.Quick).Run.Objective, 1e-9);
    }

    [Theory]
    [InlineData(1e-7, 0)]
    [InlineData(-1e-7, 1)]
    public void A_constraint_holds_between_steps(double shortfall, double level)
    {
        // X = u sin(t) peaks at u, at a time that is on no grid.
        Scenario scenario = ScenarioFile.Parse($$"""
            format: 1
            model: {compartments: {X: 0}, controls: {u: {} }, equations: {X: u * cos(t)} }
            horizon: 2.9
            controls: {u: {levels: [0, 1]} }
            objective: {burden: 5 - X}
            constraints: {always: [X <= {{1 - shortfall}}]}
            """);
        Assert.Equal([level], Planner.Plan(scenario, Scenarios.Quick).Schedule["u"]);
    }

    [Fact]
    public void A_stopped_search_gives_a_schedule_within_the_limits_marked_as_such()
    {
        Scenario scenario = ScenarioFile.Load(Repository.Case("school.yaml"));
        using var interrupt = new CancellationTokenSource();
        var options = new PlanOptions { Progress = InterruptMidway };

        Plan interrupted = Planner.Plan(scenario, options with { KeepBestOnCancel = true }, interrupt.Token);
        Plan timed = Planner.Plan(scenario, new PlanOptions { TimeLimit = TimeSpan.Zero });

        Assert.Equal((PlanStatus.Interrupted, PlanStatus.TimeLimit), (interrupted.Status, timed.Status));
        Assert.True(interrupted.Run.IsWithinLimits && timed.Run.IsWithinLimits);
        Assert.True(interrupted.Run.Objective < Simulator.Simulate(scenario).Objective);
        Assert.ThrowsAny<OperationCanceledException>(() => Planner.Plan(scenario, options, interrupt.Token));

        void InterruptMidway(string stage)
        {
            if (stage.StartsWith("Trying", StringComparison.Ordinal))
                interrupt.Cancel();
        }
    }
}
