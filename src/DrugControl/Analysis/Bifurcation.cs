namespace DrugControl.Analysis;

/// <summary>The equilibria and R0 at one value of a swept parameter, both with <c>t</c> frozen.</summary>
internal sealed record BifurcationSlice(double Value, double? R0, IReadOnlyList<Equilibrium> Equilibria);

/// <summary>
/// Follows the equilibria as one parameter moves, by natural-parameter continuation (Seydel, Practical Bifurcation and Stability
/// Analysis), with bisection where their number or stability changes.
/// </summary>
internal static class Bifurcation
{
    private const int Steps = 60, Halvings = 12, FreshStarts = 2;

    /// <summary>In order of value, and closer together where equilibria appear, vanish or change stability.</summary>
    public static IReadOnlyList<BifurcationSlice> Along(ModelAnalysis analysis, Sweep sweep, CancellationToken cancellation = default)
    {
        // Up and then down, each slice starting from its neighbour's equilibria, so that a branch found once is followed both ways.
        var slices = new List<BifurcationSlice>();
        for (int k = 0; k <= Steps; k++)
            slices.Add(Slice(sweep.At(k, Steps), [.. slices.LastOrDefault()?.Equilibria ?? [], .. analysis.Equilibria], k));
        for (int k = Steps - 1; k >= 0; k--)
            slices[k] = Slice(slices[k].Value, [.. slices[k].Equilibria, .. slices[k + 1].Equilibria], null);

        double finest = (sweep.High - sweep.Low) / Steps / (1 << Halvings);
        for (int k = 0; k + 1 < slices.Count && slices.Count < 5 * Steps;)
        {
            (BifurcationSlice left, BifurcationSlice right) = (slices[k], slices[k + 1]);
            if (right.Value - left.Value > finest && !Pattern(left).SequenceEqual(Pattern(right)))
                slices.Insert(k + 1, Slice((left.Value + right.Value) / 2, [.. left.Equilibria, .. right.Equilibria], null));
            else
                k++;
        }

        return slices;

        BifurcationSlice Slice(double value, Equilibrium[] hints, int? round)
        {
            cancellation.ThrowIfCancellationRequested();
            IEnumerable<int> fresh = round is null ? [] : Enumerable.Range(round.Value * FreshStarts, FreshStarts);
            (double? r0, IReadOnlyList<Equilibrium> found) = Under(analysis, analysis.Model.With((sweep.Name, value)), hints, fresh);
            return new(value, r0, found);
        }
    }

    private static IEnumerable<(EquilibriumKind, Stability)> Pattern(BifurcationSlice slice) =>
        slice.Equilibria.Select(e => (e.Kind, e.FrozenStability));

    /// <summary>A brief search under other conditions, from known equilibria and the scattered starts of the given numbers.</summary>
    public static (double? R0, IReadOnlyList<Equilibrium> Equilibria) Under(
        ModelAnalysis analysis, Conditions conditions, IEnumerable<Equilibrium> hints, IEnumerable<int> starts)
    {
        FrozenModel model = analysis.Model;
        ReproductionNumber number = analysis.Generation.Frozen(conditions);
        var system = new SteadySystem(model, conditions, model.Active, conditions.Initial, analysis.System.Laws)
        {
            AllowsNegative = analysis.System.AllowsNegative,
        };
        var search = new EquilibriumSearch(system, number.DrugFree);
        foreach (Equilibrium hint in hints)
            search.TryFrom(hint.Point);
        foreach (int start in starts)
            search.TryFrom(search.Start(start));
        search.TryEmpty();
        search.TryBetween();
        return (number.Value, search.Found);
    }
}
