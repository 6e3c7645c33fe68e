using DrugControl.Expressions;

namespace DrugControl.Modeling;

internal enum Goal
{
    Net,
    Burden,
    Cost,
}

/// <summary>What a scenario minimises: <c>BurdenWeight·burden + CostWeight·cost</c>.</summary>
internal sealed record Objective
{
    public Expr Burden { get; init; } = Expr.Zero;

    public Expr FinalBurden { get; init; } = Expr.Zero;

    public Expr OtherCost { get; init; } = Expr.Zero;

    /// <summary>What burden is counted in, as a plural.</summary>
    public string Unit { get; init; } = "units of burden";

    /// <summary>Money per unit of burden, where the scenario states it.</summary>
    public double? StatedValue { get; init; }

    public Goal Minimize { get; init; } = Goal.Net;

    public double Value => StatedValue ?? 1;

    public bool ShowsNetBenefit => Minimize == Goal.Net || StatedValue is not null;

    public double BurdenWeight => Minimize switch { Goal.Net => Value, Goal.Burden => 1, _ => 0 };

    public double CostWeight => Minimize == Goal.Burden ? 0 : 1;

    public double Of(double burden, double cost) => (BurdenWeight * burden) + (CostWeight * cost);
}
