using DrugControl.Input;
using DrugControl.Input.Tables;

namespace DrugControl.Economics;

/// <summary>A user's own table of strategies, costs and effects. A missing number is NaN.</summary>
internal sealed class StrategyTable
{
    // Products and sums of these stay far from overflow.
    private const double LargestNumber = 1e100;

    public StrategyTable(string path, TableOptions options)
    {
        Source = InputTable.Read(path, ["strategy", "cost", "effect"], options);
        (Names, Draws) = (Source.Column("strategy"), Source.Find("draw"));
        Source.DropTotals(Names);
        (Costs, Effects) = (Source.Column("cost").Numbers(), Source.Column("effect").Numbers());
        for (int row = 0; row < Source.RowCount; row++)
        {
            if (Names.Cell(row).IsEmpty)
                throw Fault(row, "This row has no strategy.", "Name it, or remove the row.");
            if (Math.Abs(Costs[row]) > LargestNumber || Math.Abs(Effects[row]) > LargestNumber)
                throw Fault(row, "The cost or effect here is too large to work with.", "Check it, or use a larger unit.");
        }
    }

    public InputTable Source { get; }

    public TableColumn Names { get; }

    /// <summary>Null unless the rows are samples.</summary>
    public TableColumn? Draws { get; }

    public double[] Costs { get; }

    public double[] Effects { get; }

    public InputException Fault(int row, string message, string mend) => new([Source.Fault(row, message, mend)]);

    /// <summary>Compares the rows that have both numbers.</summary>
    public Comparison Compare(double? value, Action<string> warn)
    {
        var rows = new Dictionary<string, int>();
        for (int row = 0; row < Source.RowCount; row++)
        {
            if (!rows.TryAdd(Names.Text(row), row))
                throw new InputException([Source.RepeatFault(rows[Names.Text(row)], row, Names)]);
        }

        ILookup<bool, int> isMissing = rows.Values.ToLookup(row => double.IsNaN(Costs[row] + Effects[row]));
        if (!isMissing.Contains(false))
            throw Fault(0, "No row has both a cost and an effect.", "Fill them in.");
        Source.Warnings($"the comparison leaves out {Wording.List(isMissing[true].Select(Names.Text))}").ForEach(warn);
        return StrategyComparer.CompareTable(isMissing[false].Select(row => (Names.Text(row), Costs[row], Effects[row])), value);
    }
}
