using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Analysis;

/// <summary>
/// The least constant level at which one control, with the others at 0, brings the reproduction number down to 1; null if none
/// does, or if that is not decided. With no <see cref="Control"/>, all act together and the level is a share of each one's maximum.
/// </summary>
internal sealed record ControlThreshold(string? Control, double? Level, double? AtMaximum)
{
    private const int ScanSteps = 32, Bisections = 40;

    // Equilibria are sought this share of the range past the threshold, since at R0 = 1 the branches meet.
    private const double JustPast = 1e-3;

    /// <summary>False if an endemic equilibrium was found just past the level, where R0 is already below 1.</summary>
    /// <remarks>Null with no level, and for periodic rates, whose endemic cycles are not sought.</remarks>
    public bool? IsEnough { get; private init; }

    /// <summary>Whether R0 is only a snapshot at some level that was tried, so that nothing is said of which level suffices.</summary>
    public bool IsSnapshot { get; private init; }

    /// <summary>False if there is no level, yet one might do: R0 is a snapshot, or does not exist at some of those tried.</summary>
    public bool IsDecided { get; private init; } = true;

    /// <summary>Where R0 is a snapshot, the least level that brings that below 1.</summary>
    public double? SnapshotLevel { get; private init; }

    public static IReadOnlyList<ControlThreshold> AllOf(ModelAnalysis analysis, CancellationToken cancellation)
    {
        IReadOnlyList<Programme> programmes = analysis.Model.Scenario.Programmes;
        List<ControlThreshold> thresholds =
            [.. programmes.Select(one => Find(one.Name, Math.Clamp(0, one.Min, one.Max), one.Max, (p, level) => p == one ? level : 0))];
        if (programmes.Count > 1)
            thresholds.Add(Find(null, 0, 1, (p, share) => Math.Max(p.Min, share * p.Max)));
        return thresholds;

        ControlThreshold Find(string? control, double low, double high, Func<Programme, double, double> setting)
        {
            Conditions At(double level)
            {
                cancellation.ThrowIfCancellationRequested();
                return analysis.Model.With([.. programmes.Select(p => (p.Name, setting(p, level)))]);
            }

            (bool isSnapshot, bool hasGaps) = (false, false);
            ControlThreshold threshold = Search(control, low, high, level =>
            {
                ReproductionNumber number = analysis.Generation.At(At(level));
                (isSnapshot, hasGaps) = (isSnapshot || number.Kind == ReproductionKind.Snapshot, hasGaps || number.Value is null);
                return number.Value;
            });
            if (isSnapshot)
                return threshold with { Level = null, SnapshotLevel = threshold.Level, IsSnapshot = true, IsDecided = false };
            if (threshold.Level is not { } least)
                return threshold with { IsDecided = !hasGaps };
            Conditions past = At(Math.Min(high, least + (JustPast * (high - low))));
            if (analysis.Model.VariesWithTime(past.Constants))
                return threshold;
            (double? r0, IReadOnlyList<Equilibrium> left) = Bifurcation.Under(analysis, past, analysis.Equilibria, Enumerable.Range(0, 4));
            return threshold with { IsEnough = !(r0 < 1 && left.Any(e => e.Kind == EquilibriumKind.Endemic)) };
        }
    }

    // A scan comes first because more of a control need not always lower the number.
    private static ControlThreshold Search(string? control, double low, double high, Func<double, double?> number)
    {
        double above = low;
        for (int step = 0; step <= ScanSteps; step++)
        {
            double below = double.Lerp(low, high, (double)step / ScanSteps);
            if (number(below) < 1)
            {
                return new(control, Bisection.Narrow(above, below, level => number(level) < 1, Bisections).Holds, number(high));
            }

            above = below;
        }

        return new(control, null, number(high));
    }
}
