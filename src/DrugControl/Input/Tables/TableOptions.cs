namespace DrugControl.Input.Tables;

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>Keeps the rows in which a column has one of these values.</summary>
internal sealed record RowFilter(string Column, IReadOnlyList<string> Values);

/// <summary>What a user can say to settle how a table is read.</summary>
internal sealed record TableOptions
{
    /// <summary>Null to go by the table's own numbers.</summary>
    public DecimalMark? Decimal { get; init; }

    /// <summary>The sheet of a workbook; null for the only one that has the columns.</summary>
    public string? Sheet { get; init; }

    public IReadOnlyList<RowFilter> Where { get; init; } = [];

    /// <summary>Whether messages name the options as flags, rather than as keys of a scenario.</summary>
    public bool OnCommandLine { get; init; }

    public string Spell(string option, string value) =>
        OnCommandLine ? $"--{option} {Wording.AsTyped(value)}" : $"{option}: {value}";

    public string SpellWhere(string column, string value) =>
        Spell("where", OnCommandLine ? $"{column}={value}" : $"{{{column}: {(value.Contains(',') ? $"\"{value}\"" : value)}}}");
}
