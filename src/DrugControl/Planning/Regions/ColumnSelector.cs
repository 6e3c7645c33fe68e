using System.Runtime.CompilerServices;
using DrugControl.Numerics;
using DrugControl.Planning.CpSat;
using DrugControl.Planning.Evaluation;

namespace DrugControl.Planning.Regions;

/// <summary>Chooses one column for each region, within the shared limits. A selection is never changed in place.</summary>
internal sealed class ColumnSelector(IReadOnlyList<ColumnPool> pools, SharedLimits limits, double[] prices)
{
    private const int CoreSize = 600;

    /// <summary>
    /// Switches one region's column at a time: first to come within the limits at least loss, then to spend what is left.
    /// </summary>
    public Candidate[] Settle(Candidate[] selection)
    {
        selection = [.. selection];
        for (int switches = 0; switches < 100 + (4 * pools.Count) && BestSwitch(selection) is var (region, column); switches++)
            selection[region] = column;
        return selection;
    }

    public Candidate BestAtPrices(int region) => pools[region].BestAt(prices);

    /// <summary>Lets CP-SAT switch any number of regions at once, among the columns that lose least at the prices.</summary>
    public Candidate[] Choose(Candidate[] selection, double work, CancellationToken stop)
    {
        var sat = new CpSatModel();
        var core = Core(selection).Select(entry => (entry.Region, entry.Column, Variable: sat.NewVariable())).ToList();
        foreach (var region in core.GroupBy(entry => entry.Region))
        {
            int stay = sat.NewVariable();
            sat.ExactlyOne([stay, .. region.Select(entry => entry.Variable)]);
            sat.Hint(stay, true);
        }

        core.ForEach(entry => sat.Hint(entry.Variable, false));
        double[] sum = limits.Sum(selection);
        for (int r = 1; r < limits.Width; r++)
            sat.AtMost(Changes(r), limits.UpperBounds[r] - sum[r], Math.Min(pools.Count, 20), isSoft: sum[r] > limits.UpperBounds[r]);
        sat.Minimise(Changes(0));
        if (core.Count == 0 || sat.Solve(work, stop) is not { } values)
            return selection;

        Candidate[] chosen = [.. selection];
        foreach (var entry in core.Where(entry => values[entry.Variable]))
            chosen[entry.Region] = entry.Column;
        return limits.Better(selection, Settle(chosen));

        List<(int, double)> Changes(int r) => [.. core.Select(e => (e.Variable, e.Column.Outcome[r] - selection[e.Region].Outcome[r]))];
    }

    /// <summary>
    /// Half by loss alone, and half by rank within each region, since a small region's columns all lose little and would crowd out
    /// those of a large one.
    /// </summary>
    private IEnumerable<(int Region, Candidate Column)> Core(Candidate[] selection)
    {
        var all = pools.SelectMany((pool, region) =>
        {
            double least = pool.Columns.Min(Priced);
            return pool.Columns.Where(column => !ReferenceEquals(column, selection[region])).OrderBy(Priced)
                .Select((column, rank) => (Region: region, Column: column, Loss: Priced(column) - least, Rank: rank));
        }).OrderBy(entry => entry.Loss).ToList();
        return all.Take(CoreSize / 2).Concat(all.Skip(CoreSize / 2).OrderBy(entry => entry.Rank).Take(CoreSize / 2))
            .Select(entry => (entry.Region, entry.Column));
    }

    private double Priced(Candidate column) => ColumnPool.Priced(column, prices);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Region, Candidate Column)? BestSwitch(Candidate[] selection)
    {
        double[] sum = limits.Sum(selection);
        double violation = limits.Violation(selection), best = violation > 0 ? double.PositiveInfinity : 0;
        (int, Candidate)? found = null;
        for (int region = 0; region < selection.Length; region++)
        {
            foreach (Candidate column in pools[region].Columns)
            {
                double loss = column.Outcome[0] - selection[region].Outcome[0];
                if (violation == 0 && loss >= best)
                    continue;
                double relief = violation - limits.Violation(sum, selection[region], column);
                bool helps = violation > 0 ? relief > Rounding.Slack * violation : relief == 0;
                double price = violation > 0 ? loss / relief : loss;
                if (helps && price < best)
                    (best, found) = (price, (region, column));
            }
        }

        return found;
    }
}
