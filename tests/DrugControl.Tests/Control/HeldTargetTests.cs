using DrugControl.Control;
using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Tests.Reports;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Control;

/// <summary>In <see cref="Briefed"/>, each recovery a year costs $100 a year, and a control sets their number directly.</summary>
public class HeldTargetTests
{
    [Theory]
    [InlineData("at_end: [recovery >= 50]", "horizon: 4", 5000, "throughout the last year")]
    [InlineData("at_end: [recovery >= 50]", "horizon: 2", 2500, "throughout the last 0.5 years")]
    [InlineData("at_end: [200 - recovery <= 150], hold_for: 3", "periods: 1", 15_000, "throughout the last 3 years")]
    [InlineData("at_end: [recovery == 50]", "horizon: 4", 5000, "on average over the last year")]
    [InlineData("at_end: [recovery >= 50]", "grants: {}", 5000, "throughout the last year")]
    public void A_target_that_a_control_moves_directly_is_not_met_in_the_last_instant(string target, string change, double spend, string name)
    {
        Run run = Optimizer.Optimize(Seeking(target, change)).Run;

        Near.Equal(spend, run.Spend, 1e-3);
        Assert.EndsWith(name, run.Limits[0].Name);
    }

    [Fact]
    public void A_plan_in_short_periods_must_hold_it_as_long() =>
        Near.Equal(5000, Planner.Plan(Seeking("at_end: [recovery >= 50]", "periods: 16")).Run.Spend, 1e-9);

    [Fact]
    public void The_figure_reached_is_from_the_holding_time_alone()
    {
        var levels = new Dictionary<string, IReadOnlyList<double>> { ["treatment"] = [0, 0, 0, 1] };
        Near.Equal(100, Simulator.SimulateSchedule(Seeking("at_end: [recovery >= 10]"), levels).Limits[0].Value, 1e-9);
    }

    [Fact]
    public void A_target_on_compartments_alone_is_for_the_end_and_a_stated_time_is_checked_and_kept()
    {
        Assert.Equal("U <= 900 at the end", Seeking("at_end: [U <= 900]").Constraints[0].Name);
        Assert.Contains("longer than the horizon",
            Assert.Throws<InputException>(() => Seeking("at_end: [recovery >= 50], hold_for: 5")).Message);
        Assert.Equal("recovery >= 50 at the end", Seeking("at_end: [recovery >= 50], hold_for: 0").Constraints[0].Name);
    }

    [Fact]
    public void It_is_held_when_the_control_that_moves_it_is_already_at_its_most()
    {
        string path = Path.Combine(Repository.Root, "tests", "DrugControl.Tests", "Control", "held-deaths.yaml");
        Run run = Optimizer.Optimize(ScenarioFile.Load(path)).Run;
        Assert.InRange(run.Indicators[Indicator.Deaths].Where((_, i) => run.Time[i] is > 4 and < 5).Max(), 169.9, 170.001);
    }

    private static Scenario Seeking(string target, params string[] changes) =>
        ScenarioFile.Parse(Briefed.Yaml(["strategies:", "objective: {burden: U, minimize: cost}", $"constraints: {{{target}}}", .. changes]));
}
