using System.Numerics;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Numerics.Vector<double>;

namespace DrugControl.Expressions;

/// <summary>The method that compiled code calls for each operation on SIMD lanes.</summary>
internal static class LaneArithmetic
{
    private const double LargestNearExponent = 700;

    public static MethodInfo Method(Op op) => op switch
    {
        Op.Constant => new Func<double, Lanes>(Vector.Create).Method,
        Op.Add => Operator("op_Addition"),
        Op.Subtract => Operator("op_Subtraction"),
        Op.Multiply => Operator("op_Multiply"),
        Op.Divide => Operator("op_Division"),
        Op.Negate => typeof(Lanes).GetMethod("op_UnaryNegation")!,
        Op.Power => Binary(Power),
        Op.Min => Binary(Vector.Min),
        Op.Max => Binary(Vector.Max),
        Op.Exp => Unary(Exp),
        Op.Log => Unary(Log),
        Op.Sqrt => Unary(Vector.SquareRoot),
        Op.Sin => Unary(Sin),
        Op.Cos => Unary(Cos),
        Op.Tanh => Unary(Tanh),
        Op.Abs => Unary(Vector.Abs),
        Op.Step => Unary(Step),
        Op.Lookup => new Func<Lanes, TimeSeries?[], int, Lanes>(Lookup).Method,
        Op.When => Binary(When),
        Op.Unless => Binary(Unless),
        _ when op.IsComparison() => new Func<Op, Lanes, Lanes, Lanes>(EachLane).Method,
        _ => throw new ArgumentOutOfRangeException(nameof(op)),
    };

    private static MethodInfo Operator(string name) => typeof(Lanes).GetMethod(name, [typeof(Lanes), typeof(Lanes)])!;

    private static MethodInfo Unary(Func<Lanes, Lanes> function) => function.Method;

    private static MethodInfo Binary(Func<Lanes, Lanes, Lanes> function) => function.Method;

    private static Lanes Power(Lanes a, Lanes b) => EachLane(Op.Power, a, b);

    // Vector.Exp changes its method for every lane if one is far out. Those are kept from it, so no lane depends on its neighbours.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Lanes Exp(Lanes a)
    {
        Vector<long> isNear = Vector.LessThan(Vector.Abs(a), new Lanes(LargestNearExponent));
        Lanes near = Vector.Exp(Vector.ConditionalSelect(isNear, a, Lanes.Zero));
        return isNear == Vector<long>.AllBitsSet ? near : Vector.ConditionalSelect(isNear, near, EachLane(Op.Exp, a, a));
    }

    private static Lanes Log(Lanes a) => EachLane(Op.Log, a, a);

    private static Lanes Sin(Lanes a) => EachLane(Op.Sin, a, a);

    private static Lanes Cos(Lanes a) => EachLane(Op.Cos, a, a);

    private static Lanes Tanh(Lanes a) => EachLane(Op.Tanh, a, a);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Step(Lanes a) => Vector.ConditionalSelect(
        Vector.GreaterThan(a, Lanes.Zero), Lanes.One, Vector.AndNot(new Lanes(0.5), Vector.AsVectorDouble(Vector.LessThan(a, Lanes.Zero))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes When(Lanes a, Lanes b) => Vector.AndNot(a * b, Vector.AsVectorDouble(Vector.Equals(a, Lanes.Zero)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Unless(Lanes a, Lanes b) => When(Lanes.One - a, b);

    // Lanes move through time together.
    private static Lanes Lookup(Lanes time, TimeSeries?[] series, int step) => new(series[step]!.At(time[0]));

    // The scalar functions keep a lane's result the same to the last bit, whatever its neighbours or the vector width.
    // Functions of time alone have the same argument in every lane, and are computed once.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Lanes EachLane(Op op, Lanes a, Lanes b)
    {
        if (a == new Lanes(a[0]) && b == new Lanes(b[0]))
            return new Lanes(Arithmetic.Apply(op, a[0], b[0]));

        // Built in registers: a wide load from narrow stores would stall.
        if (Lanes.Count == Vector256<double>.Count)
        {
            return Vector256.Create(
                Arithmetic.Apply(op, a[0], b[0]), Arithmetic.Apply(op, a[1], b[1]), Arithmetic.Apply(op, a[2], b[2]),
                Arithmetic.Apply(op, a[3], b[3])).AsVector();
        }

        Span<double> results = stackalloc double[Lanes.Count];
        for (int lane = 0; lane < results.Length; lane++)
            results[lane] = Arithmetic.Apply(op, a[lane], b[lane]);
        return new Lanes(results);
    }
}
