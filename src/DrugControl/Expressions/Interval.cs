using System.Runtime.CompilerServices;

namespace DrugControl.Expressions;

/// <summary>
/// Interval arithmetic (Moore, Kearfott and Cloud, Introduction to Interval Analysis, 2009), without outward rounding. The bounds
/// of a formula hold wherever it is defined, but may be wider than its true range.
/// </summary>
internal readonly record struct Interval(double Low, double High)
{
    public static readonly Interval Any = new(double.NegativeInfinity, double.PositiveInfinity);
    public static readonly Interval NotNegative = new(0, double.PositiveInfinity);

    public bool IsZero => Low == 0 && High == 0;

    public bool ExcludesZero => Low > 0 || High < 0;

    /// <summary>The largest absolute value.</summary>
    public double Magnitude => Math.Max(-Low, High);

    public static Interval Exactly(double value) => Between(value, value);

    public static Interval operator +(Interval a, Interval b) => Between(a.Low + b.Low, a.High + b.High);

    public static Interval operator -(Interval a, Interval b) => Between(a.Low - b.High, a.High - b.Low);

    public static Interval operator -(Interval a) => new(-a.High, -a.Low);

    public static Interval operator *(double factor, Interval a) =>
        factor < 0 ? Between(Times(factor, a.High), Times(factor, a.Low)) : Between(Times(factor, a.Low), Times(factor, a.High));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval operator *(Interval a, Interval b)
    {
        (double p, double q, double r, double s) = (a.Low * b.Low, a.Low * b.High, a.High * b.Low, a.High * b.High);
        return double.IsNaN(p + q + r + s)
            ? Hull(Times(a.Low, b.Low), Times(a.Low, b.High), Times(a.High, b.Low), Times(a.High, b.High))
            : new(double.MinNative(double.MinNative(p, q), double.MinNative(r, s)),
                double.MaxNative(double.MaxNative(p, q), double.MaxNative(r, s)));
    }

    public static Interval Of(Expr formula, Func<string, Interval> rangeOf)
    {
        var ranges = new Dictionary<Expr, Interval>();
        foreach (Expr node in ExprGraph.InOrder([formula]))
        {
            ranges[node] = node.Op switch
            {
                Op.Constant => Exactly(node.Value),
                Op.Symbol => rangeOf(node.Name),
                Op.Lookup => node.Series!.RangeOver(ranges[node.Left!]),
                _ => Apply(node.Op, ranges[node.Left!], ranges[node.Right ?? node.Left!]),
            };
        }

        return ranges[formula];
    }

    public static Interval Apply(Op op, Interval a, Interval b = default) => op switch
    {
        _ when a.Low == a.High && b.Low == b.High => Exactly(Arithmetic.Apply(op, a.Low, b.Low)),
        Op.Sqrt when a.Low < 0 => new(0, Math.Sqrt(Math.Max(0, a.High))),
        Op.Add or Op.Either or Op.Min or Op.Max or Op.Exp or Op.Log or Op.Sqrt or Op.Tanh or Op.Step =>
            Between(Arithmetic.Apply(op, a.Low, b.Low), Arithmetic.Apply(op, a.High, b.High)),
        Op.Subtract => a - b,
        Op.Negate => -a,
        Op.Multiply => a * b,
        Op.Divide when b.Low >= 0 || b.High < 0 => a * b.Reciprocal(),
        Op.Power when a.Low >= 0 => Hull(Math.Pow(a.Low, b.Low), Math.Pow(a.Low, b.High), Math.Pow(a.High, b.Low), Math.Pow(a.High, b.High)),
        Op.Power when b.Low == b.High && double.IsEvenInteger(b.Low) => Apply(op, Apply(Op.Abs, a), b),
        Op.Abs => a.Abs(),
        Op.Sin => Wave(a, Math.Sin(a.Low), Math.Sin(a.High), crest: Math.PI / 2),
        Op.Cos => Wave(a, Math.Cos(a.Low), Math.Cos(a.High), crest: 0),
        Op.Less or Op.LessOrEqual => Between(Arithmetic.Apply(op, a.High, b.Low), Arithmetic.Apply(op, a.Low, b.High)),
        Op.Greater or Op.GreaterOrEqual => Between(Arithmetic.Apply(op, a.Low, b.High), Arithmetic.Apply(op, a.High, b.Low)),
        Op.When => a.IsZero ? default : a.Low > 0 ? b : Hull(b.Low, b.High, 0, 0),
        Op.Unless => Apply(Op.When, Exactly(1) - a, b),
        _ => Any,
    };

    public Interval Reciprocal() => Low >= 0 ? Between(1 / Math.Abs(High), 1 / Math.Abs(Low)) : High < 0 ? Between(1 / High, 1 / Low) : Any;

    /// <summary>Tighter than a product, whose factors need not be equal.</summary>
    public Interval Square() => Abs() * Abs();

    private Interval Abs() => new(Math.Max(0, Math.Max(Low, -High)), Magnitude);

    private static Interval Between(double low, double high) => low <= high ? new(low, high) : Any;

    private static Interval Hull(double a, double b, double c, double d) =>
        Between(Math.Min(Math.Min(a, b), Math.Min(c, d)), Math.Max(Math.Max(a, b), Math.Max(c, d)));

    // An infinite end stands for large finite values, so it gives 0 times 0.
    private static double Times(double x, double y) => x == 0 || y == 0 ? 0 : x * y;

    private static Interval Wave(Interval angle, double atLow, double atHigh, double crest)
    {
        return !(angle.High - angle.Low < Math.Tau) ? new(-1, 1)
            : new(Reaches(crest + Math.PI) ? -1 : Math.Min(atLow, atHigh), Reaches(crest) ? 1 : Math.Max(atLow, atHigh));

        bool Reaches(double phase) => Math.Ceiling((angle.Low - phase) / Math.Tau) <= Math.Floor((angle.High - phase) / Math.Tau);
    }
}
