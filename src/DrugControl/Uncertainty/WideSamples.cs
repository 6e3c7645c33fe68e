using DrugControl.Economics;
using DrugControl.Input;
using DrugControl.Input.Tables;
using static DrugControl.Economics.StrategyHeadings;

namespace DrugControl.Uncertainty;

/// <summary>Samples as R and spreadsheets keep them: a row for each draw, and a column for each strategy's cost and for its effect.</summary>
internal static class WideSamples
{
    private static readonly char[] Joints = ['.', '_', ' ', '-', ':', '(', ')', '[', ']'];

    /// <summary>For a table of costs alone, or of effects alone.</summary>
    public static TableShape OneMeasure { get; } = new([], header => header.Filled > 1 && header.Headings.All(h => !CellNumber.Of(h).IsNumber));

    /// <summary>Whether at least two strategies have a cost, and two an effect.</summary>
    public static bool Fits(Header header, StrategyHeadings headings) =>
        Measure(header, headings, Cost).Count > 1 && Measure(header, headings, Effect).Count > 1;

    /// <summary>From headings such as cost.A and effect.A, or a header of two rows.</summary>
    public static DrawTable Read(InputTable table, StrategyHeadings headings)
    {
        DropSummaries(table, headings);
        return Paired(new Side(table, OfOneMeasure(Cost)), new Side(table, OfOneMeasure(Effect)), headings, "");

        List<NamedColumn> OfOneMeasure(string role)
        {
            List<NamedColumn> columns = Measure(table.Header, headings, role);
            return columns.Select(column => column.Word).Distinct().ToList() is [_, _, ..] words ? throw Choice(table, role, words) : columns;
        }
    }

    /// <summary>From two tables with the same strategies as their headings. <paramref name="title"/> names the second.</summary>
    public static DrawTable Read(InputTable costs, InputTable effects, string title, StrategyHeadings headings)
    {
        return Paired(Whole(costs, Cost), Whole(effects, Effect), headings, title);

        Side Whole(InputTable table, string role)
        {
            DropSummaries(table, headings);
            TableColumn? draws = DrawColumn(table, headings);
            return new Side(table, [.. table.Columns.Where(column => column != draws && !column.IsPadding && !column.IsFilter).Select(
                column => Split(table.Header, column.Position, headings.Spellings(role)) ?? new(column.Position, column.Heading, ""))]);
        }
    }

    private static TableColumn? DrawColumn(InputTable table, StrategyHeadings headings) => headings.Find(table, Draw)
        ?? (table.Columns[0].Heading.ToLowerInvariant() is "" or "x" or "...1" or "unnamed: 0" or "id" or "index" or "#" or "n" or "row"
            && (table.Columns[0].Heading.Length == 0 || table.Columns[0].AllTexts.All(cell => !cell.AsSpan().ContainsAny('.', ',')))
            ? table.Columns[0] : null);

    private static void DropSummaries(InputTable table, StrategyHeadings headings) =>
        SampleTable.DropSummaries(table, DrawColumn(table, headings) ?? table.Columns[0]);

    // The short prefixes of R's textbooks also start the names of parameters, so they count only where there are no others.
    private static List<NamedColumn> Measure(Header header, StrategyHeadings headings, string role)
    {
        return With(headings.Spellings(role)) is [_, ..] found ? found : headings.Given.ContainsKey(role) ? [] : With([role[..1]]);

        List<NamedColumn> With(IEnumerable<string> words) =>
            [.. Enumerable.Range(0, header.Headings.Length).Select(position => Split(header, position, words)).OfType<NamedColumn>()];
    }

