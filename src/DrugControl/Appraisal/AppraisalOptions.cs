using DrugControl.Modeling;

namespace DrugControl.Appraisal;

/// <summary>What the user can choose about an appraisal.</summary>
internal sealed record AppraisalOptions
{
    /// <summary>Enough to give a chance to within about three percentage points.</summary>
    public const int DefaultDraws = 1000;

    /// <summary>The fewest that are made by default, however many regions there are.</summary>
    public const int LeastDraws = 200;

    // Every region is run in every draw, so past this many runs of a strategy the draws give way.
    private const int MostRegionDraws = 25_000;

    /// <summary>0 for none. Null for the default, where any input is uncertain.</summary>
    public int? Draws { get; init; }

    public int Seed { get; init; } = 1;

    public bool Combinations { get; init; }

    public string? Reference { get; init; }

    /// <summary>Recommends the plan that does best on average over the draws, not at the stated values.</summary>
    public bool Robust { get; init; }

    /// <summary>Told what is being worked on, from any thread.</summary>
    public Action<string>? Progress { get; init; }

    /// <summary>In whole hundreds.</summary>
    public static int DefaultDrawsOf(Scenario scenario) =>
        Math.Clamp(MostRegionDraws / Math.Max(1, scenario.Regions.Count) / 100 * 100, LeastDraws, DefaultDraws);
}
