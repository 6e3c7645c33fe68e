using DrugControl.Dynamics.Steps;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Dynamics;

/// <summary>Equal steps within one policy piece that pass no mark or breakpoint. The follow-up counts as a period.</summary>
internal readonly record struct Leg(
    PolicyPiece Piece, double From, double To, bool Jumps, bool StartsPeriod, bool EndsAtMark, bool EndsPeriod, int Steps = 1);

/// <summary>The legs of a whole run, and the timeline that they keep to.</summary>
internal sealed class LanePath(Leg[] legs, Timeline timeline)
{
    public Leg[] Legs { get; } = legs;

    public Timeline Timeline => timeline;

    public long StepCount { get; } = legs.Sum(leg => (long)leg.Steps);

    private double LongestStep { get; } = legs.Max(leg => (leg.To - leg.From) / leg.Steps);

    /// <summary>Whether these steps also keep to another timeline.</summary>
    public bool Serves(Timeline other) =>
        other == Timeline || (other.ShortestCell >= LongestStep && other.Breakpoints.SequenceEqual(Timeline.Breakpoints));
}

/// <summary>Cuts a policy at the marks: the elapsed times, the same for every policy, at which lanes record the indicators.</summary>
internal static class LaneRoute
{
    private const int MarksOverHorizon = 30;

    /// <summary>Each period's marks, from its start to its end.</summary>
    public static double[][] Marks(Scenario scenario)
    {
        int each = (MarksOverHorizon + scenario.Periods - 1) / scenario.Periods;
        List<double[]> marks =
            [.. Enumerable.Range(0, scenario.Periods).Select(k => Even(scenario.PeriodStart(k), scenario.PeriodStart(k + 1), each))];
        if (scenario.FollowUp > 0)
        {
            int count = (int)Math.Ceiling(MarksOverHorizon * Math.Min(1, scenario.FollowUp / scenario.Horizon));
            marks.Add(Even(scenario.Horizon, scenario.Horizon + scenario.FollowUp, count));
        }

        return [.. marks];
    }

    public static Leg[] Of(Scenario scenario, Policy policy)
    {
        double[][] marks = Marks(scenario);
        var off = new double[scenario.Programmes.Count];
        List<PolicyPiece> pieces = [.. policy.Pieces];
        if (scenario.FollowUp > 0)
            pieces.Add(new PolicyPiece(scenario.Periods, scenario.Horizon, scenario.Horizon + scenario.FollowUp, off, off));

        var legs = new List<Leg>();
        for (int i = 0, next = 1; i < pieces.Count; i++)
        {
            PolicyPiece piece = pieces[i];
            bool isFirst = i == 0 || pieces[i - 1].Period != piece.Period;
            bool isLast = i == pieces.Count - 1 || pieces[i + 1].Period != piece.Period;
            bool jumps = isFirst || piece.JumpsFrom(pieces[i - 1]);
            double[] own = marks[piece.Period];
            double from = piece.From, rounding = Rounding.Slack * (own[1] - own[0]);
            for (next = isFirst ? 1 : next; next < own.Length - 1 && own[next] < piece.To - rounding; from = own[next++])
            {
                legs.Add(new Leg(piece, from, own[next], jumps, isFirst, true, false));
                jumps = isFirst = false;
            }

            bool endsAtMark = isLast || (next < own.Length - 1 && own[next] <= piece.To + rounding);
            legs.Add(new Leg(piece, from, piece.To, jumps, isFirst, endsAtMark, isLast));
            next += endsAtMark ? 1 : 0;
        }

        return [.. legs];
    }

    /// <summary>Gives the longest leg this many steps, and the others as many as are no longer and keep to the timeline.</summary>
    public static LanePath WithSteps(Leg[] legs, Timeline timeline, int count)
    {
        double longest = legs.Max(leg => leg.To - leg.From) / count;
        var cut = new List<Leg>(legs.Length);
        foreach (Leg leg in legs)
        {
            foreach (EvenSteps part in timeline.Steps(leg.From, leg.To, longest, StepChooser.PerCell(count)))
            {
                (bool isFirst, bool isLast) = (part.From == leg.From, part.To == leg.To);
                cut.Add(new Leg(
                    leg.Piece, part.From, part.To, (isFirst && leg.Jumps) || part.StartsWithJump, isFirst && leg.StartsPeriod,
                    isLast && leg.EndsAtMark, isLast && leg.EndsPeriod, part.Count));
            }
        }

        return new LanePath([.. cut], timeline);
    }

    private static double[] Even(double from, double to, int count) =>
        [.. Enumerable.Range(0, count + 1).Select(i => i == count ? to : from + ((to - from) * i / count))];
}
