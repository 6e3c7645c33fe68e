using System.Numerics;
using System.Runtime.CompilerServices;
using DrugControl.Dynamics.Steps;
using DrugControl.Numerics;

namespace DrugControl.Dynamics;

/// <summary>Writes the rates of change of <paramref name="values"/> at a time.</summary>
internal delegate void RateFunction(double time, double[] values, double[] rates);

/// <summary>Told of each accepted step, with the values and rates at both its ends.</summary>
internal delegate void StepObserver(double from, double to, double[] before, double[] ratesBefore, double[] after, double[] ratesAfter);

/// <summary>Where integration stopped. <see cref="Component"/> is the value that limited the step.</summary>
internal sealed record IntegrationFailure(double Time, int Component, bool IsTooStiff);

/// <summary>
/// The Dormand-Prince 5(4) pair (Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I, section II.5), with error
/// control relative to each value, so that small compartments are as accurate as large ones and units do not matter. The first
/// values are states; the rest are integrals that no rate depends on. Its steps keep to a <see cref="Steps.Timeline"/>.
/// </summary>
internal sealed class AdaptiveIntegrator
{
    private const long MostSteps = 20_000_000;
    private const int StepsBetweenCancellationChecks = 4096;

    // Shares of the span. Below the smallest, a step is lost in the rounding of the time.
    private const double FirstStep = 1e-3, SmallestStep = 1e-14;

    // The usual controller: aim a little under the tolerance, and change the step by a bounded factor.
    private const double Safety = 0.9, LeastGrowth = 0.1, MostGrowth = 5;

    // A step is stretched by up to this factor to reach the end, rather than leave a sliver.
    private const double Stretch = 1.01;

    // A value that starts from 0 has no size of its own yet, and borrows this share of what its rate would add over the span.
    private const double BorrowedSize = 0.01;

    // An integrand that is all but 0 is mostly rounding, which no step can resolve. Shares of the span, and of a cell.
    private const double SmallestStepForIntegrals = 1e-5, SmallestCellShareForIntegrals = 0.02;

    // Relative to the largest state: below this, rounding in the rates outweighs the error.
    private const double StateFloor = 1e-17;

    // For each step. Errors add up and grow over a run, and must still end well within 1e-6.
    private const double UsualTolerance = 1e-10;

    // A state that can empty is empty once its present rate would end it within this share of the span.
    private const double LastMoment = 1e-11;

    // So is one that is lost beside the largest state, or about to underflow, while it dies away this many times over the span.
    private const double LostShare = 1e-14, Underflow = 1e-200, ManyLifetimes = 1000;

    // And one that a trickle holds below this share of its peak, against an outflow that has kept so many steps this short.
    private const double TrickleShare = 1e-10, StiffStep = 1e-5;
    private const int ManyStiffSteps = 2000;

    private static readonly double[] Nodes = [0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1];

    private static readonly double[][] Weights =
    [
        [],
        [1.0 / 5],
        [3.0 / 40, 9.0 / 40],
        [44.0 / 45, -56.0 / 15, 32.0 / 9],
        [19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729],
        [9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656],
        [35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84],
    ];

    private static readonly double[] ErrorWeights = [71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40];

    private readonly RateFunction rates;
    private readonly int stateCount;
    private readonly double span, tolerance;
    private readonly double[][] slopes = new double[7][];
    private readonly double[] trial, estimates, peaks;
    private double step, cell;
    private EvenSteps stretch;
    private long stepsTaken, stiffSteps;

    /// <summary><paramref name="span"/> is the length of the whole run, which sets the time scale.</summary>
    public AdaptiveIntegrator(RateFunction rates, int stateCount, int integralCount, double span, double tolerance = UsualTolerance)
    {
        (this.rates, this.stateCount, this.span, this.tolerance) = (rates, stateCount, span, tolerance);
        (trial, estimates) = (new double[stateCount + integralCount], new double[stateCount + integralCount]);
        for (int s = 0; s < slopes.Length; s++)
            slopes[s] = new double[trial.Length];
        (peaks, step) = (new double[stateCount], FirstStep * span);
    }

    public StepObserver? Observer { get; init; }

    public CancellationToken Cancellation { get; init; }

    public Timeline Timeline { get; init; } = Timeline.Autonomous;

    /// <summary>The states that can empty in finite time. Their rates must be defined below 0.</summary>
    public int[] Emptying { get; init; } = [];

    /// <summary>The time at which the rates are evaluated, for one within the present step.</summary>
    public double Inside(double time) => Timeline.Inside(time, stretch.From, stretch.To);

    /// <summary>Moves the values to a later time. The rates may jump only where the timeline says. Returns null on success.</summary>
    public IntegrationFailure? Advance(double[] values, double from, double to)
    {
        if (Timeline == Timeline.Autonomous)
            return Cross(values, new EvenSteps(from, to, 1, 1, false), span);
        foreach (EvenSteps part in Timeline.Steps(from, to))
        {
            if (Cross(values, part, part.Length / part.Cells) is { } failure)
                return failure;
        }

        return null;
    }

