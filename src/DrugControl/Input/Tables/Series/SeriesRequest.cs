using DrugControl.Modeling;

namespace DrugControl.Input.Tables.Series;

/// <summary>Which series to read from a table, and what its figures are.</summary>
internal sealed record SeriesRequest(string Column)
{
    /// <summary>Whether a figure is added up over its period, rather than taken at one time.</summary>
    public bool IsTotal { get; init; }

    /// <summary>How long a total runs, if not for the period that its label names.</summary>
    public double? Over { get; init; }

    /// <summary>As <see cref="Over"/>, for each row.</summary>
    public ColumnFormula? OverColumns { get; init; }

    /// <summary>Whether a total ends with its label's period; null to go by the table.</summary>
    public bool? IsEnding { get; init; }

    /// <summary>Whether the figures are counts of events, which need no error.</summary>
    public bool IsCount { get; init; }

    /// <summary>The error of every figure, or with <see cref="IsErrorShare"/> its share of each.</summary>
    public double Error { get; init; } = double.NaN;

    public bool IsErrorShare { get; init; }

    public ColumnFormula? ErrorColumns { get; init; }

    /// <summary>
    /// What a count's marks stand for. The key "" is for all the usual marks of suppression. Null to go by the table, and empty to
    /// leave such cells out.
    /// </summary>
    public IReadOnlyDictionary<string, CountRange>? Suppressed { get; init; }

    public bool MayBeNegative { get; init; }
}
