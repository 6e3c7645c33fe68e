using System.Diagnostics;
using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Planning;

namespace DrugControl.Benchmarks;

/// <summary>
/// What each stage of the planner earns: the share of the gain that is lost with it switched off, on the full-size variants of
/// <see cref="PlanQualityBenchmark"/>. The yardstick is the best that any run found, one with four times the effort among them.
/// </summary>
internal sealed class PlanStagesBenchmark : IBenchmark
{
    private const int Count = 30;

    public string Name => "plan-stages";

    public static Scenario WithGrants(Scenario scenario) => scenario with
    {
        Grants = new GrantTerms(),
        Programmes = [.. scenario.Programmes.Select(p => p with { StatedLevels = null, MaxChange = double.PositiveInfinity })],
    };

    public void Run()
    {
        Console.WriteLine("| Plans in | Switched off | No plan | Mean loss | Worst loss | Losses over 0.5% | Mean seconds |");
        Console.WriteLine("|---|---|---:|---:|---:|---:|---:|");
        Scenario[] variants = [.. Enumerable.Range(0, Count).Select(seed => PlanQualityBenchmark.Variant(seed, isSmall: false))];
        PlanStages[] ofGrants = [PlanStages.Relaxation, PlanStages.PricedRuns, PlanStages.Tuning, PlanStages.Choice, PlanStages.Rounding];
        Measure("grants", [.. variants.Select(WithGrants)], ofGrants);
        Measure("levels", variants, PlanStages.Relaxation, PlanStages.Annealing, PlanStages.CompleteSearch);
    }

    private static void Measure(string kind, Scenario[] scenarios, params PlanStages[] stages)
    {
        PlanStages[] skips = [PlanStages.None, .. stages];
        var runs = Array.ConvertAll(skips, skip => Array.ConvertAll(scenarios, scenario => Plan(scenario, new PlanOptions { Skipped = skip })));
        double[] best = [.. scenarios.Select((scenario, i) =>
            runs.Select(own => own[i]).Append(Plan(scenario, new PlanOptions { Effort = 4 })).Min(run => run.Objective))];
        double[] idle = Array.ConvertAll(scenarios, scenario => Simulator.Simulate(scenario).Objective);
        foreach ((PlanStages skip, var own) in skips.Zip(runs))
        {
            double[] losses =
                [.. own.Select((run, i) => (run.Objective - best[i]) / Math.Abs(idle[i] - best[i])).Where(loss => !double.IsNaN(loss))];
            double[] found = Array.FindAll(losses, double.IsFinite);
            (int unplanned, int missed) = (losses.Length - found.Length, found.Count(loss => loss > 0.005));
            double seconds = own.Average(run => run.Seconds);
            Console.WriteLine(FormattableString.Invariant(
                $"| {kind} | {skip} | {unplanned} | {found.Average():P3} | {found.Max():P2} | {missed} | {seconds:F2} |"));
        }
    }

    private static (double Objective, double Seconds) Plan(Scenario scenario, PlanOptions options)
    {
        long begun = Stopwatch.GetTimestamp();
        Plan? plan = Planner.TryPlan(scenario, options with { ExplainsFailure = false }, CancellationToken.None);
        return (plan?.Run.Objective ?? double.PositiveInfinity, Stopwatch.GetElapsedTime(begun).TotalSeconds);
    }
}
