namespace DrugControl.Uncertainty;

/// <summary>What a strategy adds to the reference in the same draw. Null where the comparison has no such thing.</summary>
internal sealed record IncrementOutcomes(Estimate Cost, Estimate Effect, Estimate? NetBenefit, Chance? ChanceBetter)
{
    public Estimate? Spend { get; init; }

    public Estimate? NewUsersAverted { get; init; }

    public Estimate? DeathsAverted { get; init; }

    /// <summary>Without the final burden.</summary>
    public Estimate? UndiscountedEffect { get; init; }
}
