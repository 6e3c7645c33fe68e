using DrugControl.Modeling;

namespace DrugControl.Planning;

/// <summary>Judges a schedule, or a table of grants, by the rules that need no simulation.</summary>
internal static class ScheduleRules
{
    /// <summary>Levels that differ by no more than this are the same, as are amounts that differ by this share of a step.</summary>
    public const double Rounding = 1e-9;

    public const string Steadiness = "the rules of steady funding";

    /// <summary>
    /// The rules that one place's schedule breaks, in words; empty if it keeps them all. <paramref name="schedule"/> is indexed
    /// by control, then period, and a null row is passed over. A strategy of given numbers need not keep to the levels or the step.
    /// </summary>
    public static IReadOnlyList<string> Broken(Scenario scenario, IReadOnlyList<IReadOnlyList<double>?> schedule, bool checkLevels = false)
    {
        var broken = new List<string>();
        foreach ((Programme programme, IReadOnlyList<double>? row) in scenario.Programmes.Zip(schedule))
        {
            if (row is null)
                continue;
            if (row.Where((level, k) => programme.FixedAt(k) is { } given && Math.Abs(given - level) > Rounding).Any())
                broken.Add(Commitment(scenario, programme));
            IEnumerable<double> chosen = row.Where((_, k) => programme.FixedAt(k) is null);
            if (checkLevels && chosen.Any(level => programme.Levels.All(l => Math.Abs(l - level) > Rounding)))
                broken.Add($"the levels of {programme.Name}");
            if (scenario.Grants is not null)
                broken.AddRange(BrokenByGrants(scenario, programme, row));
            else if (row.Prepend(0).Zip(row).Any(pair => Math.Abs(pair.Second - pair.First) > programme.MaxChange + Rounding))
                broken.Add(Ramp(programme));

            // A grant that is already committed is a fact, and breaks no rule, whatever comes before it.
            IEnumerable<int> stops = Enumerable.Range(0, row.Count)
                .Where(k => k > 0 && row[k] <= 0 && row[k - 1] > 0 && (scenario.Grants is null || programme.FixedAt(k) is null));
            if (stops.Any(k => k < programme.MinRun || row.Take(k).TakeLast(programme.MinRun).Any(level => level <= 0)))
                broken.Add(LeastRun(programme));
        }

        if (Enumerable.Range(0, scenario.Periods).Any(k => schedule.Count(row => row?[k] > 0) > scenario.MaxActive))
            broken.Add(MostActive(scenario));
        return broken;
    }

    /// <summary>Each rule that the scenario states, with the way to drop it.</summary>
    public static IEnumerable<(string Name, Func<Scenario, Scenario> Drop)> Stated(Scenario scenario)
    {
        foreach (Programme programme in scenario.Programmes)
        {
            if (programme.Commitments.Count > 0)
                yield return (Commitment(scenario, programme), Change(programme, p => p.Committed([])));
            if (scenario.Grants is null && double.IsFinite(programme.MaxChange))
                yield return (Ramp(programme), Change(programme, p => p with { MaxChange = double.PositiveInfinity }));
            if (programme.MinGrant > 0)
                yield return (LeastGrant(programme), Change(programme, p => p with { MinGrant = 0 }));
            if (programme.MinRun > 1)
                yield return (LeastRun(programme), Change(programme, p => p with { MinRun = 1 }));
        }

        if (scenario.MaxActive < scenario.Programmes.Count)
            yield return (MostActive(scenario), s => s with { MaxActive = null });
        if (scenario is { Grants: { } terms, Periods: > 1 }
            && (terms.IsUnbroken || scenario.Programmes.Any(p => double.IsFinite(terms.MaxChangeOf(p)))))
            yield return (Steadiness, Unsteady);
    }

    private static Scenario Unsteady(Scenario scenario) => scenario with
    {
        Grants = scenario.Grants! with { MaxChange = double.PositiveInfinity, IsUnbroken = false },
        Programmes = [.. scenario.Programmes.Select(p => p with { MaxChange = double.PositiveInfinity })],
    };

    private static IEnumerable<string> BrokenByGrants(Scenario scenario, Programme programme, IReadOnlyList<double> row)
    {
        (double change, double step) = (scenario.Grants!.MaxChangeOf(programme), GrantSizes.StepOf(scenario));
        int[] funded = [.. Enumerable.Range(0, row.Count).Where(k => programme.FixedAt(k) is null && row[k] > 0)];
        if (funded.Any(k => row[k] < programme.MinGrant - (Rounding * step)))
            yield return LeastGrant(programme);
        if (scenario.Grants.IsUnbroken && funded.Any(k => k > 0 && row[k - 1] <= 0 && row.Take(k).Any(amount => amount > 0)))
            yield return $"unbroken funding of {programme.Name}";
        if (funded.Any(k => k > 0 && row[k - 1] > 0
            && Math.Max(row[k], row[k - 1]) > ((1 + change) * Math.Min(row[k], row[k - 1])) + ((1 + Rounding) * step)))
            yield return $"max_change {Numbers.Percent(change, 4)} of {programme.Name}";
    }

    private static Func<Scenario, Scenario> Change(Programme programme, Func<Programme, Programme> change) =>
        s => s with { Programmes = [.. s.Programmes.Select(p => p.Name == programme.Name ? change(p) : p)] };

    private static string Commitment(Scenario scenario, Programme programme) =>
        $"the fixed {(scenario.Grants is null ? "levels" : "grants")} of {programme.Name}";

    private static string Ramp(Programme programme) => $"max_change {Numbers.Text(programme.MaxChange)} of {programme.Name}";

    private static string LeastGrant(Programme programme) => $"min_grant {Numbers.Text(programme.MinGrant)} of {programme.Name}";

    private static string LeastRun(Programme programme) => $"min_run {Numbers.Text(programme.MinRun)} of {programme.Name}";

    private static string MostActive(Scenario scenario) => $"max_active {Numbers.Text(scenario.MaxActive ?? 0)}";
}
