using DrugControl.Economics;
using DrugControl.Modeling;

namespace DrugControl.Uncertainty;

/// <summary>The 2.5th, 50th and 97.5th percentiles of an indicator at each of <see cref="UncertaintyReport.BandTimes"/>.</summary>
internal sealed record PercentileBand(IReadOnlyList<double> Low, IReadOnlyList<double> Median, IReadOnlyList<double> High);

/// <summary>
/// At one value of the effect: each of <see cref="UncertaintyReport.Contenders"/>' chance of the best net benefit, the one
/// with the best mean net benefit (the acceptability frontier), and the expected value of perfect information, in money.
/// </summary>
internal sealed record AcceptabilityPoint(double Value, IReadOnlyList<double> Chances, int Best, double Evpi);

/// <summary>
/// One input at its 2.5th and 97.5th percentiles, the others at their stated values, and the tornado's gain at each
/// (NaN if the run diverges).
/// </summary>
internal sealed record TornadoBar(Parameter Parameter, double Low, double High, double GainAtLow, double GainAtHigh)
{
    public bool ChangesRecommendation { get; init; }

    /// <summary>What would be recommended in its place; null if nothing changes, or if nothing then meets the target.</summary>
    public string? ChangesTo { get; init; }
}

/// <summary>
/// How much lower the objective is under <see cref="Strategy"/>, the recommended one, than under <see cref="Against"/>: no
/// intervention, or the runner-up where no intervention is recommended. Bars are in order, widest first.
/// </summary>
internal sealed record Tornado(string Strategy, string Against, double Gain, IReadOnlyList<TornadoBar> Bars);

/// <summary>What becomes of a comparison when its inputs are drawn from their distributions, the same draws for every strategy.</summary>
public sealed record UncertaintyReport
{
    internal UncertaintyReport(Comparison comparison, int draws, IReadOnlyList<StrategyOutcomes> strategies) =>
        (Comparison, Draws, Strategies) = (comparison, draws, strategies);

    /// <summary>The comparison's strategies in its order, without those that had no answer.</summary>
    public IReadOnlyList<StrategyOutcomes> Strategies { get; internal init; }

    /// <summary>The number of draws made, the failed ones included.</summary>
    public int Draws { get; internal init; }

    /// <summary>Those of <see cref="Draws"/> in which some strategy had no answer. They are left out for all.</summary>
    public int FailedDraws { get; internal init; }

    /// <summary>Whole sentences that a reader of the results must see.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal Comparison Comparison { get; }

    /// <summary>Null for a table.</summary>
    internal int? Seed { get; init; }

    /// <summary>The names of the strategies that compete to be best.</summary>
    internal IReadOnlyList<string> Contenders { get; init; } = [];

    /// <summary>The contender with the best mean objective, which need not be the one recommended at the stated values.</summary>
    internal string? BestOnAverage { get; init; }

    /// <summary>
    /// The expected value of perfect information, in the objective's unit, with its Monte Carlo error. Null under
    /// <c>minimize: cost</c> with constraints, where a missed target has no price.
    /// </summary>
    internal (double Mean, double StandardError)? Evpi { get; init; }

    /// <summary>In rising order of value, from 0; includes the comparison's own value.</summary>
    internal IReadOnlyList<AcceptabilityPoint> Acceptability { get; init; } = [];

    /// <summary>Null for a table, or where there is no recommendation or nothing to set it against.</summary>
    internal Tornado? Tornado { get; init; }

    /// <summary>Values of <c>t</c>. A time is repeated where one period ends and the next starts.</summary>
    internal IReadOnlyList<double> BandTimes { get; init; } = [];

    /// <summary>How many draws the bands rest on.</summary>
    internal int BandDraws { get; init; }

    /// <summary>Null for a strategy with no answer.</summary>
    internal StrategyOutcomes? Of(string name) => Strategies.FirstOrDefault(spread => spread.Name == name);

    /// <summary>Adds the draws that were left out. The cause completes "In 3 of 100 draws".</summary>
    internal UncertaintyReport WithFailures(int count, string cause) => count == 0 ? this : this with
    {
        Draws = Draws + count,
        FailedDraws = count,
        Warnings =
        [
            .. Warnings,
            $"In {Numbers.Text(count)} of {Numbers.Text(Draws + count)} draws {cause}. "
                + "They are left out for every strategy, which may bias the results.",
        ],
    };
}
