using System.Collections.ObjectModel;
using DrugControl.Expressions;

namespace DrugControl.Modeling;

/// <summary>A control of the model, with the scenario's costs and rules for it.</summary>
internal sealed record Programme(string Name, string Label, double Min = 0, double Max = 1)
{
    private const int DefaultLevelCount = 5;

    private readonly double? topLevel;

    /// <summary>Money per time unit.</summary>
    public Expr Cost { get; init; } = Expr.Zero;

    /// <summary>People served per time unit.</summary>
    public Expr? Reach { get; init; }

    public Evidence? Evidence { get; init; }

    public double? MinSpend { get; init; }

    public double? MaxSpend { get; init; }

    /// <summary>Levels already committed for the first periods or, with grants, amounts.</summary>
    public IReadOnlyList<double> Fixed { get; init; } = [];

    /// <summary>The commitments that come after a period that is left to the plan, by period.</summary>
    public IReadOnlyDictionary<int, double> FixedLater { get; init; } = ReadOnlyDictionary<int, double>.Empty;

    /// <summary>The commitment of each period up to the last that has one; null where it is left to the plan.</summary>
    public IReadOnlyList<double?> Commitments => [.. Enumerable.Range(0, FixedLater.Keys.Append(Fixed.Count - 1).Max() + 1).Select(FixedAt)];

    /// <summary>The allowed levels in rising order, where the scenario lists them.</summary>
    public IReadOnlyList<double>? StatedLevels { get; init; }

    public double SetupCost { get; init; }

    public int MinRun { get; init; } = 1;

    /// <summary>In levels or, with grants, as a share.</summary>
    public double MaxChange { get; init; } = double.PositiveInfinity;

    /// <summary>The least amount for a period in which it is funded at all.</summary>
    public double MinGrant { get; init; }

    /// <summary>The highest level. It is <see cref="Max"/>, but in the optimiser's copy, whose bounds are on grants.</summary>
    public double TopLevel { get => topLevel ?? Max; init => topLevel = value; }

    public IReadOnlyList<double> Levels =>
        StatedLevels ?? [.. Enumerable.Range(0, DefaultLevelCount).Select(k => double.Lerp(Min, Max, k / (DefaultLevelCount - 1.0))).Distinct()];

    public bool HasScheduleRules => StatedLevels is not null || SetupCost > 0 || MinRun > 1 || double.IsFinite(MaxChange);

    /// <summary>Null where the period is left to the plan.</summary>
    public double? FixedAt(int period) => period < Fixed.Count ? Fixed[period] : FixedLater.TryGetValue(period, out double own) ? own : null;

    /// <summary>Each period's commitment, with <paramref name="otherwise"/> where there is none.</summary>
    public double[] FixedOr(double otherwise, int periods) => [.. Enumerable.Range(0, periods).Select(k => FixedAt(k) ?? otherwise)];

    /// <summary>A copy with these <see cref="Commitments"/> in place of its own.</summary>
    public Programme Committed(IReadOnlyList<double?> commitments)
    {
        double[] first = [.. commitments.TakeWhile(own => own is not null).Select(own => own!.Value)];
        IEnumerable<int> later = Enumerable.Range(0, commitments.Count).Where(k => k > first.Length && commitments[k] is not null);
        return this with { Fixed = first, FixedLater = later.ToDictionary(k => k, k => commitments[k]!.Value) };
    }

    /// <summary>Whether these levels, one a period, keep the commitments and elsewhere the bounds.</summary>
    public bool Allows(IReadOnlyList<double> levels) =>
        levels.Index().All(own => FixedAt(own.Index) is { } given ? own.Item == given : Min <= own.Item && own.Item <= Max);

    /// <summary>The set-up money due at the start of a period, given this programme's level in each.</summary>
    public double SetupDue(IReadOnlyList<double> levels, int period) =>
        levels[period] > 0 && (period == 0 || levels[period - 1] <= 0) ? SetupCost : 0;
}
