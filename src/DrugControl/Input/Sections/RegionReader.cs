using DrugControl.Input.Tables;
using DrugControl.Input.Tables.Subtotals;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;

namespace DrugControl.Input.Sections;

/// <summary>Reads regions from a mapping, from a table's path, or from a table with options.</summary>
internal sealed class RegionReader(Model model, Scope scope)
{
    private const string NameColumn = "region";
    private const string Floor = "min_budget";
    private const string Cap = "max_budget";
    private const string NegativeMend = "Give 0 or more. A table's code for a missing value goes under 'marks'.";

    private readonly List<string> known = [.. scope.NamesOf(NameKind.Compartment, NameKind.Parameter), Floor, Cap];
    private readonly List<Region> regions = [];
    private readonly HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);

    public List<Region> Read(Node section)
    {
        if (section.Kind == NodeKind.Scalar)
            ReadTable(section, null);
        else if (section["data"] is { Kind: NodeKind.Scalar, IsEmpty: false } data)
            ReadTable(data, section.WithKeys([.. TableSource.Keys, "columns", "subtotals"]));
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
        foreach (Entry entry in (section?["columns"]).AsEntries().FindAll(entry => entry.Name != NameColumn && IsKnown(entry.Key)))
            headings[entry.Name] = entry.Value.AsText() ?? entry.Name;
        List<string> nameHeadings = section?["columns"]?[NameColumn] is { IsEmpty: false } named
            ? TableSource.Headings(named, "Write region: County, or region: [County, State].")
            : [NameColumn];
        bool keepsSubtotals = (section?["subtotals"]).AsChoice("drop", "keep") == 1;

        // Places that are left out by name still show which others are sums, so those filters come last.
        TableOptions? options = nameHeadings.Count == 0 ? null : TableSource.Options(section);
        RowFilter[] byName =
            [.. options?.Where.Where(f => f.Excludes && nameHeadings.Exists(n => Wording.Fold(n) == Wording.Fold(f.Column))) ?? []];
        options = options is null ? null : options with { Where = [.. options.Where.Except(byName)] };
        if (TableSource.Open(data, new TableShape([.. nameHeadings, .. headings.Values]), options) is not { } table || !scope.IsComplete)
            return;

        Findings findings = data.Source.Findings;
        bool[][] filters = Array.ConvertAll(byName, filter => RowSelection.Kept(table, filter));
        bool[] chosen = [.. Enumerable.Range(0, table.RowCount).Select(row => filters.All(kept => kept[row]))];
        if (table.RowCount > InputLimits.Regions)
        {
            data.Fault(InputLimits.Exceeded("regions", table.RowCount, InputLimits.Regions), "Merge some, or pick rows with 'where'.");
            return;
        }

        TableColumn[] nameColumns = [.. nameHeadings.Select(table.Column)];
        Array.ForEach(nameColumns[1..], group => group.FillDown());
        Dictionary<string, TableColumn> columns = section?["columns"] is null
            ? Match(table, nameColumns, findings)
            : headings.ToDictionary(pair => pair.Key, pair => table.Column(pair.Value));
        if (keepsSubtotals)
        {
            table.Keep(chosen);
            table.DropTotals(nameColumns[0]);
        }
        else
        {
            SubtotalRows.Drop(
                table, nameColumns, columns.Where(column => scope.KindOf(column.Key) == NameKind.Compartment).Select(c => c.Value), chosen,
                section is null ? "subtotals: keep, as in regions: {data: FILE, subtotals: keep}" : "subtotals: keep");
        }

        AddRows(table, nameColumns, columns, findings);
        TableSource.PassWarnings(table, data, "the scenario's own value is used for each");
    }

    private void AddRows(InputTable table, TableColumn[] nameColumns, Dictionary<string, TableColumn> columns, Findings findings)
    {
        var numbers = new Dictionary<string, double[]>();
        foreach ((string name, TableColumn column) in columns)
        {
            column.HasMeaning = cell => cell.Length == 0 && name is (Floor or Cap);
            if (findings.Try(() => Numbers(name, column)) is { } values)
                numbers[name] = values;
        }

        string[] rowNames = [.. Enumerable.Range(0, table.RowCount).Select(row => RegionNames.Of(row, nameColumns))];
        var firstRows = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        for (int row = 0; row < table.RowCount; row++)
        {
            if (rowNames[row].Length > 0 && !firstRows.TryAdd(rowNames[row], row))
                throw new InputException([RegionNames.GivenTwice(table, nameColumns, columns.Values, firstRows[rowNames[row]], row)]);
            var values = numbers.Where(column => !double.IsNaN(column.Value[row]))
                .ToDictionary(column => column.Key, column => column.Value[row]);
            Add(rowNames[row], values, (_, message, mend) => findings.Add(table.Fault(row, message, mend)));
        }

        // A negative number of people or of money has a fault of its own.
        double[] Numbers(string name, TableColumn column)
        {
            if (model.Parameters.FirstOrDefault(parameter => parameter.Name == name) is { } parameter)
                NegativeCodes.Refuse(column, table.Options, mayBeNegative: !(parameter.Value > 0));
            else if (model.Equations.ContainsKey(name))
                NegativeCodes.Refuse(column, table.Options, mayBeNegative: true);
            return column.Numbers();
        }
    }

    private Dictionary<string, TableColumn> Match(InputTable table, TableColumn[] nameColumns, Findings findings)
    {
        var columns = new Dictionary<string, TableColumn>();
        ILookup<string, string> byFold = known.ToLookup(Wording.Fold);
        foreach (TableColumn column in table.Columns.Except(nameColumns).Where(c => !c.IsFilter))
        {
            string heading = column.Heading, folded = Wording.Fold(AgencyMarks.PlainName(heading));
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
            fault("", $"The region {Wording.Quote(name)} is given twice.", "Remove one.");

        foreach ((string key, double value) in values.Where(entry => entry.Value < 0).ToArray())
        {
            if (key is Floor or Cap)
                fault(key, $"The '{key}' of {Wording.Quote(name)} is negative.", NegativeMend);
            else if (scope.KindOf(key) == NameKind.Compartment && !model.Equations.ContainsKey(key) && values.Remove(key))
                fault(key, StartCheck.NegativePeople(key, value, $" in {Wording.Quote(name)}"), NegativeMend);
        }

        double? floor = values.Remove(Floor, out double least) ? least : null, cap = values.Remove(Cap, out double most) ? most : null;
        if (floor > cap)
            fault(Floor, $"The '{Floor}' of {Wording.Quote(name)} is above its '{Cap}'.", "Correct one of them.");
        regions.Add(new Region(name, values, floor, cap));
    }
}
