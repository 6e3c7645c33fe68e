using System.Text;
using DrugControl.Input.Tables;
using DrugControl.Input.Tables.Times;
using DrugControl.Input.Yaml;

namespace DrugControl.Input.Sections;

/// <summary>Opens the table that a section of a scenario names or holds, with the options that stand beside it.</summary>
internal static class TableSource
{
    public static readonly string[] Keys = ["data", "where", "decimal", "sheet", "marks"];

    /// <summary>The further keys of a table with times.</summary>
    public static readonly string[] TimeKeys = ["time", "year_starts", "year_ends", "dates"];

    /// <summary>Null if one is at fault.</summary>
    public static TableOptions? Options(Node? section)
    {
        int? before = section?.Source.Findings.FaultCount;
        var options = new TableOptions
        {
            Decimal = (DecimalMark?)(section?["decimal"]).AsChoice("point", "comma"),
            Sheet = (section?["sheet"]).AsText(),
            Where = [.. (section?["where"]).AsEntries().Select(ReadFilter)],
            Marks = section?["marks"] is { IsEmpty: false } marks ? marks.AsTexts() : null,
        };
        return section?.Source.Findings.FaultCount > before ? null : options;
    }

    /// <summary>Null if the table is at fault, or there are no options.</summary>
    public static InputTable? Open(Node? data, TableShape shape, TableOptions? options)
    {
        if (data is null || options is null)
            return null;
        Findings findings = data.Source.Findings;
        if (data.Text.Trim().Contains('\n'))
        {
            return findings.Try(
                () => InputTable.Read(data.Source.File.Name, Encoding.UTF8.GetBytes(data.Text), shape, options, linesAbove: data.Line));
        }

        if (NodeValues.Scalar(data, "the path of a table", "Write, for example, data: deaths.csv.") is not { } path)
            return null;

        InputFile file = data.Source.File.Beside(path);
        if (!file.Exists)
        {
            data.Fault($"There is no file {Wording.Quote(file.Name)}.", file.MendForMissing());
            return null;
        }

        if (!file.IsBuiltIn && !findings.Paths.Contains(Path.GetFullPath(file.Name)))
            findings.Paths.Add(Path.GetFullPath(file.Name));
        return findings.Try(() => InputTable.Read(file.Name, file.ReadBytes(InputLimits.TableBytes), shape, options));
    }

    /// <summary>
    /// Opens a table of <paramref name="seriesCount"/> series over time, which must have these <paramref name="columns"/> unless its
    /// times run across. Null if it or an option is at fault.
    /// </summary>
    public static TimeTable? OpenTimes(Node section, IEnumerable<string> columns, int seriesCount, bool areYears)
    {
        Findings findings = section.Source.Findings;
        int before = findings.FaultCount;
        Node? data = section.Required("data", "deaths.csv");
        List<string> time = Headings(section.Required("time", "year"), "Write time: year, or time: [year, month].");
        TimeOptions options = TimeOptionsOf(section, areYears);
        return findings.FaultCount == before && time.Count > 0 && Open(data, TimeTable.Shape(time, columns), Options(section)) is { } table
            ? findings.Try(() => TimeTable.Of(table, time, seriesCount, options))
            : null;
    }

    public static TimeOptions TimeOptionsOf(Node section, bool areYears)
    {
        var options = new TimeOptions
        {
            YearStarts = ReadMonth(section["year_starts"]),
            YearEnds = ReadMonth(section["year_ends"]),
            IsDayFirst = section["dates"].AsChoice("day-first", "month-first") is { } order ? order == 0 : null,
            AreYears = areYears,
        };
        if (options is { YearStarts: not null, YearEnds: not null })
            section["year_ends"]!.Fault("'year_starts' already says when years end.", "Keep the one that gives a year its number.");
        return options;
    }

    /// <summary>One heading, or a list of them.</summary>
    public static List<string> Headings(Node? node, string mend) => node is null ? []
        : [.. (node.Items.Count > 0 ? node.Items : [node]).Select(item => NodeValues.Scalar(item, "a column's name", mend)).OfType<string>()];

    /// <summary>Passes on a table's warnings, except for a built-in's: its gaps are known, and not the user's to mend.</summary>
    public static void PassWarnings(InputTable table, Node section, string fateOfMissing)
    {
        if (!section.Source.File.IsBuiltIn)
            section.Source.Findings.Warnings.AddRange(table.Warnings(fateOfMissing));
    }

    private static int? ReadMonth(Node? node)
    {
        if (node.AsText() is not { } text)
            return null;
        int? month = text.All(char.IsAsciiDigit) ? node.AsWhole(1, 12) : TimeWords.MonthNamed(text);
        if (month is null && !text.All(char.IsAsciiDigit))
            node!.Fault($"{node.Subject} needs a month, not {Wording.Quote(text)}.", $"Write, for example, {node.Key}: April.");
        return month;
    }

    private static RowFilter ReadFilter(Entry entry)
    {
        Node? excluded = entry.Value.Kind == NodeKind.Mapping ? entry.Value.WithKeys("not")!.Required("not", "[Total, Unknown]") : null;
        Node values = excluded ?? entry.Value;
        return new RowFilter(
            entry.Name,
            values.IsEmpty ? [""] : values.Kind == NodeKind.Mapping && excluded is null ? [] : values.AsList().ConvertAll(v => v.AsText() ?? ""),
            Excludes: excluded is not null);
    }
}
