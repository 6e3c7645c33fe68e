using DrugControl.Input.Tables;

namespace DrugControl.Input.Sections;

/// <summary>Names the rows of a table of regions, from one column or several.</summary>
internal static class RegionNames
{
    public static string Of(int row, IEnumerable<TableColumn> columns) =>
        string.Join(", ", columns.Select(column => AgencyMarks.ShownName(column.Label(row))).Where(part => part.Length > 0));

    /// <summary>Two places can share a name; but where most names recur, the rows are years or groups of the same places.</summary>
    public static Diagnostic GivenTwice(InputTable table, TableColumn[] nameColumns, IEnumerable<TableColumn> used, int first, int second)
    {
        int[] rows = [.. Enumerable.Range(0, table.RowCount)];
        bool areRepeatsRare = 2 * rows.DistinctBy(row => Of(row, nameColumns)).Count() > rows.Length;
        TableColumn? group = RowSelection.Differences(table, first, second, nameColumns.Concat(used)).FirstOrDefault(column => areRepeatsRare
            && RowSelection.HasLabels(column, first, second)
            && rows.DistinctBy(row => Of(row, [.. nameColumns, column])).Count() == rows.Length);
        return table.Fault(
            second,
            $"The region {Wording.Quote(Of(second, nameColumns))} is given twice: here and on line {table.Line(first)}.",
            group is null ? RowSelection.Advice(table, first, second, nameColumns.Concat(used))
            : $"If these are two places, name them by their {group.Heading} too: under 'columns', write "
                + $"region: {TableOptions.List(nameColumns.Append(group).Select(column => column.Heading))}. Otherwise pick rows with 'where'.");
    }
}
