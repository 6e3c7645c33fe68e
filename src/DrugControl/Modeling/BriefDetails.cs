namespace DrugControl.Modeling;

/// <summary>What only a scenario's author can tell the reader of its brief.</summary>
internal sealed record BriefDetails
{
    public string? Author { get; init; }

    public string? Setting { get; init; }

    public string? Perspective { get; init; }

    public int? PriceYear { get; init; }

    public string? Funding { get; init; }

    public IReadOnlyList<string> Notes { get; init; } = [];
}
