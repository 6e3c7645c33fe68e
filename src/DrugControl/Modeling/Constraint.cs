using DrugControl.Expressions;

namespace DrugControl.Modeling;

internal enum ConstraintKind
{
    Always,
    AtEnd,

    /// <summary>The undiscounted integral of the left side over the horizon, against a constant right side.</summary>
    Total,
}

internal enum Relation
{
    AtMost,
    AtLeast,
    Exactly,
}

/// <summary>A condition that holds over the horizon, in each region. <see cref="Text"/> is as the user wrote it.</summary>
internal sealed record Constraint(ConstraintKind Kind, Expr Left, Relation Relation, Expr Right, string Text)
{
    public string Name => Kind switch
    {
        ConstraintKind.Always => $"{Text} at all times",
        ConstraintKind.AtEnd => $"{Text} at the end",
        _ => $"{Text} in total",
    };
}

internal static class Relations
{
    /// <summary>How far a value is on the wrong side of its bound; negative when there is room to spare.</summary>
    public static double Excess(this Relation relation, double value, double bound) => relation switch
    {
        Relation.AtMost => value - bound,
        Relation.AtLeast => bound - value,
        _ => Math.Abs(value - bound),
    };
}
