using DrugControl.Expressions;
using DrugControl.Input.Tables;
using DrugControl.Input.Tables.Times;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Input.Sections;

/// <summary>Reads inputs that follow a list or a table over time. The scenario is null for a model on its own.</summary>
internal sealed class TimeInputReader(Node? scenario, TimeUnit unit)
{
    public static readonly string[] Keys =
        ["steps", "lines", .. TableSource.Keys, .. TableSource.TimeKeys, "clock", "label", "source", "assumed"];

    private const string Form = "Write {steps: {0: 1, 2.5: 0.4}} or {lines: {2027: 600_000, 2040: 640_000}}, with time: value for each point.";

    /// <summary>Gives an input even where there are faults, so that the formulas that use it can be checked.</summary>
    public TimeInput Read(Entry entry, string? replacedLabel)
    {
        Node node = entry.Value;
        var input = new TimeInput(entry.Name, replacedLabel ?? entry.Name, new TimeSeries([0], [double.NaN], isStepped: true));
        if ((node["steps"] is null) == (node["lines"] is null))
        {
            entry.Key.Fault($"The input '{entry.Name}' must say how it moves between its times: in 'steps' or in straight 'lines'.", Form);
            return input;
        }

        node.WithKeys(Keys);
        (string? source, bool isAssumed) = ParameterReader.ReadProvenance(node);
        input = input with { Label = node["label"].AsText() ?? input.Label, Source = source, IsAssumed = isAssumed };
        Node values = node["steps"] ?? node["lines"]!;
        Findings findings = node.Source.Findings;
        int faults = findings.FaultCount;
        SortedList<double, double>? points = node["data"] is null ? ReadList(node, values) : findings.Try(() => ReadTable(node, values)!);
        if (points is not { Count: > 0 } || findings.FaultCount > faults || IsCalendar(node, [.. points.Keys]) is not { } isCalendar)
            return input;

        double startYear = StartYearReader.Read(scenario) ?? points.Keys[0], start = Number("start_time") ?? 0;
        double[] times = [.. points.Keys.Select(time => isCalendar ? Calendar.TimeOf(time, startYear, start, unit) : time)];
        input = input with
        {
            Series = new TimeSeries(times, [.. points.Values], node["steps"] is not null),
            Years = isCalendar ? [.. points.Keys] : null
        };
        if (scenario is not null)
            CheckCoverage(values, input, isCalendar ? startYear : start);
        return input;
    }

    private static SortedList<double, double> ReadList(Node node, Node values)
    {
        var points = new SortedList<double, double>();
        if (values.Kind != NodeKind.Mapping || values.Entries.Count == 0)
            values.Fault($"{values.Subject} needs times with their values, or a table under 'data'.", Form);
        foreach (Entry stray in node.Entries.Where(entry => TableSource.TimeKeys.Contains(entry.Name) || TableSource.Keys.Contains(entry.Name)))
            stray.Key.Fault($"'{stray.Name}' says how to read a table, and there is none.", "Add 'data', or remove it.");
        foreach (Entry point in values.Kind == NodeKind.Mapping ? values.AsEntries(InputLimits.TimeInputValues) : [])
        {
            if (point.Key.AsNumber() is { } time && point.Value.AsNumber() is { } value && !points.TryAdd(time, value))
                point.Key.Fault("This time already has a value.", "Give each time once.");
        }

        return points;
    }

