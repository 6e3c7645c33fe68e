using DrugControl.Control;
using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Planning.Evaluation;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Time;

/// <summary>Events that coarse steps miss. The answers are SciPy's over every schedule, IPOPT's, or closed forms.</summary>
public class TimeCaseTests
{
    [Theory]
    [InlineData("drought-proven", 8354.3587)]
    [InlineData("drought-infeasible", 8354.3587)]
    [InlineData("drought-if", 8354.26724)]
    [InlineData("seasonal-proven", 16627.1436)]
    public void The_best_schedule_is_found_and_proven(string name, double objective)
    {
        Plan plan = Planner.Plan(Load(name));
        Near.Equal(objective, plan.Run.Objective, 1e-6);
        Assert.Equal(PlanStatus.Proven, plan.Status);
    }

    [Theory]
    [InlineData("seasonal-optimize-64", 37001.93)]
    [InlineData("narrow-pulse", 23802.333)]
    public void The_optimum_is_found(string name, double objective) => Near.Equal(objective, Optimizer.Optimize(Load(name)).Run.Objective, 2e-5);

    [Fact]
    public void A_limit_that_tightens_in_a_sharp_window_does_not_bend_the_optimum()
    {
        Scenario scenario = Load("limit-in-a-window");
        Assert.InRange(Optimizer.Optimize(scenario).Run.Objective, 0, Planner.Plan(scenario).Run.Objective);
    }

    [Theory]
    [InlineData("exp(-((t - 7.31) / 1e-6)^2)", 1.7724538509055159e-6)]
    [InlineData("exp(-((clock - 7.31) / 1e-4)^2)", 1.7724538509055159e-4)]
    [InlineData("exp(-(1 + u) * ((t - 7.31) / 1e-4)^2 * X)", 1.7724538509055159e-4)]
    [InlineData("X / (1 + ((t - 5) / 1e-5)^2)", 3.1415886535897935e-5)]
    [InlineData("1 - cos(6.283185307179586 * 20 * t)", 10)]
    [InlineData("sin(3.141592653589793 * t)^200", 0.5634847900925642)]
    [InlineData("abs(sin(3.141592653589793 * 20 * t))", 20 / Math.PI)]
    [InlineData("if(t > 6, X * sqrt(t - 6), 0)", 16.0 / 3)]
    [InlineData("if((t - 3.3)^2 <= 1e-10, 1, 0)", 2e-5)]
    [InlineData("max(0, 1e-10 - (t - 3.3)^2)", 4e-15 / 3)]
    [InlineData("min(exp(-k * t), exp(-t)) * 1 / (1 + exp(-900 * (t - 1)))", 0.36783478832)]
    public void The_simulator_misses_no_pulse_or_cycle(string rate, double integral)
    {
        Run run = Simulator.Simulate(ScenarioFile.Parse($$"""
            model:
              compartments: {X: 1, Y: 0, clock: 0}
              parameters: {k: 1}
              controls: {u: {} }
              equations: {clock: 1, Y: "{{rate}}"}
            horizon: 10
            objective: {burden: "{{rate}}"}
            """));
        Near.Equal(integral, run.Burden, 1e-6);
        Near.Equal(integral, run.States["Y"][^1], 1e-6);
    }

    [Fact]
    public void A_limit_that_a_brief_dip_breaks_is_broken()
    {
        Run run = Simulator.Simulate(Still("constraints: {always: [X <= 2 - 1.001 * exp(-((t - 4.321) / 1e-3)^2)]}"));
        Assert.False(run.IsWithinLimits);
        Near.Equal(0.999, run.Limits[0].Bound, 1e-6);
    }

    [Fact]
    public void What_is_read_at_the_end_takes_the_value_at_that_moment()
    {
        Run run = Simulator.Simulate(Still("""
            objective: {final_burden: "if(t >= 10, 5, 0)"}
            constraints: {at_end: ["X <= if(t < 10, 2, 0.5)"]}
            """));
        Assert.Equal((5, 0.5), (run.Burden, run.Limits[0].Bound));
    }

