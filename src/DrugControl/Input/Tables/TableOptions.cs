namespace DrugControl.Input.Tables;

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>Keeps the rows in which a column has one of these values or, with <see cref="Excludes"/>, none of them.</summary>
internal sealed record RowFilter(string Column, IReadOnlyList<string> Values, bool Excludes = false);

/// <summary>What a user can say to settle how a table is read.</summary>
internal sealed record TableOptions
{
    /// <summary>Null to go by the table's own numbers.</summary>
    public DecimalMark? Decimal { get; init; }

    /// <summary>The sheet of a workbook; null for the only one that has the columns.</summary>
    public string? Sheet { get; init; }

    public IReadOnlyList<RowFilter> Where { get; init; } = [];

    /// <summary>
    /// Further marks: alone in a cell, one is a missing value, and after a number a footnote. An empty list says that there are
    /// none, so that a number such as -1 is no code.
    /// </summary>
    public IReadOnlyList<string>? Marks { get; init; }

    /// <summary>Whether messages name the options as flags, rather than as keys of a scenario.</summary>
    public bool OnCommandLine { get; init; }

    public string Spell(string option, string value) =>
        OnCommandLine ? $"--{option} {Wording.AsTyped(value)}" : $"{option}: {value}";

    public string SpellWhere(string column, string value) =>
        Spell("where", OnCommandLine ? $"{column}={value}" : $"{{{Quoted(column)}: {Quoted(value)}}}");

    public string SpellExclusion(string column, IEnumerable<string> values) => OnCommandLine
        ? string.Join(' ', values.Select(value => $"--where '{column}!={value}'"))
        : $"where: {{{Quoted(column)}: {{not: {List(values)}}}}}";

    /// <summary>The option with these marks, and those that are already given.</summary>
    public string SpellMarks(IEnumerable<string> marks) => OnCommandLine
        ? string.Join(' ', marks.Select(mark => Spell("mark", mark)))
        : $"marks: {List((Marks ?? []).Concat(marks))}";

    public static string List(IEnumerable<string> values) => $"[{string.Join(", ", values.Select(Quoted))}]";

    private static string Quoted(string value) => Writing.YamlText.Scalar(value);
}
