using DrugControl.Numerics;
using DrugControl.Planning.Evaluation;

namespace DrugControl.Planning.Regions;

/// <summary>The limits on the sum of all regions. Arrays are indexed as outcomes are, with the objective first.</summary>
internal sealed class SharedLimits
{
    public SharedLimits(IReadOnlyList<ColumnPool> pools, IReadOnlyDictionary<string, double> reserves)
    {
        Rows = pools[0].Problem.Rows.All[..(1 + pools[0].Shared)];
        Sizes = [.. Rows.Select((_, r) => pools.Sum(pool => pool.Problem.Accuracy.Sizes[r]))];
        UpperBounds = [.. Rows.Select((row, r) => row.Bound - reserves.GetValueOrDefault(row.Name) + (Rounding.Relative * Sizes[r]))];
    }

    public ConstraintRow[] Rows { get; }

    public double[] Sizes { get; }

    public double[] UpperBounds { get; }

    public int Width => Rows.Length;

    public double[] Sum(IReadOnlyList<Candidate> selection)
    {
        var sum = new double[Width];
        foreach (Candidate column in selection)
            ConstraintRows.Add(sum, column.Outcome.AsSpan(0, Width));
        return sum;
    }

    /// <summary>How far the sum would pass the limits, relative to their sizes, with one column put in place of another.</summary>
    public double Violation(double[] sum, Candidate leaving, Candidate entering)
    {
        double violation = 0;
        for (int r = 1; r < UpperBounds.Length; r++)
            violation += Math.Max(0, sum[r] + (entering.Outcome[r] - leaving.Outcome[r]) - UpperBounds[r]) / Sizes[r];
        return violation;
    }

    public double Violation(IReadOnlyList<Candidate> selection) => Violation(Sum(selection), selection[0], selection[0]);

    /// <summary>The first, unless the second passes the limits less, or as little with a lower objective.</summary>
    public Candidate[] Better(Candidate[] first, Candidate[] second) =>
        (Violation(second), Sum(second)[0]).CompareTo((Violation(first), Sum(first)[0])) < 0 ? second : first;
}
