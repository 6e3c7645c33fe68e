using System.Numerics;
using System.Runtime.CompilerServices;
using DrugControl.Expressions;
using Lanes = System.Numerics.Vector<double>;

namespace DrugControl.Planning.Evaluation;

/// <summary>
/// Takes several copies of a place through one period at a time by the classical Runge-Kutta method, one copy in each SIMD lane. Set-up
/// costs are left to the caller. Not for sharing between threads.
/// </summary>
internal sealed class PeriodStepper
{
    private readonly Grid grid;
    private readonly Kernel<Lanes> rates;
    private readonly int n, m, integrated, periods;
    private readonly Lanes[] inputs, steady, k1, k2, k3, k4, next, integrals, ends;

    public PeriodStepper(Grid grid)
    {
        this.grid = grid;
        PeriodKernels kernels = grid.Kernels;
        (rates, integrated) = (kernels.Rates, kernels.Integrated);
        (n, m, periods) = (grid.System.StateCount, grid.System.ControlCount, grid.System.Scenario.Periods);
        (inputs, steady, ends) = (new Lanes[n + 3], new Lanes[kernels.Steady.OutputCount], new Lanes[kernels.Ends.OutputCount]);
        int outputs = rates.OutputCount;
        (k1, k2, k3, k4, next) = (new Lanes[outputs], new Lanes[outputs], new Lanes[outputs], new Lanes[outputs], new Lanes[outputs]);
        (integrals, Controls) = (new Lanes[outputs], new Lanes[m]);
        (States, Outcome) = (new Lanes[n], new Lanes[grid.Rows.Width]);
        Parameters = Array.ConvertAll(grid.Place.Parameters, Vector.Create);
        Initial = Array.ConvertAll(grid.Place.Initial, Vector.Create);
    }

    public Lanes[] Parameters { get; set; }

    public Lanes[] Initial { get; set; }

    /// <summary>To be set before each period.</summary>
    public Lanes[] Controls { get; }

    public Lanes[] States { get; }

    /// <summary>The rows, so far.</summary>
    public Lanes[] Outcome { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double Lane(Lanes[] vectors, int index, int lane) =>
        ref Unsafe.Add(ref Unsafe.As<Lanes, double>(ref vectors[index]), lane);

    public void Restart()
    {
        Initial.CopyTo(States, 0);
        Array.Clear(Outcome);
    }

    /// <summary>The last period takes the follow-up and the final burden with it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int period)
    {
        GridSpan span = grid.Spans[period];
        Integrate(span, isFunded: true);
        Lanes spend = Lanes.Zero;
        for (int j = 0; j < m; j++)
            spend += integrals[n + 1 + j];
        foreach (int r in span.SpendRows)
        {
            ConstraintRow row = grid.Rows.All[r];
            Outcome[r] += (double)row.Sign * (row.Spend!.Programme is { } j ? integrals[n + 1 + j] : spend);
        }

        for (int i = 0; i < grid.TotalRows.Length; i++)
            Outcome[grid.TotalRows[i]] += integrals[n + 1 + m + i];
        for (int i = 0; i < span.AlwaysRows.Length; i++)
            Outcome[span.AlwaysRows[i]] = integrals[integrated + i];
        if (period == periods - 1)
            Finish();
    }

    /// <summary>The highest point of the parabola through three evenly spaced values, between the outer two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Peak(Lanes start, Lanes middle, Lanes end)
    {
        Lanes bend = middle + middle - start - end, slope = (end - start) * 0.5;
        return Vector.ConditionalSelect(
            Vector.LessThan(Vector.Abs(slope), bend), middle + (slope * slope / (bend + bend)), Vector.Max(start, end));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish()
    {
        grid.Kernels.Ends.Evaluate(inputs, steady, ends);
        for (int i = 0; i < grid.EndRows.Length; i++)
            Outcome[grid.EndRows[i]] += ends[1 + i];
        if (grid.FollowUpSteps > 0)
        {
            Array.Clear(Controls);
            Integrate(grid.Spans[periods], isFunded: false);
            grid.Kernels.Ends.Evaluate(inputs, steady, ends);
        }

        Outcome[0] += ends[0];
    }

    /// <summary>
    /// Leaves the integrals, then the worst excesses, in <see cref="integrals"/>, and the end point in <see cref="inputs"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Integrate(GridSpan span, bool isFunded)
    {
        grid.Kernels.Steady.Evaluate(Controls, Parameters, steady);
        inputs[n + 2] = isFunded ? Lanes.One : Lanes.Zero;
        for (int i = n; i < integrals.Length; i++)
            integrals[i] = i < integrated ? Lanes.Zero : new Lanes(double.NegativeInfinity);
        foreach (GridSteps part in span.Parts)
            Integrate(part, watches: span.AlwaysRows.Length > 0);
        Outcome[0] += integrals[n];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Integrate(GridSteps part, bool watches)
    {
        Lanes[] y = States, sums = integrals, a = k1, b = k2, c = k3, d = k4, after = next, x = inputs;
        int steps = part.Count;
        Lanes half = new(part.Step / 2), whole = new(part.Step), sixth = new(part.Step / 6);
        for (int i = 0; i < y.Length; i++)
            x[i] = y[i];
        SetTime(part, 0);
        Evaluate(a);
        for (int step = 0; step < steps; step++)
        {
            SetTime(part, (2 * step) + 1);
            Stage(half, a, b);
            Stage(half, b, c);
            SetTime(part, (2 * step) + 2);
            Stage(whole, c, d);
            for (int i = 0; i < y.Length; i++)
                x[i] = y[i] += sixth * (a[i] + d[i] + ((b[i] + c[i]) * 2));
            for (int i = n; i < integrated; i++)
                sums[i] += sixth * (a[i] + d[i] + ((b[i] + c[i]) * 2));
            if (watches || step + 1 < steps)
                Evaluate(after);

            // The two middle stages err on opposite sides, so their mean is a good value for the middle of the step.
            for (int i = integrated; watches && i < sums.Length; i++)
                sums[i] = Vector.Max(sums[i], Peak(a[i], (b[i] + c[i]) * 0.5, after[i]));
            (a, after) = (after, a);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetTime(GridSteps part, int halfSteps)
    {
        inputs[n] = new Lanes(part.Times[halfSteps]);
        inputs[n + 1] = new Lanes(part.Discounts[halfSteps]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Stage(Lanes reach, Lanes[] slope, Lanes[] into)
    {
        Lanes[] y = States, x = inputs;
        for (int i = 0; i < y.Length; i++)
            x[i] = y[i] + (reach * slope[i]);
        Evaluate(into);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Evaluate(Lanes[] into) => rates.EvaluateUnchecked(ref inputs[0], ref steady[0], ref into[0]);
}
