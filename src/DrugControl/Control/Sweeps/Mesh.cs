using DrugControl.Dynamics;
using DrugControl.Dynamics.Steps;
using DrugControl.Modeling;

namespace DrugControl.Control.Sweeps;

internal enum StageKind
{
    /// <summary>Takes no time, and sets the controls afresh.</summary>
    Jump,

    /// <summary>Moves the controls in a straight line to new values.</summary>
    Ramp,

    /// <summary>Keeps the controls as they are.</summary>
    Hold,
}

/// <summary>The way from one point of a mesh to the next, in elapsed time. The follow-up is the period after the last.</summary>
internal sealed record Stage(StageKind Kind, int Period, double From, double To, int Steps)
{
    public double Length => To - From;

    /// <summary>True for the jump with which a period starts, as against one where a formula jumps within it.</summary>
    public bool StartsPeriod { get; init; }
}

/// <summary>The time grid: stage k leads from point k to point k + 1. The first stage is a jump, so point 0 has no controls.</summary>
internal sealed class Mesh
{
    /// <summary>Beyond this, memory and time run out before accuracy improves.</summary>
    public const int MostIntervals = 30_000;

    // Points fade once the discount factor is below the first, and to no less than the second, which keeps pivots above underflow.
    private const double FadingDiscount = 0.05, LeastRelevance = 1e-30;

    private readonly Scenario scenario;
    private readonly Timeline timeline;

    private Mesh(Scenario scenario, Timeline timeline, Stage[] stages)
    {
        (this.scenario, this.timeline, Stages) = (scenario, timeline, stages);
        Weights = new double[stages.Length + 1];
        for (int k = 0; k < stages.Length && stages[k].Period < scenario.Periods; k++)
        {
            double half = stages[k].Length / scenario.Horizon / 2;
            Weights[k] += half;
            Weights[k + 1] += half;
            HorizonPoint = k + 1;
            Intervals += stages[k].Kind == StageKind.Jump ? 0 : 1;
        }
    }

    public Stage[] Stages { get; }

    public int Points => Stages.Length + 1;

    /// <summary>The last point before the follow-up.</summary>
    public int HorizonPoint { get; }

    /// <summary>Stages of the horizon that take time.</summary>
    public int Intervals { get; }

    /// <summary>The share of the horizon that each point stands for.</summary>
    public double[] Weights { get; }

    /// <summary>
    /// At least <paramref name="intervals"/> stages, a whole number in each period, and equal but where the timeline asks for more.
    /// Controls that move may jump where a formula does.
    /// </summary>
    public static Mesh Uniform(Scenario scenario, Timeline timeline, int intervals, StageKind kind, Func<int, bool> jumpsInto)
    {
        var stages = new List<Stage>();
        int each = (intervals + scenario.Periods - 1) / scenario.Periods;
        for (int period = 0; period < scenario.Periods; period++)
        {
            (double from, double to) = (scenario.PeriodStart(period), scenario.PeriodStart(period + 1));
            foreach (EvenSteps part in timeline.Steps(from, to, (to - from) / each))
            {
                bool isFirst = part.From == from;
                if ((isFirst && (period == 0 || jumpsInto(period))) || (part.StartsWithJump && kind == StageKind.Ramp))
                    stages.Add(new Stage(StageKind.Jump, period, part.From, part.From, 0) { StartsPeriod = isFirst });
                AddParts(stages, new Stage(kind, period, part.From, part.To, 1), part.Count);
            }
        }

        // These stretches are the simulator's, so that a run's entries fall evenly within each stage.
        foreach (EvenSteps part in PlaceSimulation.Stretches(timeline, scenario.Horizon, scenario.Horizon + scenario.FollowUp))
        {
            if (part.From == scenario.Horizon || part.StartsWithJump)
                stages.Add(
                    new Stage(StageKind.Jump, scenario.Periods, part.From, part.From, 0) { StartsPeriod = part.From == scenario.Horizon });
            stages.Add(new Stage(StageKind.Hold, scenario.Periods, part.From, part.To, part.Cells));
        }

        return new Mesh(scenario, timeline, [.. stages]);
    }

    /// <summary>Values at each point, <paramref name="width"/> at a time, carried to the mesh that <see cref="Split"/> makes.</summary>
    public static double[] Interpolate(ReadOnlySpan<double> values, int width, ReadOnlySpan<int> parts)
    {
        int points = 1;
        foreach (int count in parts)
            points += count;
        var finer = new double[points * width];
        values[..width].CopyTo(finer);
        for (int k = 0, at = width; k < parts.Length; k++)
        {
            for (int part = parts[k] - 1; part >= 0; part--)
            {
                for (int j = 0; j < width; j++)
                {
                    double end = values[((k + 1) * width) + j];
                    finer[at++] = end + ((values[(k * width) + j] - end) * part / parts[k]);
                }
            }
        }

        return finer;
    }

    public double Time(int point) => point == 0 ? 0 : Stages[point - 1].To;

    /// <summary>
    /// Up to 1: how much a point counts in the barrier. Far into a discounted future it fades with the objective, or the barrier alone
    /// would set the controls there.
    /// </summary>
    public double Relevance(int point) => Math.Clamp(scenario.DiscountFactor(Time(point)) / FadingDiscount, LeastRelevance, 1);

    /// <summary>The value of <c>t</c> that formulas see at a point, which after a jump is on the far side of it.</summary>
    public double FormulaTime(int point)
    {
        Stage stage = Stages[StageAt(point)];
        return scenario.StartTime + timeline.Inside(Time(point), stage.From, stage.To);
    }

    /// <summary>A stage that takes time and has this point at one end: the one before it, if there is one.</summary>
    public int StageAt(int point) => Stages[point - 1].Kind == StageKind.Jump ? point : point - 1;

    /// <summary>Cuts each stage into equal parts. A jump has one.</summary>
    public Mesh Split(int[] parts)
    {
        var stages = new List<Stage>();
        for (int k = 0; k < Stages.Length; k++)
            AddParts(stages, Stages[k], parts[k]);
        return new Mesh(scenario, timeline, [.. stages]);
    }

    public int[] Steps() => Array.ConvertAll(Stages, stage => stage.Steps);

    public Mesh WithSteps(int[] steps)
    {
        var stages = new Stage[steps.Length];
        for (int k = 0; k < stages.Length; k++)
            stages[k] = Stages[k] with { Steps = steps[k] };
        return new Mesh(scenario, timeline, stages);
    }

    private static void AddParts(List<Stage> stages, Stage whole, int parts)
    {
        for (int i = 0; i < parts; i++)
        {
            stages.Add(whole with
            {
                From = whole.From + (whole.Length * i / parts),
                To = i == parts - 1 ? whole.To : whole.From + (whole.Length * (i + 1) / parts),
                Steps = (whole.Steps + parts - 1) / parts,
            });
        }
    }
}
