using DrugControl.Reports.Charts;
using DrugControl.Reports.Documents;
using DrugControl.Reports.Writers.Pdf;
using static DrugControl.Reports.Writers.HtmlWriter;

namespace DrugControl.Reports.Writers;

/// <summary>A table that scrolls sideways on a phone, and is not split in print if it is short.</summary>
internal sealed class HtmlTable(Table table)
{
    // More columns than this are set smaller, so that they fit a page without scrolling.
    private const int MostRoomyColumns = 9;

    private readonly string[] classes = [.. table.NumberColumns().Select((isNumber, column) => ClassOf(table, column, isNumber))];

    private string Width => table.Headings.Count > MostRoomyColumns ? " wide" : "";

    public override string ToString() => $"""
        <div class="table{(table.Rows.Count <= TableStrips.ShortTable ? " short" : "")}{Width}" data-name="{Escape(table.Name)}">
        {Optional("p", "caption", table.Caption)}<div class="scroll" tabindex="0"><table aria-label="{Escape(table.Caption)}">
        <thead><tr>{string.Concat(table.Headings.Select((text, i) => $"<th scope=\"col\"{classes[i]}>{Escape(text)}</th>"))}</tr></thead>
        <tbody>{string.Concat(table.Rows.Select(Line))}</tbody>
        </table></div>{Optional("p", "note", table.Note)}</div>
        """;

    // A phone gives a wordy column more width, or its rows would grow very tall.
    private static string ClassOf(Table table, int column, bool isNumber)
    {
        bool isWordy = table.Headings[column].Length > 24 || table.Rows.Any(row => row.Cells[column].Text.Length > 40);
        return isNumber || isWordy ? $" class=\"{((isNumber ? "n" : "") + (isWordy ? " wordy" : "")).Trim()}\"" : "";
    }

    private string Line(Row row)
    {
        string kind = row.Kind switch { RowKind.Detail => " class=\"detail\"", RowKind.Strong => " class=\"strong\"", _ => "" };
        string key = row.Colour is { } colour ? $"<i style=\"background:#{Palette.Hex(colour)}\"></i>" : "";
        IEnumerable<string> cells = row.Cells.Select((cell, i) =>
            i == 0 ? $"<th scope=\"row\"{classes[0]}>{key}{Escape(cell.Text)}</th>" : $"<td{classes[i]}>{Escape(cell.Text)}</td>");
        return $"\n<tr{kind}>{string.Concat(cells)}</tr>";
    }
}
