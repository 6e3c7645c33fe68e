using System.Numerics;
using System.Runtime.CompilerServices;
using DrugControl.Dynamics.Steps;
using Lanes = System.Numerics.Vector<double>;

namespace DrugControl.Dynamics;

/// <summary>
/// Fixed Dormand-Prince 5(4) steps for one draw in each lane. Each lane adds up its own error estimates, so a draw for which the steps
/// are too long is known. No lane reads another, and no operation is fused, so the vector width changes no result. The pair is that of
/// <see cref="AdaptiveIntegrator"/>.
/// </summary>
internal sealed class LaneStepper
{
    // On the summed estimates for the fourth-order solution; the fifth-order one that is kept is far better where rates are smooth.
    private const double PeakTolerance = 1e-5;
    private const double RelativeTolerance = 2e-4;

    // A state that falls below this share of its start is no longer followed relative to its own size.
    private const double FloorShare = 1e-3;

    private readonly LaneKernels kernels;
    private readonly int states, width, controls;
    private readonly double startTime;
    private readonly Lanes[] inputs, slopes, errors, peaks, floors;
    private Lanes relativeError;
    private PolicyPiece piece = null!;
    private double earliest, latest;
    private bool controlsMove;

    public LaneStepper(LaneKernels kernels)
    {
        this.kernels = kernels;
        (states, width, controls) = (kernels.StateCount, kernels.Rates.OutputCount, kernels.System.ControlCount);
        startTime = kernels.System.Scenario.StartTime;
        (inputs, slopes) = (new Lanes[kernels.Rates.InputCount], new Lanes[7 * width]);
        (Values, errors, peaks, floors) = (new Lanes[width], new Lanes[width], new Lanes[width], new Lanes[states]);
        Parameters = new Lanes[kernels.Rates.PreparedCount + 1];
    }

    public Lanes[] Parameters { get; }

    /// <summary>The states, then the integrals.</summary>
    public Lanes[] Values { get; }

    /// <summary>Begins a run from what the caller has put in <see cref="Parameters"/> and <see cref="Values"/>.</summary>
    public void Start()
    {
        kernels.Rates.Prepare(Parameters);
        Values[states - 1] = Lanes.One;
        Values.AsSpan(states).Clear();
        Array.Clear(errors);
        relativeError = Lanes.Zero;
        for (int i = 0; i < width; i++)
            peaks[i] = Vector.Abs(Values[i]);

        // A state that starts from 0 has no size of its own, and is judged by its peak alone.
        var unbounded = new Lanes(double.PositiveInfinity);
        for (int i = 0; i < states; i++)
            floors[i] = Vector.ConditionalSelect(Vector.Equals(peaks[i], Lanes.Zero), unbounded, FloorShare * peaks[i]);
    }

