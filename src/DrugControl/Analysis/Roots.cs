using DrugControl.Expressions;

namespace DrugControl.Analysis;

/// <summary>Square roots and powers that may be fractional, whose slopes can be infinite where their base is 0.</summary>
internal static class Roots
{
    /// <summary>
    /// Derivatives in which a base that does not move gives 0, and not the chain rule's 0 × ∞: <c>(u / A)^0.6</c> has no slope in A
    /// while u is 0. <see cref="Op.When"/> is the product that is 0 whenever its left side is.
    /// </summary>
    public static Expr[] WithStillBasesAtZero(IReadOnlyList<Expr> derivatives) => ExprGraph.Rewrite(derivatives, node => node switch
    {
        { Op: Op.Multiply, Right: { Op: Op.Multiply, Right: { Op: Op.Power } power } } when power.IsRoot =>
            Expr.Apply(Op.When, node.Left!, node.Right),
        { Op: Op.Divide, Right: { Op: Op.Multiply, Right.Op: Op.Sqrt } } => Expr.Apply(Op.When, node.Left!, 1 / node.Right),
        _ => node,
    });
}
