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

    /// <summary>The name, for a symbol or a look-up.</summary>
    public string Name { get; }

    /// <summary>The first or only operand.</summary>
    public Expr? Left { get; }

    public Expr? Right { get; }

    /// <summary>The values, for a look-up.</summary>
    public TimeSeries? Series { get; private init; }

    public bool IsConstant => Op == Op.Constant;

    /// <summary>Whether this is a square root or a power that may not be whole, whose slope can be infinite at 0.</summary>
    public bool IsRoot => Op == Op.Sqrt || (Op == Op.Power && !(Right!.IsConstant && double.IsInteger(Right.Value)));

    public bool IsZero => Is(0);

    public static Expr Constant(double value) => value == 0 ? Zero : value == 1 ? One : new(Op.Constant, value, "", null, null);

    public static Expr Symbol(string name) => new(Op.Symbol, 0, name, null, null);

    public static Expr Lookup(string name, TimeSeries series, Expr time) =>
        time.IsConstant ? Constant(series.At(time.Value)) : new Expr(Op.Lookup, 0, name, time, null) { Series = series };

    public static Expr If(Expr comparison, Expr then, Expr otherwise) =>
        Apply(Op.Either, Apply(Op.When, comparison, then), Apply(Op.Unless, comparison, otherwise));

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
            Op.When or Op.Unless when b!.IsZero => Zero,
            Op.When or Op.Unless when a.IsZero || a.Is(1) => a.IsZero == (op == Op.When) ? Zero : b,
            Op.Add or Op.Either when a.IsZero => b!,
            Op.Add or Op.Either or Op.Subtract when b!.IsZero => a,
            Op.Either when a.Op != Op.When || b.Op != Op.Unless => a + b,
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

    /// <summary>The same operation on other operands.</summary>
    public Expr With(Expr left, Expr? right) => Series is null ? Apply(Op, left, right) : Lookup(Name, Series, left);

    /// <summary>The value of this operation, given those of its operands.</summary>
    public double Compute(double left, double right) => Series?.At(left) ?? Arithmetic.Apply(Op, left, right);

    public bool Is(double value) => IsConstant && Value == value;
}
