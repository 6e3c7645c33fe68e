namespace DrugControl.Economics;

/// <summary>A cost and an effect, each with the error within which it cannot be told from another.</summary>
internal sealed record CostEffect(double Cost, double Effect, double CostError, double EffectError)
{
    // Some dozens of units in the last place, as averaging leaves.
    private const double Rounding = 1e-14;

    /// <summary>Numbers that were typed or averaged, so that only rounding blurs them.</summary>
    public static CostEffect Exact(double cost, double effect) => new(cost, effect, Rounding * Math.Abs(cost), Rounding * Math.Abs(effect));
}

/// <summary>
/// A point's place among the others, which are named by position. <see cref="Lower"/> is the point that dominates it, or
/// else its less effective neighbour on the frontier. <see cref="Upper"/> is the other neighbour of an extendedly dominated point.
/// </summary>
internal sealed record Standing(StrategyStatus Status, double? Icer = null, int? Lower = null, int? Upper = null, int? SameAs = null);

/// <summary>
/// The cost-effectiveness frontier, by strong and extended dominance (Drummond et al., Methods for the Economic Evaluation of Health
/// Care Programmes): the lower convex hull of cost against effect. Points on a straight stretch of it stay on the frontier.
/// </summary>
internal static class Frontier
{
    public static Standing[] Of(IReadOnlyList<CostEffect> points)
    {
        int[] costRank = Ranks(points, p => (p.Cost, p.CostError)), effectRank = Ranks(points, p => (p.Effect, p.EffectError));
        int[] order = [.. Enumerable.Range(0, points.Count).OrderBy(i => costRank[i]).ThenByDescending(i => effectRank[i])];
        var standings = new Standing[points.Count];
        var undominated = new List<int>();
        int first = -1;
        foreach (int i in order)
        {
            if (first >= 0 && costRank[i] == costRank[first] && effectRank[i] == effectRank[first])
            {
                standings[i] = new Standing(default, SameAs: first);
                continue;
            }

            first = i;
            if (undominated.Count > 0 && effectRank[i] <= effectRank[undominated[^1]])
                standings[i] = new Standing(StrategyStatus.Dominated, Lower: undominated[^1]);
            else
                undominated.Add(i);
        }

        RankUndominated(points, undominated, standings);
        return [.. standings.Select(s => s.SameAs is { } twin ? standings[twin] with { SameAs = twin } : s)];
    }

    private static void RankUndominated(IReadOnlyList<CostEffect> points, List<int> undominated, Standing[] standings)
    {
        var hull = new List<int>();
        foreach (int i in undominated)
        {
            while (hull.Count >= 2 && IsAbove(points[hull[^1]], points[hull[^2]], points[i]))
                hull.RemoveAt(hull.Count - 1);
            hull.Add(i);
        }

        int next = 0;
        foreach (int i in undominated)
        {
            int? lower = next > 0 ? hull[next - 1] : null;
            if (i != hull[next])
            {
                standings[i] = new Standing(StrategyStatus.ExtendedlyDominated, null, lower, hull[next]);
                continue;
            }

            standings[i] = new Standing(StrategyStatus.Frontier, lower is { } below ? Slope(points[below], points[i]) : null, lower);
            next++;
        }
    }

    private static double Slope(CostEffect from, CostEffect to) => (to.Cost - from.Cost) / (to.Effect - from.Effect);

    /// <summary>Whether a point costs more, beyond the errors, than the mix of two others that has its effect.</summary>
    private static bool IsAbove(CostEffect point, CostEffect lower, CostEffect upper)
    {
        double slope = Slope(lower, upper), share = (point.Effect - lower.Effect) / (upper.Effect - lower.Effect);
        return point.Cost - double.Lerp(lower.Cost, upper.Cost, share) > Error(point) + double.Lerp(Error(lower), Error(upper), share);

        double Error(CostEffect p) => p.CostError + (slope * p.EffectError);
    }

    /// <summary>Numbers each value in rising order. Those within their error of a group's least share its number.</summary>
    private static int[] Ranks(IReadOnlyList<CostEffect> points, Func<CostEffect, (double Value, double Error)> measure)
    {
        var ranks = new int[points.Count];
        (double least, double leastError, int rank) = (double.NegativeInfinity, 0, 0);
        foreach (int i in Enumerable.Range(0, points.Count).OrderBy(i => measure(points[i]).Value))
        {
            (double value, double error) = measure(points[i]);
            if (value - least > Math.Max(error, leastError))
                (least, leastError, rank) = (value, error, rank + 1);
            ranks[i] = rank;
        }

        return ranks;
    }
}
