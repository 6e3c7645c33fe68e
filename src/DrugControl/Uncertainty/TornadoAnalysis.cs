using DrugControl.Analysis;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Uncertainty;

/// <summary>One-way sensitivity analysis, for a tornado diagram: moves one input at a time across its 95% interval.</summary>
internal static class TornadoAnalysis
{
    // The relative error of the difference between two objectives from fixed-step lanes.
    private const double LaneError = 2e-7;

    // The ends make the bar. The points between catch a change of recommendation that neither end shows.
    private static readonly double[] Percentiles = [SampleStatistics.Tail, 1 - SampleStatistics.Tail, 0.1, 0.9, 0.25, 0.75, 0.4, 0.6];

    /// <summary>Whether the question is the least money for a target, so that a strategy which misses it is not an answer.</summary>
    public static bool SeeksTarget(Scenario scenario) => scenario.Objective.Minimize == Goal.Cost && scenario.Constraints.Count > 0;

    /// <summary>There is one replay for each of the report's strategies.</summary>
    public static Tornado? Of(UncertaintyReport report, ParameterSampler sampler, Replay[] replays, CancellationToken cancellation)
    {
        Comparison comparison = report.Comparison;
        Scenario scenario = comparison.Scenario!;
        ComparedStrategy? against = comparison.Recommended == comparison.Baseline ? comparison.RunnerUp : comparison.Baseline;
        if (comparison.Recommended is not { } chosen || against is null)
            return null;

        int each = Percentiles.Length;
        var draws = new DrawSet(scenario, sampler.Uncertain.Count * each, (parameters, d) =>
            parameters[sampler.Indices[d / each]] = sampler.Quantile(d / each, Percentiles[d % each]));
        var replayed = new DrawOutcomes[replays.Length];
        Cores.For(replays.Length, s => replayed[s] = replays[s].Evaluate(draws), cancellation);
        var outcomes = report.Strategies.Zip(replayed).ToDictionary(pair => pair.First.Name, pair => pair.Second);

        string own = report.Of(chosen.Name)!.CopyOf ?? chosen.Name;
        TornadoBar[] bars = [.. sampler.Uncertain.Select((parameter, k) => Bar(parameter, k))
            .Where((_, k) => Variation.Varies(scenario, sampler.Uncertain[k])).OrderByDescending(Swing)];
        return new Tornado(chosen.Name, against.Name, against.Run!.Objective - chosen.Run!.Objective, bars);

        TornadoBar Bar(Parameter parameter, int k)
        {
            string?[] others =
                [.. Enumerable.Range(k * each, each).Where(d => !outcomes[own].Failed(d)).Select(Best).Where(name => name != own)];
            return new TornadoBar(
                parameter, sampler.Quantile(k, Percentiles[0]), sampler.Quantile(k, Percentiles[1]), Gain(k * each), Gain((k * each) + 1))
            {
                ChangesRecommendation = others.Length > 0,
                ChangesTo = others.OfType<string>().FirstOrDefault(),
            };
        }

        double Gain(int draw) => outcomes[against.Name].Objective(draw) - outcomes[own].Objective(draw);

        // The recommendation stands unless another beats it by more than the error of the lanes.
        string? Best(int draw) => report.Contenders
            .Where(name => !outcomes[name].Failed(draw) && (!SeeksTarget(scenario) || outcomes[name].KeepsConstraints(draw)))
            .MinBy(name => outcomes[name].Objective(draw) - (name == own ? LaneError * Math.Abs(outcomes[name].Objective(draw)) : 0));
    }

    /// <summary>An input that can make the model diverge matters most of all.</summary>
    private static double Swing(TornadoBar bar) =>
        double.IsNaN(bar.GainAtHigh - bar.GainAtLow) ? double.PositiveInfinity : Math.Abs(bar.GainAtHigh - bar.GainAtLow);
}
