using System.Runtime.CompilerServices;
using DrugControl.Dynamics;
using DrugControl.Economics;

namespace DrugControl.Uncertainty;

/// <summary>
/// What is kept of one strategy's draws: 41 bytes each. What is only summarised is in single precision.
/// Different threads may store different draws.
/// </summary>
internal sealed class DrawRecord(ComparedStrategy strategy, int draws, int bandDraws)
{
    private readonly double[]?[] courses = new double[bandDraws][];
    private double[] cost = new double[draws], effect = new double[draws];
    private float[] spend = new float[draws], overrun = new float[draws], prevalence = new float[draws];
    private float[] newUsersAverted = new float[draws], deathsAverted = new float[draws], countAverted = new float[draws];
    private bool[] misses = new bool[draws];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Store(int first, DrawOutcomes own, DrawOutcomes baseline)
    {
        for (int i = 0, d = first; i < own.Count; i++, d++)
        {
            Span<double> row = own.Row(i), without = baseline.Row(i);
            (cost[d], effect[d]) = (row[LaneTally.Cost], without[LaneTally.Burden] - row[LaneTally.Burden]);
            (spend[d], prevalence[d]) = ((float)row[LaneTally.Spend], (float)row[LaneTally.FinalPrevalence]);
            newUsersAverted[d] = (float)(without[LaneTally.NewUsers] - row[LaneTally.NewUsers]);
            deathsAverted[d] = (float)(without[LaneTally.Deaths] - row[LaneTally.Deaths]);
            countAverted[d] = (float)(without[LaneTally.UndiscountedBurden] - row[LaneTally.UndiscountedBurden]);
            (overrun[d], misses[d]) = ((float)own.Overrun(i), !own.KeepsConstraints(i));
            if (d < courses.Length)
                courses[d] = row[(LaneTally.Limits + own.Limits.Count)..].ToArray();
        }
    }

    public void Drop(bool[] failed)
    {
        (cost, effect, misses) = (Without(cost), Without(effect), Without(misses));
        (spend, overrun, prevalence) = (Without(spend), Without(overrun), Without(prevalence));
        (newUsersAverted, deathsAverted, countAverted) = (Without(newUsersAverted), Without(deathsAverted), Without(countAverted));
        for (int d = 0; d < courses.Length; d++)
            courses[d] = failed[d] ? null : courses[d];

        // Left to itself, the collector would let the old arrays of every strategy pile up.
        if (failed.Length > 100_000)
            GC.Collect();

        T[] Without<T>(T[] values) => [.. values.Where((_, d) => !failed[d])];
    }

    public StrategySamples Samples(bool mustKeepConstraints) => new(strategy, cost, effect, mustKeepConstraints ? misses : null);

    /// <summary>Adds what only a model can tell.</summary>
    public StrategyOutcomes Complete(StrategyOutcomes spread, DrawRecord reference, IReadOnlyList<string> indicators, int marks)
    {
        Run run = strategy.Run!;
        bool hasCaps = run.Limits.Any(limit => limit.IsCap()), hasConstraints = run.Limits.Any(limit => limit.Spend is null);
        double[][] kept = [.. courses.OfType<double[]>()];
        return spread with
        {
            Spend = Over(spend),
            FinalPrevalence = run.FinalPrevalence is null ? null : Over(prevalence),
            NewUsersAverted = run.NewUsers is null ? null : Over(newUsersAverted),
            DeathsAverted = run.Deaths is null ? null : Over(deathsAverted),
            Increments = spread.Increments is not { } increments ? null : increments with
            {
                Spend = Beyond(record => record.spend),
                NewUsersAverted = run.NewUsers is null ? null : Beyond(record => record.newUsersAverted),
                DeathsAverted = run.Deaths is null ? null : Beyond(record => record.deathsAverted),
                UndiscountedEffect = Beyond(record => record.countAverted),
            },
            Overrun = hasCaps ? Over(overrun) : null,
            ChanceOverBudget = hasCaps ? Chance.Of(cost.Length - overrun.AsSpan().Count(0f), cost.Length) : null,
            ChanceBreaksConstraint = hasConstraints ? Chance.Of(misses.AsSpan().Count(true), cost.Length) : null,
            Bands = indicators.Index().Where(_ => kept.Length > 0).ToDictionary(i => i.Item, i => BandOf(kept, i.Index * marks, marks)),
        };

        static Estimate Over(float[] values) => SampleStatistics.Of(values.Length, d => values[d]);

        Estimate Beyond(Func<DrawRecord, float[]> values) =>
            SampleStatistics.Of(cost.Length, d => (double)values(this)[d] - values(reference)[d]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static PercentileBand BandOf(double[][] courses, int first, int marks)
    {
        double[] low = new double[marks], median = new double[marks], high = new double[marks], values = new double[courses.Length];
        for (int mark = 0; mark < marks; mark++)
        {
            for (int d = 0; d < values.Length; d++)
                values[d] = courses[d][first + mark];
            median[mark] = SampleStatistics.Percentile(values, 0.5);
            low[mark] = SampleStatistics.Percentile(values, SampleStatistics.Tail);
            high[mark] = SampleStatistics.Percentile(values, 1 - SampleStatistics.Tail);
        }

        return new PercentileBand(low, median, high);
    }
}
