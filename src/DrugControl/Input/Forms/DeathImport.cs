using System.Text.RegularExpressions;
using DrugControl.Input.Starting;
using DrugControl.Input.Tables;
using DrugControl.Input.Tables.Times;
using DrugControl.Input.Tables.Workbooks;
using DrugControl.Input.Writing;
using DrugControl.Input.Yaml;

namespace DrugControl.Input.Forms;

/// <summary>A choice on how to read a table. <see cref="Answer"/> is null until it is made.</summary>
internal sealed record TableQuestion(string Key, string Label, IReadOnlyList<string> Options, string? Answer);

/// <summary>
/// Finds one place's deaths in an agency's table, by asking one question at a time. The result is text for a form's box of deaths.
/// </summary>
internal sealed partial class DeathImport
{
    private const int MostOptions = 5000;

    // Likely headings, the likeliest first.
    private static readonly string[] TimeHeadings = ["year", "date", "month", "quarter"];
    private static readonly string[] CountHeadings = ["death", "value", "count"];

    private readonly InputFile file;
    private readonly IReadOnlyDictionary<string, string?> answers;
    private readonly List<TableQuestion> questions = [];
    private readonly List<string> picked = [];

    /// <summary><paramref name="answers"/> are by the keys of earlier <see cref="Questions"/>.</summary>
    public DeathImport(string name, byte[] content, IReadOnlyDictionary<string, string?> answers)
    {
        this.answers = answers;
        file = new InputFile(name.Split('/', '\\')[^1]);
        file = file with { Sandbox = new Dictionary<string, byte[]> { [file.Name] = content } };
        try
        {
            Read(content);
        }
        catch (InputException failure)
        {
            Diagnostic fault = failure.Diagnostics[0];
            string line = fault.File == file.Name && fault.Line > 0 ? FormattableString.Invariant($"Line {fault.Line}: ") : "";
            string mend = questions.Count == 0 ? fault.Mend : "Check the choices above, or copy the years and their counts into the box.";
            Fault = $"{line}{fault.Message} {mend}";
        }
    }

    /// <summary>Those answered or guessed so far, and then any that is open.</summary>
    public IReadOnlyList<TableQuestion> Questions => questions;

    /// <summary>Null while a question is open, or there is a <see cref="Fault"/>.</summary>
    public string? Deaths { get; private set; }

    /// <summary>The file and the rows that <see cref="Deaths"/> came from.</summary>
    public string? Source { get; private set; }

    public IReadOnlyList<string> Warnings { get; private set; } = [];

    public string? Fault { get; private set; }

    private static string? Likely(string[] headings, string[] words) => words
        .Select(word => Array.Find(headings, own => Wording.Fold(own).TrimEnd('s') == word)
            ?? Array.Find(headings, own => Regex.IsMatch(own, $"{word}s?([^a-z]|$)", RegexOptions.IgnoreCase)))
        .FirstOrDefault(heading => heading is not null);

    // "Year Code" and "Calendar year" are, and "Five-Year Age Groups" is not.
    private static bool IsForTimes(string heading) => Wording.Fold(heading) is var folded && TimeHeadings.Any(word =>
        folded.StartsWith(word, StringComparison.Ordinal) || folded.EndsWith(word, StringComparison.Ordinal));

    private static bool IsLabel(string cell) => !CellNumber.Of(cell).IsNumber && !AgencyMarks.IsMissing(cell);

    private static string[] Values(TableColumn column) => [.. Enumerable.Range(0, column.Count).Select(column.Text).Distinct()];

    [GeneratedRegex(@"^.*?:((?<line>\d+):)? ")]
    private static partial Regex PlaceOfWarning();

    // A last sentence that offers a key of a scenario file.
    [GeneratedRegex(@" [A-Z][^.]*\b\w+: \[[^.]*\.$")]
    private static partial Regex KeyAdvice();

    private static string InWords(string warning) =>
        KeyAdvice().Replace(PlaceOfWarning().Replace(warning, place => place.Groups["line"].Success ? place.Result("Line ${line}: ") : ""), "");

    private string? Ask(string key, string label, IEnumerable<string> options, string? guess = null)
    {
        string[] offered = [.. options.Take(MostOptions)];
        string? answer = answers.GetValueOrDefault(key) is { } given && offered.Contains(given) ? given : guess;
        questions.Add(new TableQuestion(key, label, offered, answer));
        return answer;
    }

    private void Read(byte[] content)
    {
        IReadOnlyList<string> sheets = Workbook.IsOne(content) ? Workbook.SheetNames(file.Name, content) : [];
        var options = new TableOptions { Sheet = sheets.Count > 1 ? Ask("sheet", "Sheet", sheets, sheets[0]) : null };
        InputTable table = InputTable.Read(file.Name, content, TimeTable.Shape([], []), options);
        if (table.HasOtherLayout)
        {
            if (Ask("row", "Row of deaths", new TimesAcross(table, 1, new TimeOptions { AreYears = true }).SeriesNames()) is not { } row)
                return;
            picked.Add(row);

            // With times across, their column is never looked for, but it must be named.
            Take("time across", row, options);
            return;
        }

        string[] headings = [.. table.Header.Headings.Where(heading => heading.Length > 0).Distinct()];
        string? time = Ask("time", "Column of years or dates", headings, Likely(Array.FindAll(headings, IsForTimes), TimeHeadings));
        string? deaths = Ask("deaths", "Column of deaths", headings, Likely(headings, CountHeadings));
        if (time is not null && deaths is not null && PickRows(table, time, deaths) is { } filters)
            Take(time, deaths, options with { Where = filters });
    }

    /// <summary>Asks for the value of one column of labels after another, while rows share a time. Null if a question is open.</summary>
    private List<RowFilter>? PickRows(InputTable table, string time, string deaths)
    {
        TableColumn[] others = [.. table.Columns.Where(column => column.Heading.Length > 0 && !TableBody.IsForNotes(column.Heading))];
        TableColumn[] times = Array.FindAll(others, column => column.Heading == time || IsForTimes(column.Heading));
        List<RowFilter> filters = [];
        foreach (TableColumn column in others.Except(times).Where(column => column.Heading != deaths))
        {
            IEnumerable<string> keys = Enumerable.Range(0, table.RowCount).Select(row => string.Join('\n', times.Select(own => own.Text(row))));
            if (keys.Distinct().Count() == table.RowCount)
                break;
            column.FillDown();
            string[] values = Values(column);
            if (values.Length < 2 || !values.Any(IsLabel))
                continue;
            if (Ask($"where.{column.Heading}", column.Heading, values.Order(StringComparer.OrdinalIgnoreCase)) is not { } value)
                return null;
            filters.Add(new RowFilter(column.Heading, [value]));
            picked.Add(value);
            table.Keep(RowSelection.Kept(table, filters[^1]));
        }

        return filters;
    }

    private void Take(string time, string deaths, TableOptions options)
    {
        var yaml = new YamlText();
        PlaceText.WriteTable(yaml, new DeathTable(file.Name, [("time", [time]), ("deaths", [deaths])], options));
        Node place = TableCounts.Section(yaml.ToString(), file with { Name = "" });
        Deaths = TypedDeaths.Write(TableCounts.Of(place));
        Warnings = [.. place.Source.Findings.Warnings.Select(InWords)];
        if (Warnings.Any(TimeWords.Provisional().IsMatch))
            picked.Add("in part provisional");
        string rows = string.Join("; ", picked.Where(own => own.Length > 0));
        Source = $"Deaths from {file.Name}{(rows.Length > 0 ? $" ({rows})" : "")}, and other figures as given locally";
    }
}
