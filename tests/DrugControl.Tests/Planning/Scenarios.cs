using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Planning;

namespace DrugControl.Tests.Planning;

/// <summary>Small planning problems, and the plain way to solve them.</summary>
internal static class Scenarios
{
    public static readonly PlanOptions Quick = new() { Effort = 0.2, WantsEvidence = false };

    /// <summary>
    /// Nothing moves, so every figure can be worked out by hand: in each of three years, a at level 1 averts 3 for 10 and b averts 2
    /// for 4, out of a burden of 10.
    /// </summary>
    public static Scenario Still(string rest, string a = "", string b = "", string objective = "minimize: burden") =>
        ScenarioFile.Parse(StillText(rest, a, b, objective));

    public static string StillText(string rest, string a = "", string b = "", string objective = "minimize: burden") => $$"""
        format: 1
        model:
          compartments: {X: 10}
          parameters: {price: {value: 10, range: [5, 15]}, power: 3}
          controls: {a: {}, b: {} }
          equations: {X: 0}
        horizon: 3
        periods: 3
        controls:
          a: {cost: price * a, {{a}} }
          b: {cost: 4 * b, {{b}} }
        objective: {burden: X - power * a - 2 * b, {{objective}} }
        {{rest}}
        """;

    /// <summary>An epidemic with a random mix of every kind of budget, rule and constraint, and at most 256 schedules.</summary>
    public static Scenario Random(int seed)
    {
        var random = new Random(seed);
        (int periods, string levels) = Pick((4, "[0, 1]"), (2, "[0, 0.3, 0.6, 1]"), (4, "[0, 0.7]"), (2, "[0.2, 0.5, 1]"));
        double money = Between(60, 400);
        string budget = Pick(
            $"total: {money}", $"per_period: {money / periods}", $"per_period: {money / periods}, carry_over: true",
            $"total: {money}, per_period: {money / 2}");
        string constraint = Pick(
            "", "", $"always: [T <= {Between(25, 60)}]", $"at_end: [U <= {Between(40, 140)}]",
            $"total: [prevent >= {Between(0.5, 2)}]");
        return ScenarioFile.Parse($$"""
            format: 1
            model:
              compartments: {S: 900, U: {{Between(50, 120)}}, T: 10}
              controls: {prevent: {}, treat: {} }
              flows:
                start: S -> U; {{Between(0.2, 0.6)}} * (1 - 0.7 * prevent) * (1 + 0.3 * sin(2 * t)) * S * U / (S + U + T)
                admit: U -> T; (0.1 + {{Between(0.3, 0.9)}} * treat) * U
                leave: T -> S; 0.9 * T
            horizon: 4
            periods: {{periods}}
            follow_up: {{Pick(0, 3)}}
            discount: {{Pick(0, 0.05)}}
            max_active: {{Pick(1, 2, 2, 2)}}
            controls:
              prevent: {cost: {{Between(20, 60)}} * prevent^2, levels: {{levels}}{{Rules()}} }
              treat: {cost: {{Between(0.3, 0.9)}} * treat * U, levels: {{levels}}{{Rules()}} }
            objective:
              burden: U + 0.3 * T
              final_burden: {{Pick(0, 2)}} * U
              other_cost: 0.05 * U
              minimize: {{Pick("net", "burden", "burden", "cost")}}
            budget: { {{budget}} }
            {{(constraint.Length == 0 ? "" : $"constraints: {{ {constraint} }}")}}
            """);

        T Pick<T>(params T[] options) => options[random.Next(options.Length)];

        double Between(double low, double high) => Math.Round(low + ((high - low) * random.NextDouble()), 2);

        string Rules() => Pick("", $", setup_cost: {Between(5, 30)}") + Pick("", ", min_run: 2")
            + Pick("", "", periods == 2 ? ", max_change: 0.5" : "")
            + Pick("", "", "", $", min_spend: {money / 5}", $", max_spend: {money / 3}", ", fixed: [0]");
    }

    /// <summary>Every schedule of levels that keeps the rules, for one place.</summary>
    public static IEnumerable<Policy> AllPolicies(Scenario scenario)
    {
        IEnumerable<double[]> all = [[]];
        foreach (Programme programme in scenario.Programmes)
        {
            for (int k = 0; k < scenario.Periods; k++)
            {
                IReadOnlyList<double> levels = programme.FixedAt(k) is { } given ? [given] : programme.Levels;
                all = all.SelectMany(start => levels.Select(level => (double[])[.. start, level]));
            }
        }

        return all.Select(cells => Policy.OfSchedule(scenario, [.. cells.Chunk(scenario.Periods)]))
            .Where(policy => ScheduleRules.Broken(scenario, policy.Schedule).Count == 0);
    }

    /// <summary>By the adaptive simulator alone; null if no schedule keeps the limits.</summary>
    public static double? BestByEnumeration(Scenario scenario) =>
        AllPolicies(scenario)
            .Select(policy => Simulator.Simulate(scenario, policy)).Where(run => run.IsWithinLimits).Min(run => (double?)run.Objective);
}
