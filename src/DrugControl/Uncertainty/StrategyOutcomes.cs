using DrugControl.Economics;

namespace DrugControl.Uncertainty;

/// <summary>One strategy's results over the draws.</summary>
public sealed record StrategyOutcomes
{
    internal StrategyOutcomes(ComparedStrategy strategy, Estimate cost, Estimate extraCost, Estimate effect) =>
        (Strategy, Cost, ExtraCost, Effect) = (strategy, cost, extraCost, effect);

    /// <summary>The strategy's name in the comparison.</summary>
    public string Name => Strategy.Name;

    /// <summary>The whole discounted cost.</summary>
    public Estimate Cost { get; }

    /// <summary>The burden with no intervention less this strategy's, in the same draw. More is better.</summary>
    public Estimate Effect { get; }

    /// <summary>value × effect − the cost above that of no intervention; null where the comparison has no net benefits.</summary>
    public Estimate? NetBenefit { get; internal init; }

    /// <summary>
    /// The chance of having the best objective. Null if the strategy cannot be recommended, or equals an earlier one in every draw,
    /// which then holds the chance of both.
    /// </summary>
    public Chance? ChanceBest { get; internal init; }

    /// <summary>The chance of a better objective than that of no intervention; null for no intervention itself.</summary>
    public Chance? ChanceBeatsNoIntervention { get; internal init; }

    /// <summary>The chance of passing any cap on spending, by however little; null if there is no cap.</summary>
    public Chance? ChanceOverBudget { get; internal init; }

    /// <summary>The chance of breaking a constraint; null if there is none.</summary>
    public Chance? ChanceBreaksConstraint { get; internal init; }

    internal ComparedStrategy Strategy { get; }

    internal Estimate ExtraCost { get; }

    /// <summary>Null for a table, as are those below, which also need the model to define their indicator.</summary>
    internal Estimate? Spend { get; init; }

    internal Estimate? FinalPrevalence { get; init; }

    internal Estimate? NewUsersAverted { get; init; }

    internal Estimate? DeathsAverted { get; init; }

    /// <summary>Null for the reference itself, and where there is none.</summary>
    internal IncrementOutcomes? Increments { get; init; }

    /// <summary>The strategy that this one equals in every draw, and that holds the chance of both.</summary>
    internal string? CopyOf { get; init; }

    /// <summary>The worst overrun of any cap, as a share of that cap; 0 in a draw that keeps them all.</summary>
    internal Estimate? Overrun { get; init; }

    /// <summary>By <see cref="Modeling.Indicator"/> name.</summary>
    internal IReadOnlyDictionary<string, PercentileBand> Bands { get; init; } = new Dictionary<string, PercentileBand>();

    /// <summary>The first draws, for the cost-effect plane.</summary>
    internal IReadOnlyList<(double Effect, double ExtraCost)> Cloud { get; init; } = [];

    /// <summary>Under the names that JSON and tables use.</summary>
    internal IEnumerable<(string Key, Estimate? Value)> Estimates =>
    [
        ("cost", Cost), ("effect", Effect), ("net_benefit", NetBenefit), ("spend", Spend), ("overrun", Overrun),
        ("final_prevalence", FinalPrevalence), ("new_users_averted", NewUsersAverted), ("deaths_averted", DeathsAverted),
    ];

    /// <summary>Under the names that JSON and tables use.</summary>
    internal IEnumerable<(string Key, Chance? Value)> Chances =>
    [
        ("chance_best", ChanceBest), ("chance_beats_no_intervention", ChanceBeatsNoIntervention),
        ("chance_over_budget", ChanceOverBudget), ("chance_breaks_constraint", ChanceBreaksConstraint),
    ];
}
