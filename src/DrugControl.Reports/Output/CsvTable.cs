using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace DrugControl.Reports.Output;

/// <summary>Rows of text and numbers for a spreadsheet. A null, or a number that is not finite, is an empty cell.</summary>
internal sealed record CsvTable(IReadOnlyList<string> Headings, IEnumerable<IReadOnlyList<object?>> Rows)
{
    /// <summary>UTF-8 with a byte-order mark, without which Excel misreads accented letters.</summary>
    public byte[] ToBytes()
    {
        using var buffer = new MemoryStream();
        var settings =
            new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n", ShouldQuote = cell => NeedsQuotes(cell.Field) };
        using (var csv = new CsvWriter(new StreamWriter(buffer, new UTF8Encoding(true)), settings))
        {
            foreach (IReadOnlyList<object?> row in Rows.Prepend(Headings))
            {
                foreach (object? cell in row)
                    csv.WriteField(Field(cell));
                csv.NextRecord();
            }
        }

        return buffer.ToArray();
    }

    // A semicolon or tab splits cells in some locales' spreadsheets.
    private static bool NeedsQuotes(string? field) => field?.Any(c => c is ',' or '"' or '\r' or '\n' or ';' or '\t') == true;

    // CsvHelper's own escape would also mark negative numbers as text, so only text is escaped, here.
    private static string Field(object? cell) => cell switch
    {
        null => "",
        double number => double.IsFinite(number) ? number.ToString(CultureInfo.InvariantCulture) : "",
        bool flag => flag ? "true" : "false",
        string text => text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text,
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };
}
