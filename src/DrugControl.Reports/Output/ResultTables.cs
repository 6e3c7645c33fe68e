using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Uncertainty;

namespace DrugControl.Reports.Output;

/// <summary>Runs, comparisons and their uncertainty as tables for a spreadsheet.</summary>
internal static class ResultTables
{
    /// <summary>A row for each time, and for each region where there are any. A time is repeated at a jump.</summary>
    public static CsvTable TimeCourses(Scenario scenario, Run run)
    {
        bool hasYears = scenario.StartYear is not null;
        return ByPlace(
            run,
            ["t", .. hasYears ? ["calendar year"] : Array.Empty<string>(), .. Series(Places(run).First().Run).Select(series => series.Key)],
            place => place.Time.Select((t, i) => (object?[])
                [t, .. hasYears ? [Calendar.AxisTime(scenario, t)] : Array.Empty<object>(),
                    .. Series(place).Select(series => series.Value[i])]));

        static IEnumerable<KeyValuePair<string, IReadOnlyList<double>>> Series(Run place) =>
            place.States.Concat(place.Controls).Concat(place.Indicators);
    }

    public static CsvTable Spending(Scenario scenario, Run run) => ByPlace(
        run,
        ["period", .. scenario.ControlNames, "spend"],
        place => place.SpendByPeriod.Select((spend, k) => (object?[])
            [Calendar.PeriodName(scenario, k), .. scenario.ControlNames.Select(name => place.SpendByControl[name][k]), spend]));

    public static CsvTable Strategies(Comparison comparison) => Table(
        comparison.Strategies,
        ("strategy", s => s.Name),
        ("cost", s => s.Cost),
        ("effect", s => s.Effect),
        ("status", s => s.Status.Key()),
        ("icer", s => s.Icer),
        ("net_benefit", s => s.NetBenefit),
        ("recommended", s => comparison.Recommended is null ? null : s == comparison.Recommended),
        ("spend", s => s.Run?.Spend),
        ("final_prevalence", s => s.Run?.FinalPrevalence),
        ("peak_prevalence", s => s.Run?.PeakPrevalence),
        ("new_users", s => s.Run?.NewUsers),
        ("deaths", s => s.Run?.Deaths),
        ("reason", s => s.Reason),
        ("incremental_cost", s => comparison.HasOwnReference ? s.Cost - comparison.Reference!.Cost : null),
        ("incremental_effect", s => comparison.HasOwnReference ? s.Effect - comparison.Reference!.Effect : null));

    public static CsvTable Intervals(UncertaintyReport report) => new(
        ["strategy", "quantity", "mean", "low", "high", "standard_error"],
        report.Strategies.SelectMany(spread =>
            spread.Estimates.Where(entry => entry.Value is not null)
                .Select(e => new object?[] { spread.Name, e.Key, e.Value!.Mean, e.Value.Low, e.Value.High, e.Value.StandardError })
                .Concat(spread.Chances.Where(entry => entry.Value is not null)
                    .Select(c => new object?[] { spread.Name, c.Key, c.Value!.Share, null, null, c.Value.StandardError }))));

    /// <summary>A column with nothing in it is left out.</summary>
    private static CsvTable Table<T>(IReadOnlyList<T> rows, params (string Heading, Func<T, object?> Cell)[] columns)
    {
        (string Heading, Func<T, object?> Cell)[] shown =
            [.. columns.Where(column => column.Heading == "icer" || rows.Any(row => column.Cell(row) is not null))];
        return new CsvTable(
            [.. shown.Select(column => column.Heading)], rows.Select(row => shown.Select(column => column.Cell(row)).ToArray()));
    }

    private static IEnumerable<(string Name, Run Run)> Places(Run run) =>
        run.Regions.Count == 0 ? [("", run)] : run.Regions.Select(region => (region.Key, region.Value));

    public static CsvTable ByPlace(Run run, string[] headings, Func<Run, IEnumerable<object?[]>> rows) => run.Regions.Count == 0
        ? new CsvTable(headings, rows(run))
        : new CsvTable(
            ["region", .. headings], Places(run).SelectMany(place => rows(place.Run).Select(row => (object?[])[place.Name, .. row])));
}
