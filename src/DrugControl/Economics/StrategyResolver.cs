using DrugControl.Control;
using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Planning;

namespace DrugControl.Economics;

/// <summary>Works out the controls that a strategy's settings stand for.</summary>
internal static class StrategyResolver
{
    /// <exception cref="NoAnswerException">The model diverges, or a solver finds no answer.</exception>
    public static ResolvedStrategy Resolve(Scenario scenario, Strategy strategy, CancellationToken cancellation = default) =>
        Resolve(scenario, strategy, null, cancellation);

    /// <summary>With a run to beat, the planner and the optimiser start from it too.</summary>
    public static ResolvedStrategy TryResolve(Scenario scenario, Strategy strategy, Run? toBeat, CancellationToken cancellation)
    {
        try
        {
            return Resolve(scenario, strategy, toBeat, cancellation);
        }
        catch (NoAnswerException failure)
        {
            return new ResolvedStrategy(strategy, null) { Failure = failure.Message, FailureReason = failure.Reason };
        }
    }

    private static ResolvedStrategy Resolve(Scenario scenario, Strategy strategy, Run? toBeat, CancellationToken cancellation)
    {
        bool isEven = StrategyList.IsEvenEffort(strategy);
        ResolvedStrategy resolved = isEven
            ? new(strategy, EvenEffort.Find(scenario, cancellation)!.Run)
            : Solve(scenario, strategy, toBeat, cancellation);

        // Given numbers may lie between the levels, but even effort is nobody's choice, so it must keep any that are stated.
        bool checkLevels = isEven && scenario.Programmes.Any(p => p.StatedLevels is not null);
        return resolved with
        {
            BrokenRules =
                [.. resolved.Run!.Policies.SelectMany(policy => ScheduleRules.Broken(scenario, policy.Schedule, checkLevels)).Distinct()],
        };
    }

    private static ResolvedStrategy Solve(Scenario scenario, Strategy strategy, Run? toBeat, CancellationToken cancellation)
    {
        ILookup<SettingKind, string> controls = scenario.ControlNames.ToLookup(name => strategy.SettingOf(name, scenario.Periods).Kind);
        var held = strategy.Given(scenario);
        if (held.Count == scenario.Programmes.Count)
            return new ResolvedStrategy(strategy, Simulator.SimulateHeld(scenario, held, cancellation));

        // A plan of every control is made just as the plan command makes it, so that the two agree.
        var planning = new PlanOptions
        {
            Held = held,
            Starts = toBeat is null ? [] : [toBeat.Policies],
            WantsEvidence = controls.Count == 1,
        };
        Plan? plan = controls.Contains(SettingKind.Planned) ? Planner.Plan(scenario, planning, cancellation) : null;
        if (!controls.Contains(SettingKind.Optimal))
            return new ResolvedStrategy(strategy, plan!.Run) { Plan = plan };

        var options = new OptimizeOptions
        {
            Held = held,
            HeldByPlace = scenario.ControlNames.Index().Where(control => controls[SettingKind.Planned].Contains(control.Item))
                .ToDictionary(
                    control => control.Item, control => plan!.Run.Policies.Select(policy => policy.Schedule[control.Index]!).ToArray()),
            Known = toBeat is null || plan is not null ? [] : [toBeat],
        };
        Optimum optimum = Optimizer.Solve(scenario, options, cancellation);
        return new ResolvedStrategy(strategy, optimum.Run) { Optimum = optimum, Plan = plan };
    }
}
