using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace DrugControl.Expressions;

/// <summary>
/// Turns a tape into IL over <see cref="double"/> or lanes of it. IL is written directly because loading
/// System.Linq.Expressions takes longer than most solves.
/// </summary>
internal sealed class Emitter<T>
    where T : unmanaged
{
    // The JIT stops optimising, and stops inlining vector operations, in methods much longer than this.
    private static readonly int SegmentLength = typeof(T) == typeof(double) ? 600 : 300;

    private readonly List<Instruction> steps;
    private readonly int[] scratchSlot;
    private readonly List<int>?[] outputsOf;

    public Emitter(Tape tape)
    {
        steps = tape.Steps;
        outputsOf = new List<int>?[steps.Count];
        for (int i = 0; i < tape.Outputs.Length; i++)
            (outputsOf[tape.Outputs[i]] ??= []).Add(i);

        scratchSlot = new int[steps.Count];
        Array.Fill(scratchSlot, -1);
        for (int i = 0; i < steps.Count; i++)
        {
            if (steps[i].IsLeaf)
                continue;
            KeepIfUsedLater(steps[i].A, i);
            KeepIfUsedLater(steps[i].B, i);
        }

        Segments = new Segment<T>[(steps.Count + SegmentLength - 1) / SegmentLength];
        for (int s = 0; s < Segments.Length; s++)
            Segments[s] = Emit(s * SegmentLength, Math.Min(steps.Count, (s + 1) * SegmentLength));
    }

    private enum Argument : byte
    {
        Inputs = 1,
        Parameters,
        Outputs,
        Scratch,
    }

    public Segment<T>[] Segments { get; }

    public int ScratchLength { get; private set; }

    private static bool IsScalar => typeof(T) == typeof(double);

    private static void Address(ILGenerator il, Argument buffer, int index)
    {
        il.Emit(OpCodes.Ldarg_S, (byte)buffer);
        il.Emit(OpCodes.Ldc_I4, index * Unsafe.SizeOf<T>());
        il.Emit(OpCodes.Add);
    }

    private static void Operate(ILGenerator il, Op op)
    {
        OpCode? direct = !IsScalar ? null : op switch
        {
            Op.Add => OpCodes.Add,
            Op.Subtract => OpCodes.Sub,
            Op.Multiply => OpCodes.Mul,
            Op.Divide => OpCodes.Div,
            Op.Negate => OpCodes.Neg,
            _ => null,
        };
        if (direct is { } code)
            il.Emit(code);
        else
            il.Emit(OpCodes.Call, IsScalar ? ScalarMethod(op) : LaneArithmetic.Method(op));
    }

    private static double Lookup(double time, TimeSeries?[] series, int step) => series[step]!.At(time);

    private static MethodInfo ScalarMethod(Op op) => op switch
    {
        Op.Lookup => new Func<double, TimeSeries?[], int, double>(Lookup).Method,
        Op.Step or Op.When or Op.Unless => typeof(Arithmetic).GetMethod(op.ToString())!,
        _ when op.IsComparison() => new Func<Op, double, double, double>(Arithmetic.Apply).Method,
        Op.Power => typeof(Math).GetMethod(nameof(Math.Pow))!,
        Op.Min or Op.Max => typeof(Math).GetMethod(op.ToString(), [typeof(double), typeof(double)])!,
        _ => typeof(Math).GetMethod(op.ToString(), [typeof(double)])!,
    };

    private void KeepIfUsedLater(int operand, int user)
    {
        if (operand >= 0 && !steps[operand].IsLeaf && operand / SegmentLength != user / SegmentLength && scratchSlot[operand] < 0)
            scratchSlot[operand] = ScratchLength++;
    }

    private Segment<T> Emit(int first, int end)
    {
        // The first argument holds each step's time series. Binding it makes a closed delegate, called without a shuffle of arguments.
        var series = new TimeSeries?[end - first];
        Type reference = typeof(T).MakeByRefType();
        var method = new DynamicMethod(
            "kernel", null, [series.GetType(), reference, reference, reference, reference], typeof(Tape).Module, skipVisibility: true);
        ILGenerator il = method.GetILGenerator();
        var locals = new LocalBuilder[end - first];
        for (int i = first; i < end; i++)
        {
            if (!steps[i].IsLeaf)
            {
                if (steps[i].Op.IsComparison())
                    il.Emit(OpCodes.Ldc_I4, (int)steps[i].Op);
                Load(steps[i].A);
                if (steps[i].B >= 0)
                    Load(steps[i].B);
                if (steps[i].Series is { } own)
                {
                    series[i - first] = own;
                    il.Emit(OpCodes.Ldarg_0);
                    il.Emit(OpCodes.Ldc_I4, i - first);
                }

                Operate(il, steps[i].Op);
                il.Emit(OpCodes.Stloc, locals[i - first] = il.DeclareLocal(typeof(T)));
            }

            if (scratchSlot[i] >= 0)
                Store(i, Argument.Scratch, scratchSlot[i]);
            foreach (int output in outputsOf[i] ?? [])
                Store(i, Argument.Outputs, output);
        }

        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<Segment<T>>(series);

        void Store(int step, Argument buffer, int index)
        {
            Address(il, buffer, index);
            Load(step);
            il.Emit(OpCodes.Stobj, typeof(T));
        }

        void Read(Argument buffer, int index)
        {
            Address(il, buffer, index);
            il.Emit(OpCodes.Ldobj, typeof(T));
        }

        void Load(int position)
        {
            Instruction step = steps[position];
            if (step.Op == Op.Constant)
            {
                il.Emit(OpCodes.Ldc_R8, step.Value);
                if (!IsScalar)
                    il.Emit(OpCodes.Call, LaneArithmetic.Method(Op.Constant));
            }
            else if (step.Op == Op.Symbol)
            {
                Read(step.A == 0 ? Argument.Inputs : Argument.Parameters, step.B);
            }
            else if (position < first)
            {
                Read(Argument.Scratch, scratchSlot[position]);
            }
            else
            {
                il.Emit(OpCodes.Ldloc, locals[position - first]);
            }
        }
    }
}
