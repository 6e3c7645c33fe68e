using DrugControl.Modeling;

namespace DrugControl.Economics;

/// <summary>Gives rows their places on or off the frontier, and picks the one to recommend.</summary>
internal static class Ranking
{
    /// <summary>
    /// Each row comes with the point that it is judged by; rows whose status already bars them keep it.
    /// With no objective, nothing is recommended. The row at <paramref name="origin"/> shapes the frontier even if it is barred.
    /// </summary>
    public static Comparison Of(
        IReadOnlyList<ComparedStrategy> given, IReadOnlyList<CostEffect> points, Objective? objective, int? origin = null)
    {
        double? value = objective is { ShowsNetBenefit: true } ? objective.Value : null;
        ComparedStrategy[] rows = [.. given.Select(row =>
            row with
            {
                NetBenefit = row.Status == StrategyStatus.NoAnswer ? null : (value * row.Effect) - row.ExtraCost,
                ReasonInLabels = row.Reason,
            })];
        int[] ranked = [.. Enumerable.Range(0, rows.Length).Where(i => rows[i].Status.IsRanked() || i == origin)];
        Standing[] standings = Frontier.Of([.. ranked.Select(i => points[i])]);
        for (int r = 0; r < ranked.Length; r++)
        {
            if (rows[ranked[r]].Status.IsRanked())
                rows[ranked[r]] = Place(rows[ranked[r]], standings[r], other => other is { } at ? rows[ranked[at]] : null);
        }

        var comparison = new Comparison(rows) { Value = value };
        return objective is null ? comparison : Recommend(comparison, points, objective);
    }

    private static ComparedStrategy Place(ComparedStrategy row, Standing standing, Func<int?, ComparedStrategy?> other)
    {
        return row with
        {
            Status = standing.Status,
            Icer = standing.Icer,
            IcerAgainst = standing.Icer is null ? null : other(standing.Lower)!.Name,
            SameAs = other(standing.SameAs)?.Name,
            Reason = Reason(at => other(at)!.Name),
            ReasonInLabels = Reason(at => other(at)!.Label),
        };

        string Reason(Func<int?, string> name)
        {
            string reason = standing.SameAs is not null ? $"the same as {name(standing.SameAs)}" : standing.Status switch
            {
                StrategyStatus.Dominated => $"{name(standing.Lower)} achieves at least as much for no more",
                StrategyStatus.ExtendedlyDominated => $"a mix of {name(standing.Lower)} and {name(standing.Upper)} achieves as much for less",
                _ => "",
            };
            return string.Join("; ", new[] { reason, row.Reason }.Where(part => part.Length > 0));
        }
    }

    private static Comparison Recommend(Comparison comparison, IReadOnlyList<CostEffect> points, Objective objective)
    {
        IReadOnlyList<ComparedStrategy> rows = comparison.Strategies;
        var positions = rows.Index().ToDictionary(row => row.Item.Name, row => row.Index);
        int[] order = [.. Enumerable.Range(0, rows.Count).Where(i => rows[i].CanBeRecommended).OrderBy(Score)];
        if (order.Length == 0)
            return comparison;

        // Among equals, the frontier comes first, then the cheaper, then the one listed first.
        int[] equals = [.. order.Where(i => Score(i) - Score(order[0]) <= Math.Max(Error(i), Error(order[0])) || Twin(i) == Twin(order[0]))];
        StrategyStatus standing = equals.Min(i => rows[i].Status);
        int[] best = [.. equals.Where(i => rows[i].Status == standing).OrderBy(i => points[Twin(i)].Cost).ThenBy(i => i)];
        return comparison with
        {
            Recommended = rows[best[0]],
            Ties = [.. best.Skip(1).Select(i => rows[i])],
            RunnerUp = order.Except(best).Select(i => rows[i]).FirstOrDefault(),
        };

        double Score(int i) => objective.Of(-points[i].Effect, points[i].Cost);

        double Error(int i) => objective.Of(points[i].EffectError, points[i].CostError);

        int Twin(int i) => positions[rows[i].SameAs ?? rows[i].Name];
    }
}
