using DrugControl.Economics;
using DrugControl.Input;
using DrugControl.Input.Tables;

namespace DrugControl.Uncertainty;

/// <summary>Analyses a user's own samples: a row for each strategy in each draw, in any order.</summary>
internal static class SampleTable
{
    /// <summary>The report's comparison is that of the mean costs and effects.</summary>
    public static UncertaintyReport Analyse(StrategyTable table, double? value, Action<string> warn, CancellationToken cancellation = default)
    {
        (List<string> names, int[] strategyOf) = Number(table, table.Names);
        (List<string> draws, int[] drawOf) = Number(table, table.Draws!);
        if (names.Count > InputLimits.Strategies)
            throw new InputException(
                InputLimits.Exceeded("strategies", names.Count, InputLimits.Strategies), "Check the strategy column.", table.Source.File);
        if ((long)names.Count * draws.Count > 2L * strategyOf.Length)
            throw Incomplete(table);

        int[][] rows = RowsByDraw(table, strategyOf, names.Count, drawOf, draws.Count);
        int[] whole = [.. Enumerable.Range(0, draws.Count)
            .Where(d => rows.All(own => own[d] >= 0 && !double.IsNaN(table.Costs[own[d]] + table.Effects[own[d]])))];
        if (2 * whole.Length <= draws.Count)
            throw Incomplete(table);
        if (whole.Length < 2)
            throw new InputException("An interval needs at least 2 draws.", "Add more, or remove the draw column.", table.Source.File);

        table.Source.Warnings("their draws are left out").ForEach(warn);
        double[][] costs = Pick(table.Costs), effects = Pick(table.Effects);
        Comparison means = StrategyComparer.CompareTable(
            names.Select((name, s) => (name, SampleStatistics.Mean(costs[s]), SampleStatistics.Mean(effects[s]))), value);
        StrategySamples[] samples = [.. means.Strategies.Select((strategy, s) => new StrategySamples(strategy, costs[s], effects[s]))];
        UncertaintyReport report = SampleReport.Of(means, samples, StrategyComparer.NetBenefitAt(value), cancellation);
        return report.WithFailures(draws.Count - whole.Length, "a strategy's cost or effect is missing");

        double[][] Pick(double[] column) => [.. rows.Select(own => Array.ConvertAll(whole, d => column[own[d]]))];
    }

    private static InputException Incomplete(StrategyTable table) => new(
        "Half the draws or more lack a cost or effect for some strategy.",
        "Give every strategy a row in every draw, with the same draw numbers for all.",
        table.Source.File);

    /// <summary>A column's different values in order of first use, and which of them each row has.</summary>
    private static (List<string> Values, int[] OfRow) Number(StrategyTable table, TableColumn column)
    {
        var known = new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();
        var ofRow = new int[table.Source.RowCount];
        for (int row = 0; row < ofRow.Length; row++)
        {
            if (column.Cell(row).IsEmpty)
                throw table.Fault(row, $"This row has no {column.Heading}.", "Fill it in, or remove the row.");
            if (!known.TryGetValue(column.Cell(row), out ofRow[row]))
                known[column.Cell(row)] = ofRow[row] = known.Dictionary.Count;
        }

        return ([.. known.Dictionary.Keys], ofRow);
    }

    /// <summary>Each strategy's row in each draw, or -1.</summary>
    private static int[][] RowsByDraw(StrategyTable table, int[] strategyOf, int strategies, int[] drawOf, int draws)
    {
        int[][] rows = [.. Enumerable.Range(0, strategies).Select(_ => Enumerable.Repeat(-1, draws).ToArray())];
        for (int row = 0; row < strategyOf.Length; row++)
        {
            ref int slot = ref rows[strategyOf[row]][drawOf[row]];
            slot = slot < 0 ? row : throw new InputException([table.Source.RepeatFault(slot, row, table.Names)]);
        }

        return rows;
    }
}
