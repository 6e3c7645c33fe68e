using DrugControl.Modeling;

namespace DrugControl.Planning;

/// <summary>Judges a schedule by the rules that need no simulation.</summary>
internal static class ScheduleRules
{
    /// <summary>Levels that differ by no more than this are the same.</summary>
    public const double Rounding = 1e-9;

    /// <summary>
    /// The rules that one place's schedule breaks, in words; empty if it keeps them all. <paramref name="schedule"/> is indexed
    /// by control, then period, and a null row is passed over. A strategy of given numbers need not keep to the levels.
    /// </summary>
    public static IReadOnlyList<string> Broken(Scenario scenario, IReadOnlyList<IReadOnlyList<double>?> schedule, bool checkLevels = false)
    {
        var broken = new List<string>();
        foreach ((Programme programme, IReadOnlyList<double>? row) in scenario.Programmes.Zip(schedule))
        {
            if (row is null)
                continue;
            if (programme.Fixed.Zip(row).Any(pair => Math.Abs(pair.First - pair.Second) > Rounding))
                broken.Add(Commitment(programme));
            if (checkLevels && row.Skip(programme.Fixed.Count).Any(level => programme.Levels.All(l => Math.Abs(l - level) > Rounding)))
                broken.Add($"the levels of {programme.Name}");
            if (row.Prepend(0).Zip(row).Any(pair => Math.Abs(pair.Second - pair.First) > programme.MaxChange + Rounding))
                broken.Add(Ramp(programme));
            IEnumerable<int> starts = Enumerable.Range(0, row.Count).Where(k => row[k] > 0 && (k == 0 || row[k - 1] <= 0));
            if (starts.Any(k => row.Skip(k).Take(programme.MinRun).Any(level => level <= 0)))
                broken.Add(LeastRun(programme));
        }

        if (Enumerable.Range(0, scenario.Periods).Any(k => schedule.Count(row => row?[k] > 0) > scenario.MaxActive))
            broken.Add(MostActive(scenario));
        return broken;
    }

    /// <summary>Each rule that the scenario states, named as <see cref="Broken"/> names it, with the way to drop it.</summary>
    public static IEnumerable<(string Name, Func<Scenario, Scenario> Drop)> Stated(Scenario scenario)
    {
        foreach (Programme programme in scenario.Programmes)
        {
            if (programme.Fixed.Count > 0)
                yield return (Commitment(programme), Change(programme, p => p with { Fixed = [] }));
            if (double.IsFinite(programme.MaxChange))
                yield return (Ramp(programme), Change(programme, p => p with { MaxChange = double.PositiveInfinity }));
            if (programme.MinRun > 1)
                yield return (LeastRun(programme), Change(programme, p => p with { MinRun = 1 }));
        }

        if (scenario.MaxActive < scenario.Programmes.Count)
            yield return (MostActive(scenario), s => s with { MaxActive = null });
    }

    private static Func<Scenario, Scenario> Change(Programme programme, Func<Programme, Programme> change) =>
        s => s with { Programmes = [.. s.Programmes.Select(p => p.Name == programme.Name ? change(p) : p)] };

    private static string Commitment(Programme programme) => $"the fixed levels of {programme.Name}";

    private static string Ramp(Programme programme) => $"max_change {Numbers.Text(programme.MaxChange)} of {programme.Name}";

    private static string LeastRun(Programme programme) => $"min_run {Numbers.Text(programme.MinRun)} of {programme.Name}";

    private static string MostActive(Scenario scenario) => $"max_active {Numbers.Text(scenario.MaxActive ?? 0)}";
}
