using DrugControl.Modeling;

namespace DrugControl.Control.Sweeps;

/// <summary>A running integral that limits apply to. One that <see cref="Resets"/> starts again in each period.</summary>
internal sealed record Account(int Output, bool Resets);

/// <summary>
/// A budget or constraint as the solver sees it: on an <see cref="Account"/>, or else on a pointwise output, at the end of
/// <see cref="Period"/> or all along the horizon. <see cref="Place"/> is null for one on the sum of several regions.
/// </summary>
internal sealed record Limit(Relation Relation, double Bound, int? Place, int Source, bool IsAccount, int Period, bool IsPath = false)
{
    public bool IsMoney { get; init; }

    /// <summary>Whether the controls enter it directly, rather than through the compartments alone.</summary>
    public bool HasControls { get; init; }

    /// <summary>For a target with a holding time, the elapsed time from which it must hold.</summary>
    public double? HeldFrom { get; init; }

    /// <summary>The pointwise output that is its rate of change, for an inequality on the path that the controls do not enter.</summary>
    public int? RateSource { get; init; }

    /// <summary>By how much the starting state, which no control can change, breaks it.</summary>
    public double ExcessAtStart { get; init; }

    /// <summary>The size against which a breach is measured.</summary>
    public double Scale { get; set; } = Math.Abs(Bound);

    /// <summary>1 if the value must not be above the bound, -1 if it must not be below.</summary>
    public int Sign => Relation == Relation.AtLeast ? -1 : 1;

    /// <summary>How far a row of this limit is from being kept; at most 0 if it is.</summary>
    public double Breach(double row) => Relation == Relation.Exactly ? Math.Abs(row) : row;
}
