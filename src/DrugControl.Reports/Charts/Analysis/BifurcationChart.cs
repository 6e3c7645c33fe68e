using DrugControl.Analysis;
using DrugControl.Modeling;

namespace DrugControl.Reports.Charts.Analysis;

/// <summary>The equilibria against one parameter: solid where stable, dashed where not.</summary>
internal static class BifurcationChart
{
    public static Chart Of(ModelAnalysis analysis, Sweep sweep, IReadOnlyList<BifurcationSlice> slices, Measure measure)
    {
        FrozenModel model = analysis.Model;
        double Height(double value, Equilibrium equilibrium) => measure.At(equilibrium.Point, model.With((sweep.Name, value)).Constants);

        bool isSnapshot = slices.Any(slice => slice.Equilibria.Any(e => e.IsSnapshot));
        string prefix = isSnapshot ? "snapshot_" : "";
        List<Mark> marks =
        [
            .. from branch in Branches(slices)
               let stability = branch[0].Equilibrium.FrozenStability
               where branch.Count > 1
               select new Line(Captions.Of(stability, isSnapshot), SwatchOf(stability), [.. branch.Select(p => p.Value)],
                   [.. branch.Select(p => Height(p.Value, p.Equilibrium))]),
            .. from pair in slices.Zip(slices.Skip(1))
               where (pair.First.R0 - 1) * (pair.Second.R0 - 1) < 0 || pair.First.R0 == 1
               let share = pair.First.R0 == 1 ? 0 : (1 - pair.First.R0) / (pair.Second.R0 - pair.First.R0)
               let at = double.Lerp(pair.First.Value, pair.Second.Value, share.GetValueOrDefault())
               select new Rule($"{(isSnapshot ? "Snapshot " : "")}R0 = 1 at {sweep.Name} = {Numbers.Text(at)}", at),
        ];
        double now = model.ValueOf(sweep.Name);
        if (now >= sweep.Low && now <= sweep.High && analysis.Equilibria.Count > 0)
            marks.Add(new Points("As analysed", new(Palette.Ink), [.. analysis.Equilibria.Select(_ => now)],
                [.. analysis.Equilibria.Select(e => Height(now, e))]));

        var chart = new XyChart(
            "bifurcation",
            $"Equilibria as {sweep.Name} varies{(isSnapshot ? Captions.Frozen(model) : "")}",
            $"{measure.Label} at each equilibrium against {sweep.Name}, with stable branches solid and unstable ones dashed.",
            new Axis(Captions.Of(model, sweep.Name)) { Min = sweep.Low, Max = sweep.High },
            new Axis($"{measure.Label} at equilibrium"),
            marks);
        return new Tabulated(chart, new(
            [sweep.Name, prefix + "r0", prefix + "stability", measure.Label],
            slices.SelectMany(slice => slice.Equilibria.Select(e =>
                new object?[] { slice.Value, slice.R0, e.FrozenStability.ToString().ToLowerInvariant(), Height(slice.Value, e) }))));
    }

    private static Swatch SwatchOf(Stability stability) => stability switch
    {
        Stability.Stable => Palette.At(0),
        Stability.Unstable => Palette.At(5) with { Dash = Dash.Dashed },
        _ => Palette.At(3) with { Dash = Dash.Dotted },
    };

    // Each equilibrium carries on the nearest branch of its sort that reached the slice before.
    private static List<List<(double Value, Equilibrium Equilibrium)>> Branches(IReadOnlyList<BifurcationSlice> slices)
    {
        List<List<(double Value, Equilibrium Equilibrium)>> all = [], open = [];
        foreach (BifurcationSlice slice in slices)
        {
            var pairs = from branch in open
                        let last = branch[^1].Equilibrium
                        from next in slice.Equilibria
                        where next.Kind == last.Kind && next.FrozenStability == last.FrozenStability
                        orderby next.Point.Zip(last.Point, (a, b) => Math.Abs(a - b)).Sum()
                        select (Branch: branch, Next: next);
            List<Equilibrium> unplaced = [.. slice.Equilibria];
            foreach ((List<(double Value, Equilibrium)> branch, Equilibrium next) in pairs.ToList())
            {
                if (branch[^1].Value != slice.Value && unplaced.Remove(next))
                    branch.Add((slice.Value, next));
            }

            all.AddRange(unplaced.Select(first => new List<(double, Equilibrium)> { (slice.Value, first) }));
            open = all.FindAll(branch => branch[^1].Value == slice.Value);
        }

        return all;
    }
}
