using DrugControl.Reports.Charts;
using DrugControl.Reports.Documents;

namespace DrugControl.Reports.Writers;

/// <summary>Column widths that fill a page's width, and the size of text, shrunk if need be, at which no number breaks.</summary>
internal sealed record TableLayout(IReadOnlyList<float> Widths, float TextSize)
{
    public const float Padding = 4;

    /// <summary>Extra room beside text that wraps, so that it never runs up against its neighbour.</summary>
    public const float Clearance = 8;

    private const float Indent = 12;

    // A longer word, such as a web address, is broken rather than allowed to squeeze the other columns.
    private const float LongestWord = 130;

    public static TableLayout Of(Table table, float width)
    {
        bool[] isNumber = table.NumberColumns();
        (float Least, float Whole)[] needs = [.. table.Headings.Select((_, i) => Needs(table, i, isNumber))];
        float room = width - (needs.Length * ((2 * Padding) + 1)), least = needs.Sum(n => n.Least), whole = needs.Sum(n => n.Whole);
        if (least > room)
            return new([.. needs.Select(n => (n.Least * room / least) + (2 * Padding) + 1)], PageStyle.Cell.Size * room / least);

        float share = whole > least ? Math.Min(1, (room - least) / (whole - least)) : 1, spare = Math.Max(0, room - whole) / needs.Length;
        return new([.. needs.Select(n => float.Lerp(n.Least, n.Whole, share) + spare + (2 * Padding) + 1)], PageStyle.Cell.Size);
    }

    /// <summary>Room for a row's colour or a detail row's indent, and between a number and the words that follow it.</summary>
    public static float IndentOf(Row row, int column, bool[] isNumber) =>
        (column == 0 ? row.Colour is not null || row.Kind == RowKind.Detail : isNumber[column - 1] && !isNumber[column]) ? Indent : 0;

    private static (float Least, float Whole) Needs(Table table, int column, bool[] isNumber)
    {
        TextStyle bold = PageStyle.Cell with { IsBold = true };
        float least = IndentOf(new Row([]), column, isNumber) + Widest(table.Headings[column], bold);
        float whole = Math.Max(least, bold.Width(table.Headings[column]) / 2.6f);
        foreach (Row row in table.Rows)
        {
            TextStyle style = row.Kind == RowKind.Strong ? bold : PageStyle.Cell;
            float indent = IndentOf(row, column, isNumber), all = style.Width(row.Cells[column].Text);
            least =
                Math.Max(least, indent + (isNumber[column] ? all : Math.Max(Math.Min(all, 70), Widest(row.Cells[column].Text, style))));
            whole = Math.Max(whole, indent + Math.Min(all, 260) + (isNumber[column] ? 0 : Clearance));
        }

        least += isNumber[column] && !table.Headings[column].Contains(' ') ? 0 : Clearance;
        return (least, Math.Max(least, whole));
    }

    private static float Widest(string text, TextStyle style) => Math.Min(LongestWord, PageStyle.Typeset(text).Split(' ').Max(style.Width));
}
