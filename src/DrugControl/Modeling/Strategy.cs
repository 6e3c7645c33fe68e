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

    /// <summary>The committed periods, and nothing after them.</summary>
    public static Setting Committed(Programme programme, int periods) =>
        new(SettingKind.Given, [.. programme.Fixed, .. new double[periods - programme.Fixed.Count]]);
}

/// <summary>A named way to set the controls, by control name. Those it leaves out stay at 0.</summary>
internal sealed record Strategy(string Name, IReadOnlyDictionary<string, Setting> Settings)
{
    public static readonly Strategy NoIntervention = new("No intervention", new Dictionary<string, Setting>());

    public const string CommitmentsName = "Existing commitments";

    /// <summary>What is already committed and no more; null if nothing is.</summary>
    public static Strategy? Commitments(Scenario scenario) => scenario.Programmes.Any(p => p.Fixed.Any(level => level != 0))
        ? new(CommitmentsName,
            scenario.Programmes.Where(p => p.Fixed.Count > 0).ToDictionary(p => p.Name, p => Setting.Committed(p, scenario.Periods)))
        : null;

    public Setting SettingOf(string control, int periods) => Settings.GetValueOrDefault(control) ?? Setting.Constant(0, periods);

    /// <summary>The controls that no solver chooses, with their number for each period.</summary>
    public Dictionary<string, IReadOnlyList<double>> Given(Scenario scenario) => scenario.ControlNames
        .Where(name => SettingOf(name, scenario.Periods).Kind == SettingKind.Given)
        .ToDictionary(name => name, name => SettingOf(name, scenario.Periods).Levels);
}
