using System.Text.RegularExpressions;
using DrugControl.Input.Places;
using DrugControl.Input.Tables;
using DrugControl.Input.Writing;

namespace DrugControl.Input.Forms;

/// <summary>Years with their deaths, as they are typed in a box or pasted from a spreadsheet, down or across.</summary>
internal static partial class TypedDeaths
{
    private const string Mend = "Give a year and its count on each line, like 2025: 210.";

    public static string Write(IEnumerable<(string Year, string Count)> deaths) =>
        string.Join('\n', deaths.Select(entry => $"{entry.Year}: {entry.Count}"));

    /// <summary>The scenario's reader judges the years, and any ranges.</summary>
    /// <exception cref="InputException">The text is not a list of pairs.</exception>
    public static List<(string Year, string Count)> Read(string text)
    {
        string[] lines = [.. BetweenEntries().Split(text).Where(line => line.Trim().Length > 0)];
        string[][] rows = Across(lines) ?? [.. lines.Select(Cells)];

        // A row of headings.
        if (rows is [[var heading, _], _, ..] && !heading.Any(char.IsAsciiDigit))
            rows = rows[1..];
        if (rows.Length == 0)
            throw new InputException("The deaths of at least one year are needed.", Mend);
        if (Array.Find(rows, row => row.Length > 2) is not null)
            throw new InputException("There are more than two columns here.", "Copy just the years and the deaths, or choose the whole file.");
        if (Array.Find(rows, row => row is not [{ Length: > 0 }, { Length: > 0 }]) is { } odd)
            throw new InputException($"{Wording.Quote(string.Concat(odd))} is not a year with its count.", Mend);
        if (rows.CountBy(row => row[0]).FirstOrDefault(year => year.Value > 1).Key is { } repeated)
            throw new InputException($"{Wording.Quote(repeated)} is here twice.", "Give each year once.");
        return [.. rows.Select(row => (row[0], Count(row[1])))];
    }

    private static string Count(string text) =>
        Amounts.Parse(text) is { } count && double.IsInteger(count) ? YamlText.Number(count)
        : AgencyMarks.IsSuppressed(text) || text.Contains(CountReader.Between, StringComparison.Ordinal) ? text
        : throw new InputException($"{Wording.Quote(text)} is not a count of deaths.", $"{Mend} For a hidden count, write suppressed.");

    private static string[] Cells(string line) =>
        line.Trim().Split(['\t', ':', '=', ';'], StringSplitOptions.TrimEntries) is { Length: > 1 } cells ? cells
        : YearThenCount().Match(line.Trim()) is { Success: true } pair ? [pair.Groups[1].Value, pair.Groups[2].Value.Trim('"')]
        : line.Split(',', StringSplitOptions.TrimEntries);

    /// <summary>Null unless there are two rows, of which only the first runs through the years.</summary>
    private static string[][]? Across(string[] lines)
    {
        if (lines.Select(line => line.Split('\t', StringSplitOptions.TrimEntries)).ToArray() is not [[.., var a, var b] years, var counts]
            || counts.Length != years.Length)
            return null;
        bool isAcross = AreNeighbours(a, b) && !AreNeighbours(years[0], counts[0]);
        return isAcross ? [.. years.Zip(counts, (year, count) => new[] { year, count })] : null;

        static bool AreNeighbours(string one, string other) => Amounts.Parse(one) - Amounts.Parse(other) is 1 or -1;
    }

    [GeneratedRegex(@"[\r\n]+|,\s*(?=\d{4}\s*[:=])")]
    private static partial Regex BetweenEntries();

    [GeneratedRegex(@"^(\d{4}[^\s,]*)[ ,]+(\S+)$")]
    private static partial Regex YearThenCount();
}
