using System.Runtime.CompilerServices;

namespace DrugControl.Expressions;

/// <summary>
/// Bounds on the Taylor coefficients of formulas in <c>t</c> over a stretch of time, by the recurrences of automatic differentiation
/// in interval arithmetic (Griewank and Walther, Evaluating Derivatives, 2008, chapter 13). No corner or jump may lie within the
/// stretch: each keeps to the branch that it takes in the middle. For one thread.
/// </summary>
internal sealed class TaylorBounds
{
    /// <summary>High enough that a few stretches to a cycle leave a tiny remainder.</summary>
    public const int Order = 8;

    private const int Length = Order + 1;

    // Interpolation at Chebyshev points errs by at most 2·(h/4)^Order times the last coefficient, over a stretch of length h.
    private const double ChebyshevFactor = 2.0 / (1 << (2 * Order));

    private readonly Tape tape;
    private readonly double[] parameters, values;
    private readonly Interval[] coefficients, scratch = new Interval[2 * Length];

    /// <summary>The tape's one input is <c>t</c>.</summary>
    public TaylorBounds(Tape tape, double[] parameters)
    {
        (this.tape, this.parameters) = (tape, parameters);
        (values, coefficients) = (new double[tape.Steps.Count], new Interval[tape.Steps.Count * Length]);
    }

    /// <summary>At the last time evaluated, which <see cref="Enclose"/> leaves in the middle of its stretch.</summary>
    public double Value(int output) => values[tape.Outputs[output]];

    public Interval Range(int output) => Of(tape.Outputs[output])[0];

    /// <summary>The first derivative times the stretch's length.</summary>
    public Interval Change(int output) => Of(tape.Outputs[output])[1];

