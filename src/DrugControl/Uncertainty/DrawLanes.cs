using DrugControl.Modeling;
using Lanes = System.Numerics.Vector<double>;

namespace DrugControl.Uncertainty;

/// <summary>One place under several draws, one in each SIMD lane. Spare lanes repeat the last draw.</summary>
internal sealed record DrawLanes(Lanes[] Parameters, Lanes[] Initial)
{
    public static DrawLanes Of(Place[] group) => new(Pack(group, place => place.Parameters), Pack(group, place => place.Initial));

    private static Lanes[] Pack(Place[] group, Func<Place, double[]> numbers) =>
    [
        .. numbers(group[0]).Select((_, i) =>
            new Lanes([.. Enumerable.Range(0, Lanes.Count).Select(lane => numbers(group[Math.Min(lane, group.Length - 1)])[i])])),
    ];
}
