using DrugControl.Input.Sections;
using DrugControl.Input.Tables;
using DrugControl.Input.Tables.Series;
using DrugControl.Input.Tables.Times;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Input.Places;

/// <summary>Reads one place's deaths, typed as <c>year: count</c> or in a column of an agency's table.</summary>
internal static class CountReader
{
    /// <summary>What stands between the least and the most of a typed count.</summary>
    public const string Between = " to ";

    private const string Form = "Write deaths: {2024: 225, 2025: 210}, or name a table under 'data' and its column under 'deaths'.";

    // No real count comes near this, and it keeps sums exact.
    private const int MostDeaths = 1_000_000_000;

    /// <summary>In time order, and not empty. Null if they are at fault.</summary>
    public static List<DeathCount>? Read(Node section, double population)
    {
        Findings findings = section.Source.Findings;
        int faults = findings.FaultCount;
        if (section.Required("deaths", "{2024: 225, 2025: 210}") is not { } deaths)
            return null;
        List<DeathCount> counts = section["data"] is null ? Typed(section, deaths, population) : FromTable(section, deaths, population);
        if (counts.Count == 0 && findings.FaultCount == faults)
            deaths.Fault("There is no whole count of deaths to start from.", section["data"] is null ? Form : "Check the column, and 'where'.");
        return findings.FaultCount > faults ? null : ByYear(counts);
    }

    /// <summary>The periods that the keys of a mapping name, in time order, but for partial ones.</summary>
    public static List<(Period Period, Node Value)> Periods(Node section, Node mapping)
    {
        List<Entry> entries = mapping.AsEntries(InputLimits.TimeInputValues);
        var labels = new TimeLabels(entries.Select(entry => entry.Name), TableSource.TimeOptionsOf(section, areYears: true));
        List<(Period Period, Entry Entry)> found = [];
        foreach (Entry entry in entries)
        {
            if (labels.Read(entry.Name) is not { Span: not null } period || !Calendar.LooksLikeYear(period.Start))
                entry.Key.Fault($"{Wording.Quote(entry.Name)} is not a year.", "Write 2024, or 2020-2022 for several years together.");
            else if (labels.Doubt(entry.Name) is var (doubt, mend))
                entry.Key.Fault($"{Wording.Quote(entry.Name)} {doubt}", mend);
            else if (period.IsPartial)
                entry.Key.Warn($"{Wording.Quote(entry.Name)} is partial, so its deaths are left out.");
            else if (found.Find(other => other.Period.Start < period.End && period.Start < other.Period.End).Entry is { } overlapped)
                entry.Key.Fault($"{Wording.Quote(entry.Name)} overlaps {Wording.Quote(overlapped.Name)}.", "Count each death once.");
            else
                found.Add((period, entry));
        }

        return [.. found.OrderBy(one => one.Period.Start).Select(one => (one.Period, one.Entry.Value))];
    }

    /// <summary>Adds up months and quarters into years, back from the latest, so that no season is taken for a trend.</summary>
    public static List<DeathCount> ByYear(List<DeathCount> counts)
    {
        List<DeathCount> years = [];
        foreach (DeathCount count in Enumerable.Reverse(counts))
        {
            if (years is [.., var later] && later.End - count.Start <= 1 + Rounding.Slack && later.Start - count.End <= Rounding.Slack)
                years[^1] = new(count.Start, later.End - count.Start, count.Least + later.Least, count.Most + later.Most, later.Population);
            else
                years.Add(count);
        }

        years.Reverse();
        return years;
    }

    /// <summary>What the section says that hidden counts lie between.</summary>
    public static IReadOnlyDictionary<string, CountRange>? Suppressed(Node section) => SeriesEntryReader.ReadSuppressed(section["suppressed"]);

    private static List<DeathCount> Typed(Node section, Node deaths, double population)
    {
        foreach (Entry stray in section.Entries.Where(entry => entry.Name == "time" || TableSource.Keys.Contains(entry.Name)))
            stray.Key.Fault($"'{stray.Name}' says how to read a table, and there is none.", "Add 'data', or remove it.");
        if (deaths.Kind != NodeKind.Mapping)
        {
            deaths.Fault("'deaths' needs years with their counts.", Form);
            return [];
        }

        return Periods(section, deaths).ConvertAll(entry =>
        {
            CountRange range = TypedCount(section, entry.Value);
            return new DeathCount(entry.Period.Start, entry.Period.Span!.Value, range.Low, range.High, population);
        });
    }

    /// <summary>A whole number, a word for a suppressed one, or what it lies between, as in <c>1 to 9</c>.</summary>
    private static CountRange TypedCount(Node section, Node count)
    {
        if (AgencyMarks.IsSuppressed(count.Text))
            return Suppressed(section)?.GetValueOrDefault("") ?? HiddenCounts.Usual;
        int[] ends = [.. (count.Text.Contains(Between) ? count.Text.Split(Between, 2).Select(count.Made) : [count])
            .Select(end => end.AsWhole(0, MostDeaths) ?? 0)];
        if (ends[^1] - ends[0] is >= 0 and <= HiddenCounts.Largest)
            return new CountRange(ends[0], ends[^1]);
        count.Fault($"{Wording.Quote(count.Text)} is not a range for a hidden count.", "Write the least and then the most, as in 1 to 9.");
        return HiddenCounts.Usual;
    }

    private static List<DeathCount> FromTable(Node section, Node deaths, double population)
    {
        if (NodeValues.Scalar(deaths, "a column's name", "With 'data', write deaths: and the heading of the counts.") is not { } heading
            || TableSource.OpenTimes(section, [heading], 1, areYears: true) is not { } table)
            return [];
        var reader = new SeriesReader(table, new SeriesRequest(heading) { IsTotal = true, IsCount = true, Suppressed = Suppressed(section) });
        table.RefuseStrata(reader.Columns, double.NegativeInfinity);
        List<Observation> read = reader.Read(double.NegativeInfinity, areNumbered: false);
        if (read.Exists(one => !Calendar.LooksLikeYear(one.Time)))
            section["time"]!.Fault("These times are not calendar years, months or dates.", "Name the column that has them.");
        TableSource.PassWarnings(table.Table, section, "each is left out");
        return read.ConvertAll(one => new DeathCount(one.Time, one.Over!.Value, one.Value, one.Between?.High ?? one.Value, population));
    }
}