    private IntegrationFailure? Cross(double[] values, EvenSteps part, double longest)
    {
        (stretch, cell) = (part, longest);
        (double from, double to) = (part.From, part.To);
        rates(Inside(from), values, slopes[0]);
        for (double time = from; time < to;)
        {
            double h = Math.Min(step, longest);
            bool isLast = h * Stretch >= to - time;
            h = isLast ? to - time : h;
            double error = Attempt(values, time, h, out int worst);
            double growth = Math.Clamp(Safety * Math.Pow(error, -0.2), LeastGrowth, MostGrowth);
            if (error <= 1)
            {
                double reached = isLast ? to : time + h;
                Observer?.Invoke(time, reached, values, slopes[0], trial, slopes[6]);
                trial.CopyTo(values, 0);
                (slopes[0], slopes[6]) = (slopes[6], slopes[0]);
                time = reached;
                if (Emptying.Length > 0 && Empties(values))
                    rates(Inside(time), values, slopes[0]);
            }

            step = isLast && error <= 1 ? Math.Max(step, h * growth) : h * growth;
            stepsTaken++;
            if (step < SmallestStep * span || stepsTaken > MostSteps)
                return new IntegrationFailure(time, worst, stepsTaken > MostSteps);
            if (stepsTaken % StepsBetweenCancellationChecks == 0)
                Cancellation.ThrowIfCancellationRequested();
        }

        return null;
    }

    /// <summary>Sets to 0 each such state that has passed it, or whose last moments no step could follow. True if any changed.</summary>
    private bool Empties(double[] values)
    {
        double largest = Matrices.Largest(values[..stateCount]);
        stiffSteps = step < StiffStep * span ? stiffSteps + 1 : 0;
        bool changed = false;
        foreach (int i in Emptying)
        {
            double fall = -slopes[0][i];
            bool isLost = values[i] < Math.Max(LostShare * largest, Underflow) && fall * span > ManyLifetimes * values[i];
            peaks[i] = Math.Max(peaks[i], values[i]);
            bool isPinned = stiffSteps > ManyStiffSteps && values[i] < TrickleShare * peaks[i];
            if (values[i] != 0 && (values[i] < 0 || isLost || isPinned || values[i] < LastMoment * span * fall))
                (values[i], changed) = (0, true);
        }

        return changed;
    }

    /// <summary>Leaves the step's end in <see cref="trial"/>, and returns its error as a multiple of what is allowed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Attempt(double[] values, double time, double h, out int worst)
    {
        double[] next = trial;
        for (int s = 1; s < 7; s++)
        {
            Combine(next, values, h, Weights[s], s == 6 ? next.Length : stateCount);
            rates(Inside(time + (Nodes[s] * h)), next, slopes[s]);
        }

        Array.Clear(estimates);
        Combine(estimates, estimates, 1, ErrorWeights, estimates.Length);

        double largest = 0, error = 0, smallestForIntegrals = Math.Min(SmallestStepForIntegrals * span, SmallestCellShareForIntegrals * cell);
        for (int i = 0; i < stateCount; i++)
            largest = double.MaxNative(largest, Math.Abs(values[i]));
        worst = 0;
        for (int i = 0; i < next.Length; i++)
        {
            double size = double.MaxNative(Math.Abs(values[i]), Math.Abs(next[i]));
            double reach = span * double.MaxNative(Math.Abs(slopes[0][i]), Math.Abs(slopes[6][i]));
            double allowed = i >= stateCount || values[i] == 0 ? tolerance * (size + (BorrowedSize * reach)) : tolerance * size;
            double ratio = Math.Abs(h * estimates[i]) / (allowed + (i < stateCount ? StateFloor * largest : 0) + Rounding.Tiny);
            if (!double.IsFinite(ratio) || !double.IsFinite(next[i] + reach))
            {
                worst = FirstUndefined(i);
                return double.MaxValue;
            }

            if (ratio > error && (i < stateCount || h > smallestForIntegrals))
                (error, worst) = (ratio, i);
        }

        return error;
    }

    /// <summary>result = start + h·Σ weights·slopes, for at least the first <paramref name="count"/> values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine(double[] result, double[] start, double h, double[] weights, int count)
    {
        int i = 0;
        for (; i < count && i + Vector<double>.Count <= result.Length; i += Vector<double>.Count)
        {
            var sum = new Vector<double>(start, i);
            for (int r = 0; r < weights.Length; r++)
                sum += h * weights[r] * new Vector<double>(slopes[r], i);
            sum.CopyTo(result, i);
        }

        for (; i < count; i++)
        {
            double sum = start[i];
            for (int r = 0; r < weights.Length; r++)
                sum += h * weights[r] * slopes[r][i];
            result[i] = sum;
        }
    }

    // One undefined rate spoils all the later stages, so the earliest names the cause.
    private int FirstUndefined(int fallback)
    {
        foreach (double[] slope in slopes)
        {
            int index = Array.FindIndex(slope, rate => !double.IsFinite(rate));
            if (index >= 0)
                return index;
        }

        return fallback;
    }
}
