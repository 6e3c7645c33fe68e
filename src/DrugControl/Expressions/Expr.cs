namespace DrugControl.Expressions;

/// <summary>
/// An immutable node of an expression graph. Nodes are shared and compared by reference. Building one folds constants
/// and drops zeros and ones, and nothing more, so that a formula prints as its author wrote it.
/// </summary>
internal sealed class Expr
{
    public const string TimeName = "t";

    public static readonly Expr Zero = new(Op.Constant, 0, "", null, null);
    public static readonly Expr One = new(Op.Constant, 1, "", null, null);
    public static readonly Expr Time = Symbol(TimeName);

    private Expr(Op op, double value, string name, Expr? left, Expr? right) =>
        (Op, Value, Name, Left, Right) = (op, value, name, left, right);

    public Op Op { get; }

    /// <summary>The number, for a constant.</summary>
    public double Value { get; }

    /// <summary>The name, for a symbol.</summary>
    public string Name { get; }

    /// <summary>The first or only operand.</summary>
    public Expr? Left { get; }

    public Expr? Right { get; }

    public bool IsConstant => Op == Op.Constant;

    public bool IsZero => Is(0);

    public static Expr Constant(double value) => value == 0 ? Zero : value == 1 ? One : new(Op.Constant, value, "", null, null);

    public static Expr Symbol(string name) => new(Op.Symbol, 0, name, null, null);

    public static implicit operator Expr(double value) => Constant(value);

    public static Expr operator +(Expr a, Expr b) => Apply(Op.Add, a, b);

    public static Expr operator -(Expr a, Expr b) => Apply(Op.Subtract, a, b);

    public static Expr operator *(Expr a, Expr b) => Apply(Op.Multiply, a, b);

    public static Expr operator /(Expr a, Expr b) => Apply(Op.Divide, a, b);

    public static Expr operator -(Expr a) => Apply(Op.Negate, a);

    public static Expr Sum(IEnumerable<Expr> terms) => terms.Aggregate(Zero, (sum, term) => sum + term);

    public static Expr Apply(Op op, Expr a, Expr? b = null)
    {
        if (a.IsConstant && (b is null || b.IsConstant))
            return Constant(Arithmetic.Apply(op, a.Value, b?.Value ?? 0));

        return op switch
        {
            Op.Add when a.IsZero => b!,
            Op.Add or Op.Subtract when b!.IsZero => a,
            Op.Add when b.Op == Op.Negate => a - b.Left!,
            Op.Subtract when a.IsZero => -b,
            Op.Subtract when b.Op == Op.Negate => a + b.Left!,
            Op.Multiply when a.IsZero || b!.IsZero => Zero,
            Op.Multiply when a.Is(1) => b,
            Op.Multiply when a.Is(-1) => -b,
            Op.Multiply or Op.Divide or Op.Power when b!.Is(1) => a,
            Op.Multiply or Op.Divide when b.Is(-1) => -a,
            Op.Divide when a.IsZero => Zero,
            Op.Power when b.IsZero => One,
            Op.Negate when a.Op == Op.Negate => a.Left!,
            _ => new Expr(op, 0, "", a, b),
        };
    }

    public bool Is(double value) => IsConstant && Value == value;
}