    /// <summary>Parts a heading into one of these words and a strategy's name, in either order.</summary>
    private static NamedColumn? Split(Header header, int position, IEnumerable<string> words)
    {
        string[] parts = header.Parts[position];
        string heading = header.Headings[position];
        foreach (string word in words.OrderByDescending(word => word.Length))
        {
            if (parts.Length == 2 && Array.FindIndex(parts, part => Wording.Fold(Header.Bare(part)) == Wording.Fold(word)) is >= 0 and int at)
                return new NamedColumn(position, parts[1 - at], word);
            if (heading.Length < word.Length + 2)
                continue;
            if (Joints.Contains(heading[word.Length]) && AreAlike(heading[..word.Length], word))
                return Named(heading[word.Length..], heading[word.Length], word);
            if (Joints.Contains(heading[^(word.Length + 1)]) && AreAlike(heading[^word.Length..], word))
                return Named(heading[..^word.Length], heading[^(word.Length + 1)], word);
        }

        return null;

        static bool AreAlike(string text, string word) => Wording.Fold(text.Replace('.', ' ')) == Wording.Fold(word.Replace('.', ' '));

        // R writes a dot for each space of a name.
        NamedColumn Named(string rest, char joint, string word)
        {
            string name = Header.Bare(rest.TrimStart(Joints)).Trim(Joints);
            return new NamedColumn(position, joint == '.' && !name.Contains(' ') ? name.Replace('.', ' ') : name, word);
        }
    }

    private static DrawTable Paired(Side costs, Side effects, StrategyHeadings headings, string title)
    {
        foreach ((Side side, Side other, string lack) in new[] { (costs, effects, Effect), (effects, costs, Cost) })
        {
            if (side.Columns.GroupBy(column => column.Key).FirstOrDefault(same => same.Count() > 1) is { } twice)
                throw new InputException([side.Table.HeaderFault($"Two columns are for {Wording.Quote(twice.First().Name)}.", "Remove one.")]);
            if (side.Columns.Find(column => !other.Columns.Exists(partner => partner.Key == column.Key)) is { } lone)
            {
                throw new InputException([side.Table.HeaderFault(
                    $"The column {Wording.Quote(side.Table.Header.Headings[lone.Position])} has no {lack} to go with it.",
                    $"Name each strategy alike in both, and remove other columns. "
                    + $"There are {lack}s for {Wording.List(other.Columns.Select(c => c.Name))}.")]);
            }
        }

        // A strategy's own name says nothing of what is measured.
        string measure = string.Join(' ', effects.Table.Header.Parts[effects.Columns[0].Position]);
        measure = measure.Replace(effects.Columns[0].Name, "", StringComparison.Ordinal).Trim('.', '_', ' ');
        double sign = headings.Sign(effects.Table, effects.Columns[0].Word.Length == 0 ? title : measure);
        int[] rows = costs.Table == effects.Table ? [.. Enumerable.Range(0, costs.Table.RowCount)]
            : MatchingRows(costs.Table, effects.Table, headings);
        return new DrawTable(
            costs.Columns.ConvertAll(column => column.Name),
            [.. costs.Columns.Select(costs.Numbers)],
            [.. costs.Columns.Select(cost => effects.Numbers(effects.Columns.Find(effect => effect.Key == cost.Key)!))
                .Select(values => Array.ConvertAll(rows, row => (sign * values[row]) + 0))],
            [.. new[] { costs.Table, effects.Table }.Distinct()]);
    }

    /// <summary>For each row of costs, the row of effects with its name or, if rows have none, in its place.</summary>
    private static int[] MatchingRows(InputTable costs, InputTable effects, StrategyHeadings headings)
    {
        const string Mend = "Give both tables the same draws.";
        if (costs.RowCount != effects.RowCount)
        {
            throw new InputException(
                $"The table has {Wording.Count(effects.RowCount, "row")} of effects, but {costs.RowCount} of costs.", Mend, effects.File);
        }

        int[] rows = [.. Enumerable.Range(0, costs.RowCount)];
        if (DrawColumn(costs, headings) is not { } own || DrawColumn(effects, headings) is not { } other
            || rows.All(row => own.Cell(row).SequenceEqual(other.Cell(row))))
            return rows;
        Dictionary<string, int> left = rows.DistinctBy(other.Text).ToDictionary(other.Text);
        return Array.ConvertAll(rows, row => left.Remove(own.Text(row), out int match) ? match
            : throw new InputException([costs.Fault(row, $"The draw {Wording.Quote(own.Text(row))} has no row of effects.", Mend)]));
    }

    /// <summary>A strategy's column, and the word of its heading that names the measure.</summary>
    private sealed record NamedColumn(int Position, string Name, string Word)
    {
        public string Key => Wording.Fold(Name.Replace('.', ' '));
    }

    private sealed record Side(InputTable Table, List<NamedColumn> Columns)
    {
        public double[] Numbers(NamedColumn column) => StrategyTable.Amounts(Table.Columns[column.Position]);
    }
}
