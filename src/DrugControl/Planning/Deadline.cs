using System.Diagnostics;

namespace DrugControl.Planning;

/// <summary>One time limit shared among searches that follow each other. It starts when it is made.</summary>
internal sealed class Deadline(TimeSpan? limit)
{
    private readonly long begun = Stopwatch.GetTimestamp();

    /// <summary>Null with no limit; never negative.</summary>
    public TimeSpan? Left => limit - Stopwatch.GetElapsedTime(begun) is { } left ? TimeSpan.FromTicks(Math.Max(0, left.Ticks)) : null;

    public bool HasPassed => Left == TimeSpan.Zero;
}
