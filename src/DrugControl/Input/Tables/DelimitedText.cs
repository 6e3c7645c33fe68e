using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace DrugControl.Input.Tables;

/// <summary>Reads CSV and its kin, with the separator under which the wanted columns appear.</summary>
internal static class DelimitedText
{
    private const string Separators = ",;\t|";
    private const int SampleLength = 1 << 18;

    public static CellGrid Read(string file, ArraySegment<byte> bytes, TableShape shape, int linesAbove)
    {
        var content = new EncodedText(file, bytes);
        using StreamReader reader = content.Open();
        var buffer = new char[Math.Min(bytes.Count, SampleLength)];
        string sample = new(buffer, 0, reader.ReadBlock(buffer));

        // R's write.table puts spaces between quoted headings.
        bool isQuoted = sample.StartsWith('"'), isSpaced = isQuoted && sample.AsSpan(sample.IndexOf('"', 1) + 1).StartsWith(" \"");
        (CellGrid? chosen, HeaderMatch? best, int? openQuote) = (null, null, null);
        foreach (char separator in (isSpaced ? Separators + ' ' : Separators).Where(one => one == ',' || sample.Contains(one)))
        {
            CellGrid grid = Parse(new StringReader(sample), NewGrid(sample.Length, separator), linesAbove, out int? open);
            HeaderMatch? match = new HeaderSearch(grid, shape).Best();
            if (chosen is null || match?.Beats(best) == true)
                (chosen, best, openQuote) = (grid, match, open);
        }

        if (!reader.EndOfStream)
            chosen = Parse(content.Open(), NewGrid(bytes.Count, chosen!.Separator), linesAbove, out openQuote);
        return openQuote is not { } line ? chosen! : throw new InputException(
            [new Diagnostic(
                file,
                line,
                0,
                "A quote on this line is not closed, so the lines below run into its cell.",
                "Close the quote, or remove it.")]);

        CellGrid NewGrid(int capacity, char? separator) =>
            new(capacity) { Separator = separator, EncodingDoubt = content.Doubt, StartsWithQuote = isQuoted };
    }

    private static CellGrid Parse(TextReader reader, CellGrid grid, int linesAbove, out int? openQuote)
    {
        bool isBad = false;
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = grid.Separator.ToString()!,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = grid.Separator == ' ' ? [] : [' '],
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
