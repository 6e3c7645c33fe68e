using DrugControl.Control;
using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Tests.Support;
using static DrugControl.Tests.Control.Problems;

namespace DrugControl.Tests.Control;

public class OptimumTests
{
    public static TheoryData<string> Cases => Repository.CasesWith("optimize");

    public static TheoryData<string> RelaxedCases =>
        ["education.yaml", "school.yaml", "risk-groups.yaml", "secret-public.yaml", "light-heavy.yaml"];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Reaches_the_reference_optimum_within_every_limit(string file)
    {
        Optimum optimum = Optimizer.Optimize(ScenarioFile.Load(Repository.Case(file)));

        Near.Equal((double)Repository.Expected(file, "optimize")["objective"], optimum.Run.Objective, 1.2e-5);
        Assert.InRange(optimum.WorstBreach, 0, 1e-7);
        Assert.InRange(optimum.GridError, 0, 1e-5);
        Assert.InRange(optimum.Residual, 0, 1e-6);
    }

    [Theory]
    [MemberData(nameof(RelaxedCases))]
    public void Reaches_the_reference_optimum_with_one_level_a_period(string file)
    {
        Optimum optimum = Optimizer.Optimize(ScenarioFile.Load(Repository.Case(file)), new OptimizeOptions { PerPeriod = true });

        Near.Equal((double)Repository.Expected(file, "plan")["relaxed"], optimum.Run.Objective, 2e-6);
    }

