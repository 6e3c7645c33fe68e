using DrugControl.Dynamics;
using DrugControl.Modeling;

namespace DrugControl.Uncertainty;

/// <summary>What one strategy's fixed controls give in each of a set of draws, summed over regions. All is NaN in a failed draw.</summary>
internal sealed class DrawOutcomes
{
    private readonly Objective objective;
    private readonly double[] rows;
    private readonly int width;

    public DrawOutcomes(Objective objective, IReadOnlyList<LimitStatus> limits, int count, int courseLength)
    {
        (this.objective, Limits, Count, width) = (objective, limits, count, LaneTally.Limits + limits.Count + courseLength);
        rows = new double[count * width];
    }

    public int Count { get; }

    /// <summary>The limits as they stand at the stated values: those of the run that was replayed.</summary>
    public IReadOnlyList<LimitStatus> Limits { get; }

    /// <summary>The outcomes of a <see cref="LaneTally"/>, a number for each of <see cref="Limits"/>, and any courses.</summary>
    public Span<double> Row(int draw) => rows.AsSpan(draw * width, width);

    /// <summary>The model diverged, or started with a negative number of people.</summary>
    public bool Failed(int draw) => double.IsNaN(Burden(draw));

    public double Burden(int draw) => Row(draw)[LaneTally.Burden];

    public double Cost(int draw) => Row(draw)[LaneTally.Cost];

    public double Spend(int draw) => Row(draw)[LaneTally.Spend];

    public double Objective(int draw) => objective.Of(Burden(draw), Cost(draw));

    /// <summary>How far a limit is passed, in its own unit; negative when there is room to spare.</summary>
    public double Excess(int draw, int limit)
    {
        double number = Row(draw)[LaneTally.Limits + limit];
        return Limits[limit].Spend is null ? number : Limits[limit].Relation.Excess(number, Limits[limit].Bound);
    }

    /// <summary>The money spent under a spend limit. For a constraint, the value that has this draw's excess over the stated bound.</summary>
    public double Value(int draw, int limit) => Limits[limit].Spend is not null
        ? Row(draw)[LaneTally.Limits + limit]
        : Limits[limit].Bound + ((Limits[limit].Relation == Relation.AtLeast ? -1 : 1) * Excess(draw, limit));

    /// <summary>The worst relative breach of a cap on spending: a budget, an earmark's most, or a region's. 0 if all are kept.</summary>
    public double Overrun(int draw)
    {
        double worst = 0;
        for (int l = 0; l < Limits.Count; l++)
            worst = Limits[l].IsCap() ? Math.Max(worst, Excess(draw, l) / Limits[l].Scale) : worst;
        return worst <= LimitStatus.Tolerance ? 0 : worst;
    }

    public bool KeepsBudgets(int draw) => !Failed(draw) && Overrun(draw) == 0;

    public bool KeepsConstraints(int draw)
    {
        bool kept = !Failed(draw);
        for (int l = 0; l < Limits.Count; l++)
            kept &= Limits[l].Spend is not null || Excess(draw, l) <= LimitStatus.Tolerance * Limits[l].Scale;
        return kept;
    }
}

internal static class SpendCaps
{
    public static bool IsCap(this LimitStatus limit) => limit.Spend is { Relation: Relation.AtMost };
}
