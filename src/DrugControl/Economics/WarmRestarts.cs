using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Planning;

namespace DrugControl.Economics;

/// <summary>
/// The solvers search locally, so a strategy can miss controls that were open to it and that another strategy found. No
/// such miss is left standing: "all together" is never worse than a subset that it could have copied.
/// </summary>
internal static class WarmRestarts
{
    public static void Improve(Scenario scenario, ResolvedStrategy[] resolved, CancellationToken cancellation)
    {
        // Smaller strategies go first, so that the larger are set against their final answers.
        int[] free = [.. resolved.Select(FreeControls)];
        foreach (int i in Enumerable.Range(0, resolved.Length).Where(i => free[i] > 0).OrderBy(i => free[i]))
        {
            ResolvedStrategy own = resolved[i];
            ResolvedStrategy? rival = resolved
                .Where(other => Beats(other, own) && other.BrokenRules.Count == 0 && other.Run!.IsWithinLimits
                    && CouldCopy(scenario, own.Strategy, other.Run))
                .MinBy(other => other.Run!.Objective);
            if (rival is null)
                continue;

            ResolvedStrategy again = StrategyResolver.TryResolve(scenario, own.Strategy, rival.Run, cancellation);

            // Copying improves an answer, but must not hide that the solver never gave one.
            if (!Beats(rival, again))
                resolved[i] = again;
            else if ((own.Run ?? again.Run) is not null)
                resolved[i] = new ResolvedStrategy(own.Strategy, rival.Run) { Optimum = rival.Optimum };
        }
    }

    private static int FreeControls(ResolvedStrategy resolved) => resolved.Strategy.Settings.Values.Count(s => s.Kind != SettingKind.Given);

    private static bool Beats(ResolvedStrategy rival, ResolvedStrategy own) => rival.Run is not null
        && (own.Run is null || rival.Run.Objective < own.Run.Objective - (NoiseFloor.Of(own) * Math.Abs(own.Run.Objective)));

    private static bool CouldCopy(Scenario scenario, Strategy strategy, Run run) => run.Policies.All(policy =>
        scenario.Programmes.Zip(policy.Schedule).All(pair =>
            Allows(strategy.SettingOf(pair.First.Name, scenario.Periods), pair.First, pair.Second, scenario)));

    /// <summary><paramref name="levels"/> is null for a control that was optimised.</summary>
    private static bool Allows(Setting setting, Programme programme, IReadOnlyList<double>? levels, Scenario scenario) => setting.Kind switch
    {
        SettingKind.Given => levels?.SequenceEqual(setting.Levels) ?? false,
        SettingKind.Optimal when scenario.Grants is not null => true,
        SettingKind.Planned when scenario.Grants is not null => levels?.Skip(programme.Fixed.Count)
            .All(amount => Math.Abs(Math.IEEERemainder(amount / GrantSizes.StepOf(scenario), 1)) <= ScheduleRules.Rounding) ?? false,
        SettingKind.Planned =>
            levels?.Skip(programme.Fixed.Count).All(u => programme.Levels.Any(l => Math.Abs(l - u) <= ScheduleRules.Rounding)) ?? false,
        _ => levels?.Skip(programme.Fixed.Count).All(u => programme.Min <= u && u <= programme.Max) ?? true,
    };
}
