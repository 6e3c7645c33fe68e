namespace DrugControl.Planning.Judging;

/// <summary>Seeded random numbers (SplitMix64), the same on every machine and runtime, and quick enough for the innermost loop.</summary>
internal sealed class Dice(int seed)
{
    private ulong state = (ulong)seed * 0xD1342543DE82EF95;

    /// <summary>From 0 to count - 1.</summary>
    public int Below(int count) => (int)(((Next() >> 32) * (ulong)count) >> 32);

    /// <summary>Above 0 and below 1.</summary>
    public double Share() => ((long)(Next() >> 12) + 0.5) / (1L << 52);

    private ulong Next()
    {
        ulong z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
