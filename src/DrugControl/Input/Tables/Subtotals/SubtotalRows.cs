using DrugControl.Modeling;

namespace DrugControl.Input.Tables.Subtotals;

/// <summary>Leaves out of a table of places the rows that are sums of others, so that nobody is counted or funded twice.</summary>
internal static class SubtotalRows
{
    private const int MostShown = 12;

    /// <summary>
    /// <paramref name="sizes"/> are the columns that count people. Only the rows that are <paramref name="chosen"/> stay, but the
    /// others still show which are sums. <paramref name="keepOption"/> is how the user says that there are none.
    /// </summary>
    public static void Drop(InputTable table, TableColumn[] nameColumns, IEnumerable<TableColumn> sizes, bool[] chosen, string keepOption)
    {
        int[] all = [.. Enumerable.Range(0, table.RowCount)];
        string[] names = Array.ConvertAll(all, row => nameColumns.Select(column => column.Text(row)).FirstOrDefault(t => t.Length > 0) ?? "");
        int[] totals = Array.FindAll(all, row => nameColumns.Any(column => table.IsTotal(row, column, PlaceNames.IsTotal)));
        TableColumn[] labels = [.. table.Columns.Where(column => RowSelection.HasLabels(column, 0, table.RowCount - 1))];
        SubtotalSearch[] searches = [.. Evidence(table, nameColumns, sizes).Select(sums => new SubtotalSearch(sums, names, totals, Groups))];
        SubtotalSearch? search = searches.FirstOrDefault(one => one.Found.Count > 0) ?? searches.FirstOrDefault();

        int[] sums = search is null ? [] : [.. search.Found.Keys.Where(HasChosenPart)];
        int[] dropped = [.. totals.Concat(sums).Where(row => chosen[row]).Order()];
        bool[] kept = [.. chosen];
        Array.ForEach(dropped, row => kept[row] = false);
        if (!kept.Contains(true))
            throw new InputException([table.Fault(0, "The table has only a total.", "Add the rows that it is the sum of.")]);

        if (Among(search?.Doubtful) is [var first, ..] doubtful)
        {
            throw new InputException([table.Fault(
                first,
                $"{Listed(doubtful)} may be the sum of other rows, whose people would then count twice.",
                $"If so, leave out every such row, as with {Exclusion(doubtful)}. If every row is a place of its own, add {keepOption}")]);
        }

        if (search?.ExceededTotal is { } total && chosen.Count(isChosen => !isChosen) <= (chosen[total] ? 0 : 1))
        {
            throw new InputException([table.Fault(
                total,
                "The other rows add up to far more than this total, so some of them may be sums too.",
                $"Leave those out with {table.Options.SpellExclusion(nameColumns[0].Heading, ["NAME"])}. If none is, add {keepOption}")]);
        }

        if (dropped.Length > 0)
            table.Note(dropped[0], $"{Listed(dropped)} {(dropped.Length > 1 ? "are totals, and are" : "is a total, and is")} left out.");
        if (Among(search?.Suspect) is [var likeliest, ..] suspect)
        {
            table.Note(
                likeliest,
                $"{Listed(suspect)} could be the sum of other rows, but is read as a place. If it is a sum, add {Exclusion(suspect)}");
        }

        if (search?.ExceededBy(kept) is { } whole)
            table.Note(whole, $"The places add up to more than {Listed([whole])}, so some of them may still be sums. Check their list.");
        table.Keep(kept);

        IEnumerable<string> Groups(int row) =>
            labels.Where(column => column != nameColumns[0]).Select(column => column.Text(row)).Append(names[row].Split(", ")[^1])
                .Where(group => group != names[row]);

        bool HasChosenPart(int row) =>
            search.Found.TryGetValue(row, out int[]? parts) && parts.Any(part => chosen[part] || HasChosenPart(part));

        int[] Among(Dictionary<int, int[]>? found) =>
            [.. (found ?? []).Where(sum => kept[sum.Key] && sum.Value.Any(part => kept[part])).Select(sum => sum.Key).Order()];

        string Listed(int[] rows) => Wording.List(rows.Take(MostShown).Select(row => Wording.Quote(names[row].Length > 0 ? names[row] : "Total"))
            .Concat(rows.Length > MostShown ? [$"{Numbers.Text(rows.Length - MostShown)} more"] : []));

        string Exclusion(int[] rows) =>
            table.Options.SpellExclusion(nameColumns[0].Heading, rows.Take(MostShown).Select(nameColumns[0].Text).Distinct());
    }

    /// <summary>All the columns of numbers, led by the largest of those that count people, and then by the largest of all.</summary>
    private static IEnumerable<SumEvidence> Evidence(InputTable table, TableColumn[] nameColumns, IEnumerable<TableColumn> sizes)
    {
        (TableColumn Column, double[] Values)[] numeric =
        [
            .. table.Columns.Except(nameColumns).Where(column => !column.IsPadding && !IsCode(column.Heading))
                .Select(column => (Column: column, Values: Glance(column)))
                .Where(one => one.Values.Any(value => value > 0)).OrderByDescending(one => one.Values.Where(double.IsFinite).Sum()),
        ];
        HashSet<TableColumn> counts = [.. sizes];
        foreach ((_, double[] lead) in numeric.Where(one => counts.Contains(one.Column)).Take(1).Union(numeric.Take(1)))
            yield return new SumEvidence(numeric.Select(one => one.Values).Where(values => values != lead).Prepend(lead));

        static bool IsCode(string heading) =>
            heading.ToLowerInvariant().Split(' ', '_', '.')[^1] is "code" or "fips" or "id" or "geoid" or "order" or "rank" or "year" or "zip";

        // Columns that no one asked for must raise no fault, so a doubtful cell is taken as a whole number.
        double[] Glance(TableColumn column) => [.. Enumerable.Range(0, table.RowCount).Select(row => CellNumber.Of(column.Cell(row)))
            .Select(cell => double.IsNaN(cell.WithPoint) || (cell.WithComma > cell.WithPoint && HasDecimalCommas())
                ? cell.WithComma : cell.WithPoint)
            .Select(value => value is >= 0 and < 1e15 ? value : double.NaN)];

        bool HasDecimalCommas() => table.Options.Decimal is { } mark ? mark == DecimalMark.Comma : table.Grid.Separator == ';';
    }
}