    private SortedList<double, double>? ReadTable(Node node, Node values)
    {
        bool areYears = scenario?["start_year"] is not null && node["clock"]?.Text != "t";
        if (NodeValues.Scalar(
                values, "a column's name", $"With 'data', write {values.Key}: and the heading of the values.") is not { } heading
            || TableSource.OpenTimes(node, [heading], 1, areYears) is not { } times)
            return null;

        (InputTable table, TableColumn column) = (times.Table, times.Series(heading));
        if (column.Count > InputLimits.TimeInputValues)
            throw new InputException(
                InputLimits.Exceeded("rows", column.Count, InputLimits.TimeInputValues), "Pick some with 'where'.", table.File);
        column.MaySkipUnsaved = true;
        NegativeCodes.Refuse(column, table.Options, mayBeNegative: true);
        (Period?[] periods, double[] numbers) = (times.PeriodsOf(column), column.Numbers());
        var entryAt = new SortedList<double, int>();
        foreach ((int entry, Period? period) in periods.Index().Where(one => !double.IsNaN(numbers[one.Index])))
        {
            if (period is { IsPartial: true })
                column.Note(entry, $"{Wording.Quote(times.Label(entry))} is partial, so the input passes over it.");
            else if (period is not null && !entryAt.TryAdd(period.Instant, entry))
                throw new InputException([times.RepeatFault(entryAt[period.Instant], entry, [column])]);
        }

        if (entryAt.Count == 0)
            values.Fault($"No row has both a time and {Wording.Quote(heading)}.", "Check the columns, and 'where'.");
        TableSource.PassWarnings(table, node, "the input passes over each");
        return new SortedList<double, double>(entryAt.ToDictionary(point => point.Key, point => numbers[point.Value]));
    }

    private double? Number(string key) => (scenario?[key]).AsNumber();

    private double End => (Number("start_time") ?? 0) + (Number("horizon") ?? 0) + (Number("follow_up") ?? 0);

    /// <summary>Whether the times are calendar years, rather than values of <c>t</c>. Null, with a fault, where that is in doubt.</summary>
    private bool? IsCalendar(Node node, double[] times)
    {
        double start = Number("start_time") ?? 0;
        double? startYear = StartYearReader.Read(scenario);
        bool couldBeT = times[0] <= start && start <= times[^1] || Calendar.LooksLikeYear(start);
        int? stated = node["clock"].AsChoice("t", "year");
        bool isCalendar = stated is null ? Calendar.LooksLikeYear(times[0]) && !(couldBeT && startYear is null) : stated == 1;
        if (isCalendar && scenario is not null && startYear is null)
        {
            node.Fault(
                $"The times of {node.Subject} are calendar years, but the scenario does not say in which year it starts.",
                $"Add start_year: {ExpressionPrinter.Text(times[0])} to the scenario or, if they are values of t, clock: t to the input.");
            return null;
        }

        if (isCalendar && stated is null && couldBeT && (startYear != start || unit != TimeUnit.Year))
        {
            node.Fault($"The times of {node.Subject} could be calendar years or values of t.", "Add clock: year or clock: t.");
            return null;
        }

        if (!isCalendar && stated is null && startYear is not null && times.Any(time => Calendar.LooksLikeYear(time) && time > End))
        {
            node.Fault($"The times of {node.Subject} seem to mix values of t with calendar years.", "Give them all one way, or add clock: t.");
            return null;
        }

        return isCalendar;
    }

    // Holding the first value back to the start would turn "from 2029" into "always".
    private void CheckCoverage(Node values, TimeInput input, double statedStart)
    {
        double start = Number("start_time") ?? 0, slack = Rounding.Slack * (End - start);
        if (input.Series.Times[0] > start + slack)
        {
            values.Fault(
                $"'{input.Name}' has no value before {Time(input.StatedTimes[0])}, and the scenario starts at {Time(statedStart)}.",
                $"Add its value at {ExpressionPrinter.Text(statedStart)}.");
        }
        else if (!input.Series.IsStepped && input.Series.Times[^1] < End - slack && input.Series.Values is [.., var before, var last]
            && before != last)
        {
            values.Warn($"'{input.Name}' has no value after {Time(input.StatedTimes[^1])}, so it stays at {Numbers.Text(last)} from then on.");
        }

        string Time(double time) => (input.Years is null ? "t = " : "") + ExpressionPrinter.Text(time);
    }
}
