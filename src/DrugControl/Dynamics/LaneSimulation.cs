using System.Numerics;
using System.Runtime.CompilerServices;
using DrugControl.Modeling;
using Lanes = System.Numerics.Vector<double>;

namespace DrugControl.Dynamics;

/// <summary>Runs one place under one policy for a draw in each lane, into a <see cref="LaneTally"/> row. For one thread.</summary>
internal sealed class LaneSimulation
{
    private readonly LaneKernels kernels;
    private readonly LaneTally tally;
    private readonly LaneStepper stepper;
    private readonly Scenario scenario;
    private readonly SpendLimit[] limits;
    private readonly Constraint[] constraints;
    private readonly bool watchesPath;
    private readonly Lanes[] before, periodStart, startProbes, middleProbes, probes;
    private int marksSeen;

    public LaneSimulation(LaneKernels kernels, LaneTally tally, bool withCourses)
    {
        (this.kernels, this.tally, stepper) = (kernels, tally, new LaneStepper(kernels));
        (scenario, limits, constraints) = (kernels.System.Scenario, [.. kernels.System.SpendLimits], [.. kernels.System.Constraints]);
        watchesPath = constraints.Any(c => c.Kind == ConstraintKind.Always);
        (before, periodStart) = (new Lanes[kernels.StateCount], new Lanes[stepper.Values.Length]);
        int count = kernels.Probes.OutputCount;
        (startProbes, middleProbes, probes) = (new Lanes[count], new Lanes[count], new Lanes[count]);
        (Initial, Row) = (new Lanes[kernels.System.StateCount], new Lanes[tally.Length(withCourses)]);
    }

    /// <summary>For the caller to fill before a run.</summary>
    public Lanes[] Parameters => stepper.Parameters;

    /// <summary>For the caller to fill before a run.</summary>
    public Lanes[] Initial { get; }

    public Lanes[] Row { get; }

    // In a stiff model only the settling after a jump needs very short steps, so the first few are cut into this many parts.
    private static ReadOnlySpan<int> Grading => [24, 12, 8, 5, 4, 3, 2, 2];

    /// <summary>Cuts each step into <paramref name="split"/>. Returns all ones in the lanes whose row can be trusted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector<long> Run(LanePath path, Policy policy, int place, int split)
    {
        Start();
        foreach (ref readonly Leg leg in path.Legs.AsSpan())
        {
            stepper.Enter(leg, path.Timeline);
            if (leg.StartsPeriod)
                Mark(leg.From);
            bool isFunded = leg.Piece.Period < scenario.Periods;
            Cross(leg, split * leg.Steps, watchesPath && isFunded);
            if (leg.EndsAtMark)
                Mark(leg.To);
            if (leg.EndsPeriod && isFunded)
                ClosePeriod(policy, place, leg.Piece.Period);
        }

        return Finish(path.Legs[^1].To);
    }

    private static Lanes Excess(Relation relation, Lanes difference) =>
        relation == Relation.AtMost ? difference : relation == Relation.AtLeast ? -difference : Vector.Abs(difference);

