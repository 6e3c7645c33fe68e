using DrugControl.Input.Sections;
using DrugControl.Input.Tables;
using DrugControl.Input.Tables.Series;
using DrugControl.Input.Tables.Subtotals;
using DrugControl.Input.Tables.Times;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Input.Places;

/// <summary>Reads a table of places: a row for each place and time, or a row for each place with a column for each year.</summary>
internal sealed class PlaceTable(Node section, InputTable table, TableColumn[] nameColumns, TableColumn population)
{
    private readonly string[] names = [.. Enumerable.Range(0, table.RowCount).Select(row => RegionNames.Of(row, nameColumns))];
    private readonly double[] residents = population.Numbers();
    private readonly List<(int Row, DeathCount Count)> counts = [];
    private int hidden;

    /// <summary>Each of the <paramref name="optional"/> keys that the section has names a column. Null if something is at fault.</summary>
    public static List<PlaceFigures>? Read(Node section, string[] optional)
    {
        List<string> name = TableSource.Headings(section.Required("name", "County"), "Write name: County, or name: [County, State].");
        string? population = section.Required("population", "Population").AsText();
        bool isLong = section["time"] is not null;
        string? deaths = isLong ? section.Required("deaths", "Deaths").AsText() : "";
        if (name.Count == 0 || population is null || deaths is null)
            return null;
        TimeTable? times = isLong ? TableSource.OpenTimes(section, [.. name, population, deaths], 1, areYears: true) : null;
        InputTable? table = isLong ? times?.Table
            : TableSource.Open(section.Required("data", "counties.csv"), new TableShape([.. name, population]), TableSource.Options(section));
        if (table is null)
            return null;
        if (table.HasOtherLayout)
            throw new InputException([table.HeaderFault("This table has its years across.", "Remove 'time' and 'deaths' from 'places'.")]);

        TableColumn[] nameColumns = [.. name.Select(table.Column)];
        Array.ForEach(nameColumns[(isLong ? 0 : 1)..], group => group.FillDown());
        table.Column(population).HoldsCounts = true;
        var reader = new PlaceTable(section, table, nameColumns, table.Column(population));
        if (times is not null)
            reader.Add(table.Column(deaths), times.PeriodsOf(table.Column(deaths)));
        else
            reader.AddYears();
        return reader.Places(optional.Where(key => section[key] is not null), isLong);
    }

    private void AddYears()
    {
        Node columns = section["deaths"] ?? section.Mapping(table.Columns.Where(column => IsYear(column.Heading))
            .Select(column => (column.Heading, (Node?)section.Made(column.Heading))));
        if (columns.Entries.Count == 0)
        {
            columns.Fault(
                "No column is headed by a year, so the deaths cannot be found.",
                "Write deaths: {2024: HEADING, 2025: HEADING} or, with a row for each place and year, time: Year and deaths: Deaths.");
        }

        foreach ((Period period, Node heading) in columns.Entries.Count == 0 ? [] : CountReader.Periods(section, columns))
            Add(table.Column(heading.AsText() ?? ""), Array.ConvertAll(names, Period? (_) => period));

        static bool IsYear(string heading) =>
            heading.Count(char.IsAsciiDigit) >= 4 && new TimeLabels([heading], new TimeOptions()).Read(heading) is { Span: not null };
    }

    private void Add(TableColumn column, Period?[] periods)
    {
        column.HoldsCounts = true;
        var ranges = new HiddenCounts(column, CountReader.Suppressed(section));
        column.HasMeaning = cell => ranges.Of(cell) is not null;
        NegativeCodes.Refuse(column, table.Options, mayBeNegative: false);
        foreach ((int row, double value) in column.Numbers().Index().Where(cell => periods[cell.Index] is not null))
        {
            Period period = periods[row]!;
            CountRange? range = double.IsNaN(value) ? ranges.Of(column.Text(row)) : new CountRange(value, value);
            if (period.IsPartial)
                column.Note(Array.FindIndex(periods, other => other?.IsPartial == true), "Deaths of a partial period are left out.");
            else if (range is not null && !double.IsInteger(range.Low))
                throw column.Fault(row, "is not a count.", "Give numbers of deaths, not rates.");
            else if (period.Span is not { } span || !Calendar.LooksLikeYear(period.Start))
                throw new InputException([table.Fault(row, "This row's time names no year, quarter or month.", "Check 'time'.")]);
            else if (range is not null)
                counts.Add((row, new DeathCount(StartOf(period, span), span, range.Low, range.High, residents[row])));
            hidden += range?.Low < range?.High ? 1 : 0;
        }

        static double StartOf(Period period, double span) => period.IsEnding ? Period.OnWholeMonths(period.End - span) : period.Start;
    }

