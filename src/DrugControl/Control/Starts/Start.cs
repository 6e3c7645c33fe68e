using DrugControl.Control.Sweeps;
using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Control.Starts;

/// <summary>
/// Controls to begin a solve from: <see cref="Share"/> of each one's range, given the control and the share of the horizon gone.
/// </summary>
internal sealed record Start(Func<int, double, double>? Share = null)
{
    // As near to the bounds as a start can be and still move freely.
    private const double Low = 0.02, High = 0.95;

    // An early or late effort lasts for this share of the horizon.
    private const double Burst = 0.3;

    // A continuation first solves with the burden worth this many times more, or less.
    private const double Exaggeration = 10;

    /// <summary>A moderate level throughout, which the first barrier soon forgets.</summary>
    public static Start Usual { get; } = new();

    /// <summary>The best of many coarse schedules, found when the solve begins.</summary>
    public static Start BestSchedule { get; } = new() { ScheduleEffort = 1 };

    /// <summary>One policy for each place, to begin from in place of the shares.</summary>
    public IReadOnlyList<Policy>? Policies { get; init; }

    /// <summary>Above 0 for a start from a search of schedules: its work, as a multiple of the usual.</summary>
    public int ScheduleEffort { get; init; }

    /// <summary>The burden is first weighted this many times, and the answer followed from there.</summary>
    public double Emphasis { get; init; } = 1;

    public bool IsSchedule => Policies is not null || ScheduleEffort > 0;

    /// <summary>The starts in the order that they are tried: those that differ most in kind, and then seeded random ones.</summary>
    public static IEnumerable<Start> InOrder(Scenario scenario)
    {
        bool weighsBoth = scenario.Objective.Minimize == Goal.Net;
        Start allOut = new((_, _) => High), none = new((_, _) => Low);
        Start?[] named =
        [
            Usual, allOut, none, BestSchedule,
            new((_, time) => time <= Burst ? High : Low), new((_, time) => time >= 1 - Burst ? High : Low),
            weighsBoth ? Usual with { Emphasis = Exaggeration } : null, weighsBoth ? Usual with { Emphasis = 1 / Exaggeration } : null,
        ];
        return named.OfType<Start>().Concat(Enumerable.Range(1, int.MaxValue - 1).Select(Random));
    }

    /// <summary>Null for a start that has no shares of its own.</summary>
    public double[]? SharesOn(Transcription nlp)
    {
        if (Share is null && Policies is null)
            return null;
        var shares = new double[nlp.Slots.Length];
        for (int i = 0; i < shares.Length; i++)
        {
            (int place, int point, int j) = nlp.Locate(i);
            double time = nlp.Mesh.Time(point);
            shares[i] = Policies is null
                ? Share!(j, time / nlp.Problem.Scenario.Horizon)
                : Math.Clamp((Policies[place].LevelAt(j, time, nlp.Mesh.StageAt(point) == point) - nlp.Lows[i]) / nlp.Ranges[i], 0, 1);
        }

        return shares;
    }

    // Each control moves in a straight line between two random levels.
    private static Start Random(int seed) =>
        new((j, time) => double.Lerp(Low, High, double.Lerp(SplitMix64.Uniform(seed, j, 0), SplitMix64.Uniform(seed, j, 1), time)));
}
