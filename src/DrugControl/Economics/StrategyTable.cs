using DrugControl.Input;
using DrugControl.Input.Tables;
using static DrugControl.Economics.StrategyHeadings;

namespace DrugControl.Economics;

/// <summary>A user's own table of strategies, costs and effects. A missing number is NaN.</summary>
internal sealed class StrategyTable
{
    // Products and sums of these stay far from overflow.
    private const double LargestNumber = 1e100;

    private readonly double sign;
    private double[]? costs, effects;

    public StrategyTable(InputTable source, StrategyHeadings headings)
    {
        Source = source;
        Names = headings.Find(source, Strategy) ?? (HasRowNames(source) ? source.Columns[0] : source.Column(Strategy));
        TableColumn cost = headings.Find(source, Cost) ?? source.Column(Cost), effect = headings.Find(source, Effect) ?? source.Column(Effect);
        Source.DropTotals(Names);

        // A column such as "sample" is the draw only if it has something to tell apart.
        bool namesRecur = Enumerable.Range(0, source.RowCount).Take(InputLimits.Strategies + 1).CountBy(Names.Text).Any(name => name.Value > 1);
        Draws = namesRecur || headings.Given.ContainsKey(Draw) ? headings.Find(source, Draw) : source.Find(Draw);
        Measures = [cost, effect];
        sign = headings.Sign(source, string.Join(' ', source.Header.Parts[effect.Position]));
        for (int row = 0; row < Source.RowCount; row++)
        {
            if (Names.Cell(row).IsEmpty)
                throw Fault(row, "This row has no strategy.", "Name it, or remove the row.");
        }
    }

    public InputTable Source { get; }

    public TableColumn Names { get; }

    /// <summary>Null unless the rows are samples.</summary>
    public TableColumn? Draws { get; }

    /// <summary>The columns of cost and of effect.</summary>
    public TableColumn[] Measures { get; }

    public double[] Costs => costs ??= Amounts(Measures[0]);

    /// <summary>More is better.</summary>
    public double[] Effects => effects ??= Array.ConvertAll(Amounts(Measures[1]), effect => (sign * effect) + 0);

    /// <summary>Whether a header has enough of a table with a row for each strategy to be taken for one.</summary>
    public static bool Fits(Header header, StrategyHeadings headings) =>
        new[] { Strategy, Cost, Effect }.Count(role => headings.IsIn(header, role)) > 1;

    public static double[] Amounts(TableColumn column)
    {
        double[] values = column.Numbers();
        return Array.FindIndex(values, value => Math.Abs(value) > LargestNumber) is >= 0 and int row
            ? throw column.Fault(row, "is too large to work with.", "Check it, or use a larger unit.")
            : values;
    }

    public InputException Fault(int row, string message, string mend) => new([Source.Fault(row, message, mend)]);

    /// <summary>Compares the rows that have both numbers.</summary>
    public Comparison Compare(double? value, Action<string> warn)
    {
        var rows = new Dictionary<string, int>();
        for (int row = 0; row < Source.RowCount; row++)
        {
            if (!rows.TryAdd(NameOf(row), row))
                throw Repeat(rows[NameOf(row)], row);
        }

        ILookup<bool, int> isMissing = rows.Values.ToLookup(row => double.IsNaN(Costs[row] + Effects[row]));
        if (!isMissing.Contains(false))
            throw Fault(0, "No row has both a cost and an effect.", "Fill them in.");
        Source.Warnings($"the comparison leaves out {Wording.List(isMissing[true].Select(NameOf))}").ForEach(warn);
        return StrategyComparer.CompareTable(isMissing[false].Select(row => (NameOf(row), Costs[row], Effects[row])), value);
    }

    // R and pandas give the names of rows no heading.
    private static bool HasRowNames(InputTable source) =>
        source.Columns[0].Heading.Length == 0 && source.Columns[0].AllTexts.Any(cell => cell.Any(char.IsLetter));

    private string NameOf(int row) => AgencyMarks.ShownName(Names.Label(row));

    private InputException Repeat(int first, int second)
    {
        Diagnostic fault = Source.RepeatFault(first, second, Names, Measures);
        return RowSelection.Differences(Source, first, second, Measures) is [var numbered, ..]
            && !RowSelection.HasLabels(numbered, first, second)
            ? Fault(
                second,
                fault.Message,
                $"If the rows are samples, add {Source.Options.Spell("column", $"draw={numbered.Heading}")}. {fault.Mend}")
            : new InputException([fault]);
    }
}
