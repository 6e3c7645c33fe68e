namespace DrugControl.Input.Tables.Times;

/// <summary>What a user can say to settle how times are read. Months count from 1.</summary>
internal sealed record TimeOptions
{
    /// <summary>The month in which the table's years start. A year's number is then that of its start.</summary>
    public int? YearStarts { get; init; }

    /// <summary>The month in which they end. A year's number is then that of its end.</summary>
    public int? YearEnds { get; init; }

    /// <summary>Whether 01/02/2020 is in February. Null to go by the other dates.</summary>
    public bool? IsDayFirst { get; init; }

    /// <summary>Whether bare numbers from 1800 up are calendar years, rather than values of <c>t</c>.</summary>
    public bool AreYears { get; init; }

    /// <summary>How many months after January a year starts; null if that is not said.</summary>
    public int? Offset => YearStarts - 1 ?? YearEnds % 12;
}
