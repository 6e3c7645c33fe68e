using DrugControl.Input;
using DrugControl.Input.Tables.Times;
using DrugControl.Modeling;

namespace DrugControl.Cli.Summaries;

/// <summary>Says what was read of regions and observations, in figures that can be checked against their table by eye.</summary>
internal static class TableOutline
{
    private const int Digits = 7, MostValues = 6;

    public static IEnumerable<(string Subject, string Text)> OfRegions(IReadOnlyList<Region> regions) =>
        regions.Count == 0 ? [] : new[] { regions[0], regions[^1] }.Distinct().Select(region => ("", Describe(region)));

    public static IEnumerable<(string Subject, string Text)> OfObservations(Scenario scenario, CalibrationSetup setup) =>
        setup.Series.Select((series, i) => (i == 0 ? "Observed" : "", Describe(series, scenario.StartYear is not null)))
            .Prepend(("Data", $"{Path.GetFileName(setup.DataPath)}: {setup.Extent}"));

    private static string Describe(Region region)
    {
        IEnumerable<string> values = region.Values.Take(MostValues).Select(value => (value.Key, (double?)value.Value))
            .Concat([("min_budget", region.MinBudget), ("max_budget", region.MaxBudget)])
            .Where(value => value.Item2 is not null).Select(value => $"{value.Item1} = {Numbers.Text(value.Item2!.Value, Digits)}");
        return $"{Wording.Printable(region.Name)}: {string.Join(", ", values.DefaultIfEmpty("the scenario's own values"))}";
    }

    private static string Describe(ObservedSeries series, bool isCalendar)
    {
        IReadOnlyList<Observation> all = series.Observations;
        string hidden = all.Count(o => o.Between is not null) is > 0 and int count ? $" ({Numbers.Text(count)} suppressed)" : "";
        return $"{series.Column}: {Wording.Count(all.Count, series.IsCount ? "count" : "value")}{hidden}, from {At(all[0])} to {At(all[^1])}";

        string At(Observation o)
        {
            string value = o.Between is var (low, high) ? $"{Numbers.Text(low)}–{Numbers.Text(high)}" : Numbers.Text(o.Value, Digits);
            string time = Period.Text(o.Time, series.LengthOf(o), isCalendar);
            return time.Contains(" to ", StringComparison.Ordinal) ? $"{value} ({time})" : $"{value} in {time}";
        }
    }
}
