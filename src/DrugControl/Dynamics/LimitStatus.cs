using DrugControl.Modeling;

namespace DrugControl.Dynamics;

/// <summary>
/// How a run stands against one budget or constraint. For a constraint that holds at all times, the value and bound are
/// those of its worst moment. <see cref="Scale"/> is the bound's size or, where that is 0, the size of what it limits.
/// </summary>
internal sealed record LimitStatus(string Name, Relation Relation, double Value, double Bound, double Scale)
{
    /// <summary>What integration error and rounding can account for, relative to the scale.</summary>
    public const double Tolerance = 1e-6;

    /// <summary>Set for a limit on money.</summary>
    public SpendLimit? Spend { get; init; }

    /// <summary>Set for a constraint: its position in <see cref="ScenarioSystem.Constraints"/>.</summary>
    public int? Constraint { get; init; }

    /// <summary>How far the limit is passed, relative to its scale; negative when there is room to spare.</summary>
    public double Breach => Relation.Excess(Value, Bound) / Scale;

    public bool IsKept => Breach <= Tolerance;
}
