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

    /// <summary>As a list of phrases.</summary>
    public string Describe(Scenario scenario) => string.Join("; ", new[]
    {
        $"in steps of {Numbers.Money(GrantSizes.StepOf(scenario), scenario.Currency, 6)}",
        IsUnbroken ? "one unbroken run for each programme" : "breaks allowed",
        double.IsFinite(MaxChange) ? $"changing by at most {Numbers.Percent(MaxChange, 3)} and a step" : "any change allowed",
        Inflation == 0 ? null : $"prices rising by {Numbers.Percent(Inflation, 3)} a year",
    }.OfType<string>());

    /// <summary>A programme's own <c>max_change</c> takes the place of the common one.</summary>
    public double MaxChangeOf(Programme programme) => double.IsFinite(programme.MaxChange) ? programme.MaxChange : MaxChange;
}
