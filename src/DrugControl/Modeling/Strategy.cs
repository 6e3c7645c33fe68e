namespace DrugControl.Modeling;

internal enum SettingKind
{
    Given,
    Optimal,
    Planned,
}

/// <summary>
/// How a strategy sets one control. <see cref="Levels"/> has one level, or grant, a period when given, and is otherwise empty.
/// </summary>
internal sealed record Setting(SettingKind Kind, IReadOnlyList<double> Levels)
{
    public static readonly Setting Optimal = new(SettingKind.Optimal, []);
    public static readonly Setting Planned = new(SettingKind.Planned, []);

    public static Setting Constant(double level, int periods) => new(SettingKind.Given, [.. Enumerable.Repeat(level, periods)]);
}

/// <summary>A named way to set the controls, by control name. Those it leaves out stay at 0.</summary>
internal sealed record Strategy(string Name, IReadOnlyDictionary<string, Setting> Settings)
{
    public static readonly Strategy NoIntervention = new("No intervention", new Dictionary<string, Setting>());

    public Setting SettingOf(string control, int periods) => Settings.GetValueOrDefault(control) ?? Setting.Constant(0, periods);

    /// <summary>The controls that no solver chooses, with their number for each period.</summary>
    public Dictionary<string, IReadOnlyList<double>> Given(Scenario scenario) => scenario.ControlNames
        .Where(name => SettingOf(name, scenario.Periods).Kind == SettingKind.Given)
        .ToDictionary(name => name, name => SettingOf(name, scenario.Periods).Levels);
}
