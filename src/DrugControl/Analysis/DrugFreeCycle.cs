using DrugControl.Numerics;

namespace DrugControl.Analysis;

/// <summary>Finds the state that one period of drug-free rates brings back to itself, by Newton's method on that map (shooting).</summary>
internal static class DrugFreeCycle
{
    private const int MostIterations = 20;

    // Periods that a start is followed for, to bring it within reach of Newton's method.
    private const int WarmUp = 100;

    // A state has come back if it is within this share of its largest compartment: ten times the error of a step.
    private const double Tolerance = 1e-9;

    // Added to the diagonal, so that a conserved total, whose multiplier is 1, leaves the matrix solvable and is itself kept.
    private const double Shift = 1e-8;

    // A multiplier within this of 1 is that of a conserved total.
    private const double Neutral = 1e-6;

    // A state that has shrunk to this share of its start is on its way to being empty.
    private const double EmptyShare = 1e-10;

    /// <summary>A cycle that does not repel, and has somebody in it unless the start has nobody. Null if none was found.</summary>
    public static double[]? Find(PeriodicFlow flow, double[] start, double[]? hint) =>
        Shoot(flow, start) ?? (hint is null ? null : Shoot(flow, hint)) ?? (Later(flow, start) is { } later ? Shoot(flow, later) : null);

    private static double[]? Later(PeriodicFlow flow, double[] start)
    {
        double[]? state = start;
        for (int k = 0; k < WarmUp && state is not null; k++)
            state = flow.From(state, 0, (_, _) => [])?.State;
        return state is not null && Matrices.Largest(state) > EmptyShare * Matrices.Largest(start) ? state : null;
    }

    private static double[]? Shoot(PeriodicFlow flow, double[] start)
    {
        (int[] free, FrozenModel model) = (flow.Free, flow.Model);
        double[] state = [.. start];
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            if (flow.From(state, free.Length, (x, constants) => Matrices.Block(model.Jacobian.At(x, constants), model.Size, free))
                is not { } end)
                return null;
            double[] step = [.. free.Select(i => end.State[i] - state[i])];
            double[] monodromy = Array.ConvertAll(end.Matrix, entry => entry * Math.Exp(end.LogScale));
            if (Matrices.Largest(step) <= Tolerance * Matrices.Largest(state))
                return Matrices.Eigenvalues(monodromy, free.Length)?.All(z => z.Magnitude <= 1 + Neutral) == true ? state : null;

            double[] matrix = [.. Matrices.Identity(free.Length).Zip(monodromy, (one, entry) => (one * (1 + Shift)) - entry)];
            if (!Matrices.Solve(matrix, free.Length, step))
                return null;
            foreach ((int k, int i) in free.Index())
                state[i] = Math.Max(0, state[i] + step[k]);
            if (Matrices.Largest(state) <= EmptyShare * Matrices.Largest(start))
                return null;
        }

        return null;
    }
}
