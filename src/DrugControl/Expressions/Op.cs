namespace DrugControl.Expressions;

/// <summary>What an expression node does.</summary>
internal enum Op
{
    Constant,
    Symbol,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
    Negate,
    Exp,
    Log,
    Sqrt,
    Sin,
    Cos,
    Tanh,
    Abs,

    /// <summary>0 below zero, 1 above, and ½ at it. Users cannot write it: it is the slope of min, max and abs, and a choice.</summary>
    Step,

    // Each comparison is 1 where it holds, and else 0.
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,

    /// <summary>The right operand where the comparison on the left holds, and else 0, even if that operand is undefined there.</summary>
    When,

    /// <summary>The same where the comparison fails.</summary>
    Unless,

    /// <summary>The sum of a <see cref="When"/> and an <see cref="Unless"/> on one comparison, which is an <c>if</c>.</summary>
    Either,

    /// <summary>The node's <see cref="TimeSeries"/>, at the time that its operand gives.</summary>
    Lookup,
}

/// <summary>The meaning of each operation on numbers.</summary>
internal static class Arithmetic
{
    public static double Apply(Op op, double a, double b) => op switch
    {
        Op.Add or Op.Either => a + b,
        Op.Subtract => a - b,
        Op.Multiply => a * b,
        Op.Divide => a / b,
        Op.Power => Math.Pow(a, b),
        Op.Min => Math.Min(a, b),
        Op.Max => Math.Max(a, b),
        Op.Negate => -a,
        Op.Exp => Math.Exp(a),
        Op.Log => Math.Log(a),
        Op.Sqrt => Math.Sqrt(a),
        Op.Sin => Math.Sin(a),
        Op.Cos => Math.Cos(a),
        Op.Tanh => Math.Tanh(a),
        Op.Abs => Math.Abs(a),
        Op.Step => Step(a),
        Op.Less => Truth(a < b, a, b),
        Op.LessOrEqual => Truth(a <= b, a, b),
        Op.Greater => Truth(a > b, a, b),
        Op.GreaterOrEqual => Truth(a >= b, a, b),
        Op.When => When(a, b),
        Op.Unless => Unless(a, b),
        _ => throw new ArgumentOutOfRangeException(nameof(op)),
    };

    public static double Step(double a) => a > 0 ? 1 : a < 0 ? 0 : 0.5;

    public static double When(double a, double b) => a == 0 ? 0 : a * b;

    public static double Unless(double a, double b) => When(1 - a, b);

    public static bool IsComparison(this Op op) => op is >= Op.Less and <= Op.GreaterOrEqual;

    // A side that is undefined must stop the run, not choose a branch.
    private static double Truth(bool holds, double a, double b) => holds ? 1 : double.IsNaN(a) || double.IsNaN(b) ? double.NaN : 0;
}
