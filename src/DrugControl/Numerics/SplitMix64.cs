namespace DrugControl.Numerics;

/// <summary>
/// The SplitMix64 generator (Steele, Lea and Flood, "Fast splittable pseudorandom number generators", 2014), the same on every
/// machine and runtime. An instance is a sequence. The static members address numbers by position, so the order of asking cannot matter.
/// </summary>
internal sealed class SplitMix64(int seed)
{
    private const ulong Stride = 0x9E3779B97F4A7C15;

    // An odd multiplier sets the sequences of neighbouring seeds far apart.
    private ulong state = (ulong)seed * 0xD1342543DE82EF95;

    /// <summary>Uniform, strictly between 0 and 1.</summary>
    public static double Uniform(long seed, long draw, int dimension) => Uniform(Stream(seed, draw), dimension);

    /// <summary>The part of the hash that all dimensions of one draw share.</summary>
    public static ulong Stream(long seed, long draw) => Mix(Mix((ulong)seed + Stride) + (Stride * (ulong)draw));

    public static double Uniform(ulong stream, int dimension) => ToUnitInterval(Mix(stream + (Stride * (ulong)(dimension + 1))));

    /// <summary>From 0 to count - 1.</summary>
    public int NextBelow(int count) => (int)(((Next() >> 32) * (ulong)count) >> 32);

    /// <summary>Strictly between 0 and 1.</summary>
    public double NextUniform() => ToUnitInterval(Next());

    private static double ToUnitInterval(ulong bits) => ((long)(bits >> 12) + 0.5) / (1L << 52);

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    private ulong Next() => Mix(state += Stride);
}
