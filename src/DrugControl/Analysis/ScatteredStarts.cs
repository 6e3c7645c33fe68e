using DrugControl.Numerics;

namespace DrugControl.Analysis;

/// <summary>Starting states spread over many orders of size, from a little drug use to a lot, that keep the conserved totals.</summary>
internal static class ScatteredStarts
{
    private const long Seed = 1;

    // Shares of the scale: how closely the totals must hold, and the ridge that keeps a law over empty compartments solvable.
    private const double TotalTolerance = 1e-12, Ridge = 1e-9;

    /// <summary><paramref name="typical"/> is a population about which to scatter.</summary>
    public static double[] At(SteadySystem system, double typical, int number)
    {
        int size = system.Model.Size;
        double Random(int dimension) => SplitMix64.Uniform(Seed, number, dimension);

        var state = new double[size];
        double use = Math.Pow(10, 0.5 - (4.5 * Math.Pow(Random(size), 2)));
        foreach (int i in system.Free)
            state[i] = Math.Pow(Random(i), 2) * (system.Model.Use.Contains(i) ? use : 1);
        double factor = typical * Math.Pow(10, 0.5 - (1.5 * Random(size + 1))) / state.Sum();
        foreach (int i in system.Free)
            state[i] *= system.AllowsNegative && Random(size + 2 + i) < 0.3 ? -factor : factor;

        Conserve(system, state);
        return state;
    }

    /// <summary>Rescales the compartments that are not empty until the conserved totals hold. False if they cannot.</summary>
    public static bool Conserve(SteadySystem system, double[] state)
    {
        for (int pass = 0; pass < 60; pass++)
        {
            if (system.Laws.All(law => Math.Abs(system.Shortfall(law, state)) <= TotalTolerance * system.Scale))
                return true;
            Rebalance(system, state);
        }

        return false;
    }

    // Moves each compartment in proportion to its size, so that none changes sign.
    private static void Rebalance(SteadySystem system, double[] state)
    {
        double[][] laws = system.Laws;
        double Weight(int i) => system.AllowsNegative ? 1 : state[i];
        double[] gram = [.. laws.SelectMany(a => laws.Select(b => system.Free.Select((i, k) => a[k] * b[k] * Weight(i)).Sum()))];
        double[] shares = [.. laws.Select(law => system.Shortfall(law, state))];
        for (int l = 0; l < laws.Length; l++)
            gram[l * (laws.Length + 1)] += Ridge * system.Scale;
        if (!Matrices.Solve(gram, laws.Length, shares))
            return;
        foreach ((int k, int i) in system.Free.Index())
        {
            double change = laws.Select((law, l) => law[k] * shares[l]).Sum();
            state[i] += Weight(i) * (system.AllowsNegative ? change : Math.Max(change, -0.9));
        }
    }
}
