using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace DrugControl.Input.Tables;

/// <summary>Reads CSV and its kin, with the separator under which the wanted columns appear.</summary>
internal static class DelimitedText
{
    private const string Separators = ",;\t|";
    private const int SampleLength = 1 << 18;

    public static CellGrid Read(string file, ArraySegment<byte> bytes, IReadOnlyList<string> wanted, int linesAbove)
    {
        var content = new EncodedText(file, bytes);
        using StreamReader reader = content.Open();
        var buffer = new char[Math.Min(bytes.Count, SampleLength)];
        string sample = new(buffer, 0, reader.ReadBlock(buffer));
        bool isWhole = reader.EndOfStream;

        (CellGrid? chosen, Header? best) = (null, null);
        foreach (char separator in Separators)
        {
            if (chosen is not null && !sample.Contains(separator))
                continue;
            CellGrid grid = Split(sample, separator, linesAbove);
            Header? header = Header.Find(grid, wanted);
            if (chosen is null || header?.Beats(best) == true)
                (chosen, best) = (grid, header);
        }

        chosen!.EncodingDoubt = content.Doubt;
        if (isWhole && !sample.Contains('"'))
            return chosen;
        using StreamReader whole = content.Open();
        CellGrid all = Parse(
            whole, new CellGrid(bytes.Count) { Separator = chosen.Separator, EncodingDoubt = content.Doubt },
            linesAbove, out int? openQuote);
        return openQuote is not { } line ? all : throw new InputException(
            [new Diagnostic(
                file,
                line,
                0,
                "A quote on this line is not closed, so the lines below run into its cell.",
                "Close the quote, or remove it.")]);
    }

    // Text without quotes needs no CSV parser, whose loading would slow the start of every command.
    private static CellGrid Split(string text, char separator, int linesAbove)
    {
        var grid = new CellGrid(text.Length) { Separator = separator };
        using var reader = new StringReader(text);
        if (text.Contains('"'))
            return Parse(reader, grid, linesAbove, out _);
        while (reader.ReadLine() is { } line)
        {
            foreach (string cell in line.Split(separator))
                grid.Add(cell);
            grid.EndRow(++linesAbove);
        }

        return grid;
    }

    private static CellGrid Parse(TextReader reader, CellGrid grid, int linesAbove, out int? openQuote)
    {
        bool isBad = false;
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = grid.Separator.ToString()!,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            BadDataFound = _ => isBad = true,
        };
        using var parser = new CsvParser(reader, settings);
        openQuote = null;
        for (int line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            isBad = false;
            for (int column = 0; column < parser.Count; column++)
                grid.Add(parser[column]);
            grid.EndRow(linesAbove + line);
            if (isBad && parser.RawRecord.AsSpan().TrimEnd().ContainsAny('\n', '\r'))
                openQuote ??= linesAbove + line;
        }

        return grid;
    }
}
