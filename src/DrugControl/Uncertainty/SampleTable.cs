using DrugControl.Economics;
using DrugControl.Input;
using DrugControl.Input.Tables;

namespace DrugControl.Uncertainty;

/// <summary>Each strategy's cost and effect in each draw, NaN where one is missing, and the tables that they are from.</summary>
internal sealed record DrawTable(List<string> Names, double[][] Costs, double[][] Effects, InputTable[] Sources);

/// <summary>Analyses a user's own samples.</summary>
internal static class SampleTable
{
    /// <summary>From a row for each strategy in each draw, in any order.</summary>
    public static DrawTable Read(StrategyTable table)
    {
        DropSummaries(table.Source, table.Draws!);
        (List<string> names, int[] strategyOf) = Number(table, table.Names);
        (List<string> draws, int[] drawOf) = Number(table, table.Draws!);
        CheckCount(names, table.Source);
        if ((long)names.Count * draws.Count > 2L * strategyOf.Length)
            throw Incomplete(table.Source);

        int[][] rows = RowsByDraw(table, strategyOf, names.Count, drawOf, draws.Count);
        return new DrawTable(names, Pick(table.Costs), Pick(table.Effects), [table.Source]);

        double[][] Pick(double[] column) => Array.ConvertAll(rows, own => Array.ConvertAll(own, row => row < 0 ? double.NaN : column[row]));
    }

    /// <summary>The report's comparison is that of the mean costs and effects.</summary>
    public static UncertaintyReport Analyse(
        DrawTable table, double? value, Action<string> warn, string? reference = null, CancellationToken cancellation = default)
    {
        (InputTable source, int count) = (table.Sources[0], table.Costs[0].Length);
        CheckCount(table.Names, source);
        double[][] columns = [.. table.Costs, .. table.Effects];
        int[] whole = [.. Enumerable.Range(0, count).Where(d => Array.TrueForAll(columns, column => !double.IsNaN(column[d])))];
        if (2 * whole.Length <= count)
            throw Incomplete(source);
        if (whole.Length < 2)
        {
            throw new InputException(
                "An interval needs at least 2 draws.", "Add more, or give one row for each strategy, with no draw column.", source.File);
        }

        table.Sources.SelectMany(one => one.Warnings("their draws are left out")).ToList().ForEach(warn);
        double[][] costs = Pick(table.Costs), effects = Pick(table.Effects);
        Comparison means = StrategyComparer.CompareTable(
            table.Names.Select((name, s) => (name, SampleStatistics.Mean(costs[s]), SampleStatistics.Mean(effects[s]))), value)
            .Against(reference);
        StrategySamples[] samples = [.. means.Strategies.Select((strategy, s) => new StrategySamples(strategy, costs[s], effects[s]))];
        UncertaintyReport report = SampleReport.Of(means, samples, StrategyComparer.NetBenefitAt(value), cancellation);
        return report.WithFailures(count - whole.Length, "a strategy's cost or effect is missing");

        double[][] Pick(double[][] all) => Array.ConvertAll(all, own => Array.ConvertAll(whole, d => own[d]));
    }

    /// <summary>Leaves out the rows, such as a mean, that a spreadsheet keeps above or below its draws.</summary>
    public static void DropSummaries(InputTable table, TableColumn draws)
    {
        bool[] isDraw = [.. Enumerable.Range(0, table.RowCount).Select(row => !IsSummary(draws.Cell(row)))];
        if (!isDraw.Contains(false) || !isDraw.Contains(true))
            return;
        IEnumerable<string> names = Enumerable.Range(0, table.RowCount).Where(row => !isDraw[row]).Select(draws.Text).Distinct();
        table.Note(Array.IndexOf(isDraw, false), $"The rows for {Wording.List(names.Select(Wording.Quote))} are no draws, and are left out.");
        table.Keep(isDraw);

        static bool IsSummary(ReadOnlySpan<char> cell) => cell.ContainsAnyExceptInRange('0', '9') && (cell.Contains('%')
            || cell.ToString().ToLowerInvariant().Split(' ', '.', ':', '_')[0] is "mean" or "means" or "average" or "median" or "sd" or "se"
                or "std" or "stdev" or "standard" or "variance" or "min" or "minimum" or "max" or "maximum" or "total" or "sum"
                or "lower" or "upper" or "deterministic" or "base" or "basecase" or "expected");
    }

    private static void CheckCount(List<string> names, InputTable source)
    {
        if (names.Count > InputLimits.Strategies)
            throw new InputException(InputLimits.Exceeded("strategies", names.Count, InputLimits.Strategies), "Check their names.", source.File);
    }

    private static InputException Incomplete(InputTable source) => new(
        "Half the draws or more lack a cost or effect for some strategy.",
        "Give every strategy both in every draw, with the same draw numbers for all.",
        source.File);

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
            slot = slot < 0 ? row : throw new InputException([table.Source.RepeatFault(slot, row, table.Names, table.Measures)]);
        }

        return rows;
    }
}
