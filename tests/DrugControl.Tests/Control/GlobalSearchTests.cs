using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using DrugControl.Control;
using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Control;

/// <summary>Problems with several optima, and what is said of them.</summary>
public class GlobalSearchTests
{
    [Fact]
    public void Both_sides_of_a_tipping_point_are_reported()
    {
        JsonNode json = Tool.Json("optimize", Repository.Classic("tragler-skiba"));

        JsonNode rival = Assert.Single(json["rivals"].AsArray());
        Assert.Equal((double)rival["objective"], (double)Assert.Single(json["other_optima"].AsArray()));
        Assert.Matches("^Eradicating does better.*all but wipes out A.*A rival .*lets A rise.*52% worse", (string)rival["meaning"]);
    }

    [Fact]
    public void One_start_is_a_single_solve_and_the_summary_names_the_rival_of_several()
    {
        string file = Repository.Classic("white-comiskey-local");

        Assert.Empty(Tool.Json("optimize", file, "--starts", "1")["rivals"].AsArray());
        Assert.Matches("A rival .* lets U1 rise .* is 20% worse", Tool.Run("optimize", file).Output);
    }

    [Fact]
    public void Regions_that_share_nothing_each_take_their_own_side_of_the_tipping_point()
    {
        const string Place = """
            model:
              compartments: {A: 1000}
              parameters: {harm: 0.5}
              controls: {u: {max: 1e6}}
              flows: {onset: -> A; 0.2 * A * (1 - A / 5000), quit: A -> ; 0.1 * (u / A)^0.6 * A}
            horizon: 60
            discount: 0.04
            controls: {u: {cost: u}}
            objective: {burden: harm * A}

            """;
        double[] harms = [0.5, 0.46, 0.52, 0.45, 0.495, 0.48];
        string regions = string.Join(", ", harms.Select((harm, r) => FormattableString.Invariant($"R{r}: {{harm: {harm}}}")));

        Near.Equal(
            harms.Sum(harm => Problems.Best(ScenarioFile.Parse(Place).WithParameter("harm", harm))),
            Problems.Best(ScenarioFile.Parse($"{Place}regions: {{{regions}}}")),
            3e-5);
    }

    [Fact]
    public void A_target_that_one_start_misses_is_still_met() =>
        Assert.True(Optimizer.Optimize(ScenarioFile.Load(Repository.Classic("s-shaped-infeasible")), new() { Starts = 1 }).Run.IsWithinLimits);

    [Fact]
    public void Limits_that_were_not_met_are_not_called_impossible()
    {
        Scenario scenario = ScenarioFile.Parse(File.ReadAllText(Repository.Classic("s-shaped-infeasible")).Replace("total: 300", "total: 200"));

        string message = Assert.Throws<NoAnswerException>(() => Optimizer.Optimize(scenario)).Message;

        // All the money at 0.6^(1/3), where the quit rate rises by a third: 1000 exp(0.5 - 2 / (3 * 0.6^(1/3))) = 748.
        Match closest = Regex.Match(message, @"^No way was found to meet U <= 550.*the closest found is (\d+),.*not a proof");
        Assert.InRange(int.Parse(closest.Groups[1].Value, CultureInfo.InvariantCulture), 748, 748 * 1.03);
    }

    [Fact]
    public void The_optimum_is_no_worse_than_the_plan_or_any_strategy_that_keeps_the_limits() =>
        RandomModels.ForAll(12 * RandomModels.Scale, random =>
    {
        Scenario scenario = ScenarioFile.Parse(TippingScenario(random));
        Plan plan = null;
        Record.Exception(() => plan = Planner.Plan(scenario));
        double[] known = [.. scenario.Strategies
            .Select(strategy => Simulator.SimulateSchedule(scenario, strategy.Settings.ToDictionary(s => s.Key, s => s.Value.Levels)))
            .Append(plan?.Run).Where(run => run is { IsWithinLimits: true }).Select(run => run.Objective)];
        if (known.Length == 0)
            return;

        double best = Problems.Best(scenario);
        Assert.All(known, objective => Assert.True(best <= objective * (1 + 3e-5), $"{best} against {objective}"));
        Assert.True(plan is null || plan.RelaxedObjective <= plan.Run.Objective * (1 + 3e-5), $"Relaxed: {plan?.RelaxationFailure}");
    });

    // Use that feeds on itself, against effects that are concave, S-shaped or saturate in the number served.
    private static string TippingScenario(Random random)
    {
        string[] effects = ["sqrt(u)", "1.3 * u^3 / (0.3 + u^3)", "u", "u * 600 / (200 + U)", "(300 * u / (U + 1))^0.6"];
        string[] costs = ["u", "u^2", "u * (0.5 + U / 2000)"];
        string[] limits = ["", "", $"budget: {{total: {random.Next(1500, 9000)}}}", $"constraints: {{at_end: [U <= {random.Next(200, 900)}]}}"];
        return FormattableString.Invariant($$"""
            model:
              compartments: {U: {{random.Next(200, 1500)}} }
              controls: {u: {}, v: {} }
              flows:
                onset: -> U; {{0.3 + (0.6 * random.NextDouble()):F3}} * (1 - 0.5 * v) * U^2 / (300 + U) * (1 - U / 3000) + 5
                quit: U -> ; (0.1 + {{0.2 + (0.5 * random.NextDouble()):F3}} * {{effects[random.Next(effects.Length)]}}) * U
            horizon: 20
            periods: 4
            discount: 0.04
            controls:
              u: {cost: {{random.Next(200, 3000)}} * {{costs[random.Next(costs.Length)]}}, levels: [0, 0.5, 1]}
              v: {cost: {{random.Next(200, 3000)}} * v^2, levels: [0, 0.5, 1]}
            objective: {burden: U}
            {{limits[random.Next(limits.Length)]}}
            strategies:
              Early: {u: [1, 0.7, 0.1, 0], v: [0.9, 0.3, 0, 0]}
              Steady: {u: {{random.NextDouble():F2}}, v: {{random.NextDouble():F2}} }
            """);
    }
}
