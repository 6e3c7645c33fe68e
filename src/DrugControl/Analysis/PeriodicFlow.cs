using DrugControl.Dynamics;
using DrugControl.Dynamics.Steps;
using DrugControl.Numerics;

namespace DrugControl.Analysis;

/// <summary>
/// The state after one period, and the monodromy matrix of a linear system along the way, which is
/// exp(<see cref="LogScale"/>) × <see cref="Matrix"/>.
/// </summary>
internal sealed record PeriodEnd(double[] State, double[] Matrix, double LogScale);

/// <summary>One period of a model in which nobody uses drugs, from the scenario's start. Only the free compartments fill.</summary>
internal sealed class PeriodicFlow(FrozenModel model, Conditions conditions, int[] free, double period, Timeline timeline)
{
    // For each step. It leaves R0 good to about 1e-9.
    private const double Tolerance = 1e-10;

    // Bounds the work on rates that are thousands of times faster than the cycle.
    private const int MostEvaluations = 1_000_000;

    /// <summary>Is given a state and the constants at its time.</summary>
    public delegate T AtMoment<out T>(double[] state, double[] constants);

    public FrozenModel Model => model;

    public Conditions Conditions => conditions;

    public int[] Free => free;

    /// <summary>
    /// Follows the state, and Y′ = <paramref name="slopes"/>·Y from the identity. Null if the integration fails, or if
    /// <paramref name="goesOn"/> is false in the middle of some step.
    /// </summary>
    public PeriodEnd? From(double[] start, int order, AtMoment<double[]> slopes, AtMoment<bool>? goesOn = null)
    {
        double[] constants = [.. conditions.Constants], state = new double[model.Size], buffer = new double[2 * model.Size];
        int first = free.Length, count = order * order, evaluations = 0;
        bool isStopped = false;

        // Y is carried at the population's size, since the integrator takes values far below the largest for rounding.
        double scale = Matrices.Largest(start) is > 0 and var largest ? largest : 1;
        double[] values = [.. free.Select(i => start[i]), .. Matrices.Identity(order).Select(entry => entry * scale), 0];
        var integrator = new AdaptiveIntegrator(Rates, first + count, 1, period, Tolerance)
        {
            Timeline = timeline,
            Observer = goesOn is null ? null : (from, to, before, _, after, _) =>
            {
                MoveTo((from + to) / 2, [.. before.Zip(after, (a, b) => (a + b) / 2)]);
                isStopped = isStopped || !goesOn(state, constants);
            },
        };
        if (integrator.Advance(values, 0, period) is not null || isStopped)
            return null;
        MoveTo(period, values);
        return new(state, Array.ConvertAll(values[first..^1], entry => entry / scale), values[^1]);

        void MoveTo(double elapsed, double[] now)
        {
            constants[^1] = model.Scenario.StartTime + elapsed;
            for (int k = 0; k < first; k++)
                state[free[k]] = now[k];
        }

        // Y's own growth is taken out and added up apart, so that a long period can neither overflow nor underflow it.
        void Rates(double elapsed, double[] now, double[] rates)
        {
            MoveTo(elapsed, now);
            model.Rates(state, constants, buffer);
            for (int k = 0; k < first; k++)
                rates[k] = buffer[free[k]];
            double[] matrix = slopes(state, constants);
            Span<double> y = now.AsSpan(first, count), change = rates.AsSpan(first, count);
            change.Clear();
            for (int at = 0; at < count; at++)
            {
                (int column, int k) = Math.DivRem(at, order);
                for (int i = 0; i < order; i++)
                    change[i + (column * order)] += matrix[i + (k * order)] * y[at];
            }

            evaluations++;
            double growth = isStopped || evaluations > MostEvaluations ? double.NaN
                : count == 0 ? 0
                : Matrices.Dot(y, change) / Matrices.Dot(y, y);
            for (int at = 0; at < count; at++)
                change[at] -= growth * y[at];
            rates[^1] = growth;
        }
    }
}