    /// <summary>Takes the controls from a leg's piece from now on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Enter(in Leg leg, Timeline timeline)
    {
        piece = leg.Piece;
        (earliest, latest) = (timeline.Inside(leg.From, leg.From, leg.To), timeline.Inside(leg.To, leg.From, leg.To));
        controlsMove = !piece.Start.AsSpan().SequenceEqual(piece.End);
        SetControls(leg.From);
        if (!leg.Jumps)
            return;
        inputs[^1] = piece.Period < kernels.System.Scenario.Periods ? Lanes.One : Lanes.Zero;
        Values.AsSpan(0, states).CopyTo(inputs);
        Rates(leg.From, ref slopes[6 * width]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Step(double time, double h)
    {
        fixed (Lanes* k1 = slopes, y = Values, x = inputs)
        {
            int n = states, all = width;
            Lanes* k2 = k1 + all, k3 = k2 + all, k4 = k3 + all, k5 = k4 + all, k6 = k5 + all, k7 = k6 + all;
            var step = new Lanes(h);
            for (int i = 0; i < all; i++)
                k1[i] = k7[i];
            for (int i = 0; i < n; i++)
                x[i] = y[i] + (step * (1.0 / 5 * k1[i]));
            Rates(time + (h / 5), ref *k2);
            for (int i = 0; i < n; i++)
                x[i] = y[i] + (step * ((3.0 / 40 * k1[i]) + (9.0 / 40 * k2[i])));
            Rates(time + (0.3 * h), ref *k3);
            for (int i = 0; i < n; i++)
                x[i] = y[i] + (step * ((44.0 / 45 * k1[i]) - (56.0 / 15 * k2[i]) + (32.0 / 9 * k3[i])));
            Rates(time + (0.8 * h), ref *k4);
            for (int i = 0; i < n; i++)
            {
                x[i] = y[i] + (step * ((19372.0 / 6561 * k1[i]) - (25360.0 / 2187 * k2[i]) + (64448.0 / 6561 * k3[i])
                    - (212.0 / 729 * k4[i])));
            }

            Rates(time + (8.0 / 9 * h), ref *k5);
            for (int i = 0; i < n; i++)
            {
                x[i] = y[i] + (step * ((9017.0 / 3168 * k1[i]) - (355.0 / 33 * k2[i]) + (46732.0 / 5247 * k3[i]) + (49.0 / 176 * k4[i])
                    - (5103.0 / 18656 * k5[i])));
            }

            Rates(time + h, ref *k6);
            for (int i = 0; i < all; i++)
            {
                y[i] += step * ((35.0 / 384 * k1[i]) + (500.0 / 1113 * k3[i]) + (125.0 / 192 * k4[i]) - (2187.0 / 6784 * k5[i])
                    + (11.0 / 84 * k6[i]));
            }

            for (int i = 0; i < n; i++)
                x[i] = y[i];
            Rates(time + h, ref *k7);
            AddErrors(k1, y, step);
        }
    }

    /// <summary>Evaluates the probes at the present values.</summary>
    public void Probe(double time, Span<Lanes> probes)
    {
        Values.AsSpan(0, states).CopyTo(inputs);
        SetTime(time);
        kernels.Probes.Evaluate(inputs, Parameters, probes);
    }

    /// <summary>Evaluates the probes halfway through the last step, on the cubic through its ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ProbeMidway(double time, double h, ReadOnlySpan<Lanes> before, Span<Lanes> probes)
    {
        for (int i = 0; i < states; i++)
            inputs[i] = (0.5 * (before[i] + Values[i])) + (h / 8 * (slopes[i] - slopes[(6 * width) + i]));
        SetTime(time + (h / 2));
        kernels.Probes.Evaluate(inputs, Parameters, probes);
    }

    /// <summary>All ones in the lanes whose values are finite and within tolerance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector<long> AccurateLanes()
    {
        Vector<long> accurate = Vector.LessThanOrEqual(relativeError, new Lanes(RelativeTolerance));
        for (int i = 0; i < width; i++)
            accurate &= Vector.LessThanOrEqual(errors[i], PeakTolerance * peaks[i]) & Vector.AsVectorInt64(Vector.IsFinite(Values[i]));
        return accurate;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void AddErrors(Lanes* k1, Lanes* y, Lanes step)
    {
        int all = width;
        Lanes* k3 = k1 + (2 * all), k4 = k3 + all, k5 = k4 + all, k6 = k5 + all, k7 = k6 + all;
        Lanes relative = relativeError;
        for (int i = 0; i < all; i++)
        {
            Lanes size = Vector.Abs(y[i]);
            Lanes error = Vector.Abs(step * ((71.0 / 57600 * k1[i]) - (71.0 / 16695 * k3[i]) + (71.0 / 1920 * k4[i])
                - (17253.0 / 339200 * k5[i]) + (22.0 / 525 * k6[i]) - (1.0 / 40 * k7[i])));
            errors[i] += error;
            peaks[i] = Vector.MaxNative(peaks[i], size);
            if (i < states)
                relative += error / (size + floors[i]);
        }

        relativeError = relative;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Rates(double time, ref Lanes rates)
    {
        SetTime(time);
        kernels.Rates.EvaluatePrepared(ref inputs[0], ref Parameters[0], ref rates);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetTime(double elapsed)
    {
        inputs[states + controls] = new Lanes(startTime + double.MinNative(double.MaxNative(elapsed, earliest), latest));
        if (controlsMove)
            SetControls(elapsed);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetControls(double elapsed)
    {
        (double[] start, double[] end) = (piece.Start, piece.End);
        Span<Lanes> levels = inputs.AsSpan(states, controls);
        double share = (elapsed - piece.From) / (piece.To - piece.From);
        for (int j = 0; j < levels.Length; j++)
            levels[j] = new Lanes(share >= 1 ? end[j] : start[j] + (share * (end[j] - start[j])));
    }
}
