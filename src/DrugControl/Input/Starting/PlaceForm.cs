using DrugControl.Input.Tables;

namespace DrugControl.Input.Starting;

/// <summary>What an analyst gives to start a scenario for a place, or for a table of places.</summary>
internal sealed record PlaceForm(string Name, double Budget)
{
    public const string UsualModel = "opioids";

    public const int UsualYears = 10;

    /// <summary>Null for a table of places, which has a column of them.</summary>
    public double? Population { get; init; }

    /// <summary>Each year with its count, as typed. Empty where they come from a <see cref="Table"/>.</summary>
    public IReadOnlyList<(string Year, string Count)> Deaths { get; init; } = [];

    public DeathTable? Table { get; init; }

    /// <summary>Null for the model's first kind.</summary>
    public string? DeathsFrom { get; init; }

    public string? Source { get; init; }

    public required int StartYear { get; init; }

    public int Years { get; init; } = UsualYears;
}

/// <summary><see cref="Path"/> is relative to the scenario. <see cref="Headings"/> gives the columns of each key, such as <c>time</c>.</summary>
internal sealed record DeathTable(string Path, IReadOnlyList<(string Key, IReadOnlyList<string> Columns)> Headings, TableOptions Options);
