using DrugControl.Control;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Tests.Support;
using DrugControl.Uncertainty;
using static DrugControl.Tests.Control.Problems;

namespace DrugControl.Tests.Control;

/// <summary>Power laws, compartments that empty, wide bounds and long horizons.</summary>
public class ClassicProblemTests
{
    // 1 - 0.4 * 0.6^1.5 / 3.5
    private const double PowerLawOptimum = 0.94688480;

    // U = (2 - k t / 2)^2 until it is empty, so the burden is 16 / (3 k).
    private const string Draining = """
        model:
          compartments: {U: 4}
          parameters: {k: {value: 1, distribution: uniform, range: [1, 2]}}
          controls: {u: {}}
          flows: {quit: U -> ; k * (1 + u) * sqrt(U)}
        horizon: 10
        periods: 2
        controls: {u: {cost: 0.1 * u, levels: [0, 1]}}
        objective: {burden: U}
        strategies: {On: {u: 1}}
        """;

    // Closed forms, IPOPT, or SciPy on the same problem with the exit rate or spending for each head as the control.
    [Theory]
    [InlineData("power-effect-at-zero", PowerLawOptimum, 1e-5)]
    [InlineData("behrens", 6.42292e10, 1e-5)]
    [InlineData("sqrt-extinction", 200, 1e-5)]
    [InlineData("s-shaped-infeasible", 277.7855, 1e-4)]
    [InlineData("white-comiskey-local", 114852.05, 1e-4)]
    [InlineData("tragler-skiba", 1.07501e9, 3e-5)]
    [InlineData("tragler-eradicate-100k", 1.95435e7, 1e-5)]
    [InlineData("tragler-500-years", 1.099775e9, 1e-5)]
    public void The_best_optimum_is_found_unasked(string name, double objective, double within) =>
        Near.Equal(objective, Best(ScenarioFile.Load(Repository.Classic(name))), within);

    [Theory]
    [InlineData("u^0.6", "u", "max: 1e6")]
    [InlineData("(1 - u)^0.6", "1 - u", "max: 1")]
    [InlineData("(u - 2)^0.6", "u - 2", "min: 2, max: 3")]
    [InlineData("(u / 1e7)^0.6", "u / 1e7", "max: 1e12")]
    public void A_root_may_vanish_at_either_bound(string effect, string cost, string bounds) => Near.Equal(
        PowerLawOptimum,
        Best(ScenarioFile.Parse($$"""
            model: {compartments: {U: 1}, controls: {u: { {{bounds}} } }, equations: {U: (1 - t) * {{effect}} } }
            horizon: 2
            controls: {u: {cost: {{cost}} } }
            objective: {final_burden: U}
            """)),
        1e-5);

    [Fact]
    public void A_control_that_is_best_off_is_exactly_off()
    {
        Run run = Optimizer.Optimize(ScenarioFile.Load(Repository.Classic("power-effect-at-zero"))).Run;

        Assert.All(run.Controls["u"].Where((_, k) => run.Time[k] < 0.9), level => Assert.Equal(0, level));
    }

    // The least of c + (1 - sqrt(c))^2, or of (1 - sqrt(c))^2 + c with half the time to spend it in.
    [Theory]
    [InlineData("", 0.5)]
    [InlineData("periods: 2\nbudget: {per_period: [0, 10]}", 2.0 / 3)]
    [InlineData("budget: {total: 0.04}", 0.68)]
    [InlineData("budget: {total: 0}", 1)]
    public void Money_under_a_root_keeps_its_budgets(string budget, double objective) => Near.Equal(
        objective,
        Best(ScenarioFile.Parse(
            "model: {compartments: {x: 0}, controls: {u: {max: 1e6}}, equations: {x: sqrt(u)}}\nhorizon: 1\n"
            + "controls: {u: {cost: u}}\nobjective: {final_burden: (1 - x)^2}\n" + budget)),
        1e-5);

    [Theory]
    [InlineData("max: 5e5")]
    [InlineData("min: -1e9, max: 1e9")]
    public void Bounds_far_wider_than_the_answer_change_nothing(string bounds) =>
        Near.Equal(0.5, Best(Integrator("controls: {u: {cost: u^2}}\nobjective: {final_burden: (1 - x)^2}", bounds)), 1e-5);

    // The Riccati equation's steady state: P^2 + r P = 1.
    [Fact]
    public void Five_hundred_discounted_years_give_the_infinite_horizon_answer()
    {
        double rate = Math.Log(1.04);
        Scenario scenario = ScenarioFile.Parse(
            "model: {compartments: {x: 1}, controls: {u: {min: -1e6, max: 1e6}}, equations: {x: u}}\nhorizon: 500\ndiscount: 0.04\n"
            + "controls: {u: {cost: u^2}}\nobjective: {burden: x^2}");

        Near.Equal((Math.Sqrt((rate * rate) + 4) - rate) / 2, Best(scenario), 1e-5);
    }

    [Fact]
    public void A_compartment_that_empties_stays_at_zero()
    {
        Run run = Simulator.Simulate(ScenarioFile.Parse(Draining));

        Near.Equal(16.0 / 3, run.Burden, 1e-7);
        Assert.All(run.States["U"].Where((_, k) => run.Time[k] > 4.01), size => Assert.Equal(0, size));
    }

