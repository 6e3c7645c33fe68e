using System.Text.RegularExpressions;
using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Reports;
using DrugControl.Reports.Briefs;
using DrugControl.Reports.Documents;
using static System.FormattableString;

namespace DrugControl.Tests.Reports;

/// <summary>
/// Writes briefs for random scenarios, and holds each claim of page one against a search that shares nothing with the planner:
/// every schedule of the levels on offer, and a lattice of finer ones, each simulated.
/// </summary>
public class ClaimTests
{
    private const int Seeds = 40;

    // Page one lets differences under 1% of the gain pass, and tells of coarse levels from 5%. These leave a little more.
    private const double Slight = 0.015, Notable = 0.07;

    private static readonly double[] Offered = [0, 0.5, 1], Finer = [0, 0.1, 0.25, 0.4, 0.5, 0.7, 0.85, 1];

    [Fact]
    public void Every_claim_of_page_one_survives_a_fresh_search()
    {
        var made = new HashSet<string>();
        for (int seed = 0; seed < Seeds; seed++)
        {
            string yaml = RandomScenario(new Random(seed));
            var trial = new Trial(ScenarioFile.Parse(yaml));
            foreach ((string words, Func<bool> holds) in trial.Claims().Where(claim => Regex.IsMatch(trial.Page, claim.Words)))
            {
                made.Add(words);
                Assert.True(holds(), $"Seed {seed}: '{words}' is false in\n{trial.Page}\n{yaml}");
            }
        }

        Assert.InRange(made.Count, 9, int.MaxValue);
    }

    private static string RandomScenario(Random random)
    {
        string Pick(params string[] choices) => choices[random.Next(choices.Length)];
        string target = Invariant($"constraints: {{at_end: [{Pick($"U <= {random.Next(650, 1000)}", $"deaths <= {random.Next(10, 20)}")}]}}");
        string rule = Pick("", "", "", ", fixed: [0.5]", Invariant($", min_spend: {random.Next(1000, 6000)}"), ", setup_cost: 3000");
        string aim = Pick(
            "minimize: burden}", "minimize: burden}", Invariant($"value: {random.Next(500, 8000)}}}"), $"minimize: cost}}\n{target}");
        return Invariant($$"""
            format: 1
            currency: USD
            horizon: 4
            periods: 2
            follow_up: {{Pick("0", "3")}}
            discount: {{Pick("0", "0.05")}}
            model:
              compartments: {U: {initial: 1000} }
              controls: {a: {label: Treatment}, b: {label: Naloxone} }
              define: {prevalence: U, deaths: dying}
              flows:
                starting: -> U; 100
                leaving: U -> ; (0.08 + {{random.Next(2, 12) / 100.0}} * a) * U
                dying: U -> ; 0.02 * (1 - {{random.Next(-15, 40) / 100.0}} * b) * U
            controls:
              a: {cost: {{random.Next(4, 16)}} * a * U * (1 + {{Pick("0", "0.5")}} * a), levels: [0, 0.5, 1]}
              b: {cost: {{random.Next(2000, 9000)}} * b, levels: [0, 0.5, 1]{{rule}} }
            budget: { {{Pick("total", "per_period")}}: {{random.Next(4000, 50_000)}} }
            objective: {burden: deaths, unit: deaths, {{aim}}
            """);
    }

    private sealed class Trial
    {
        private readonly Scenario scenario;
        private readonly AppraisalReport appraisal;
        private readonly Run[] offered;

        public Trial(Scenario scenario)
        {
            (this.scenario, appraisal) = (scenario, Appraiser.Run(scenario, new AppraisalOptions()));
            Document brief = Brief.Of(appraisal, new BriefOptions());
            (Page, offered) = (brief.FrontText(), Every(Offered));
        }

        public string Page { get; }

        private Run Own => appraisal.Featured.Run!;

        private Run Advised => appraisal.Recommended!.Run!;

        private Run Idle => Simulate([0, 0], [scenario.Programmes[1].Fixed.Sum(), 0]);

        private Run[] Allowed => Array.FindAll(offered, run => run.IsWithinLimits);

        public (string Words, Func<bool> Holds)[] Claims() =>
        [
            (@"^Spend ", () => Own.IsWithinLimits && !Beaten(Allowed, 1e-6)),
            (@"^Fund no", () => !Beaten(Allowed, 1e-6)),
            ("cheapest way", () => Allowed.All(run => run.Cost >= Own.Cost * (1 - 1e-6))),
            ("so none is recommended", () => Allowed.Length == 0),
            ("The closest option", () => offered.Where(KeepsBudgets).All(run => Shortfall(run) >= 0.97 * Shortfall(Own))),
            ("no plan was found that gains|no use was found", () => !Beaten(FinerAllowed().Where(run => run.Spend > Own.Spend), Slight)),
            ("too coarse|would do better. Within", () => appraisal.WithFinerLevels is { IsWithinLimits: true } finer && Beaten([finer], 0.01)),
            ("(?s)^Spend (?!.*Finer levels)", () => !Beaten(FinerAllowed(), Notable)),
            ("budget is too small", () => Allowed.All(run => run.Burden >= Idle.Burden * (1 - 1e-7))),
            ("No other plan that was compared keeps", () => Others().All(option => !option.CanBeRecommended)),
            ("and is allowed, beats", () => Others().All(option => !option.CanBeRecommended || option.Run!.Objective >= Idle.Objective - 1e-6)),
            ("(?s)^Spend .*does harm", () => Simulate(Own.MeanLevels["a"], [0, 0]).Burden < Own.Burden),
            ("(?s)^Spend (?!.*does harm)", () => Simulate(Own.MeanLevels["a"], [0, 0]).Burden >= Own.Burden * (1 - 1e-4)),
            ("deaths averted over", () => Page.Contains($"\n{Words.Amount(Idle.Deaths!.Value - Own.Deaths!.Value)} deaths averted over")),
        ];

        private static bool KeepsBudgets(Run run) => run.Limits.All(limit => limit.IsKept || limit.Spend is null);

        private static double Shortfall(Run run) => run.Limits.Sum(limit => Math.Max(0, limit.Breach));

        private IEnumerable<ComparedStrategy> Others() =>
            appraisal.Comparison.Strategies.Where(option => option.Run is { } run && !appraisal.IsSamePlan(run, Own));

        private bool Beaten(IEnumerable<Run> rivals, double share) => rivals.Any(run =>
            Advised.Objective - run.Objective
            > Math.Max(share * Math.Abs(Idle.Objective - Advised.Objective), 2e-4 * Math.Abs(Advised.Objective)));

        private IEnumerable<Run> FinerAllowed() => Every(Finer).Where(run => run.IsWithinLimits);

        private Run[] Every(double[] levels) =>
        [
            .. from a1 in levels
               from a2 in levels
               from b1 in scenario.Programmes[1].Fixed is [var committed] ? [committed] : levels
               from b2 in levels
               select Simulate([a1, a2], [b1, b2]),
        ];

        private Run Simulate(IReadOnlyList<double> a, IReadOnlyList<double> b) =>
            Simulator.SimulateSchedule(scenario, new Dictionary<string, IReadOnlyList<double>> { ["a"] = a, ["b"] = b });
    }
}
