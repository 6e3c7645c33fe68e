using System.Globalization;
using CsvHelper;
using DrugControl.Input;
using DrugControl.Modeling;

namespace DrugControl.Benchmarks;

/// <summary>Tables of US deaths and populations, which are not part of the project, and scenarios made from them.</summary>
internal static class UsData
{
    public static readonly string[] Programmes =
        ["school", "media", "counseling", "incentives", "buprenorphine", "methadone", "jail", "housing", "naloxone"];

    private static readonly string? Folder = Environment.GetEnvironmentVariable("DRUGCONTROL_US_DATA");

    /// <summary>Says what is needed if the tables are not at hand.</summary>
    public static bool IsMissing()
    {
        if (Folder is null)
            Console.WriteLine("Skipped: set DRUGCONTROL_US_DATA to a folder with state_deaths.csv and counties.csv (see docs/opioids.md).");
        return Folder is null;
    }

    public static string PathOf(string table) => Path.GetFullPath(Path.Combine(Folder!, table));

    public static List<Dictionary<string, string>> Read(string table)
    {
        using var csv = new CsvReader(new StreamReader(PathOf(table)), CultureInfo.InvariantCulture);
        return [.. csv.GetRecords<object>().Cast<IDictionary<string, object>>()
            .Select(row => row.ToDictionary(cell => cell.Key, cell => (string)cell.Value))];
    }

    public static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    /// <summary><paramref name="place"/> holds the keys of <c>place</c>, and <paramref name="more"/> further lines.</summary>
    public static Scenario Scenario(FormattableString place, int start, int years, FormattableString more) => ScenarioFile.Parse(
        FormattableString.Invariant($"format: 1\nmodel: opioids\nstart_year: {start}\nyears: {years}\n")
        + $"place: {{{FormattableString.Invariant(place)}}}\n{FormattableString.Invariant(more)}");

    public static string Only(params string[] kept) =>
        $"programmes: {{{string.Join(", ", Programmes.Except(kept).Select(name => name + ": off"))}}}";
}
