using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DrugControl.Dynamics;
using DrugControl.Modeling;
using Lanes = System.Numerics.Vector<double>;

namespace DrugControl.Uncertainty;

/// <summary>One place under several draws, one in each SIMD lane. Spare lanes repeat the last draw.</summary>
internal readonly record struct DrawLanes(Lanes[] Parameters, Lanes[] Initial)
{
    public static DrawLanes Of(Place[] group) => new(Pack(group, place => place.Parameters), Pack(group, place => place.Initial));

    /// <summary>Loads the draws from <paramref name="first"/> on, with the values that the place states for itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(LaneKernels kernels, DrawSet draws, int first, int place, OwnValues own)
    {
        Span<double> parameters = MemoryMarshal.Cast<Lanes, double>(Parameters.AsSpan());
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            ReadOnlySpan<double> values = draws[Math.Min(first + lane, draws.Count - 1)];
            for (int p = 0; p < values.Length; p++)
                parameters[(p * Lanes.Count) + lane] = values[p];
        }

        Place stated = kernels.System.Places[place];
        foreach (int p in own.Parameters)
            Parameters[p] = new Lanes(stated.Parameters[p]);
        kernels.Initial.Evaluate([], Parameters, Initial);
        foreach (int i in own.Compartments)
            Initial[i] = new Lanes(stated.Initial[i]);
    }

    private static Lanes[] Pack(Place[] group, Func<Place, double[]> numbers) =>
    [
        .. numbers(group[0]).Select((_, i) =>
            new Lanes([.. Enumerable.Range(0, Lanes.Count).Select(lane => numbers(group[Math.Min(lane, group.Length - 1)])[i])])),
    ];
}
