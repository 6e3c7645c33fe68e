using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DrugControl.Expressions;

/// <summary>A piece of compiled code. Pieces pass values to later ones through <paramref name="scratch"/>.</summary>
internal delegate void Segment<T>(ref T inputs, ref T parameters, ref T outputs, ref T scratch);

/// <summary>Compiles expressions to machine code.</summary>
internal static class Kernel
{
    public static Kernel<double> Compile(IReadOnlyList<Expr> outputs, IReadOnlyList<string> inputs, IReadOnlyList<string> parameters) =>
        new(new Tape(outputs, inputs, parameters), inputs.Count, parameters.Count);

    /// <summary>The same for several independent cases at once, one in each SIMD lane.</summary>
    public static Kernel<Vector<double>> CompileLanes(
        IReadOnlyList<Expr> outputs, IReadOnlyList<string> inputs, IReadOnlyList<string> parameters) =>
        new(new Tape(outputs, inputs, parameters), inputs.Count, parameters.Count);
}

/// <summary>Compiled expressions over numbers or lanes of numbers. Safe to share between threads.</summary>
internal sealed class Kernel<T>
    where T : unmanaged
{
    private const int CacheSize = 256, Slots = 32;

    // Budget curves, strategies and regions ask for the same code again and again.
    private static readonly Dictionary<Tape, Emitter<T>> Cache = [];

    // What segments pass to each other. No kernel calls another, so one buffer serves a whole thread.
    [ThreadStatic]
    private static T[]? threadScratch;

    [ThreadStatic]
    private static (Kernel<T>? Owner, T[] Values)[]? threadInvariants;

    private static int hoistedCount;

    private readonly Segment<T>[] segments;
    private readonly Segment<T>? only;
    private readonly int scratchLength;

    // The work on parameters alone, where there is much. Each thread keeps its latest results for a few kernels.
    private readonly Kernel<T>? invariants;
    private readonly int slot;

    public Kernel(Tape tape, int inputCount, int parameterCount)
    {
        if (tape.Hoisted(parameterCount) is var (invariant, rest))
        {
            (invariants, tape) = (new Kernel<T>(invariant, 0, parameterCount), rest);
            slot = (int)((uint)Interlocked.Increment(ref hoistedCount) % Slots);
        }

        Emitter<T>? code;
        lock (Cache)
            Cache.TryGetValue(tape, out code);
        if (code is null)
        {
            code = new Emitter<T>(tape);
            lock (Cache)
            {
                if (Cache.Count >= CacheSize)
                    Cache.Clear();
                Cache[tape] = code;
            }
        }

        (segments, scratchLength) = (code.Segments, code.ScratchLength);
        only = segments.Length == 1 ? segments[0] : null;
        (InputCount, ParameterCount, OutputCount) = (inputCount, parameterCount, tape.Outputs.Length);
    }

    public int InputCount { get; }

    public int ParameterCount { get; }

    public int OutputCount { get; }

    public int PreparedCount => ParameterCount + (invariants?.OutputCount ?? 0);

    /// <summary>The outputs must not overlap the inputs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate(ReadOnlySpan<T> inputs, ReadOnlySpan<T> parameters, Span<T> outputs)
    {
        if (inputs.Length < InputCount || parameters.Length < ParameterCount || outputs.Length < OutputCount)
            ThrowTooShort();
        EvaluateUnchecked(
            ref MemoryMarshal.GetReference(inputs), ref MemoryMarshal.GetReference(parameters), ref MemoryMarshal.GetReference(outputs));
    }

    /// <summary>For inner loops whose buffers were sized from this kernel's counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EvaluateUnchecked(ref T inputs, ref T parameters, ref T outputs)
    {
        if (invariants is not null)
            parameters = ref WithInvariants(ref parameters);
        EvaluatePrepared(ref inputs, ref parameters, ref outputs);
    }

    /// <summary>For a caller that knows when its parameters change. The buffer starts with them, and has room for the rest.</summary>
    public void Prepare(Span<T> parameters) => invariants?.Evaluate([], parameters[..ParameterCount], parameters[ParameterCount..]);

    /// <summary>As <see cref="EvaluateUnchecked"/>, with a buffer that <see cref="Prepare"/> has completed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EvaluatePrepared(ref T inputs, ref T parameters, ref T outputs)
    {
        if (only is not null)
            only(ref inputs, ref parameters, ref outputs, ref outputs);
        else
            EvaluateSegments(ref inputs, ref parameters, ref outputs);
    }

    /// <summary>The parameters followed by what is worked out from them, which is done again only when one has changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ref T WithInvariants(ref T parameters)
    {
        ref (Kernel<T>? Owner, T[] Values) kept = ref (threadInvariants ??= new (Kernel<T>?, T[])[Slots])[slot];
        ReadOnlySpan<T> given = MemoryMarshal.CreateReadOnlySpan(ref parameters, ParameterCount);
        if (kept.Owner != this)
            kept = (this, new T[PreparedCount]);
        else if (MemoryMarshal.AsBytes(given).SequenceEqual(MemoryMarshal.AsBytes(kept.Values.AsSpan(0, ParameterCount))))
            return ref kept.Values[0];
        given.CopyTo(kept.Values);
        Prepare(kept.Values);
        return ref kept.Values[0];
    }

    private static void ThrowTooShort() => throw new ArgumentException("A buffer is shorter than the kernel needs.");

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EvaluateSegments(ref T inputs, ref T parameters, ref T outputs)
    {
        T[] scratch = threadScratch is { } own && own.Length > scratchLength ? own : threadScratch = new T[scratchLength + 1];
        foreach (Segment<T> segment in segments)
            segment(ref inputs, ref parameters, ref outputs, ref scratch[0]);
    }
}
