using DrugControl.Dynamics;
using DrugControl.Numerics;

namespace DrugControl.Analysis;

internal enum Fate
{
    Settles,
    Grows,
    DiesOut,

    /// <summary>Still moving when the effort ran out, as on a cycle; or the rates stopped being numbers.</summary>
    Unsettled,
}

/// <summary>Where the frozen model goes from one start. <see cref="State"/> is the equilibrium reached, or else the last state.</summary>
internal sealed record LongRun(Fate Fate, double[] State)
{
    private const int MostDoublings = 70, MostEvaluations = 400_000;

    // A population that has changed by this factor is growing without limit, or dying out.
    private const double Vast = 1e10;

    // The integration need only find the basin; Newton's method gives the equilibrium its digits.
    private const double Tolerance = 1e-6;

    // Shares of each size, and of the largest. A span that moves the state less than this makes Newton's method worth a try.
    private const double SlowShare = 0.05, SlowFloor = 1e-4;

    // Likewise. A root this near the state is where it was heading, and not some other equilibrium.
    private const double ArrivalShare = 1e-2, ArrivalFloor = 1e-7;

    /// <summary>Integrates over doubling spans until the state is next to an equilibrium that does not repel it.</summary>
    public static LongRun From(SteadySystem system, double[] start, StepObserver? observer = null)
    {
        double[] state = [.. start], sizes = new double[start.Length], buffer = new double[2 * start.Length];
        int evaluations = 0;
        double span = Matrices.Largest(system.Jacobian(start)) is > 0 and < double.PositiveInfinity and var fastest ? 1 / fastest : 1;
        for (int doubling = 0; doubling < MostDoublings; doubling++, span *= 2)
        {
            double[] before = [.. state];
            var flow = new EmptyingFlow(system.Model, start, Tolerance, Rates)
            {
                Integrator = (rates, watch) => new AdaptiveIntegrator(rates, start.Length, 0, span, Tolerance) { Observer = watch },
                Observer = observer,
            };
            bool failed = flow.Advance(state, 0, span) is not null;
            state = system.AllowsNegative ? state : Array.ConvertAll(state, Math.Abs);
            double size = Matrices.Largest(state);
            if (size > Vast * system.Scale || (size < system.Scale / Vast && !system.AllowsNegative && size < Matrices.Largest(before)))
                return new(size > system.Scale ? Fate.Grows : Fate.DiesOut, state);
            if (system.AreNear(before, state, SlowShare, SlowFloor) && Arrival(system, state, before) is { } equilibrium)
                return new(Fate.Settles, equilibrium);
            if (failed)
                break;
        }

        return new(Fate.Unsettled, state);

        // In a deep trough, rounding can carry a count below 0, from where it would grow the wrong way; so counts are mirrored.
        // Rates that are not numbers make the integrator give up, which bounds the work without a clock.
        void Rates(double time, double[] values, double[] rates)
        {
            foreach (int i in system.Free)
                sizes[i] = system.AllowsNegative ? values[i] : Math.Abs(values[i]);
            system.Model.Rates(sizes, system.Constants, buffer);
            evaluations++;
            bool isOver = evaluations > MostEvaluations || Matrices.Largest(values) > 1e3 * Vast * system.Scale;
            foreach (int i in system.Free)
                rates[i] = isOver ? double.NaN : sizes[i] == values[i] ? buffer[i] : -buffer[i];
        }
    }

    private static double[]? Arrival(SteadySystem system, double[] state, double[] before) =>
        system.Solve(state) is { } equilibrium && system.AreNear(state, equilibrium, ArrivalShare, ArrivalFloor)
        && (state.AsSpan().SequenceEqual(before) || !system.Repels(equilibrium))
            ? equilibrium
            : null;
}
