namespace DrugControl.Expressions;

/// <summary>Bounds on a value. Those of a formula hold wherever it is defined, but may be wider than its true range.</summary>
internal sealed record Interval(double Low, double High)
{
    public static readonly Interval Any = new(double.NegativeInfinity, double.PositiveInfinity);
    public static readonly Interval NotNegative = new(0, double.PositiveInfinity);

    public static Interval Exactly(double value) => new(value, value);

    public static Interval Of(Expr formula, Func<string, Interval> rangeOf)
    {
        var ranges = new Dictionary<Expr, Interval>();
        foreach (Expr node in ExprGraph.InOrder([formula]))
        {
            Interval range = node.Op switch
            {
                Op.Constant => Exactly(node.Value),
                Op.Symbol => rangeOf(node.Name),
                _ => Apply(node.Op, ranges[node.Left!], ranges[node.Right ?? node.Left!]),
            };
            ranges[node] = range.Low <= range.High ? range : Any;
        }

        return ranges[formula];
    }

    private static Interval Apply(Op op, Interval a, Interval b) => op switch
    {
        _ when a.Low == a.High && b.Low == b.High => Exactly(Arithmetic.Apply(op, a.Low, b.Low)),
        Op.Sqrt when a.Low < 0 => NotNegative,
        Op.Add or Op.Min or Op.Max or Op.Exp or Op.Log or Op.Sqrt or Op.Tanh or Op.Step =>
            new(Arithmetic.Apply(op, a.Low, b.Low), Arithmetic.Apply(op, a.High, b.High)),
        Op.Subtract => new(a.Low - b.High, a.High - b.Low),
        Op.Negate => new(-a.High, -a.Low),
        Op.Multiply => Corners(a, b, (x, y) => x == 0 || y == 0 ? 0 : x * y),
        Op.Divide when b.Low >= 0 => Apply(Op.Multiply, a, new(1 / b.High, 1 / Math.Abs(b.Low))),
        Op.Power when a.Low >= 0 => Corners(a, b, Math.Pow),
        Op.Power when b.Low == b.High && double.IsEvenInteger(b.Low) => NotNegative,
        Op.Abs => new(0, Math.Max(-a.Low, a.High)),
        Op.Sin or Op.Cos => new(-1, 1),
        _ => Any,
    };

    private static Interval Corners(Interval a, Interval b, Func<double, double, double> operation)
    {
        double[] corners = [operation(a.Low, b.Low), operation(a.Low, b.High), operation(a.High, b.Low), operation(a.High, b.High)];
        return new(corners.Min(), corners.Max());
    }
}
