using DrugControl.Modeling;
using DrugControl.Reports.Documents;
using SkiaSharp;

namespace DrugControl.Reports.Briefs;

/// <summary>Builds a table with a row for each item, column by column. A column with nothing but zeros is left out.</summary>
internal sealed class TableBuilder<T>(Scenario scenario, IEnumerable<T> source)
{
    private readonly T[] items = [.. source];
    private readonly List<(string Heading, Cell[] Cells)> columns = [];

    public Func<T, bool> IsStrong { get; init; } = _ => false;

    public Func<T, SKColor?> Colour { get; init; } = _ => null;

    public TableBuilder<T> Column(string heading, Func<T, Cell> cell)
    {
        Cell[] cells = [.. items.Select(cell)];
        if (columns.Count == 0 || cells.Any(c => c.Value is not null || c.Text is not ("" or ColumnUnit.None)))
            columns.Add((heading, cells));
        return this;
    }

    public TableBuilder<T> Number(string heading, Func<T, double?> value)
    {
        var unit = ColumnUnit.For(items.Select(value));
        return items.All(item => value(item) is null or 0) ? this : Column(unit.Heading(heading), item => unit.Cell(value(item)));
    }

    public TableBuilder<T> Money(string heading, Func<T, double?> value)
    {
        var unit = ColumnUnit.For(items.Select(value));
        return items.All(item => value(item) is null or 0)
            ? this
            : Column(unit.MoneyHeading(heading, scenario), item => unit.Cell(value(item)));
    }

    public Table Build(string name, string caption, string note = "") =>
        new(name, caption, [.. columns.Select(column => column.Heading)], [.. items.Select(RowOf)], note);

    private Row RowOf(T item, int index) =>
        new([.. columns.Select(column => column.Cells[index])], IsStrong(item) ? RowKind.Strong : RowKind.Plain, Colour(item));
}
