using DrugControl.Control;
using DrugControl.Dynamics;
using DrugControl.Modeling;

namespace DrugControl.Economics;

/// <summary>Works out the controls that a strategy's settings stand for.</summary>
internal static class StrategyResolver
{
    /// <exception cref="NoAnswerException">The model diverges, or a solver finds no answer.</exception>
    public static ResolvedStrategy Resolve(Scenario scenario, Strategy strategy, CancellationToken cancellation = default)
    {
        Dictionary<string, IReadOnlyList<double>> held = Given(scenario, strategy);
        if (StrategyList.IsEvenEffort(strategy) || strategy.Settings.Values.Any(s => s.Kind == SettingKind.Planned))
            throw new NoAnswerException(NoAnswerReason.NotConverged, "Planned strategies are not built yet.");
        if (held.Count == scenario.Programmes.Count)
            return new ResolvedStrategy(strategy, Simulator.SimulateSchedule(scenario, held, cancellation));

        Optimum optimum = Optimizer.Optimize(scenario, new OptimizeOptions { Held = held }, cancellation);
        return new ResolvedStrategy(strategy, optimum.Run) { Optimum = optimum };
    }

    /// <summary>The levels of each control that the strategy gives numbers for, or leaves at 0.</summary>
    private static Dictionary<string, IReadOnlyList<double>> Given(Scenario scenario, Strategy strategy) => scenario.ControlNames
        .Select(name => (name, setting: strategy.Settings.GetValueOrDefault(name, Setting.Constant(0, scenario.Periods))))
        .Where(control => control.setting.Kind == SettingKind.Given)
        .ToDictionary(control => control.name, control => control.setting.Levels);
}
