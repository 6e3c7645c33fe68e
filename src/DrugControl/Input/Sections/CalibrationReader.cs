using DrugControl.Expressions;
using DrugControl.Input.Tables.Series;
using DrugControl.Input.Tables.Times;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;

namespace DrugControl.Input.Sections;

/// <summary>Reads what is to be fitted, and the observations that it is fitted to.</summary>
internal sealed class CalibrationReader(Node section, Scenario scenario, Scope scope)
{
    public static readonly string[] Keys = [.. TableSource.Keys, .. TableSource.TimeKeys, "series", "fit"];
    public static readonly string[] SeriesKeys = SeriesEntryReader.Keys;

    /// <summary>The errors that ask for a Poisson likelihood. The second serves where a column has the first as its heading.</summary>
    public static readonly string[] CountWords = ["count", "poisson"];

    private readonly Findings findings = section.Source.Findings;

    public CalibrationSetup? Read()
    {
        section.WithKeys(Keys);
        List<SeriesEntry> series = Filled(section.Required("series", "{deaths: {total: deaths, error: 10%}}"))
            .ConvertAll(new SeriesEntryReader(scenario.Model, scope).Read);
        foreach (SeriesEntry repeat in series.GroupBy(s => s.Series.Label).SelectMany(same => same.Skip(1)))
            repeat.Entry.Key.Fault($"Two series have the label {Wording.Quote(repeat.Series.Label)}.", "Give each its own.");
        List<FitBounds> fit = [.. Filled(section.Required("fit", "{beta: [0.1, 2]}")).Select(ReadBounds).OfType<FitBounds>()];

        IEnumerable<string> errors = series.Select(s => s.Request.ErrorColumns)
            .Where(error => error is { IsHeading: true } && !IsCountWord(error))
            .Select(error => error!.Text);
        if (TableSource.OpenTimes(section, series.Select(s => s.Series.Column).Concat(errors), series.Count, scenario.StartYear is not null)
            is not { } table)
            return null;
        return findings.Try(() => Observe(series, table, fit));
    }

    private static List<Entry> Filled(Node? node) => node.NotEmpty("Give it at least one entry, or remove 'calibration'.").AsEntries();

    private static bool IsCountWord(ColumnFormula? error) => CountWords.Contains(error?.Text, StringComparer.OrdinalIgnoreCase);

    /// <summary>A column named count wins over the word.</summary>
    private static SeriesRequest Resolved(SeriesEntry entry, TimeTable table)
    {
        (SeriesRequest request, Node node) = (entry.Request, entry.Entry.Value);
        if (IsCountWord(request.ErrorColumns))
        {
            if (table.Find(request.ErrorColumns!.Text) is not { } column)
                return request with { IsCount = true, ErrorColumns = null };
            node["error"]!.Warn($"The errors are read from the column {Wording.Quote(column.Heading)}. To fit counts, write error: poisson.");
        }

        node["suppressed"]?.Fault("'suppressed' says what a hidden count can be, and this series is not of counts.", "Write error: count.");
        return request;
    }

    /// <summary>The length that all the totals have is the series' own.</summary>
    private static ObservedSeries WithObservations(ObservedSeries series, List<Observation> observations) =>
        observations.Select(o => o.Over).Distinct().ToList() is [var over]
            ? series with { Over = over ?? 1, Observations = observations.ConvertAll(o => o with { Over = null }) }
            : series with { Observations = observations };

    private FitBounds? ReadBounds(Entry entry)
    {
        if (!scope.Expect(entry.Key, entry.Name, [NameKind.Parameter, NameKind.Compartment])
            || entry.Value.AsInterval() is not (double low, double high))
            return null;
        if (low < 0 && scope.KindOf(entry.Name) == NameKind.Compartment && !scenario.Model.Equations.ContainsKey(entry.Name))
            entry.Value.Fault($"'{entry.Name}' is a number of people, and cannot be fitted below 0.", "Raise the low end to 0 or more.");
        return new FitBounds(entry.Name, low, high);
    }

    private CalibrationSetup Observe(List<SeriesEntry> entries, TimeTable table, List<FitBounds> fit)
    {
        List<SeriesRequest> requests = entries.ConvertAll(entry => Resolved(entry, table));
        List<SeriesReader> readers = requests.ConvertAll(request => new SeriesReader(table, request));
        double start = scenario.StartYear ?? scenario.StartTime;
        if (readers.Count > 0)
            CheckClock([.. readers[0].Periods.OfType<Period>()], start);
        bool areNumbered = table.RefuseStrata([.. readers.SelectMany(reader => reader.Columns)], start);

        var observed = new List<ObservedSeries>();
        foreach ((SeriesEntry entry, SeriesRequest request, SeriesReader reader) in entries.Zip(requests, readers))
        {
            bool hasError = request.IsCount || request.ErrorColumns is not null || request.Error > 0;
            List<Observation>? observations = hasError ? findings.Try(() => reader.Read(start, areNumbered)) : null;
            if (observations is [])
            {
                entry.Entry.Key.Fault(
                    $"{Wording.Quote(request.Column)} has no observation with a value and an error from the start on.",
                    "Check 'start_year' and 'where', or remove this series.");
            }

            observed.Add(WithObservations(entry.Series with { IsCount = request.IsCount }, observations ?? []));
        }

        if (readers.SelectMany(reader => reader.Early).Distinct().Count() is > 0 and int early)
        {
            section["time"]!.Warn(
                $"The fit leaves out {Wording.Count(early, table.EntryName)} from before the start, {ExpressionPrinter.Text(start)}.");
        }

        TableSource.PassWarnings(table.Table, section, "each is left out of the fit");
        return new CalibrationSetup(table.Table.File, observed, fit) { Extent = table.Extent([.. readers.SelectMany(r => r.Used).Distinct()]) };
    }

    private void CheckClock(Period[] periods, double start)
    {
        bool areYears = periods.Length > 0 && Array.TrueForAll(periods, period => Calendar.LooksLikeYear(period.Start)
            && (period.Start > start + (2 * scenario.Horizon) || (period.Kind != PeriodKind.Number && !Calendar.LooksLikeYear(start))));
        if (scenario.StartYear is null && areYears)
        {
            section["time"]!.Fault(
                "The table's times are calendar years, but the scenario does not say in which year it starts.",
                $"Add start_year: {ExpressionPrinter.Text(Math.Floor(periods.Min(period => period.Start)))}.");
        }
    }
}