    private List<PlaceFigures> Places(IEnumerable<string> keys, bool isLong)
    {
        // A place's latest row with a population stands for it.
        ILookup<string, (int Row, DeathCount Count)> byName = counts.OrderBy(entry => entry.Count.End).ToLookup(entry => names[entry.Row]);
        Dictionary<string, int> rows = [];
        foreach (int row in Enumerable.Range(0, names.Length).Concat(isLong ? byName.SelectMany(own => own).Select(entry => entry.Row) : []))
        {
            if (!isLong && rows.TryGetValue(names[row], out int first) && names[row].Length > 0)
                throw new InputException(
                    [table.Fault(row, Twice(first, row), "Name places by two columns, as in name: [County, State], or add 'time'.")]);
            if (!rows.ContainsKey(names[row]) || residents[row] > 0)
                rows[names[row]] = row;
        }

        Dictionary<string, double[]> figures = keys.ToDictionary(key => key, Figure);
        Dictionary<string, PlaceFigures> places =
            rows.ToDictionary(place => place.Key, place => PlaceOf(place.Value, byName[place.Key], figures));
        bool[] isKept = new bool[names.Length];
        Array.ForEach([.. rows.Values], row => isKept[row] = true);
        table.Keep(isKept);
        if (section["subtotals"].AsChoice("drop", "keep") != 1)
            SubtotalRows.Drop(table, nameColumns, [population], [.. rows.Select(_ => true)], "subtotals: keep");
        List<PlaceFigures> kept = [.. Enumerable.Range(0, table.RowCount).Select(row => places[RegionNames.Of(row, nameColumns)])];
        Check(kept);
        TableSource.PassWarnings(table, section, "a place with no count takes the rate of the whole");
        return kept;
    }

    private string Twice(int first, int second) => $"{Wording.Quote(names[second])} is given twice: here and on line {table.Line(first)}.";

    /// <summary>A floor or a cap may be one amount for every place.</summary>
    private double[] Figure(string key)
    {
        Node node = section[key]!;
        bool isLimit = PlaceReader.BudgetKeys.Contains(key);
        if (isLimit && !node.Text.Any(char.IsLetter) && (node.AsNonNegative() ?? 0) is var amount)
            return Array.ConvertAll(names, _ => amount);
        TableColumn column = table.Column(node.AsText() ?? key);
        column.HasMeaning = cell => isLimit && cell.Length == 0;
        NegativeCodes.Refuse(column, table.Options, mayBeNegative: false);
        return column.Numbers();
    }

    private PlaceFigures PlaceOf(int row, IEnumerable<(int Row, DeathCount Count)> own, Dictionary<string, double[]> figures)
    {
        // Rolling totals overlap, and those that do not are kept, back from the latest.
        List<(int Row, DeathCount Count)> kept = [];
        foreach ((int at, DeathCount count) in own.Reverse())
        {
            if (kept.Count == 0 || count.End <= kept[^1].Count.Start + Rounding.Slack)
                kept.Add((at, count.Population > 0 ? count : count with { Population = residents[row] }));
            else if (count.End == kept[^1].Count.End || count.Years != kept[^1].Count.Years)
                throw new InputException(
                    [table.Fault(kept[^1].Row, Twice(at, kept[^1].Row), RowSelection.Advice(table, at, kept[^1].Row, [population]))]);
        }

        kept.Reverse();
        (int gridRow, Findings findings) = (table.Rows[row], section.Source.Findings);
        return new PlaceFigures(
            names[row],
            residents[row],
            CountReader.ByYear(kept.ConvertAll(entry => entry.Count)),
            figures.Where(figure => !double.IsNaN(figure.Value[row])).ToDictionary(figure => figure.Key, figure => figure.Value[row]),
            (_, message, mend) => findings.Add(table.FaultAt(gridRow, message, mend)));
    }

    private void Check(List<PlaceFigures> places)
    {
        if (places.Count > InputLimits.Regions)
            section.Fault(InputLimits.Exceeded("places", places.Count, InputLimits.Regions), "Merge some, or pick rows with 'where'.");
        if (places.TrueForAll(place => place.Counts.Count == 0) && section.Source.Findings.FaultCount == 0)
            section.Fault("No place has a count of deaths.", "Check 'deaths' and 'where'.");
        if (hidden > 0 && section["suppressed"] is null)
            table.NoteAt(table.Header.Row,
                $"{Wording.Count(hidden, "suppressed count")} are taken as ranges. For another rule, add suppressed: [LOW, HIGH].");
        string[] needed = [.. places.SelectMany(place => place.Figures.Keys).Distinct().Except(PlaceReader.BudgetKeys)];
        foreach (PlaceFigures place in places)
        {
            if (place.Name.Length == 0)
                place.Fault("", "This place has no name.", "Name it, or remove it.");
            else if (!(place.Population > 0))
                place.Fault("", $"{Wording.Quote(place.Name)} has no population.", "Give it one, or leave it out with 'where'.");
            foreach (string key in needed.Except(place.Figures.Keys))
                place.Fault(key, $"{Wording.Quote(place.Name)} has no '{key}'.", $"Give it for every place, or remove '{key}' from 'places'.");
        }
    }
}
