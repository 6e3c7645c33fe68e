using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Uncertainty;

/// <summary>The part of a report that needs only costs and effects, whether they come from a model or from a table.</summary>
internal static class SampleReport
{
    private const int CloudDraws = 1000;
    private const int FewDraws = 200;

    // Replays of the same given levels agree to this share, since only the order of sums can differ.
    private const double SameSchedule = 1e-9;

    /// <summary>In a scenario, no intervention comes first. The objective is null for a table with no value.</summary>
    public static UncertaintyReport Of(
        Comparison comparison, StrategySamples[] samples, Objective? objective, CancellationToken cancellation)
    {
        int draws = samples[0].Cost.Length;
        StrategySamples? baseline = comparison.Baseline is null ? null : samples[0];
        var spreads = new StrategyOutcomes[samples.Length];
        StrategySamples? reference = Array.Find(samples, own => own.Strategy.Name == comparison.ReferenceName);
        Cores.For(samples.Length, s => spreads[s] = Spread(samples[s], baseline, objective) with
        {
            CopyOf = CopyOf(samples, s, baseline),
            Increments = reference is null || samples[s] == reference ? null : Increments(samples[s], reference, objective),
        }, cancellation);

        int[] rivals = [.. Enumerable.Range(0, samples.Length).Where(s => samples[s].Strategy.CanBeRecommended && spreads[s].CopyOf is null)];
        StrategySamples[] contenders = [.. rivals.Select(s => samples[s])];
        var report = new UncertaintyReport(comparison, draws, spreads)
        {
            Contenders = [.. contenders.Select(s => s.Strategy.Name)],
            Acceptability = rivals.Length == 0 ? [] : Acceptability.Curve(contenders, comparison.Value, cancellation),
            Warnings = draws < FewDraws ? [FormattableString.Invariant($"With only {draws} draws the intervals and chances are rough.")] : [],
        };
        if (objective is null || rivals.Length == 0)
            return report;

        bool heedsMisses = contenders[0].Misses is not null;
        OptimalityCounts result = ProbabilityOptimal.Of(contenders, objective.BurdenWeight, objective.CostWeight, heedsMisses);
        for (int r = 0; r < rivals.Length; r++)
            spreads[rivals[r]] = spreads[rivals[r]] with { ChanceBest = Chance.Of(result.Wins[r], draws) };
        return heedsMisses
            ? report
            : report with { BestOnAverage = report.Contenders[result.BestOnAverage], Evpi = (result.Evpi, result.EvpiError) };
    }

    private static StrategyOutcomes Spread(StrategySamples own, StrategySamples? baseline, Objective? objective)
    {
        int draws = own.Cost.Length;
        return new StrategyOutcomes(own.Strategy, Over(d => own.Cost[d]), Over(ExtraCost), Over(d => own.Effect[d]))
        {
            NetBenefit = objective is { ShowsNetBenefit: true } ? Over(d => (objective.Value * own.Effect[d]) - ExtraCost(d)) : null,
            ChanceBeatsNoIntervention = baseline is null || own == baseline
                ? null
                : Chance.Of(Enumerable.Range(0, draws).Count(d => objective!.Of(-own.Effect[d], ExtraCost(d)) < 0), draws),
            Cloud = [.. Enumerable.Range(0, Math.Min(draws, CloudDraws)).Select(d => (own.Effect[d], ExtraCost(d)))],
        };

        double ExtraCost(int draw) => own.Cost[draw] - (baseline?.Cost[draw] ?? 0);

        Estimate Over(Func<int, double> quantity) => SampleStatistics.Of(draws, quantity);
    }

    private static IncrementOutcomes Increments(StrategySamples own, StrategySamples reference, Objective? objective)
    {
        int draws = own.Cost.Length;
        return new IncrementOutcomes(
            SampleStatistics.Of(draws, Cost),
            SampleStatistics.Of(draws, Effect),
            objective is { ShowsNetBenefit: true } ? SampleStatistics.Of(draws, d => (objective.Value * Effect(d)) - Cost(d)) : null,
            objective is null ? null : Chance.Of(Enumerable.Range(0, draws).Count(d => objective.Of(-Effect(d), Cost(d)) < 0), draws));

        double Cost(int draw) => own.Cost[draw] - reference.Cost[draw];

        double Effect(int draw) => own.Effect[draw] - reference.Effect[draw];
    }

    /// <summary>Copies would split a chance between them. Strategies that are equal only at the stated values are not copies.</summary>
    private static string? CopyOf(StrategySamples[] samples, int index, StrategySamples? baseline)
    {
        StrategySamples own = samples[index];
        if (own.Strategy.SameAs is not { } first)
            return null;

        return samples.Take(index)
            .FirstOrDefault(other => (other.Strategy.SameAs ?? other.Strategy.Name) == first && IsCopy(other))?.Strategy.Name;

        bool IsCopy(StrategySamples other)
        {
            bool isOptimised = (own.Strategy.Resolved?.Optimum ?? other.Strategy.Resolved?.Optimum) is not null;
            double share = isOptimised ? 2 * NoiseFloor.SameOptimum : SameSchedule;
            return other.Strategy.CanBeRecommended == own.Strategy.CanBeRecommended
                && Near(own.Effect, other.Effect, null, share) && Near(own.Cost, other.Cost, baseline?.Cost, share);
        }
    }

    private static bool Near(double[] first, double[] second, double[]? origin, double share)
    {
        double apart = 0, size = 0;
        for (int d = 0; d < first.Length; d++)
            (apart, size) = (apart + Math.Abs(first[d] - second[d]), size + Math.Abs(first[d] - (origin?[d] ?? 0)));
        return apart <= share * size;
    }
}
