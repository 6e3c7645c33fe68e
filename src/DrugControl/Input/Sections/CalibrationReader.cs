using DrugControl.Expressions;
using DrugControl.Input.Tables;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Input.Sections;

/// <summary>Reads what is to be fitted, and the observations that it is fitted to.</summary>
internal sealed class CalibrationReader(Node section, Scenario scenario, Scope scope)
{
    public static readonly string[] Keys = [.. TableSource.Keys, "time", "series", "fit"];
    public static readonly string[] SeriesKeys = ["stock", "total", "over", "error", "label"];

    private readonly Findings findings = section.Source.Findings;

    public CalibrationSetup? Read()
    {
        section.WithKeys(Keys);
        List<SeriesEntry> series = Filled(section.Required("series", "{deaths: {total: deaths, error: 10%}}")).ConvertAll(ReadSeries);
        foreach (SeriesEntry repeat in series.GroupBy(s => s.Series.Label).SelectMany(same => same.Skip(1)))
            repeat.Key.Fault($"Two series have the label {Wording.Quote(repeat.Series.Label)}.", "Give each its own.");
        List<FitBounds> fit = [.. Filled(section.Required("fit", "{beta: [0.1, 2]}")).Select(ReadBounds).OfType<FitBounds>()];
        Node? data = section.Required("data", "deaths.csv");
        if (section.Required("time", "year") is not { } node
            || NodeValues.Scalar(node, "a column's name", "Write time: year.") is not { } time)
            return null;

        string[] columns = [time, .. series.Select(s => s.Series.Column), .. series.Select(s => s.ErrorColumn).OfType<string>()];
        if (TableSource.Open(data, section, columns) is not { } table
            || findings.Try(() => ReadTimes(table, table.Column(time))) is not { } times)
            return null;
        List<ObservedSeries> observed = series.ConvertAll(
            s => s.Series with { Observations = findings.Try(() => Observe(s, table, times)) ?? [] });
        TableSource.PassWarnings(table, section, "each is left out of the fit");
        return new CalibrationSetup(table.File, observed, fit);
    }

    private static List<Entry> Filled(Node? node) => node.NotEmpty("Give it at least one entry, or remove 'calibration'.").AsEntries();

    private SeriesEntry ReadSeries(Entry entry)
    {
        Node node = entry.Value.WithKeys(SeriesKeys)!;
        if (node.Kind == NodeKind.Mapping && node["stock"] is null && node["total"] is null)
            entry.Key.Fault(
                $"{node.Subject} does not say what it observes.",
                "Add 'stock' for a number at one time, or 'total' for events over a year.");
        else if (node["over"] is { } over && node["total"] is null)
            over.Fault("'over' is the time over which a 'total' is added up, and there is none.", "Add 'total', or remove 'over'.");
        var series = new ObservedSeries(entry.Name, Part("stock"), Part("total"), node["over"].AsPositive() ?? 1, [])
        {
            Label = node["label"].AsText() ?? entry.Name,
        };

        Node? error = node.Required("error", "10%");
        if (error is null
            || NodeValues.Scalar(error, "a column, a number or a percentage", "Write, for example, error: 10%.") is not { } text)
            return new SeriesEntry(entry.Key, series, null, double.NaN, false);
        if (text.Any(c => char.IsLetter(c) && c is not ('e' or 'E')) || !text.Any(char.IsAsciiDigit) || char.IsLetter(text[0]))
            return new SeriesEntry(entry.Key, series, text, double.NaN, false);
        double size = error.AsNumber() ?? double.NaN;
        if (size <= 0)
        {
            error.Fault(
                "An error must be above 0, since each misfit is divided by it.",
                "Give the data's standard error, or a percentage such as 5%.");
        }

        return new SeriesEntry(entry.Key, series, null, size > 0 ? size : double.NaN, text.Contains('%'));

        Expr Part(string key) => node[key] is { } formula ? scope.Read(formula).Value : Expr.Zero;
    }

    private FitBounds? ReadBounds(Entry entry)
    {
        if (!scope.Expect(entry.Key, entry.Name, [NameKind.Parameter, NameKind.Compartment])
            || entry.Value.AsInterval() is not (double low, double high))
            return null;
        if (low < 0 && scope.KindOf(entry.Name) == NameKind.Compartment && !scenario.Model.Equations.ContainsKey(entry.Name))
            entry.Value.Fault($"'{entry.Name}' is a number of people, and cannot be fitted below 0.", "Raise the low end to 0 or more.");
        return new FitBounds(entry.Name, low, high);
    }

    /// <summary>Each row's time, or NaN for a row that is left out.</summary>
    private double[] ReadTimes(InputTable table, TableColumn column)
    {
        table.DropTotals(column);
        double[] times = column.Numbers();
        double start = scenario.StartYear ?? scenario.StartTime;
        if (scenario.StartYear is null && times.Any(double.IsFinite)
            && times.All(t => double.IsNaN(t) || (Calendar.LooksLikeYear(t) && t > start + (2 * scenario.Horizon))))
        {
            section["time"]!.Fault(
                $"{Wording.Quote(column.Heading)} holds calendar years, but the scenario does not say in which year it starts.",
                $"Add start_year: {ExpressionPrinter.Text(times.Where(double.IsFinite).Min())}.");
        }

        var rowAt = new Dictionary<double, int>();
        int early = 0;
        for (int row = 0; row < times.Length; row++)
        {
            if (times[row] < start - Rounding.Slack)
                (times[row], early) = (double.NaN, early + 1);
            else if (!double.IsNaN(times[row]) && !rowAt.TryAdd(times[row], row))
                throw new InputException([table.RepeatFault(rowAt[times[row]], row, column)]);
        }

        if (early > 0)
        {
            section["time"]!.Warn(
                $"The fit leaves out {Wording.Count(early, "row")} from before the start, {ExpressionPrinter.Text(start)}.");
        }

        return times;
    }

    private List<Observation> Observe(SeriesEntry entry, InputTable table, double[] times)
    {
        string name = Wording.Quote(entry.Series.Column);
        double[] values = table.Column(entry.Series.Column).Numbers();
        double[]? errors = entry.ErrorColumn is null ? null : table.Column(entry.ErrorColumn).Numbers();
        var observations = new List<Observation>();
        for (int row = 0; row < times.Length; row++)
        {
            double error = errors?[row] ?? (entry.IsShare ? entry.Error * Math.Abs(values[row]) : entry.Error);
            if (double.IsNaN(times[row]) || double.IsNaN(values[row]) || double.IsNaN(error))
                continue;
            if (error <= 0)
            {
                findings.Add(table.Fault(
                    row,
                    $"The error of {name} is {Numbers.Text(error)} here, and must be above 0, since each misfit is divided by it.",
                    entry.IsShare ? "A percentage of 0 is 0: give 'error' as a number or a column, or empty this cell."
                    : "Give an error above 0, or empty the cell to leave it out."));
            }

            observations.Add(new Observation(times[row], values[row], error));
        }

        if (observations.Count == 0 && (errors is not null || entry.Error > 0))
        {
            entry.Key.Fault(
                $"{name} has no observation with a value and an error from the start on.",
                "Check 'start_year' and 'where', or remove this series.");
        }

        observations.Sort((a, b) => a.Time.CompareTo(b.Time));
        return observations;
    }

    private sealed record SeriesEntry(Node Key, ObservedSeries Series, string? ErrorColumn, double Error, bool IsShare);
}
