using System.Globalization;
using System.IO.Compression;
using System.Text;
using DrugControl.Modeling;
using ExcelDataReader;

namespace DrugControl.Input.Tables.Workbooks;

/// <summary>Reads the sheet of an Excel file that has the wanted columns. Formulas give the values that were saved with them.</summary>
internal static class Workbook
{
    /// <summary>Whether a file starts as an xlsx or an xls does.</summary>
    public static bool IsOne(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static IReadOnlyList<string> SheetNames(string file, ArraySegment<byte> bytes) => [.. Load(file, bytes, chosen: "").Keys];

    public static CellGrid Read(string file, ArraySegment<byte> bytes, TableShape shape, TableOptions options)
    {
        Dictionary<string, CellGrid> sheets = Load(file, bytes, options.Sheet);
        if (options.Sheet is { } name)
        {
            return sheets.GetValueOrDefault(name.Trim())
                ?? throw new InputException(
                    $"There is no sheet {Wording.Quote(name)}.", Wording.Suggest(name, sheets.Keys, "sheets"), file);
        }

        var matches = sheets.ToDictionary(sheet => sheet.Key, sheet => new HeaderSearch(sheet.Value, shape).Best());
        HeaderFit? best = matches.Values.Max(match => match?.Fit);
        string[] fitting = [.. sheets.Keys.Where(sheet => best > HeaderFit.Partial && matches[sheet]?.Fit == best)];
        if (fitting.Length > 1)
        {
            throw new InputException(
                $"The sheets {Wording.List(fitting)} each have the columns.",
                $"Choose the one that you mean, as in {options.Spell("sheet", fitting[0])}",
                file);
        }

        return sheets.Count == 0 ? new CellGrid() : sheets[matches.MaxBy(sheet => (sheet.Value?.Fit, sheet.Value?.Matches)).Key];
    }

    /// <summary>Every sheet by name. If one is <paramref name="chosen"/>, the others are left empty.</summary>
    private static Dictionary<string, CellGrid> Load(string file, ArraySegment<byte> bytes, string? chosen)
    {
        // The library asks for a code page whatever the file.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            if (bytes[0] == 'P' && UnpackedSize(bytes) > InputLimits.WorkbookBytes)
            {
                throw TooLarge(
                    file, $"Unpacked, the workbook is larger than the limit of {Numbers.Text(InputLimits.WorkbookBytes / 1e6)} MB.");
            }

            bool isPackage = bytes[0] == 'P';
            using IExcelDataReader book = ExcelReaderFactory.CreateReader(isPackage ? XlsxMarks.WrittenOut(Open(bytes)) : Open(bytes));
            Dictionary<(string Sheet, int Row, int Column), string> raised = isPackage ? [] : XlsRaisedText.Find(bytes);
            var sheets = new Dictionary<string, CellGrid>(StringComparer.OrdinalIgnoreCase);
            double cells = 0;
            for (bool hasSheet = book.ResultsCount > 0; hasSheet; hasSheet = book.NextResult())
            {
                string name = book.Name.Trim();
                bool isRead = chosen is null || name.Equals(chosen.Trim(), StringComparison.OrdinalIgnoreCase);
                if (isRead && (cells += (double)book.RowCount * Math.Max(1, book.FieldCount)) > InputLimits.WorkbookCells)
                {
                    throw TooLarge(
                        file, InputLimits.Exceeded("cells in the sheets, empty ones included", cells, InputLimits.WorkbookCells));
                }

                sheets[name] = isRead ? ReadSheet(book, raised) : new CellGrid();
            }

            return sheets;
        }
        catch (Exception failure) when (failure is not InputException)
        {
            // A damaged file can make the library throw nearly anything.
            throw new InputException(
                "This is not an Excel workbook, or it is damaged or has a password.",
                "Open it in a spreadsheet, and save it as xlsx or CSV.", file);
        }
    }

    private static MemoryStream Open(ArraySegment<byte> bytes) => new(bytes.Array!, bytes.Offset, bytes.Count, writable: false);

    // A part is never unpacked past its stated length, so the sum of those bounds the work.
    private static double UnpackedSize(ArraySegment<byte> bytes)
    {
        using var package = new ZipArchive(Open(bytes));
        return package.Entries.Sum(part => (double)part.Length);
    }

    /// <summary>A cell that is merged down stands in each of its rows, unless a row has nothing else.</summary>
    private static CellGrid ReadSheet(IExcelDataReader sheet, Dictionary<(string Sheet, int Row, int Column), string> raised)
    {
        var grid = new CellGrid();
        var lastRows = new Dictionary<(int Row, int Column), int>();
        foreach (CellRange range in sheet.MergeCells ?? [])
            lastRows[(range.FromRow, range.FromColumn)] = range.ToRow;
        var merged = new (string Text, int LastRow)?[sheet.FieldCount];
        for (int row = 0; sheet.Read(); row++)
        {
            int width = sheet.FieldCount;
            while (width > 0 && sheet.IsDBNull(width - 1) && sheet.GetCellError(width - 1) is null)
                width--;
            if (width > 0)
                width = Math.Max(width, Array.FindLastIndex(merged, cell => cell?.LastRow >= row) + 1);
            for (int column = 0; column < width; column++)
            {
                if (merged[column] is { } above && above.LastRow >= row && sheet.IsDBNull(column))
                {
                    grid.Add(above.Text, CellKind.Merged);
                    continue;
                }

                string text = raised.GetValueOrDefault((sheet.Name, row, column)) ?? TextOf(sheet, column);
                grid.Add(text, sheet.GetValue(column) is double or int ? CellKind.Number : CellKind.Text);
                if (lastRows.TryGetValue((row, column), out int lastRow))
                    merged[column] = (text, lastRow);
            }

            grid.EndRow(row + 1);
        }

        return grid;
    }

    private static string TextOf(IExcelDataReader sheet, int column) => sheet.GetValue(column) switch
    {
        null => sheet.GetCellError(column) switch { null => "", CellError.NA => "#N/A", CellError.DIV0 => "#DIV/0!", var error => $"#{error}!" },
        DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private static InputException TooLarge(string file, string message) => new(message, "Save the sheet as CSV.", file);
}
