using DrugControl.Control;
using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Tests.Places;
using static System.FormattableString;
using static DrugControl.Tests.Support.RandomModels;

namespace DrugControl.Tests.Grants;

/// <summary>Turning tuned amounts into whole steps loses next to nothing, however the budget falls among the steps.</summary>
public class WholeStepTests
{
    [Theory]
    [InlineData("{per_period: 9_999_999, carry_over: true}", "", 49e6)]
    [InlineData("{per_period: 9_999_999}", "", 45e6)]
    [InlineData("{total: 49_999_999.99}", "", 49e6)]
    [InlineData("{total: 49_999_999.99}", ", setup_cost: 2_000_000", 49e6)]
    [InlineData("{per_period: 10_000_000}", "", 50e6)]
    [InlineData("{per_period: 10_400_000}", "", 50e6)]
    public void Every_whole_step_that_fits_is_spent_where_all_money_pays(string budget, string rules, double spend)
    {
        // Each dollar cures people, at a little less than the one before, and no programme could use a whole budget.
        Plan plan = Planner.Plan(ScenarioFile.Parse($$"""
            format: 1
            model: {compartments: {U: 1_000_000}, controls: {care: {} }, flows: {cured: U -> ; 1000 * care} }
            horizon: 5
            periods: 5
            controls: {care: {max: 100, cost: 1_000_000 * care * (1 + care / 100){{rules}} } }
            objective: {burden: U, minimize: burden}
            grants: {step: 1_000_000}
            budget: {{budget}}
            """));

        Assert.Equal(spend, plan.Run.Spend, 1e-3);
    }

    [Fact]
    public void A_place_with_any_budget_gets_nearly_the_gain_of_the_continuous_optimum() => ForAll(6, random =>
    {
        (int people, int years) = ((int)Math.Pow(10, 4 + (4.5 * random.NextDouble())), random.Next(2, 8));
        double each = Math.Floor(Math.Pow(10, Math.Ceiling(Math.Log10(people)) + random.Next(-1, 2)) / years);
        string carries = random.Next(2) == 0 ? "true" : "false";

        ComesNear(Place(people, years, Invariant($"{{per_period: {each}, carry_over: {carries}}}")), new PlanOptions(), 0.99);
    });

    [Theory]
    [InlineData(340_000_000, 6, "{per_period: 1_666_666_666, carry_over: true}")]
    [InlineData(3_000_000, 3, "{per_period: 877_777}")]
    public void A_budget_just_short_of_a_step_or_wholly_taken_by_one_programme_is_still_spent(int people, int years, string budget) =>
        ComesNear(Place(people, years, budget), new PlanOptions(), 0.99);

    [Fact]
    public void Amounts_are_rounded_down_where_no_whole_steps_are_chosen() =>
        ComesNear(County.Of(), new PlanOptions { Skipped = PlanStages.Rounding }, 0.97);

    private static Scenario Place(int people, int years, string budget) => ScenarioFile.Parse(Invariant($$"""
        format: 1
        model: opioids
        place: {population: {{people}}, deaths: {2025: {{people / 3000}} }, deaths_from: opioids}
        start_year: 2027
        years: {{years}}
        budget: {{budget}}
        """));

    // The yardstick is the Pontryagin sweep, which shares no search with the planner.
    private static void ComesNear(Scenario scenario, PlanOptions options, double share)
    {
        double idle = Simulator.Simulate(scenario).Objective;
        double most = idle - Optimizer.Optimize(scenario, new() { Starts = 1, PerPeriod = true }).Run.Objective;
        Run run = Planner.Plan(scenario, options).Run;

        Assert.True(run.IsWithinLimits);
        Assert.InRange((idle - run.Objective) / most, share, 1.01);
    }
}
