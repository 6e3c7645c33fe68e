using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Numerics;
using MathNet.Numerics.Statistics;

namespace DrugControl.Analysis;

/// <summary>With a <see cref="Spread"/> (a share), every parameter is uniform within that much of its value, whatever its range.</summary>
internal sealed record SamplingOptions(int Samples = SamplingOptions.DefaultSamples, long Seed = 1, double? Spread = null)
{
    public const int DefaultSamples = 1000;

    /// <summary>Used when no parameter that matters has a distribution.</summary>
    public const double DefaultSpread = 0.1;

    public IReadOnlyList<string> Held { get; init; } = [];
}

/// <summary>
/// An outcome over a Latin hypercube. <see cref="Inputs"/> has a column for each varied parameter. Samples without an outcome are
/// left out of it and of <see cref="Values"/>. <see cref="Spread"/> is null if the parameters' own distributions were used.
/// </summary>
internal sealed record GlobalSensitivity(
    SampledOutcome Outcome, SamplingOptions Options, double? Spread, IReadOnlyList<Parameter> Varied,
    IReadOnlyList<double[]> Inputs, double[] Values)
{
    // An outcome whose samples agree to this share differs only by numerical error, and has no ranks.
    private const double FlatShare = 1e-9;

    public IReadOnlyList<PartialRank> Ranks { get; private init; } = [];

    public int Dropped => Options.Samples - Values.Length;

    public double Mean => Values.Mean();

    public double StandardDeviation => Values.StandardDeviation();

    /// <summary>For R0 only.</summary>
    public double? ShareAboveOne =>
        Outcome.Name == SampledOutcome.ReproductionName ? (double)Values.Count(value => value > 1) / Values.Length : null;

    public double Quantile(double probability) => Values.Quantile(probability);

    /// <summary>Null if no parameter is left to vary.</summary>
    /// <exception cref="NoAnswerException">Too few samples have the outcome.</exception>
    public static GlobalSensitivity? Of(
        FrozenModel model, SampledOutcome outcome, SamplingOptions options, CancellationToken cancellation = default)
    {
        (List<Parameter> varied, double? spread) = Choose(model, outcome, options);
        if (varied.Count == 0)
            return null;
        if (options.Samples < varied.Count + 3)
            throw new InputException(
                $"{options.Samples} samples are too few for {varied.Count} parameters.", $"Take at least {varied.Count + 3}.");

        double[][] inputs = new ParameterSampler(varied, spread is null ? model.Scenario.Correlations : [])
            .LatinHypercube(options.Samples, options.Seed);
        var values = new double[options.Samples];
        Cores.For(values.Length,
            i => values[i] = outcome.ValueUnder(model.With([.. varied.Select((p, k) => (p.Name, inputs[k][i]))])), cancellation);

        int[] kept = [.. Enumerable.Range(0, values.Length).Where(i => double.IsFinite(values[i]))];
        if (kept.Length < varied.Count + 3)
        {
            throw new NoAnswerException(
                NoAnswerReason.Diverged,
                $"Only {kept.Length} of {values.Length} samples have a value of {outcome.Label}. Hold or narrow the parameters.");
        }

        (inputs, values) = ([.. inputs.Select(column => Array.ConvertAll(kept, i => column[i]))], Array.ConvertAll(kept, i => values[i]));

        bool isFlat = values.Max() - values.Min() <= FlatShare * Matrices.Largest(values);
        PartialRank[] ranks = PartialRanks.Of(inputs, isFlat ? new double[values.Length] : values);
        return new(outcome, options, spread, varied, inputs, values) { Ranks = ranks };
    }

    private static (List<Parameter>, double?) Choose(FrozenModel model, SampledOutcome outcome, SamplingOptions options)
    {
        IReadOnlyList<string> used = model.ParametersIn(outcome.Formulas.Concat(model.InitialFormulas));
        List<Parameter> candidates = [.. model.Model.Parameters.Where(p => used.Contains(p.Name) && !options.Held.Contains(p.Name))];

        // A region's own value replaces the scenario's, and its distribution with it.
        List<Parameter> uncertain = candidates.FindAll(p => p.Distribution is not null && model.ValueOf(p.Name) == p.Value);
        if (options.Spread is null && uncertain.Count > 0)
            return (uncertain, null);

        double spread = options.Spread ?? SamplingOptions.DefaultSpread;
        return ([.. from parameter in candidates
                    let value = model.ValueOf(parameter.Name)
                    where value != 0
                    let half = spread * Math.Abs(value)
                    select parameter with { Value = value, Distribution = new(DistributionKind.Uniform, value - half, value + half) }],
                        spread);
    }
}
