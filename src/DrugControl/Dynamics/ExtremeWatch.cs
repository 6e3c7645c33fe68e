using DrugControl.Modeling;

namespace DrugControl.Dynamics;

/// <summary>Finds the peak of prevalence and the worst moment of each constraint, between steps as well as at them.</summary>
internal sealed class ExtremeWatch
{
    // A bound that moves may pass through 0. Below this share of what it limits, it is no scale for a breach.
    private const double LeastBoundShare = 1e-3;

    private readonly RunKernels kernels;
    private readonly IReadOnlyList<Constraint> constraints;
    private readonly int prevalence;
    private readonly double[] recent, worst, worstLeft, worstRight, largest;

    public ExtremeWatch(RunKernels kernels)
    {
        this.kernels = kernels;
        constraints = kernels.System.Constraints;
        prevalence = kernels.Indicators.IndexOf(Indicator.Prevalence);
        int count = constraints.Count;
        (recent, worst) = (new double[count], new double[count]);
        (worstLeft, worstRight, largest) = (new double[count], new double[count], new double[count]);
        recent.AsSpan().Fill(double.NegativeInfinity);
        worst.AsSpan().Fill(double.NegativeInfinity);
        WorstByPeriod = new double[count][];
        for (int c = 0; c < count; c++)
        {
            WorstByPeriod[c] = new double[constraints[c].Kind == ConstraintKind.Always ? kernels.System.Scenario.Periods : 0];
            WorstByPeriod[c].AsSpan().Fill(double.NegativeInfinity);
        }
    }

    public double? PeakPrevalence { get; private set; }

    /// <inheritdoc cref="Run.WorstExcessByPeriod"/>
    public double[][] WorstByPeriod { get; }

    /// <summary>Takes the probes at the start, middle and end of one step, and an elapsed time within it.</summary>
    public void See(double[] start, double[] middle, double[] end, int period, double elapsed)
    {
        if (prevalence >= 0)
        {
            double peak = Parabola(start, middle, end, prevalence, Summit(start[prevalence], middle[prevalence], end[prevalence]));
            PeakPrevalence = Math.Max(PeakPrevalence ?? peak, peak);
        }

        for (int c = 0; period < kernels.System.Scenario.Periods && c < constraints.Count; c++)
        {
            int left = kernels.LeftSide(c), right = left + 1;
            Relation relation = constraints[c].Relation;
            largest[c] = double.MaxNumber(largest[c], Math.Max(Math.Abs(start[left]), Math.Abs(end[left])));
            if (constraints[c].Kind != ConstraintKind.Always)
                continue;

            double at = Summit(
                relation.Excess(start[left], start[right]), relation.Excess(middle[left], middle[right]),
                    relation.Excess(end[left], end[right]));
            (double value, double bound) = (Parabola(start, middle, end, left, at), Parabola(start, middle, end, right, at));
            double excess = relation.Excess(value, bound);
            recent[c] = Math.Max(recent[c], excess);
            WorstByPeriod[c][period] = Math.Max(WorstByPeriod[c][period], excess);
            bool isInForce = constraints[c].Holding is not { } holding || elapsed >= kernels.System.Scenario.Horizon - holding.Length;
            if (isInForce && (excess > worst[c] || double.IsNaN(excess)))
                (worst[c], worstLeft[c], worstRight[c]) = (excess, value, bound);
        }
    }

    /// <summary>The worst excess since the last call.</summary>
    public double TakeRecent(int constraint)
    {
        double excess = recent[constraint];
        recent[constraint] = double.NegativeInfinity;
        return excess;
    }

    /// <summary>Judges a constraint from the probes and integrals at the horizon.</summary>
    public LimitStatus Status(int c, double[] probes, double[] integrals, string region)
    {
        Constraint constraint = constraints[c];
        int left = kernels.LeftSide(c);
        (double value, double bound, double size) = constraint.Kind switch
        {
            ConstraintKind.Always => (worstLeft[c], worstRight[c], largest[c]),
            ConstraintKind.AtEnd => (probes[left], probes[left + 1], largest[c]),
            _ => (integrals[kernels.Totals + c], probes[left + 1], largest[c] * kernels.System.Scenario.Horizon),
        };
        bool boundSetsScale = Math.Abs(bound) > (constraint.Right.IsConstant ? 0 : LeastBoundShare * size);
        double scale = boundSetsScale ? Math.Abs(bound) : size > 0 ? size : 1;
        string name = region.Length == 0 ? constraint.Name : $"{constraint.Name} in {region}";
        return new LimitStatus(name, constraint.Relation, value, bound, scale) { Constraint = c };
    }

    /// <summary>Where, from -1 to 1, the parabola through three evenly spaced values is highest.</summary>
    private static double Summit(double start, double middle, double end)
    {
        double bend = start - (2 * middle) + end;
        return bend < 0 ? Math.Clamp((start - end) / (2 * bend), -1, 1) : start > end ? -1 : 1;
    }

    private static double Parabola(double[] start, double[] middle, double[] end, int i, double at) =>
        at == -1 ? start[i] : at == 1 ? end[i]
        : middle[i] + (at * (end[i] - start[i]) / 2) + (at * at * (start[i] - (2 * middle[i]) + end[i]) / 2);
}