    [Fact]
    public void A_compartment_that_a_trickle_holds_near_zero_is_empty()
    {
        Scenario scenario = ScenarioFile.Load(Repository.Classic("tragler-500-years"));

        Run run = Simulator.SimulateSchedule(scenario, new Dictionary<string, IReadOnlyList<double>> { ["u"] = [1e8], ["v"] = [1e8] });

        Assert.Equal(0, run.States["A"][^1]);
    }

    [Fact]
    public void A_root_in_a_constraint_is_the_bound_that_it_implies()
    {
        Optimum optimum = Optimizer.Optimize(
            Integrator("controls: {u: {cost: u^2}}\nobjective: {final_burden: -x}\nconstraints: {always: [sqrt(u) <= 0.5]}", "max: 5"));

        Near.Equal(0.0625 - 0.25, optimum.Run.Objective, 1e-5);
        Assert.False(optimum.IsOnlyLocal);
    }

    [Fact]
    public void A_target_binds_even_after_five_hundred_discounted_years()
    {
        Run run = Optimizer.Optimize(ScenarioFile.Parse("""
            model: {compartments: {U: 1000}, controls: {u: {max: 1e9}}, flows: {on: -> U; 100, off: U -> ; (0.05 + 0.01 * sqrt(u)) * U}}
            horizon: 500
            discount: 0.05
            controls: {u: {cost: u}}
            objective: {burden: U}
            constraints: {at_end: [U <= 200]}
            """)).Run;

        Assert.InRange(run.States["U"][^1], 195, 200);
    }

    // SciPy's boundary-value solution in sqrt(U), which ends at 0. Any remnant would grow back through the follow-up.
    [Theory]
    [InlineData(70)]
    [InlineData(100)]
    public void Emptying_a_compartment_exactly_is_found_and_priced(int followUp) => Near.Equal(
        11305.066,
        Best(ScenarioFile.Parse($$"""
            model:
              compartments: {U: 100}
              controls: {u: {max: 10} }
              flows: {onset: -> U; 0.3 * U * (1 - U / 1000), quit: U -> ; u * sqrt(U)}
            horizon: 10
            periods: 5
            follow_up: {{followUp}}
            discount: 0.03
            controls: {u: {cost: 100 * u^2} }
            objective: {burden: U}
            """)),
        2e-5);

    [Fact]
    public void Plans_follow_a_compartment_that_empties()
    {
        Plan plan = Planner.Plan(ScenarioFile.Parse(Draining));

        Assert.Equal([1, 0], plan.Schedule["u"]);
        Near.Equal((8.0 / 3) + 0.5, plan.Run.Objective, 1e-7);
    }

    [Fact]
    public void Draws_follow_a_compartment_that_empties()
    {
        UncertaintyReport report = UncertaintyAnalysis.Run(StrategyComparer.Compare(ScenarioFile.Parse(Draining)), 4000);

        Assert.Equal(0, report.FailedDraws);
        Assert.Equal((8.0 / 3 * Math.Log(2)) - 1, report.Strategies.Single(strategy => strategy.Name == "On").NetBenefit.Mean, 0.025);
    }

    [Fact]
    public void A_target_just_above_zero_is_met_at_the_least_cost()
    {
        // sqrt(U) falls at u / 2, so a steady u = 2 (10 - 0.1) / 10 is cheapest.
        Scenario scenario = ScenarioFile.Parse("""
            model: {compartments: {U: 100}, controls: {u: {max: 10}}, flows: {quit: U -> ; u * sqrt(U)}}
            horizon: 10
            controls: {u: {cost: u^2}}
            objective: {burden: U, minimize: cost}
            constraints: {at_end: [U <= 0.01]}
            """);

        Near.Equal(10 * 1.98 * 1.98, Optimizer.Optimize(scenario).Run.Objective, 2e-5);
    }

    [Fact]
    public void An_ill_posed_problem_ends_with_advice_that_helps()
    {
        const string Text = """
            model:
              compartments: {A: 1000}
              controls: {u: {max: 1000}}
              flows: {onset: -> A; 2 * A^0.5, treated: A -> ; 0.5 * (u / A)^0.6 * A, quit: A -> ; 0.05 * A}
            horizon: 50
            discount: 4%
            controls: {u: {cost: u}}
            objective: {burden: A}
            """;

        Assert.Contains("steady inflow", Assert.Throws<NoAnswerException>(() => Optimizer.Optimize(ScenarioFile.Parse(Text))).Message);
        Assert.InRange(Optimizer.Optimize(ScenarioFile.Parse(Text.Replace("2 * A^0.5", "1 + 2 * A^0.5"))).Residual, 0, 1e-5);
    }

    [Fact]
    public void The_mend_offered_for_a_ratio_of_controls_gives_a_true_optimum()
    {
        const string Ratio = """
            model:
              compartments: {U: 1000}
              controls: {u: {}, v: {}}
              flows: {onset: -> U; 0.1 * U, quit: U -> ; (0.05 + 0.15 * u / (u + v)) * U}
            horizon: 10
            controls: {u: {cost: 3000 * u}, v: {cost: 500 * v}}
            objective: {burden: U}
            """;

        Assert.Contains("a / (b + 0.01)", Assert.Single(Assert.Throws<InputException>(() => ScenarioFile.Parse(Ratio)).Diagnostics).Mend);
        Assert.InRange(Optimizer.Optimize(ScenarioFile.Parse(Ratio.Replace("(u + v)", "(u + v + 0.01)"))).Residual, 0, 1e-5);
    }
}