    /// <summary>The most by which an output strays from some polynomial of a degree below <see cref="Order"/>.</summary>
    public double Remainder(int output) =>
        double.MinNumber(Range(output).High - Range(output).Low, ChebyshevFactor * Of(tape.Outputs[output])[Order].Magnitude);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(double time)
    {
        for (int i = 0; i < values.Length; i++)
        {
            Instruction step = tape.Steps[i];
            values[i] = step.Op switch
            {
                Op.Constant => step.Value,
                Op.Symbol => step.A == 0 ? time : parameters[step.B],
                Op.Lookup => step.Series!.At(values[step.A]),
                _ => Arithmetic.Apply(step.Op, values[step.A], step.B < 0 ? 0 : values[step.B]),
            };
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Enclose(double from, double to)
    {
        Evaluate((from + to) / 2);
        Array.Clear(coefficients);
        for (int i = 0; i < values.Length; i++)
        {
            Instruction step = tape.Steps[i];
            if (step is { Op: Op.Symbol, A: 0 })
                (Of(i)[0], Of(i)[1]) = (new Interval(from, to), Interval.Exactly(to - from));
            else if (step.IsLeaf || (IsConstant(Of(step.A)) && (step.B < 0 || IsConstant(Of(step.B)))))
                Of(i)[0] = Interval.Exactly(values[i]);
            else if (!FollowBranch(step, i))
                Expand(step, Of(step.A), Of(step.B < 0 ? step.A : step.B), Of(i));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsConstant(Span<Interval> a) => a[0].Low == a[0].High && a[1].IsZero;

    private static void Scale(double factor, Span<Interval> a, Span<Interval> result)
    {
        for (int k = 0; k < Length; k++)
            result[k] = factor * a[k];
    }

    /// <summary>The result may be one of the factors.</summary>
    private static void Multiply(Span<Interval> a, Span<Interval> b, Span<Interval> result)
    {
        for (int k = Order; k >= 0; k--)
            result[k] = Convolve(a, b, k, 0);
    }

    /// <summary>Coefficient k of a product, from the terms that take coefficient <paramref name="first"/> or later of a.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Interval Convolve(Span<Interval> a, Span<Interval> b, int k, int first)
    {
        Interval sum = default;
        for (int j = first; j <= k; j++)
            sum += a == b && 2 * j == k ? a[j].Square() : a[j] * b[k - j];
        return sum;
    }

    /// <summary>Coefficient k of the function whose derivative is a' times <paramref name="slope"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Interval Chain(Span<Interval> a, Span<Interval> slope, int k)
    {
        Interval sum = default;
        for (int j = 1; j <= k; j++)
        {
            if (!a[j].IsZero)
                sum += (double)j / k * (a[j] * slope[k - j]);
        }
        return sum;
    }

    private static void Exp(Span<Interval> a, Span<Interval> result)
    {
        result[0] = Interval.Apply(Op.Exp, a[0]);
        for (int k = 1; k < Length; k++)
            result[k] = Chain(a, result, k);
    }

    /// <summary>The result must start as zeros.</summary>
    private static void Log(Span<Interval> a, Span<Interval> result)
    {
        result[0] = Interval.Apply(Op.Log, a[0]);
        for (int k = 1; k < Length; k++)
            result[k] = (a[k] - Chain(result, a, k)) * a[0].Reciprocal();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Interval> Of(int step) => coefficients.AsSpan(step * Length, Length);

    /// <summary>False if the step is smooth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FollowBranch(Instruction step, int position)
    {
        (double a, double b) = (values[step.A], step.B < 0 ? 0 : values[step.B]);
        Span<Interval> result = Of(position);
        if (step.Op is Op.Min or Op.Max)
            Of(values[position] == a ? step.A : step.B).CopyTo(result);
        else if (step.Op is Op.When or Op.Unless)
            Scale(Arithmetic.Apply(step.Op, a, 1), Of(step.B), result);
        else if (step.Op is Op.Abs)
            Scale(a < 0 ? -1 : 1, Of(step.A), result);
        else if (step.Op.IsComparison() || step.Op is Op.Step)
            result[0] = Interval.Exactly(values[position]);
        else if (step.Series is { } series)
            FollowLine(series.SlopeAt(a), a, values[position], Of(step.A), result);
        else
            return false;
        return true;

        static void FollowLine(double slope, double time, double value, Span<Interval> argument, Span<Interval> result)
        {
            Scale(slope, argument, result);
            result[0] = Interval.Exactly(value) + (slope * (argument[0] - Interval.Exactly(time)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(Instruction step, Span<Interval> a, Span<Interval> b, Span<Interval> result)
    {
        Span<Interval> other = scratch.AsSpan(0, Length);
        switch (step.Op)
        {
            case Op.Add or Op.Either or Op.Subtract:
                for (int k = 0; k < Length; k++)
                    result[k] = step.Op == Op.Subtract ? a[k] - b[k] : a[k] + b[k];
                break;
            case Op.Negate:
                Scale(-1, a, result);
                break;
            case Op.Multiply or Op.Divide when IsConstant(b):
                Scale(step.Op == Op.Divide ? 1 / b[0].Low : b[0].Low, a, result);
                break;
            case Op.Multiply when IsConstant(a):
                Scale(a[0].Low, b, result);
                break;
            case Op.Multiply:
                Multiply(a, b, result);
                break;
            case Op.Divide:
                for (int k = 0; k < Length; k++)
                    result[k] = (a[k] - Convolve(b, result, k, 1)) * b[0].Reciprocal();
                break;
            case Op.Exp:
                Exp(a, result);
                break;
            case Op.Log:
                Log(a, result);
                break;
            case Op.Sin:
                SineAndCosine(a, result, other);
                break;
            case Op.Cos:
                SineAndCosine(a, other, result);
                break;
            case Op.Tanh:
                Tanh(a, result, other);
                break;
            case Op.Power when !IsConstant(b):
                other.Clear();
                Log(a, other);
                Multiply(other, b, other);
                Exp(other, result);
                break;
            default:
                Power(a, step.Op == Op.Sqrt ? 0.5 : b[0].Low, result);
                break;
        }
    }

    private static void SineAndCosine(Span<Interval> a, Span<Interval> sine, Span<Interval> cosine)
    {
        (sine[0], cosine[0]) = (Interval.Apply(Op.Sin, a[0]), Interval.Apply(Op.Cos, a[0]));
        for (int k = 1; k < Length; k++)
            (sine[k], cosine[k]) = (Chain(a, cosine, k), -Chain(a, sine, k));
    }

    private static void Tanh(Span<Interval> a, Span<Interval> result, Span<Interval> slope)
    {
        result[0] = Interval.Apply(Op.Tanh, a[0]);
        for (int k = 1; k < Length; k++)
        {
            slope[k - 1] = Interval.Exactly(k == 1 ? 1 : 0) - Convolve(result, result, k - 1, 0);
            result[k] = Chain(a, slope, k);
        }
    }

    private void Power(Span<Interval> a, double exponent, Span<Interval> result)
    {
        // The general recurrence divides by the base, which may pass through 0 under a whole power.
        if (double.IsInteger(exponent) && exponent is >= 0 and <= int.MaxValue)
        {
            Span<Interval> square = scratch.AsSpan(Length, Length);
            a.CopyTo(square);
            result[0] = Interval.Exactly(1);
            for (int rest = (int)exponent; rest > 0; rest /= 2, Multiply(square, square, square))
            {
                if (rest % 2 == 1)
                    Multiply(result, square, result);
            }

            return;
        }

        result[0] = a[0].High < 0 && double.IsInteger(exponent)
            ? Math.Pow(-1, exponent) * Interval.Apply(Op.Power, -a[0], Interval.Exactly(exponent))
            : Interval.Apply(Op.Power, a[0], Interval.Exactly(exponent));
        for (int k = 1; k < Length; k++)
        {
            for (int j = 1; j <= k; j++)
                result[k] += ((exponent * j) - (k - j)) / k * (a[j] * result[k - j]);
            result[k] *= a[0].Reciprocal();
        }
    }
}
