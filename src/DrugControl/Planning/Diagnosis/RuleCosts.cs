using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Numerics;
using DrugControl.Planning.Regions;

namespace DrugControl.Planning.Diagnosis;

/// <summary>Finds what each rule costs a plan of grants, by planning again without it.</summary>
internal static class RuleCosts
{
    // A rule binds if dropping it adds this share to the gain, which is well above what a search may miss.
    private const double LeastShare = 1e-3;

    private const int MostRules = 12;

    public static Plan AddTo(Plan plan, Scenario scenario, PlanOptions options, CancellationToken stop)
    {
        // With regions each is a long search, so only steady funding is priced.
        var rules = ScheduleRules.Stated(scenario).Where(rule => scenario.Regions.Count == 0 || rule.Name == ScheduleRules.Steadiness)
            .TakeLast(scenario.Regions.Count > RegionPlanner.MostWithEvidence ? 0 : MostRules).ToArray();
        var without = new Run?[rules.Length];
        PlanOptions near = options.Near(plan.Run) with { KeepBestOnCancel = true, TimeLimit = null, Progress = null };
        Cores.For(rules.Length, i => without[i] = Planner.TryPlan(rules[i].Drop(scenario), near, stop)?.Run, CancellationToken.None);
        if (stop.IsCancellationRequested)
            return plan;

        double least = LeastShare * Math.Abs(plan.Gain ?? plan.Run.Objective);
        return plan with
        {
            WithoutSteadiness = rules.Zip(without).FirstOrDefault(pair => pair.First.Name == ScheduleRules.Steadiness).Second,
            BindingRules =
                [.. rules.Zip(without).Where(pair => pair.Second?.Objective < plan.Run.Objective - least).Select(pair => pair.First.Name)],
        };
    }
}
