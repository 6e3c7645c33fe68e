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
}

/// <summary>The time grid: stage k leads from point k to point k + 1. The first stage is a jump, so point 0 has no controls.</summary>
internal sealed class Mesh
{
    private readonly Scenario scenario;

    private Mesh(Scenario scenario, Stage[] stages)
    {
        (this.scenario, Stages) = (scenario, stages);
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

    /// <summary>Equal stages, at least <paramref name="intervals"/> of them and a whole number in each period.</summary>
    public static Mesh Uniform(Scenario scenario, int intervals, StageKind kind, Func<int, bool> jumpsInto)
    {
        var stages = new List<Stage>();
        int each = (intervals + scenario.Periods - 1) / scenario.Periods;
        for (int period = 0; period < scenario.Periods; period++)
        {
            double from = scenario.PeriodStart(period);
            if (period == 0 || jumpsInto(period))
                stages.Add(new Stage(StageKind.Jump, period, from, from, 0));
            AddParts(stages, new Stage(kind, period, from, scenario.PeriodStart(period + 1), 1), each);
        }

        if (scenario.FollowUp > 0)
        {
            double horizon = scenario.Horizon;
            stages.Add(new Stage(StageKind.Jump, scenario.Periods, horizon, horizon, 0));
            stages.Add(new Stage(StageKind.Hold, scenario.Periods, horizon, horizon + scenario.FollowUp, 1));
        }

        return new Mesh(scenario, [.. stages]);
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

    /// <summary>A stage that takes time and has this point at one end: the one before it, if there is one.</summary>
    public int StageAt(int point) => Stages[point - 1].Kind == StageKind.Jump ? point : point - 1;

    /// <summary>Cuts each stage into equal parts. A jump has one.</summary>
    public Mesh Split(int[] parts)
    {
        var stages = new List<Stage>();
        for (int k = 0; k < Stages.Length; k++)
            AddParts(stages, Stages[k], parts[k]);
        return new Mesh(scenario, [.. stages]);
    }

    public int[] Steps() => Array.ConvertAll(Stages, stage => stage.Steps);

    public Mesh WithSteps(int[] steps)
    {
        var stages = new Stage[steps.Length];
        for (int k = 0; k < stages.Length; k++)
            stages[k] = Stages[k] with { Steps = steps[k] };
        return new Mesh(scenario, stages);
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
