namespace DrugControl.Modeling;

/// <summary>The terms on which a scenario funds its programmes by amounts of money, not by levels.</summary>
internal sealed record GrantTerms
{
    public const double UsualMaxChange = 0.25;

    /// <summary>Planned amounts are multiples of this. Null for <see cref="GrantSizes.StepOf"/> to choose.</summary>
    public double? Step { get; init; }

    /// <summary>Of two neighbouring grants, the larger is at most this share above the smaller, plus a step. Infinite if lifted.</summary>
    public double MaxChange { get; init; } = UsualMaxChange;

    /// <summary>Whether each programme is funded in one run of periods.</summary>
    public bool IsUnbroken { get; init; } = true;

    /// <summary>The yearly rise in prices. Grants and budgets are cash, and costs are at the price year.</summary>
    public double Inflation { get; init; }

    /// <summary>How often the levels are worked out in turn, where costs depend on each other's levels in a circle.</summary>
    public int Passes { get; init; } = 1;

    /// <summary>A programme's own <c>max_change</c> takes the place of the common one.</summary>
    public double MaxChangeOf(Programme programme) => double.IsFinite(programme.MaxChange) ? programme.MaxChange : MaxChange;
}
