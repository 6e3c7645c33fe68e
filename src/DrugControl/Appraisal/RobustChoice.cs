using DrugControl.Economics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Uncertainty;

namespace DrugControl.Appraisal;

/// <summary>Plans the freest planned option again, for its mean over draws, and recommends that.</summary>
internal static class RobustChoice
{
    /// <summary>The comparison is left as it is if no planned option has an answer.</summary>
    /// <exception cref="InputException">No option is planned.</exception>
    /// <exception cref="Dynamics.NoAnswerException">No plan was found that is safe enough.</exception>
    public static (Comparison Comparison, RobustPlan? Robust) Of(Comparison comparison, AppraisalOptions options, CancellationToken cancellation)
    {
        Scenario scenario = comparison.Scenario!;
        ResolvedStrategy[] all = [.. comparison.Strategies.Select(option => option.Resolved!)];
        ResolvedStrategy[] planned = Array.FindAll(all, option => option.Uses(SettingKind.Planned) && !option.Uses(SettingKind.Optimal));
        if (planned.Length == 0)
        {
            throw new InputException(
                "A robust brief needs a planned option, and none is compared.",
                "Add grants or a budget, or a strategy whose settings are 'planned'.");
        }

        ResolvedStrategy? chosen = planned.Where(option => option.Plan is not null)
            .OrderBy(option => Held(option).Count).ThenBy(option => option.Run!.Objective).FirstOrDefault();
        if (chosen is null)
            return (comparison, null);
        var planning = new PlanOptions { Held = Held(chosen), Progress = options.Progress };
        RobustPlan robust = RobustPlanner.Plan(scenario, chosen.Plan!, new RobustOptions(Seed: options.Seed), planning, cancellation);
        int at = Array.IndexOf(all, chosen);
        all[at] = chosen with { Run = robust.Plan.Run, Plan = robust.Plan };

        // At the stated values another option may look better, which is the price of being robust.
        Comparison ranked = StrategyComparer.Rank(scenario, all);
        ComparedStrategy own = ranked.Strategies[at];
        return (ranked.Recommended == own ? ranked : ranked with
        {
            Recommended = own,
            Ties = [],
            RunnerUp = ranked.Strategies.Where(option => option != own && option.CanBeRecommended).MinBy(option => option.Run!.Objective),
        }, robust);

        Dictionary<string, IReadOnlyList<double>> Held(ResolvedStrategy option) => option.Strategy.Given(scenario);
    }
}
