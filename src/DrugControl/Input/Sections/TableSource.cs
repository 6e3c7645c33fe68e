using System.Text;
using DrugControl.Input.Tables;
using DrugControl.Input.Yaml;

namespace DrugControl.Input.Sections;

/// <summary>Opens the table that a section of a scenario names or holds, with the options that stand beside it.</summary>
internal static class TableSource
{
    public static readonly string[] Keys = ["data", "where", "decimal", "sheet"];

    /// <summary>Null if the table or an option is at fault.</summary>
    public static InputTable? Open(Node? data, Node? section, IReadOnlyList<string> columns)
    {
        if (data is null)
            return null;
        Findings findings = data.Source.Findings;
        int before = findings.FaultCount;
        var options = new TableOptions
        {
            Decimal = (DecimalMark?)(section?["decimal"]).AsChoice("point", "comma"),
            Sheet = (section?["sheet"]).AsText(),
            Where = [.. (section?["where"]).AsEntries().Select(ReadFilter)],
        };
        if (findings.FaultCount > before)
            return null;
        if (data.Text.Trim().Contains('\n'))
        {
            return findings.Try(
                () => InputTable.Read(data.Source.File.Name, Encoding.UTF8.GetBytes(data.Text), columns, options, linesAbove: data.Line));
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
        return findings.Try(() => InputTable.Read(file.Name, file.ReadBytes(InputLimits.TableBytes), columns, options));
    }

    /// <summary>Passes on a table's warnings, except for a built-in's: its gaps are known, and not the user's to mend.</summary>
    public static void PassWarnings(InputTable table, Node section, string fateOfMissing)
    {
        if (!section.Source.File.IsBuiltIn)
            section.Source.Findings.Warnings.AddRange(table.Warnings(fateOfMissing));
    }

    private static RowFilter ReadFilter(Entry entry) =>
        new(entry.Name, entry.Value.IsEmpty ? [""] : entry.Value.AsList().ConvertAll(value => value.AsText() ?? ""));
}
