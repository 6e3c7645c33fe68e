using DrugControl.Expressions;

namespace DrugControl.Planning.Search;

/// <summary>A range that is sure to hold an expression's value, given ranges for its symbols. It may be far wider than need be.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public static readonly Interval Any = new(double.NegativeInfinity, double.PositiveInfinity);
    public static readonly Interval NotNegative = new(0, double.PositiveInfinity);

    public static Interval Of(Expr expression, Func<string, Interval> rangeOf)
    {
        var ranges = new Dictionary<Expr, Interval>();
        foreach (Expr node in ExprGraph.InOrder([expression]))
        {
            Interval range = node.Op switch
            {
                Op.Constant => new Interval(node.Value, node.Value),
                Op.Symbol => rangeOf(node.Name),
                _ => Apply(node.Op, ranges[node.Left!], node.Right is null ? default : ranges[node.Right]),
            };
            ranges[node] = range.Low <= range.High ? range : Any;
        }

        return ranges[expression];
    }

    private static Interval Apply(Op op, Interval a, Interval b) => op switch
    {
        _ when a.Low == a.High && b.Low == b.High => Corners(op, a, b),
        Op.Add or Op.Subtract or Op.Negate or Op.Multiply or Op.Min or Op.Max or Op.Exp or Op.Tanh => Corners(op, a, b),
        Op.Sqrt or Op.Log when a.Low >= 0 => Corners(op, a, b),
        Op.Divide when b.Low >= 0 => Corners(Op.Multiply, a, new Interval(1 / b.High, 1 / Math.Abs(b.Low))),
        Op.Power when a.Low >= 0 => Corners(op, a, b),
        Op.Power when b.Low == b.High && double.IsEvenInteger(b.Low) => NotNegative,
        Op.Abs or Op.Sqrt => NotNegative,
        Op.Sin or Op.Cos => new Interval(-1, 1),
        _ => Any,
    };

    /// <summary>For an operation that is monotonic in each operand. Values are finite, so 0 times an infinite end is 0.</summary>
    private static Interval Corners(Op op, Interval a, Interval b)
    {
        double[] values = [At(a.Low, b.Low), At(a.Low, b.High), At(a.High, b.Low), At(a.High, b.High)];
        return new Interval(values.Aggregate(double.MinNumber), values.Aggregate(double.MaxNumber));

        double At(double x, double y) => op == Op.Multiply && (x == 0 || y == 0) ? 0 : Arithmetic.Apply(op, x, y);
    }
}