    private void Start()
    {
        Initial.CopyTo(stepper.Values, 0);
        stepper.Start();
        Array.Clear(periodStart);
        Array.Clear(Row, 0, tally.Constraints);
        Row.AsSpan(tally.Constraints, constraints.Length).Fill(new Lanes(double.NegativeInfinity));
        marksSeen = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cross(in Leg leg, int steps, bool watches)
    {
        double whole = (leg.To - leg.From) / steps;
        int graded = leg.Jumps && steps >= 2 * Grading.Length ? Grading.Length : 0;
        for (int i = 0; i < steps; i++)
        {
            int parts = i < graded ? Grading[i] : 1;
            double h = whole / parts;
            for (int part = 0; part < parts; part++)
            {
                double time = leg.From + (i * whole) + (part * h);
                if (watches)
                    StepAndWatch(time, h);
                else
                    stepper.Step(time, h);
            }
        }
    }

    private void Mark(double time)
    {
        if (Row.Length == tally.Courses)
            return;
        stepper.Probe(time, probes);
        for (int i = 0; i < kernels.Indicators.Count; i++)
            Row[tally.Courses + (i * tally.MarkCount) + marksSeen] = probes[constraints.Length + i];
        marksSeen++;
    }

    /// <summary>Keeps each constraint's worst excess, from the parabola through the step's start, middle and end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StepAndWatch(double time, double h)
    {
        stepper.Values.AsSpan(0, before.Length).CopyTo(before);
        stepper.Probe(time, startProbes);
        stepper.Step(time, h);
        stepper.ProbeMidway(time, h, before, middleProbes);
        stepper.Probe(time + h, probes);
        for (int c = 0; c < constraints.Length; c++)
        {
            if (constraints[c].Kind != ConstraintKind.Always)
                continue;
            Relation relation = constraints[c].Relation;
            Lanes start = Excess(relation, startProbes[c]), middle = Excess(relation, middleProbes[c]), end = Excess(relation, probes[c]);
            Lanes bend = start - (2 * middle) + end, rise = 0.5 * (end - start);
            Lanes summit = Vector.ConditionalSelect(Vector.LessThan(Vector.Abs(rise), -bend), middle - (0.5 * rise * rise / bend), middle);
            Row[tally.Constraints + c] = Vector.Max(Vector.Max(Row[tally.Constraints + c], summit), Vector.Max(start, end));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ClosePeriod(Policy policy, int place, int period)
    {
        Lanes[] values = stepper.Values;
        double setup = 0;
        for (int j = 0; j < policy.Schedule.Count; j++)
            setup += SetupDue(j);
        if (setup > 0)
        {
            Row[LaneTally.Spend] += new Lanes(setup * scenario.PriceIndex(period));
            Row[LaneTally.Cost] += new Lanes(setup * scenario.DiscountFactor(scenario.PeriodStart(period)));
        }

        for (int l = 0; l < limits.Length; l++)
        {
            int spend = kernels.SpendOfLimit[l];
            double ownSetup = limits[l].Programme is { } j ? SetupDue(j) : setup;
            if (LaneTally.Covers(limits[l], place, period))
                Row[LaneTally.Limits + l] += values[spend] - periodStart[spend] + new Lanes(ownSetup * scenario.PriceIndex(period));
        }

        values.CopyTo(periodStart, 0);
        if (period == scenario.Periods - 1)
            JudgeAtHorizon();

        double SetupDue(int j) => policy.Schedule[j] is { } levels ? scenario.Programmes[j].SetupDue(levels, period) : 0;
    }

    private void JudgeAtHorizon()
    {
        stepper.Probe(scenario.Horizon, probes);
        for (int c = 0; c < constraints.Length; c++)
        {
            Lanes total = constraints[c].Kind == ConstraintKind.Total ? stepper.Values[kernels.TotalOfConstraint[c]] : Lanes.Zero;
            if (constraints[c].Kind != ConstraintKind.Always)
                Row[tally.Constraints + c] = Excess(constraints[c].Relation, total + probes[c]);
        }
    }

    private Vector<long> Finish(double end)
    {
        Lanes[] values = stepper.Values;
        stepper.Probe(end, probes);
        int prevalence = kernels.Indicators.IndexOf(Indicator.Prevalence);
        Row[LaneTally.Burden] = values[kernels.Burden] + probes[^1];
        Row[LaneTally.UndiscountedBurden] = values[kernels.UndiscountedBurden];
        Row[LaneTally.Cost] += values[kernels.Cost];
        Row[LaneTally.Spend] += values[kernels.Spend];
        Row[LaneTally.FinalPrevalence] = prevalence < 0 ? Lanes.Zero : probes[constraints.Length + prevalence];
        (Row[LaneTally.NewUsers], Row[LaneTally.Deaths]) = (values[kernels.Incidence], values[kernels.Deaths]);
        return stepper.AccurateLanes() & Vector.AsVectorInt64(Vector.IsFinite(Row[LaneTally.Burden]));
    }
}