    [Fact]
    public void A_control_jumps_with_its_price_and_budgets_still_cover_whole_periods()
    {
        // With a multiplier m the best level is 1 / (2·price·m), so the first period spends (1.5 + 3.5 / 4) / (4m²).
        Optimum optimum = Optimizer.Optimize(Still("""
            periods: 2
            controls: {u: {cost: "if(t < 1.5, 1, 4) * u^2"}}
            objective: {burden: 1 - u, minimize: burden}
            budget: {per_period: 0.2}
            """));
        Near.Equal(10 - Math.Sqrt(0.2 * (1.5 + (3.5 / 4))) - Math.Sqrt(0.2 * 5 / 4), optimum.Run.Objective, 1e-5);
        double[] atJump = [.. optimum.Run.Controls["u"].Where((_, i) => Math.Abs(optimum.Run.Time[i] - 1.5) < 1e-9)];
        Near.Equal(4, atJump[0] / atJump[1], 1e-2);
    }

    [Fact]
    public void Places_that_open_only_early_cannot_treat_people_who_are_not_there()
    {
        Optimum optimum = Optimizer.Optimize(ScenarioFile.Parse("""
            model:
              compartments: {U: 10}
              controls: {u: {}}
              flows: {cure: "U -> ; if(t < 2, 10 * u, 0)"}
            horizon: 10
            objective: {burden: U}
            """));
        Near.Equal(5, optimum.Run.Objective, 1e-3);
    }

    [Fact]
    public void Regions_each_jump_at_their_own_time_and_share_their_times()
    {
        Scenario scenario = Still("""
            parameters: {from: 1}
            regions: {North: {from: 2.34}, South: {from: 7.001}}
            controls: {u: {cost: u^2}}
            objective: {burden: "if(t >= from, 1 - u, 0)"}
            """);
        Run run = Optimizer.Optimize(scenario).Run;
        Near.Equal(0.75 * (7.66 + 2.999), run.Objective, 1e-5);
        Assert.Equal(run.Regions["North"].Time, run.Regions["South"].Time);
    }

    [Fact]
    public void A_cycle_that_a_compartment_shifts_is_planned_but_not_proven()
    {
        const string Rest = "periods: 2\ncontrols: {u: {cost: u}}\nobjective: {burden: '2 * (1 - u) * (1 + sin(t + PHASE))'}";
        Assert.Equal(PlanStatus.Proven, Planner.Plan(Still(Rest.Replace("PHASE", "1"))).Status);
        Assert.Equal(PlanStatus.BestFound, Planner.Plan(Still(Rest.Replace("PHASE", "X"), "-X")).Status);
    }

    [Fact]
    public void A_grid_that_fails_on_a_level_not_yet_tried_is_refined()
    {
        // Only the level 0.25 makes the rate fast, and a grid that suits the others is unstable there.
        Scenario scenario =
            Still("controls: {u: {levels: [0, 0.25, 0.5, 0.6, 0.7, 0.8, 1]}}\nobjective: {burden: X}", "-X * 40 * exp(-(100 * u - 25)^2)");
        var chooser = new GridChooser(ScenarioSystem.Of(scenario), 0, new ScheduleSpace(scenario, new PlanOptions().Held));
        Assert.False(chooser.ConfirmsProof([]));
        Assert.True(chooser.Refine(tightens: false));

        Plan plan = Planner.Plan(scenario, new PlanOptions { WantsEvidence = false });
        Near.Equal(1.0 / 40, plan.Run.Objective, 1e-6);
    }

    [Fact]
    public void Rules_are_not_proven_to_conflict_when_the_solver_runs_out_of_work()
    {
        // The commitment can be kept, by staying on, but doing nothing breaks it, so CP-SAT is asked.
        Scenario scenario = Still("periods: 6\ncontrols: {u: {fixed: [1], min_run: 3, max_change: 1}}");
        NoAnswerException failure = Assert.Throws<NoAnswerException>(() => Planner.Plan(scenario, new PlanOptions { RuleWork = 0 }));
        Assert.DoesNotContain("This is proven", failure.Message);
        Assert.Equal(PlanStatus.Proven, Planner.Plan(scenario).Status);
    }

    [Fact]
    public void Cycles_too_many_to_follow_are_refused() => Assert.Contains(
        "too often to follow", Assert.Throws<NoAnswerException>(() => Simulator.Simulate(Still("objective: {burden: sin(1e9 * t)}"))).Message);

    private static Scenario Load(string name) =>
        ScenarioFile.Load(Path.Combine(Repository.Root, "tests", "DrugControl.Tests", "Time", "cases", name + ".yaml"));

    private static Scenario Still(string rest, string rate = "0") =>
        ScenarioFile.Parse($"model:\n  compartments: {{X: 1}}\n  controls: {{u: {{}}}}\n  equations: {{X: {rate}}}\nhorizon: 10\n{rest}");
}
