using DrugControl.Analysis;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Uncertainty;

/// <summary>
/// Probabilistic sensitivity analysis: replays a comparison's strategies, with their controls fixed, over Monte Carlo draws of the
/// scenario's parameters, the same draws for each.
/// </summary>
public sealed class UncertaintyAnalysis
{
    /// <summary>Draws times strategies: 820 MB of records.</summary>
    internal const long MostRuns = 20_000_000;

    private const int MostBandDraws = 1000;
    private const int MostBandNumbers = 8_000_000;
    private const string Failure = "the model diverged or a compartment started below 0";

    private readonly Scenario scenario;
    private readonly ParameterSampler sampler;
    private readonly ComparedStrategy[] strategies;
    private readonly Replay[] replays;
    private readonly DrawRecord[] records;
    private readonly LaneKernels kernels;
    private readonly bool[] failed;
    private readonly int seed, bandDraws;
    private readonly CancellationToken cancellation;

    private UncertaintyAnalysis(Comparison comparison, int draws, int seed, CancellationToken cancellation)
    {
        (scenario, this.seed, this.cancellation) = (comparison.Scenario!, seed, cancellation);
        strategies = [.. comparison.Strategies.Where(strategy => strategy.Run is not null)];
        Check(scenario, draws, strategies.Length);
        sampler = ParameterSampler.Of(scenario);
        kernels = LaneKernels.Of(ScenarioSystem.Of(scenario));
        int numbers = Math.Max(1, new LaneTally(kernels).CourseLength * strategies.Length);
        bandDraws = Math.Min(draws, Math.Clamp(MostBandNumbers / numbers, 100, MostBandDraws));
        records = [.. strategies.Select(strategy => new DrawRecord(strategy, draws, bandDraws))];
        failed = new bool[draws];

        var pilot = DrawSet.Sample(scenario, PlaceRoute.PilotDraws, seed, 0, sampler);
        replays = new Replay[strategies.Length];
        Cores.For(replays.Length, s => replays[s] = new Replay(pilot, strategies[s].Run!, cancellation), cancellation);
    }

    internal static bool HasUncertainty(Scenario scenario) => scenario.Model.Parameters.Any(p => Variation.Varies(scenario, p));

    /// <summary>Refuses what a run would, for a caller that wants to know before it compares.</summary>
    internal static void Check(Scenario scenario, int draws, int strategies = 1)
    {
        if (!HasUncertainty(scenario))
        {
            throw new InputException(
                $"No parameter is uncertain{(scenario.Regions.Count > 0 ? " (a value that a region states is not)" : "")}, "
                    + "so every draw would be the same.",
                "Give some a range or a distribution, as in beta: {value: 1.5, range: [1, 2]}, or leave out --draws.");
        }

        if (draws < 2)
            throw new InputException("An interval needs at least 2 draws.", "Try --draws 1000.");
        if (draws > InputLimits.Draws)
            throw new InputException(InputLimits.Exceeded("draws", draws, InputLimits.Draws), "A million are ample.");
        if ((long)draws * strategies > MostRuns)
        {
            throw new InputException(
                $"{Numbers.Text(draws)} draws of {Numbers.Text(strategies)} strategies pass the limit of {Numbers.Text(MostRuns)} runs.",
                $"Use at most {Numbers.Text(MostRuns / strategies)} draws.");
        }
    }

    /// <summary>Draws the parameters that have a range or a distribution, and runs every strategy that has an answer in each draw.</summary>
    /// <param name="comparison">The comparison of a scenario's strategies.</param>
    /// <param name="draws">From 2 to a million. 1,000 give a chance to within about three percentage points.</param>
    /// <param name="seed">The same seed gives the same results, on any number of cores.</param>
    /// <param name="cancellation">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">The comparison is of a table, no parameter is uncertain, or the draws are out of range.</exception>
    /// <exception cref="NoAnswerException">Half of the draws or more fail.</exception>
    public static UncertaintyReport Run(Comparison comparison, int draws, int seed = 1, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(comparison);
        return comparison.Scenario is null
            ? throw new InputException("A table of costs and effects has no parameters to draw.", "Compare a scenario's strategies.")
            : Run(comparison, draws, seed, null, cancellation);
    }

    internal static UncertaintyReport Run(Comparison comparison, int draws, int seed, Action<string>? progress, CancellationToken cancellation)
    {
        var analysis = new UncertaintyAnalysis(comparison, draws, seed, cancellation);
        int batches = (draws + Replay.Batch - 1) / Replay.Batch, done = 0;
        Cores.For(batches, batch =>
        {
            analysis.RunBatch(batch * Replay.Batch);
            progress?.Invoke(FormattableString.Invariant($"Drawing: {100L * Interlocked.Increment(ref done) / batches}%"));
        }, cancellation);
        return analysis.Report(comparison);
    }

    private void RunBatch(int first)
    {
        var draws = DrawSet.Sample(scenario, Math.Min(Replay.Batch, failed.Length - first), seed, first, sampler);
        DrawOutcomes? baseline = null;
        for (int s = 0; s < replays.Length; s++)
        {
            DrawOutcomes outcomes = replays[s].Evaluate(draws, withCourses: first < bandDraws);
            baseline ??= outcomes;
            records[s].Store(first, outcomes, baseline);
            for (int i = 0; i < draws.Count; i++)
                failed[first + i] |= outcomes.Failed(i);
        }
    }

    private UncertaintyReport Report(Comparison comparison)
    {
        int failures = failed.AsSpan().Count(true);
        if (2 * failures >= failed.Length)
        {
            throw new NoAnswerException(
                NoAnswerReason.Diverged,
                $"In {Numbers.Text(failures)} of {Numbers.Text(failed.Length)} draws {Failure}. Narrow the parameters' ranges.");
        }

        for (int s = 0; failures > 0 && s < records.Length; s++)
            records[s].Drop(failed);

        bool seeksTarget = TornadoAnalysis.SeeksTarget(scenario);
        UncertaintyReport report =
            SampleReport.Of(comparison, [.. records.Select(r => r.Samples(seeksTarget))], scenario.Objective, cancellation);
        double[] times = [.. LaneRoute.Marks(scenario).SelectMany(period => period).Select(elapsed => scenario.StartTime + elapsed)];
        var spreads = new StrategyOutcomes[records.Length];
        DrawRecord reference = records[Array.IndexOf(strategies, comparison.Reference)];
        Cores.For(
            spreads.Length,
            s => spreads[s] = records[s].Complete(report.Strategies[s], reference, kernels.Indicators, times.Length),
            cancellation);
        report = report with { Warnings = [.. report.Warnings, .. Variation.Warnings(scenario)] };
        return report.WithFailures(failures, Failure) with
        {
            Seed = seed,
            Strategies = [.. spreads],
            BandTimes = times,
            BandDraws = failed.AsSpan(0, bandDraws).Count(false),
            Tornado = TornadoAnalysis.Of(report, sampler, replays, cancellation),
        };
    }
}