    [Fact]
    public void Costates_and_controls_match_the_Riccati_solution()
    {
        // With x' = u and x² + u² from x = 1: x = cosh(1 - t) / cosh 1, u = x', and the costate is -2u.
        Optimum optimum = Optimizer.Optimize(Integrator("initial: {x: 1}\nobjective: {burden: x^2 + u^2}"));

        for (int i = 0; i < optimum.Run.Time.Count; i++)
        {
            double u = -Math.Sinh(1 - optimum.Run.Time[i]) / Math.Cosh(1);
            Assert.Equal(u, optimum.Run.Controls["u"][i], 1e-3);
            Assert.Equal(-2 * u, optimum.Costates["x"][i], 1e-4);
        }
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-5)]
    [InlineData(1e-8)]
    public void Meets_the_tolerance_asked_for(double tolerance)
    {
        Near.Equal(4, Best(Edited("published-bryson-denham"), tolerance), tolerance);

        // Bang-bang, with a switch at 1/√2 that no grid holds.
        Near.Equal(-Math.Sqrt(2) / 6, Best(Integrator("objective: {burden: u * (t^2 - 0.5)}", "min: 0, max: 1"), tolerance), tolerance);
    }

    [Theory]
    // A singular arc: full speed to x = 0, which takes 0.2, and then stay there.
    [InlineData("initial: {x: 1}\nobjective: {burden: x^2}", 1.0 / 15)]
    // Equalities: at the end, in total, and on the path.
    [InlineData("objective: {burden: u^2}\nconstraints: {at_end: [x == 2]}", 4)]
    [InlineData("objective: {burden: u^2}\nconstraints: {total: [x == 1]}", 3)]
    [InlineData("objective: {burden: u^2}\nconstraints: {always: [u + x == 1]}", 0.43233235838169365)]
    [InlineData("objective: {burden: u^2}\nconstraints: {always: [x == t^2]}", 4.0 / 3)]
    // A limit on state and control together: u = 1 + x.
    [InlineData("objective: {final_burden: -x}\nconstraints: {always: [u <= 1 + x]}", 1 - Math.E)]
    // A cost that is not quadratic: 0.9 / (1 - 0.9u) = 2.
    [InlineData("controls: {u: {min: 0, max: 1, cost: -log(1 - 0.9 * u)}}\nobjective: {final_burden: 3 - 2 * x}", 2.5762854739955493)]
    // A root, whose slope is infinite at the bound.
    [InlineData("controls: {u: {min: 0, cost: u}}\nobjective: {burden: 2 - sqrt(u)}", 1.75)]
    // Economies of scale: full effort while 6(1 - t) > 3, though slopes alone would keep it on for longer.
    [InlineData("controls: {u: {min: 0, max: 1, cost: 5 * u - 2 * u^2}}\nobjective: {burden: 2 - 6 * x}", 1.25)]
    // Optima that sit on a corner.
    [InlineData("objective: {burden: \"2 + u^2 - 3 * min(u, 0.5)\"}", 0.75)]
    [InlineData("objective: {burden: 1 + abs(u - t)}", 1)]
    // An objective of exactly 0.
    [InlineData("controls: {u: {min: 0, cost: u^2}}\nobjective: {minimize: cost}\nconstraints: {at_end: [x <= 1]}", 0)]
    // Budgets: even spending, spending only where there is money, and money carried over.
    [InlineData("controls: {u: {min: 0, cost: u^2}}\nobjective: {final_burden: -x, minimize: burden}\nbudget: {total: 4}", -2)]
    [InlineData(
        "periods: 2\ncontrols: {u: {min: 0, cost: u^2}}\nobjective: {final_burden: -x, minimize: burden}\nbudget: {per_period: [0, 2]}", -1)]
    [InlineData(
        "periods: 2\ncontrols: {u: {min: 0, cost: u^2}}\nobjective: {final_burden: -x, minimize: burden}\n"
            + "budget: {per_period: [4, 0], carry_over: true}", -2)]
    // An earmark that forces spending, and a committed first period.
    [InlineData("controls: {u: {min: 0, cost: u, min_spend: 2}}\nobjective: {burden: u^2}", 6)]
    [InlineData("periods: 2\ncontrols: {u: {fixed: [2]}}\nobjective: {burden: (u - 1)^2}", 0.5)]
    // The follow-up counts x for three more time units, so u = (4 - t) / 2.
    [InlineData("follow_up: 3\ncontrols: {u: {min: 0, cost: u^2}}\nobjective: {burden: -x}", -37.0 / 12)]
    public void Matches_the_closed_form(string problem, double expected) => Near.Equal(expected, Best(Integrator(problem)), 1e-5);

    [Fact]
    public void A_model_that_runs_away_from_the_start_is_still_solved_to_the_tolerance() =>
        Near.Equal(1 + Math.Sqrt(2), Best(Edited(
            "published-linear-quadratic", "x / 2 + u", "x + u", "horizon: 1", "horizon: 12", "0.625 * x^2 + 0.5 * x * u + 0.5 * u^2",
                "x^2 + u^2")), 1e-5);

    [Fact]
    public void Far_bounds_do_not_blunt_the_answer() =>
        Near.Equal(Math.Tanh(1), Best(Integrator("initial: {x: 1}\nobjective: {burden: x^2 + u^2}", "min: -1e6, max: 1e6")), 1e-5);

    [Fact]
    public void A_linear_cost_holds_prevalence_at_its_cap_without_zigzagging()
    {
        // Use doubles unchecked until it meets the cap at ln 2, and u = 1 then holds it there.
        Run run = Optimizer.Optimize(Edited(
            "published-linear-quadratic", "x / 2 + u", "x * (1 - u)", "min: -10", "min: 0", "horizon: 1",
                "horizon: 3\nconstraints: {always: [x <= 2]}",
            "0.625 * x^2 + 0.5 * x * u + 0.5 * u^2", "u * (4 - t)")).Run;

        Near.Equal((Math.Pow(4 - Math.Log(2), 2) - 1) / 2, run.Objective, 1e-5);
        Assert.All(run.Time.Zip(run.Controls["u"]).Where(point => point.First is > 1 and < 2.8), point => Assert.Equal(1, point.Second, 0.02));
    }

    [Theory]
    [InlineData("year", 1, 1e9, 1)]
    [InlineData("day", 365.25, 1, 1)]
    [InlineData("month", 12, 1e4, 1e-6)]
    public void Units_change_nothing_even_with_fast_rates(string unit, double perYear, double people, double money)
    {
        Optimum plain = Optimizer.Optimize(Fast("year", 1, 1000, 1)), other = Optimizer.Optimize(Fast(unit, perYear, people, money));

        Near.Equal(plain.Run.Objective / 1000, other.Run.Objective / people / money, 1e-6);
        Near.Equal(plain.Run.Spend / 1000, other.Run.Spend / people / money, 1e-6);

        static Scenario Fast(string unit, double perYear, double people, double money) => ScenarioFile.Parse(FormattableString.Invariant($$"""
            format: 1
            model:
              time_unit: {{unit}}
              compartments: {S: {{0.9 * people}}, U: {{0.1 * people}}, D: 0}
              parameters: {N: {{people}}, year: {{perYear}} }
              controls: {care: {} }
              flows:
                start: S -> U; 0.8 * S * U / N / year
                detox: U -> D; (0.3 + care) * U / year
                leave: D -> S; 365 * D / year
            horizon: {{20 * perYear}}
            periods: 5
            discount: 0.03
            controls: {care: {cost: {{money}} * (2 * N * care^2 + care * U) / year} }
            objective: {burden: (U + 50 * D) / year, value: {{3 * money}} }
            budget: {total: {{4 * money * people}} }
            """));
    }

    [Fact]
    public void No_schedule_within_the_limits_beats_the_optimum() => RandomModels.ForAll(10, random =>
    {
        Scenario scenario = ScenarioFile.Parse(RandomModels.ClosedScenario(random));

        double best = Best(scenario);

        Run[] rivals = [.. Enumerable.Range(0, 30).Select(i => Simulator.SimulateSchedule(
            scenario, scenario.ControlNames.ToDictionary(name => name, IReadOnlyList<double> (_) =>
                [.. Enumerable.Range(0, 3).Select(_ => i * random.NextDouble() / 30)])))];
        Assert.True(best <= rivals.Where(run => run.IsWithinLimits).Min(run => run.Objective) * (1 + 1e-5));
    });

    [Fact]
    public void Held_controls_keep_their_levels_and_pay_set_up_out_of_the_budget()
    {
        Scenario scenario = Edited("education", "80000 * rehabilitation^2}", "80000 * rehabilitation^2, setup_cost: 400000}");
        double[] levels = [0, 0, 0.5, 0.5, 0, 0, 0, 0, 0, 0];

        Run run = Optimizer.Optimize(
            scenario, new OptimizeOptions { Held = new Dictionary<string, IReadOnlyList<double>> { ["rehabilitation"] = levels } }).Run;

        Assert.Equal([0, 0.5], run.Controls["rehabilitation"].Distinct());
        Assert.True(run.SpendByControl["rehabilitation"][2] > 400_000);
        Assert.InRange(run.Spend, 1_499_990, 1_500_000);
    }

    [Theory]
    [InlineData("education")]
    [InlineData("linear-costs")]
    public void Compartments_that_nothing_depends_on_leave_the_optimum_as_it_is(string name)
    {
        Scenario small = Edited(name);
        Model model = small.Model;
        Compartment[] idle = [.. Enumerable.Range(0, 20).Select(i => new Compartment($"idle{i}", "", 1))];
        var large = new Model([.. model.Compartments, .. idle], model.Definitions, model.Flows, model.Equations, [])
        {
            Parameters = model.Parameters,
        };

        Near.Equal((double)Repository.Expected(name + ".yaml", "optimize")["objective"], Best(small with { Model = large }), 1e-5);
    }

    [Fact]
    public void A_programme_that_gets_nothing_is_shown_as_0_and_not_as_the_solvers_remnant() =>
        Assert.Matches(@"\n2027 +0\.000 +0\.000 ", Tool.Run("optimize", "opioids", "--starts", "1").Output);

    [Fact]
    public void Nobody_is_treated_who_is_not_there()
    {
        // Ten people a year can be treated, so the five who use drugs are gone in half a year.
        Near.Equal(1.25, Best(ScenarioFile.Parse("""
            format: 1
            model:
              compartments: {U: 5}
              controls: {care: {}}
              flows: {treated: U -> ; 10 * care}
            horizon: 2
            objective: {burden: U}
            """)), 1e-5);
    }

    [Fact]
    public void Several_starts_find_the_better_of_two_optima_and_report_the_other()
    {
        Scenario scenario = Integrator("objective: {final_burden: 3 + (x^2 - 1)^2 + 0.3 * (x^3 - 3 * x)}", "min: -2, max: 2");

        Optimum optimum = Optimizer.Optimize(scenario, new OptimizeOptions { Starts = 5 });

        Near.Equal(2.4, optimum.Run.Objective, 1e-5);
        Near.Equal(3.6, Assert.Single(optimum.Rivals.Select(rival => rival.Run.Objective)), 1e-5);
    }
}
