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
    /// <summary>Set for a condition at the end that a control moves directly, and so could meet in the last instant alone.</summary>
    public HoldingTime? Holding { get; init; }

    public string Name => Kind switch
    {
        _ when Holding is not null => $"{Text} {(Relation == Relation.Exactly ? "on average over" : "throughout")} {Holding.Phrase}",
        ConstraintKind.Always => $"{Text} at all times",
        ConstraintKind.AtEnd => $"{Text} at the end",
        _ => $"{Text} in total",
    };

    /// <summary>The form that solvers keep. A condition with a holding time becomes one on the path or, if an equality, on a total.</summary>
    public Constraint AsEnforced(Scenario scenario)
    {
        if (Holding is null)
            return this;
        Expr isHeld = Expr.Apply(Op.GreaterOrEqual, Expr.Time, scenario.HorizonTime - Holding.Length);
        if (Relation == Relation.Exactly)
        {
            (Expr left, Expr right) = Right.IsConstant ? (Left, Right) : (Left - Right, Expr.Zero);
            return this with { Kind = ConstraintKind.Total, Left = Expr.If(isHeld, left / Holding.Length, 0), Right = right };
        }

        // Until then the left side stands well inside the bound, so that no solver takes the limit for one that binds.
        Dictionary<string, double> values = Place.AllOf(scenario)[0].ValuesAtStart(scenario);
        double Size(Expr side) => Math.Abs(scenario.Model.Expand(side).Evaluate(values.GetValueOrDefault));
        double room = double.MaxNumber(Size(Left), Size(Right)) is > 0 and < double.PositiveInfinity and var size ? size : 1;
        return this with { Kind = ConstraintKind.Always, Left = Expr.If(isHeld, Left, Right + (Relation == Relation.AtMost ? -room : room)) };
    }
}

/// <summary>How long before the horizon, in the model's time unit, a target must already be met.</summary>
internal sealed record HoldingTime(double Length, TimeUnit Unit)
{
    // A short horizon must leave time to reach the target.
    private const double MostOfHorizon = 0.25;

    /// <summary>"the last year" or "the last 3 months".</summary>
    public string Phrase => $"the last {(Length == 1 ? Unit.Name : Unit.Text(Length, 3))}";

    /// <summary>A year, or a quarter of the horizon if that is shorter.</summary>
    public static double Usual(double horizon, TimeUnit unit) => Math.Min(Math.Round(1 / unit.Years), MostOfHorizon * horizon);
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
