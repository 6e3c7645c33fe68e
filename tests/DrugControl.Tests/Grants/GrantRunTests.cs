using DrugControl.Control;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Expressions;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Tests.Support;
using DrugControl.Uncertainty;

namespace DrugControl.Tests.Grants;

/// <summary>What a given table of grants buys and costs.</summary>
public class GrantRunTests
{
    // Nobody moves, so each level is steady within a year and the burden is 100 (1 - u) a year.
    private static Scenario Still(string controls, string more = "") => ScenarioFile.Parse($$$"""
        format: 1
        model:
          compartments: {U: 100}
          parameters: {price: {value: 10, range: [5, 15]}}
          controls: {u: {}, v: {max: 0.5}}
        horizon: 2
        periods: 2
        controls: {{{controls}}}
        objective: {burden: U * (1 - u)}
        grants: {step: 1}
        {{{more}}}
        """);

    private static Run Granting(Scenario scenario, double[] u, double[] v = null) =>
        Simulator.SimulateGrants(scenario, new Dictionary<string, IReadOnlyList<double>> { ["u"] = u, ["v"] = v ?? new double[u.Length] });

    [Theory]
    [InlineData("price * u * U", 300, 0.3)]
    [InlineData("1000 * u^2", 250, 0.5)]
    [InlineData("200 * u + 400 * u * u", 200, 0.5)]
    [InlineData("1000 * u * (2 - u)", 750, 0.5)]
    [InlineData("100 + 1000 * u", 350, 0.25)]
    [InlineData("100 + 1000 * u", 50, 0)]
    [InlineData("1000 * u^3", 8, 0.2)]
    [InlineData("1000 * sqrt(u)", 1, 1e-6)]
    [InlineData("100 * (exp(3 * u) - 1)", 100, 0.23104906018664842)]
    [InlineData("100 * u / (1.25 - u)", 100, 0.625)]
    [InlineData("100 * u + 900 * max(0, u - 0.5)", 150, 0.6)]
    [InlineData("100 * min(u, 0.5)", 60, 1)]
    public void A_grant_buys_the_level_that_costs_as_much(string cost, double grant, double level)
    {
        Run run = Granting(Still($"{{u: {{cost: \"{cost}\"}}, v: {{cost: v}}}}"), [grant, 0]);

        Near.Equal(level, run.MeanLevels["u"][0], 1e-9, 1e-9);
        Assert.Equal(0, run.MeanLevels["u"][1]);
        Near.Equal(level, run.Controls["u"][0], 1e-9, 1e-9);
        Near.Equal(100 * (2 - level), run.Burden, 1e-9);
    }

    [Fact]
    public void The_inverse_of_a_random_rising_cost_has_the_right_value_and_slope()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            (double a, double p, double b, double q) =
                (random.NextDouble(), 0.3 + (3 * random.NextDouble()), random.NextDouble(), 1 + random.Next(2));
            (p, double top) = (seed % 4 == 0 ? 2 : p, Math.Pow(10, random.Next(-1, 7)));
            Expr x = Expr.Symbol("x"), cost = (a * Expr.Apply(Op.Power, x, p)) + (b * Expr.Apply(Op.Power, x, q));
            Expr level = Inverse.Of(cost, "x", Expr.Symbol("y"), top, _ => null);
            double wanted = top * Math.Pow(10, -6 * random.NextDouble()), money = (a * Math.Pow(wanted, p)) + (b * Math.Pow(wanted, q));

