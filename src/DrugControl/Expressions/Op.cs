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

    /// <summary>0 below zero, 1 above, and ½ at it. Arises only as the slope of min, max and abs.</summary>
    Step,
}

/// <summary>The meaning of each operation on numbers.</summary>
internal static class Arithmetic
{
    public static double Apply(Op op, double a, double b) => op switch
    {
        Op.Add => a + b,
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
        _ => throw new ArgumentOutOfRangeException(nameof(op)),
    };

    public static double Step(double a) => a > 0 ? 1 : a < 0 ? 0 : 0.5;
}
