namespace DrugControl.Economics;

/// <summary>Where a strategy stands among the others. The last three are left out of the frontier, and never recommended.</summary>
public enum StrategyStatus
{
    /// <summary>It has the best net benefit at some value of the effect.</summary>
    Frontier,

    /// <summary>Another costs no more and achieves no less, and is better in one of the two.</summary>
    Dominated,

    /// <summary>A mix of two others achieves as much for less.</summary>
    ExtendedlyDominated,

    /// <summary>It breaks a budget, a constraint or a schedule rule.</summary>
    OverLimit,

    /// <summary>Its continuous controls ignore the schedule rules that the scenario states.</summary>
    Ideal,

    /// <summary>Its optimisation or simulation found no answer.</summary>
    NoAnswer,
}

internal static class StrategyStatuses
{
    /// <summary>The name that JSON and tables use.</summary>
    public static string Key(this StrategyStatus status) => status switch
    {
        StrategyStatus.Frontier => "frontier",
        StrategyStatus.Dominated => "dominated",
        StrategyStatus.ExtendedlyDominated => "extendedly-dominated",
        StrategyStatus.OverLimit => "over-limit",
        StrategyStatus.Ideal => "ideal",
        _ => "no-answer",
    };

    /// <summary>Whether it took part in the search for the frontier.</summary>
    public static bool IsRanked(this StrategyStatus status) => status <= StrategyStatus.ExtendedlyDominated;
}
