using DrugControl.Input.Tables;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;

namespace DrugControl.Input.Sections;

/// <summary>Reads regions from a mapping, from a table's path, or from a table with options.</summary>
internal sealed class RegionReader(Model model, Scope scope)
{
    private const string NameColumn = "region";
    private const string Floor = "min_budget";
    private const string Cap = "max_budget";

    private readonly List<string> known = [.. scope.NamesOf(NameKind.Compartment, NameKind.Parameter), Floor, Cap];
    private readonly List<Region> regions = [];
    private readonly HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);

    public List<Region> Read(Node section)
    {
        if (section.Kind == NodeKind.Scalar)
            ReadTable(section, null);
        else if (section["data"] is { Kind: NodeKind.Scalar, IsEmpty: false } data)
            ReadTable(data, section.WithKeys([.. TableSource.Keys, "columns"]));
        else
            ReadMapping(section);
        return regions;
    }

    private void ReadMapping(Node section)
    {
        foreach (Entry region in section.AsEntries(InputLimits.Regions))
        {
            var values = new Dictionary<string, double>();
            foreach (Entry entry in region.Value.AsEntries())
            {
                if (IsKnown(entry.Key) && entry.Value.AsNumber() is { } value)
                    values[entry.Name] = value;
            }

            Add(region.Name.Trim(), values, (key, message, mend) => (region.Value[key] ?? region.Key).Fault(message, mend));
        }
    }

    private bool IsKnown(Node key)
    {
        if (key.Text is Floor or Cap || scope.KindOf(key.Text) is NameKind.Compartment or NameKind.Parameter)
            return true;
        if (scope.IsComplete)
            key.Fault($"A region cannot set {Wording.Quote(key.Text)}.", Wording.Suggest(key.Text, known, "values that it can set"));
        return false;
    }

    private void ReadTable(Node data, Node? section)
    {
        // Under 'columns', each name of the model is given its heading, and the table's other columns are left alone.
        var headings = new Dictionary<string, string>();
        foreach (Entry entry in (section?["columns"]).AsEntries().FindAll(entry => entry.Name == NameColumn || IsKnown(entry.Key)))
            headings[entry.Name] = entry.Value.AsText() ?? entry.Name;
        string nameHeading = headings.Remove(NameColumn, out string? heading) ? heading : NameColumn;
        if (TableSource.Open(data, section, [nameHeading, .. headings.Values]) is not { } table || !scope.IsComplete)
            return;

        Findings findings = data.Source.Findings;
        if (table.RowCount > InputLimits.Regions)
        {
            data.Fault(InputLimits.Exceeded("regions", table.RowCount, InputLimits.Regions), "Merge some, or pick rows with 'where'.");
            return;
        }

        TableColumn nameColumn = table.Column(nameHeading);
        table.DropTotals(nameColumn);
        Dictionary<string, TableColumn> columns = section?["columns"] is null
            ? Match(table, nameColumn, findings)
            : headings.ToDictionary(pair => pair.Key, pair => table.Column(pair.Value));
        var numbers = new Dictionary<string, double[]>();
        foreach ((string name, TableColumn column) in columns)
        {
            column.MayBeEmpty = name is Floor or Cap;
            if (findings.Try(column.Numbers) is { } values)
                numbers[name] = values;
        }

        for (int row = 0; row < table.RowCount; row++)
        {
            var values = numbers.Where(column => !double.IsNaN(column.Value[row]))
                .ToDictionary(column => column.Key, column => column.Value[row]);
            Add(nameColumn.Text(row), values, (_, message, mend) => findings.Add(table.Fault(row, message, mend)));
        }

        TableSource.PassWarnings(table, data, "the scenario's own value is used for each");
    }

    private Dictionary<string, TableColumn> Match(InputTable table, TableColumn nameColumn, Findings findings)
    {
        var columns = new Dictionary<string, TableColumn>();
        ILookup<string, string> byFold = known.ToLookup(Wording.Fold);
        foreach (TableColumn column in table.Columns.Where(c => c != nameColumn && !c.IsFilter))
        {
            string heading = column.Heading, folded = Wording.Fold(heading);
            string[] matches = byFold[folded].Contains(heading) ? [heading] : [.. byFold[folded]];
            if (matches.Length == 1 && columns.TryAdd(matches[0], column))
                continue;
            if (matches.Length == 0 && (folded is "note" or "notes" or "source" or "comment" or "comments" || column.IsPadding))
                continue;
            findings.Add(matches.Length switch
            {
                0 => table.HeaderFault(
                    $"The column {Wording.Quote(heading)} is no compartment or parameter of the model.",
                    Wording.Suggest(heading, known, "names")
                        + " To read only some columns, write regions: {data: FILE, columns: {NAME: HEADING}}."),
                1 => table.HeaderFault($"Two columns give '{matches[0]}'.", "Remove one."),
                _ => table.HeaderFault(
                    $"The column {Wording.Quote(heading)} could be {Wording.List(matches, "or")}.", "Spell it as the model does."),
            });
        }

        return columns;
    }

    /// <summary><paramref name="fault"/> takes the name of the value at fault, the message and the mend.</summary>
    private void Add(string name, Dictionary<string, double> values, Action<string, string, string> fault)
    {
        if (name.Length == 0)
            fault("", "This region has no name.", "Name it, or remove it.");
        else if (!names.Add(name))
            fault(
                "",
                $"The region {Wording.Quote(name)} is given twice.",
                "Remove one, or pick rows with regions: {data: FILE, where: {COLUMN: VALUE}}.");

        foreach ((string key, double value) in values.Where(entry => entry.Value < 0).ToArray())
        {
            if (key is Floor or Cap)
                fault(key, $"The '{key}' of {Wording.Quote(name)} is negative.", "Give 0 or more.");
            else if (scope.KindOf(key) == NameKind.Compartment && !model.Equations.ContainsKey(key) && values.Remove(key))
                fault(key, StartCheck.NegativePeople(key, value, $" in {Wording.Quote(name)}"), "Give 0 or more.");
        }

        double? floor = values.Remove(Floor, out double least) ? least : null, cap = values.Remove(Cap, out double most) ? most : null;
        if (floor > cap)
            fault(Floor, $"The '{Floor}' of {Wording.Quote(name)} is above its '{Cap}'.", "Correct one of them.");
        regions.Add(new Region(name, values, floor, cap));
    }
}
