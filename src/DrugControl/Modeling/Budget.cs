namespace DrugControl.Modeling;

/// <summary>The cash available. <see cref="PerPeriod"/> has one amount for each period.</summary>
internal sealed record Budget(double? Total = null, IReadOnlyList<double>? PerPeriod = null, bool CarryOver = false)
{
    public static readonly Budget None = new();

    /// <summary>The most that can be spent over the horizon, or null with no budget.</summary>
    public double? Available => PerPeriod is null ? Total : Math.Min(PerPeriod.Sum(), Total ?? double.PositiveInfinity);

    public Budget Scaled(double factor) => new(Total * factor, PerPeriod?.Select(amount => amount * factor).ToArray(), CarryOver);
}

internal enum SpendLimitKind
{
    Total,
    Period,
    CarryOver,
    Earmark,
    Region,
}

/// <summary>
/// A floor or cap on the cash, set-up costs included, spent in periods <see cref="First"/> to <see cref="Last"/>: on one
/// programme or all (null), in one region or all together (null).
/// </summary>
internal sealed record SpendLimit(
    string Name, SpendLimitKind Kind, Relation Relation, double Amount, int First, int Last, int? Programme = null, int? Region = null);
