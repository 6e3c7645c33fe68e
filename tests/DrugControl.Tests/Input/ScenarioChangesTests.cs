using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Tests.Planning;
using DrugControl.Tests.Support;

#nullable enable

namespace DrugControl.Tests.Input;

public class ScenarioChangesTests
{
    // X decays from n − gone at rate / d, and is the burden.
    private const string Decay = """
        format: 1
        model:
          compartments: {X: n - gone}
          parameters:
            rate: {value: 1, label: Recovery, source: A trial, range: [0.5, 2]}
            n: {value: 100, range: [90, 110]}
            gone: {value: 0, range: [0, 1]}
            d: 1
          controls: {u: {}}
          flows:
            out: X -> ; rate * X / d
        horizon: 1
        objective: {burden: X}

        """;

    [Fact]
    public void A_new_value_changes_the_copy_and_not_the_original_that_has_already_run()
    {
        Scenario scenario = ScenarioFile.Parse(Decay);
        Near.Equal(100 * (1 - Math.Exp(-1)), Simulator.Simulate(scenario).Burden, 1e-8);

        Scenario changed = scenario.WithParameter("rate", 3).WithParameter("gone", 40);

        Near.Equal(60 * (1 - Math.Exp(-3)) / 3, Simulator.Simulate(changed).Burden, 1e-8);
        Near.Equal(100 * (1 - Math.Exp(-1)), Simulator.Simulate(scenario).Burden, 1e-8);
    }

    [Fact]
    public void A_new_value_loses_its_source_range_and_correlations_as_in_a_file()
    {
        Scenario changed = ScenarioFile.Parse(Decay + "correlations: [[rate, n, 0.5], [n, gone, 0.2], [gone, rate, 0.1]]")
            .WithParameter("rate", 3);
        Scenario written = ScenarioFile.Parse(Decay + "parameters: {rate: 3}\ncorrelations: [[n, gone, 0.2]]");

        Assert.Equal(new Parameter("rate", "Recovery", 3), changed.Model.Parameters[0]);
        Assert.Equal(written.Model.Parameters, changed.Model.Parameters);
        Assert.Equal(written.Correlations, changed.Correlations);
    }

    [Fact]
    public void A_region_keeps_the_value_that_it_states()
    {
        Run run = Simulator.Simulate(ScenarioFile.Parse(Decay + "regions: {North: {rate: 2}, South: {n: 10}}").WithParameter("rate", 3));

        Near.Equal(100 * Math.Exp(-2), run.Regions["North"].States["X"][^1], 1e-7);
        Near.Equal(10 * Math.Exp(-3), run.Regions["South"].States["X"][^1], 1e-7);
    }

    [Theory]
    [InlineData("rat", 1, "", "Did you mean 'rate'?")]
    [InlineData("X", 1, "", "'X' is a compartment")]
    [InlineData("u", 1, "", "There is no parameter 'u'")]
    [InlineData("rate", double.NaN, "", "not a finite number")]
    [InlineData("rate", double.PositiveInfinity, "", "not a finite number")]
    [InlineData("gone", 101, "", "'X' starts at -1, and a number of people cannot be negative")]
    [InlineData("gone", 11, "regions: {North: {d: 2}, South: {n: 10}}", "'X' starts at -1 in 'South'")]
    [InlineData("d", 0, "", "the flow 'out' is not a finite number")]
    [InlineData("rate", -1, "controls: {u: {cost: sqrt(rate) * u}}", "the cost of 'u' is not a finite number")]
    [InlineData("gone", 100, "constraints: {always: [1 / X <= 5]}", "the constraint '1 / X <= 5' is not a finite number")]
    public void A_value_that_a_file_could_not_hold_is_refused(string name, double value, string rest, string message)
    {
        Scenario scenario = ScenarioFile.Parse(Decay + rest);

        Assert.Contains(message, Assert.Throws<InputException>(() => scenario.WithParameter(name, value)).Message);
        Assert.Throws<InputException>(() => ScenarioFile.Parse($"{Decay}{rest}\nparameters: {{{name}: {value}}}"));
    }

    [Fact]
    public void A_formula_that_is_undefined_only_outside_the_bounds_of_a_control_is_no_fault()
    {
        Scenario scenario = ScenarioFile.Parse(Decay + "controls: {u: {min: 0.1, cost: log(u)}}");
        Assert.Equal(2, scenario.WithParameter("rate", 2).Model.Parameters[0].Value);
    }

    // In each year b averts 2 for 4, and then a averts 3 for 10, out of a burden of 30 in all.
    [Theory]
    [InlineData(8.0, null, false, 26)]
    [InlineData(null, new[] { 14.0, 0, 0 }, false, 25)]
    [InlineData(null, new[] { 12.0, 0, 0 }, true, 24)]
    [InlineData(4.0, new[] { 12.0, 0, 0 }, true, 28)]
    [InlineData(null, null, false, 15)]
    public void A_new_budget_replaces_the_whole_of_the_old(double? total, double[]? perPeriod, bool carryOver, double burden)
    {
        Scenario scenario = Scenarios.Still("budget: {total: 2, per_period: 1}").WithBudget(total, perPeriod, carryOver);
        Near.Equal(burden, Planner.Plan(scenario, Scenarios.Quick).Run.Burden, 1e-9);
    }

    [Fact]
    public void The_amounts_of_a_budget_are_copied()
    {
        double[] amounts = [1, 2, 3];
        Scenario scenario = Scenarios.Still("").WithBudget(perPeriod: amounts);
        amounts[0] = 100;
        Assert.Equal(6, scenario.Budget.Available);
    }

    [Theory]
    [InlineData(-1.0, null, "cannot be -1")]
    [InlineData(double.NaN, null, "cannot be NaN")]
    [InlineData(double.PositiveInfinity, null, "finite")]
    [InlineData(null, new[] { 1.0, -2, 3 }, "cannot be -2")]
    [InlineData(null, new[] { 1.0, 2 }, "2 amounts for 3 periods")]
    public void A_budget_that_a_file_could_not_hold_is_refused(double? total, double[]? perPeriod, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Scenarios.Still("").WithBudget(total, perPeriod)).Message);
}
