namespace DrugControl.Calibration;

/// <summary>How <see cref="Calibrator"/> searches.</summary>
public sealed record CalibrateOptions
{
    internal const int DefaultStarts = 16, MostStarts = 10_000;

    /// <summary>The number of starts. The first is the scenario's own values; the rest are scattered within the bounds.</summary>
    public int Starts { get; init; } = DefaultStarts;

    /// <summary>The seed of the scattered starts.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>How many of the last times to leave out of the fit, and score its forecast on.</summary>
    internal int HoldOut { get; init; }

    internal int MostIterations { get; init; } = 2000;

    internal Action<string>? Progress { get; init; }
}
