namespace DrugControl.Analysis;

/// <summary>Random numbers with no state: each is a hash of its seed and position, so the order of asking cannot matter.</summary>
internal static class SeededRandom
{
    private const ulong Stride = 0x9E3779B97F4A7C15;

    /// <summary>Uniform, strictly between 0 and 1.</summary>
    public static double Uniform(long seed, long draw, int dimension) => Uniform(Stream(seed, draw), dimension);

    /// <summary>The part of the hash that all dimensions of one draw share.</summary>
    public static ulong Stream(long seed, long draw) => Mix(Mix((ulong)seed + Stride) + (Stride * (ulong)draw));

    public static double Uniform(ulong stream, int dimension) =>
        ((Mix(stream + (Stride * (ulong)(dimension + 1))) >> 12) + 0.5) / (1L << 52);

    // The output function of SplitMix64.
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
