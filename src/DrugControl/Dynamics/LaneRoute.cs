using DrugControl.Modeling;

namespace DrugControl.Dynamics;

/// <summary>A stretch of one policy piece that holds no mark within it. The follow-up counts as a period.</summary>
internal readonly record struct Leg(
    PolicyPiece Piece, double From, double To, bool Jumps, bool StartsPeriod, bool EndsAtMark, bool EndsPeriod);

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
            double from = piece.From, rounding = 1e-9 * (own[1] - own[0]);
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

    private static double[] Even(double from, double to, int count) =>
        [.. Enumerable.Range(0, count + 1).Select(i => i == count ? to : from + ((to - from) * i / count))];
}
