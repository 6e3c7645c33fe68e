using DrugControl.Economics;
using DrugControl.Modeling;

namespace DrugControl.Uncertainty;

/// <summary>A quantity over the draws: its mean, its 2.5th and 97.5th percentiles, and the Monte Carlo standard error of the mean.</summary>
internal sealed record Estimate(double Mean, double Low, double High, double StandardError);

/// <summary>A share of the draws, with its Monte Carlo standard error.</summary>
internal sealed record Chance(double Share, double StandardError)
{
    public static Chance Of(double count, int draws) =>
        new(count / draws, Math.Sqrt(count / draws * Math.Max(0, 1 - (count / draws)) / draws));
}

/// <summary>The 2.5th, 50th and 97.5th percentiles of an indicator at each of <see cref="UncertaintyReport.BandTimes"/>.</summary>
internal sealed record PercentileBand(IReadOnlyList<double> Low, IReadOnlyList<double> Median, IReadOnlyList<double> High);

/// <summary>One strategy over the draws. What a table, or a model without the indicator, cannot give is null.</summary>
internal sealed record StrategySpread(ComparedStrategy Strategy, Estimate Cost, Estimate ExtraCost, Estimate Effect)
{
    public string Name => Strategy.Name;

    public Estimate? NetBenefit { get; init; }

    public Estimate? Spend { get; init; }

    public Estimate? FinalPrevalence { get; init; }

    public Estimate? NewUsersAverted { get; init; }

    public Estimate? DeathsAverted { get; init; }

    /// <summary>Null if it cannot be recommended, if it is a copy of an earlier strategy, or for a table with no value.</summary>
    public Chance? ChanceBest { get; init; }

    /// <summary>The strategy that this one equals in every draw, and that holds the chance of both.</summary>
    public string? CopyOf { get; init; }

    /// <summary>The chance of a better objective than no intervention's.</summary>
    public Chance? ChanceBeatsBaseline { get; init; }

    /// <summary>The chance of passing any cap on spending, by however little; null if there is no cap.</summary>
    public Chance? ChanceOverBudget { get; init; }

    /// <summary>The worst overrun of any cap, as a share of that cap; 0 in a draw that keeps them all.</summary>
    public Estimate? Overrun { get; init; }

    /// <summary>The chance of breaking a constraint; null if there is none.</summary>
    public Chance? ChanceBreaksConstraint { get; init; }

    /// <summary>By <see cref="Dynamics.Indicator"/> name.</summary>
    public IReadOnlyDictionary<string, PercentileBand> Bands { get; init; } = new Dictionary<string, PercentileBand>();

    /// <summary>The first draws, for the cost-effect plane.</summary>
    public IReadOnlyList<(double Effect, double ExtraCost)> Cloud { get; init; } = [];

    /// <summary>Under the names that JSON and tables use.</summary>
    public IEnumerable<(string Key, Estimate? Value)> Estimates =>
    [
        ("cost", Cost), ("effect", Effect), ("net_benefit", NetBenefit), ("spend", Spend), ("overrun", Overrun),
        ("final_prevalence", FinalPrevalence), ("new_users_averted", NewUsersAverted), ("deaths_averted", DeathsAverted),
    ];

    /// <summary>Under the names that JSON and tables use.</summary>
    public IEnumerable<(string Key, Chance? Value)> Chances =>
    [
        ("chance_best", ChanceBest), ("chance_beats_no_intervention", ChanceBeatsBaseline),
        ("chance_over_budget", ChanceOverBudget), ("chance_breaks_constraint", ChanceBreaksConstraint),
    ];
}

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
internal sealed record UncertaintyReport(Comparison Comparison, int Draws, IReadOnlyList<StrategySpread> Strategies)
{
    /// <summary>Null for a table.</summary>
    public int? Seed { get; init; }

    /// <summary>Those of <see cref="Draws"/> in which some strategy had no answer. They are left out for all.</summary>
    public int FailedDraws { get; init; }

    /// <summary>The names of the strategies that compete to be best.</summary>
    public IReadOnlyList<string> Contenders { get; init; } = [];

    /// <summary>The contender with the best mean objective, which need not be the one recommended at the stated values.</summary>
    public string? BestOnAverage { get; init; }

    /// <summary>
    /// The expected value of perfect information, in the objective's unit, with its Monte Carlo error. Null under
    /// <c>minimize: cost</c> with constraints, where a missed target has no price.
    /// </summary>
    public (double Mean, double StandardError)? Evpi { get; init; }

    /// <summary>In rising order of value, from 0; includes the comparison's own value.</summary>
    public IReadOnlyList<AcceptabilityPoint> Acceptability { get; init; } = [];

    /// <summary>Null for a table, or where there is no recommendation or nothing to set it against.</summary>
    public Tornado? Tornado { get; init; }

    /// <summary>Values of <c>t</c>. A time is repeated where one period ends and the next starts.</summary>
    public IReadOnlyList<double> BandTimes { get; init; } = [];

    /// <summary>How many draws the bands rest on.</summary>
    public int BandDraws { get; init; }

    /// <summary>Whole sentences that a reader of the results must see.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Null for a strategy with no answer.</summary>
    public StrategySpread? Of(string name) => Strategies.FirstOrDefault(spread => spread.Name == name);

    /// <summary>Adds the draws that were left out. The cause completes "In 3 of 100 draws".</summary>
    public UncertaintyReport WithFailures(int count, string cause) => count == 0 ? this : this with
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
