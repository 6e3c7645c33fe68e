using System.Text;

namespace DrugControl.Cli.Summaries;

/// <summary>Plain aligned columns that survive a pipe: the first to the left, the rest to the right.</summary>
internal sealed class TextTable(params IReadOnlyList<string> headings)
{
    private readonly List<IReadOnlyList<string>> rows = [headings];

    /// <summary>A column with nothing in it is left out.</summary>
    public static string Of<T>(IReadOnlyList<T> rows, Func<T, string> name, params (string Heading, Func<T, string> Cell)[] columns)
    {
        (string Heading, Func<T, string> Cell)[] shown = [.. columns.Where(column => rows.Any(row => column.Cell(row).Length > 0))];
        var table = new TextTable(["", .. shown.Select(column => column.Heading)]);
        foreach (T row in rows)
            table.Add([name(row), .. shown.Select(column => column.Cell(row))]);
        return table.ToString();
    }

    public void Add(params IReadOnlyList<string> cells) => rows.Add(cells);

    public override string ToString()
    {
        var widths = new int[rows[0].Count];
        foreach (IReadOnlyList<string> row in rows)
        {
            for (int i = 0; i < row.Count; i++)
                widths[i] = Math.Max(widths[i], row[i].Length);
        }

        var text = new StringBuilder();
        foreach (IReadOnlyList<string> row in rows)
        {
            IEnumerable<string> cells = row.Select((cell, i) => i == 0 ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i]));
            text.Append(string.Join("  ", cells).TrimEnd()).Append('\n');
        }

        return text.ToString();
    }
}
