using DrugControl.Dynamics;

namespace DrugControl.Economics;

/// <summary>One row of a <see cref="Comparison"/>. With no answer, its cost and effect are NaN.</summary>
public sealed record ComparedStrategy
{
    internal ComparedStrategy(string name, double cost, double effect) => (Name, Label, Cost, Effect) = (name, name, cost, effect);

    /// <summary>Unique within the comparison.</summary>
    public string Name { get; }

    /// <summary>The whole discounted cost, or the table's.</summary>
    public double Cost { get; }

    /// <summary>The burden with no intervention less this strategy's, or the table's effect. More is better.</summary>
    public double Effect { get; }

    /// <summary>Its standing among the others.</summary>
    public StrategyStatus Status { get; internal init; }

    /// <summary>Why it has that status, as a phrase: the limit that it breaks, or what dominates it. Often empty on the frontier.</summary>
    public string Reason { get; internal init; } = "";

    /// <summary>The extra cost for each extra unit of effect, against the next less effective strategy on the frontier.</summary>
    public double? Icer { get; internal init; }

    /// <summary>value × effect − cost, where there is a value. In a scenario the cost counts from that of no intervention.</summary>
    public double? NetBenefit { get; internal init; }

    /// <summary>Its simulation; null for a table's row, or with no answer.</summary>
    public Run? Run => Resolved?.Run;

    /// <summary>What a brief calls it. A default strategy's name says what it was free to fund, and this says what it does fund.</summary>
    internal string Label { get; init; }

    /// <summary><see cref="Reason"/>, with the other strategies called by their labels.</summary>
    internal string ReasonInLabels { get; init; } = "";

    /// <summary>The controls that were found, with the plan or optimum behind them; null for a table's row.</summary>
    internal ResolvedStrategy? Resolved { get; init; }

    /// <summary>The cost above that of no intervention; for a table's row, its cost.</summary>
    internal double ExtraCost { get; init; }

    /// <summary>The strategy that the ICER is against.</summary>
    internal string? IcerAgainst { get; init; }

    /// <summary>An earlier strategy with the same cost and effect, to within the accuracy of both.</summary>
    internal string? SameAs { get; init; }

    /// <summary>False for the statuses that are not ranked, and for even effort that breaks a schedule rule.</summary>
    internal bool CanBeRecommended { get; init; }

    /// <summary>The extra cost of each extra unit of effect; null unless this costs more than the other and achieves more.</summary>
    internal double? CostPerEffectOver(ComparedStrategy other)
    {
        double effect = Run is null ? Effect - other.Effect : NoiseFloor.Minus(other.Run!.Burden, Run.Burden);
        return effect > 0 && Cost > other.Cost ? (Cost - other.Cost) / effect : null;
    }
}