            Near.Equal(wanted, level.Evaluate(_ => money), 1e-10);
            Near.Equal(1 / ((a * p * Math.Pow(wanted, p - 1)) + (b * q * Math.Pow(wanted, q - 1))),
                level.Differentiate("y").Evaluate(_ => money), 1e-8);
        }
    }

    [Fact]
    public void Money_beyond_the_highest_level_is_spend_but_no_cost()
    {
        Run run = Granting(Still("{u: {cost: price * u * U, setup_cost: 7}, v: {cost: v}}"), [1500, 400]);

        Assert.Equal([1507, 400], run.SpendByPeriod);
        Assert.Equal([1500, 400], run.Grants["u"]);
        Near.Equal(500, run.UnusedGrants["u"][0], 1e-10);
        Near.Equal(1407, run.Cost, 1e-10);
        Near.Equal(1407, run.UndiscountedCost, 1e-10);
    }

    [Theory]
    [InlineData("100 * u * (1 + v)", "100 * v", 48, 20)]
    [InlineData("100 * u", "100 * v * (1 + u)", 40, 28)]
    [InlineData("100 * u * (1 + v)", "100 * v * (1 + u)", 48, 28)]
    [InlineData("100 * u * (0.2 + v)", "100 * v * (0.3 + u)", 16, 14)]
    public void Costs_may_depend_on_each_others_levels(string first, string second, double u, double v)
    {
        Run run = Granting(Still($"{{u: {{cost: {first}}}, v: {{cost: {second}}}}}"), [u, u], [v, v]);

        Near.Equal(0.4, run.MeanLevels["u"][0], 1e-8);
        Near.Equal(0.2, run.MeanLevels["v"][1], 1e-8);
    }

    [Fact]
    public void With_inflation_grants_are_cash_and_costs_are_at_the_price_year()
    {
        Scenario scenario = Still("{u: {cost: 1000 * u, setup_cost: 100}, v: {cost: v}}", "inflation: 10%\nstart_year: 2027\nprice_year: 2026");

        Run run = Granting(scenario, [550, 1815]);

        Near.Equal(0.5, run.MeanLevels["u"][0], 1e-10);
        Near.Equal(550 + 110, run.SpendByPeriod[0], 1e-12);
        Near.Equal(1815 - 1210, run.UnusedGrants["u"][1], 1e-9);
        Near.Equal(100 + 500 + 1000, run.Cost, 1e-9);
    }

    [Fact]
    public void In_a_draw_the_level_gives_way_and_no_budget_is_passed()
    {
        Scenario scenario = Still(
            "{u: {cost: price * u * U, setup_cost: 10}, v: {cost: v}}", "budget: {total: 821}\nstrategies: {All: {u: 405}}");

        StrategyOutcomes all = UncertaintyAnalysis.Run(StrategyComparer.Compare(scenario), 4000).Strategies.Single(s => s.Name == "All");

        // The effect is 810 / price, whose mean is 81 ln 3.
        Near.Equal(81 * Math.Log(3), all.Effect.Mean, 0.015);
        Assert.Equal(0, all.ChanceOverBudget.Share);
        Near.Equal(820, all.Spend.High, 1e-9);
    }

    [Fact]
    public void A_schedule_is_still_one_of_levels()
    {
        Run run = Simulator.SimulateSchedule(
            Still("{u: {cost: 1000 * u}, v: {cost: v}}"), new Dictionary<string, IReadOnlyList<double>> { ["u"] = [0.25, 0.5] });

        Near.Equal(750, run.Spend, 1e-10);
    }

    [Theory]
    [InlineData("", 75 + 75)]
    [InlineData(", fixed: [9]", 70 + 9 + 75)]
    [InlineData(", fixed: [150]", 100 + 75)]
    public void The_best_continuous_funding_honours_committed_amounts(string commitment, double expected)
    {
        // In a free year, 100 (1 - u) + 100 u^2 is least at u = 1/2, where it is 75.
        Scenario scenario = Still($"{{u: {{cost: 100 * u^2{commitment}}}, v: {{cost: v}}}}");

        Near.Equal(expected, Optimizer.Optimize(scenario).Run.Objective, 2e-5);
    }

    [Theory]
    [InlineData("{u: {cost: 1000 * u * (1 - u)}, v: {cost: v}}", "The cost of 'u' falls as its level rises")]
    [InlineData("{u: {cost: 1000}, v: {cost: v}}", "The cost of 'u' does not rise")]
    [InlineData("{u: {cost: u}}", "The cost of 'v' does not rise")]
    [InlineData("{u: {cost: -log(1 - u)}, v: {cost: v}}", "is not a finite number at a level of 1")]
    [InlineData("{u: {cost: u * (0.0001 + v)}, v: {cost: v * (0.0001 + u)}}", "depend so much on each other")]
    [InlineData("{u: {cost: u, fixed: [-1]}, v: {cost: v}}", "cannot be negative")]
    public void A_cost_that_does_not_settle_the_level_is_refused(string controls, string message)
    {
        Diagnostic fault = Assert.Single(Assert.Throws<InputException>(() => Still(controls)).Diagnostics);

        Assert.Contains(message, fault.Message);
        Assert.True(fault.Line > 0);
    }

    [Theory]
    [InlineData("inflation: 3%", "applies to grants")]
    [InlineData("grants: {}\ninflation: 3", "means 300% a year")]
    [InlineData("grants: {step: 0}", "must be above 0")]
    [InlineData("grants: {stop: 5}", "is not a key")]
    [InlineData("fiscal_year: July", "needs a 'start_year'")]
    [InlineData("fiscal_year: July\nstart_year: 2027.25", "must start with a fiscal year")]
    public void Terms_that_make_no_sense_are_refused(string terms, string message)
    {
        string text = "format: 1\nmodel: {compartments: {U: 1}, controls: {u: {}}}\nhorizon: 1\ncontrols: {u: {cost: u}}\n" + terms;

        Assert.Contains(message, Assert.Single(Assert.Throws<InputException>(() => ScenarioFile.Parse(text)).Diagnostics).Message);
    }

    [Fact]
    public void The_terms_survive_being_written()
    {
        Scenario scenario = ScenarioFile.Parse("""
            model: {compartments: {U: 1}, controls: {u: {}}}
            horizon: 2
            start_year: 2027
            fiscal_year: October
            inflation: 2%
            controls: {u: {cost: u, min_grant: 30, max_change: 10%, fixed: [4000]}}
            grants: {step: 5, max_change: none, unbroken: no}
            """);

        Scenario again = ScenarioFile.Parse(ScenarioWriter.Write(scenario));

        Assert.Equal(new GrantTerms { Step = 5, MaxChange = double.PositiveInfinity, IsUnbroken = false, Inflation = 0.02 }, again.Grants);
        Assert.Equal((2027.75, true, 30, 0.1, 4000), (again.StartYear.Value, again.HasFiscalYears,
            again.Programmes[0].MinGrant, again.Programmes[0].MaxChange, again.Programmes[0].Fixed[0]));
    }
}
