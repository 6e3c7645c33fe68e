using System.IO.Enumeration;

namespace DrugControl.Input.Tables;

/// <summary>Applies <c>where</c>, and offers the one that would part two rows.</summary>
internal static class RowSelection
{
    private const int MostColumnsShown = 4, MostValuesShown = 6;

    /// <summary>For each of the table's rows, whether the filter keeps it. A value that no row has is most likely a slip.</summary>
    public static bool[] Kept(InputTable table, RowFilter filter)
    {
        TableColumn column = table.Column(filter.Column);
        column.IsFilter = true;
        if (!filter.Values.Contains(""))
            column.FillDown();
        string[] cells = [.. Enumerable.Range(0, table.RowCount).Select(column.Label)], present = [.. cells.Distinct()];
        var named = new HashSet<string>();
        foreach (string value in filter.Values)
        {
            string[] found = Matching(present, value);
            if (found.Length == 0 && !(filter.Excludes && Matching([.. column.AllTexts.Distinct()], value).Length > 0))
            {
                string among = table.Rows == table.Body ? "" : " among those that the other filters keep";
                throw new InputException(
                    $"No row{among} has {Wording.Quote(value)} in the column {Wording.Quote(column.Heading)}.",
                    Wording.Suggest(value, present.Take(InputLimits.Regions), "values"),
                    table.File);
            }

            named.UnionWith(found);
        }

        bool[] kept = Array.ConvertAll(cells, cell => named.Contains(cell) != filter.Excludes);
        return kept.Contains(true) ? kept : throw new InputException(
            $"No row is left without those values of {Wording.Quote(column.Heading)}.", "Leave out fewer.", table.File);
    }

    /// <summary>The columns, other than the <paramref name="known"/> ones, in which two rows differ. Those with labels come first.</summary>
    public static TableColumn[] Differences(InputTable table, int first, int second, IEnumerable<TableColumn> known) =>
    [
        .. table.Columns.Except(known).Where(column => !column.IsPadding && !column.Cell(first).SequenceEqual(column.Cell(second)))
            .OrderBy(column => !HasLabels(column, first, second)).ThenBy(column => TableBody.IsForNotes(column.Heading)),
    ];

    public static bool HasLabels(TableColumn column, int first, int second) =>
        new[] { column.Text(first), column.Text(second) }.Any(cell => !CellNumber.Of(cell).IsNumber && !AgencyMarks.IsMissing(cell))
        || (column.Cell(first).Length == 1 && char.IsLetter(column.Cell(first)[0]));

    /// <summary>The mend for two rows with one key.</summary>
    public static string Advice(InputTable table, int first, int second, IEnumerable<TableColumn> known)
    {
        TableColumn[] all = Differences(table, first, second, known), labels = Array.FindAll(all, column => HasLabels(column, first, second));
        string differences = $"They differ in {Wording.List((labels.Length > 0 ? labels : all).Select(c => c.Heading).Take(MostColumnsShown))}.";
        if (labels.Length == 0)
        {
            return (all.Length > 0 ? differences + " " : "")
                + $"Remove one of them, or pick rows with {table.Options.SpellWhere("COLUMN", "VALUE")}";
        }

        // A whole group is likelier to be meant than a stratum, and a count than a rate.
        string[] values = [.. Enumerable.Range(0, table.RowCount).Select(labels[0].Text).Distinct()];
        string example = Array.Find(values, IsWhole) ?? labels[0].Text(first);
        string choice = values.Length > MostValuesShown ? "" : $" {labels[0].Heading} is {Wording.List(values.Select(Wording.Quote), "or")}.";
        return $"{differences}{choice} Rows are never added up. "
            + $"Pick the rows that you mean, as in {table.Options.SpellWhere(labels[0].Heading, example)}";
    }

    private static bool IsWhole(string label) =>
        label.ToLowerInvariant().Split(' ', ',', ':', '-')
            is ["all" or "total" or "both" or "persons" or "overall", ..] or ["number" or "count"];

    private static string[] Matching(string[] cells, string value)
    {
        double number = CellNumber.Of(value).WithPoint;
        string[] same = Array.FindAll(cells, cell => Is(cell) || Is(AgencyMarks.ShownName(cell)) || Is(AgencyMarks.Lower(cell))
            || (!double.IsNaN(number) && CellNumber.Of(cell).WithPoint == number));
        return same.Length > 0 ? same : Array.FindAll(cells, cell => AgencyMarks.PlainName(cell) is var plain
            && (Is(plain) || (value.Contains('*') && FileSystemName.MatchesSimpleExpression(value, plain))));

        bool Is(string cell) => cell.Equals(value, StringComparison.OrdinalIgnoreCase);
    }
}
