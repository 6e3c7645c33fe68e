using System.Globalization;
using System.IO.Compression;
using System.Text;
using DrugControl.Modeling;
using ExcelDataReader;

namespace DrugControl.Input.Tables;

/// <summary>Reads the sheet of an Excel file that has the wanted columns. Formulas give the values that were saved with them.</summary>
internal static class Workbook
{
    public static CellGrid Read(string file, ArraySegment<byte> bytes, IReadOnlyList<string> wanted, TableOptions options)
    {
        Dictionary<string, CellGrid> sheets = Load(file, bytes, options.Sheet);
        if (options.Sheet is { } name)
        {
            return sheets.GetValueOrDefault(name.Trim())
                ?? throw new InputException(
                    $"There is no sheet {Wording.Quote(name)}.", Wording.Suggest(name, sheets.Keys, "sheets"), file);
        }

        var matches = sheets.ToDictionary(sheet => sheet.Key, sheet => Header.Find(sheet.Value, wanted)?.Matches ?? -1);
        string[] fitting = [.. sheets.Keys.Where(sheet => matches[sheet] == wanted.Count)];
        if (fitting.Length > 1)
        {
            throw new InputException(
                $"The sheets {Wording.List(fitting)} each have the columns.",
                $"Choose one with {options.Spell("sheet", fitting[0])}",
                file);
        }

        return sheets.Count == 0 ? new CellGrid() : sheets[matches.MaxBy(sheet => sheet.Value).Key];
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

            using IExcelDataReader book = ExcelReaderFactory.CreateReader(Open(bytes));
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

                sheets[name] = isRead ? ReadSheet(book) : new CellGrid();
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

    private static CellGrid ReadSheet(IExcelDataReader sheet)
    {
        var grid = new CellGrid();
        for (int line = 1; sheet.Read(); line++)
        {
            int width = sheet.FieldCount;
            while (width > 0 && sheet.IsDBNull(width - 1) && sheet.GetCellError(width - 1) is null)
                width--;
            for (int column = 0; column < width; column++)
                grid.Add(TextOf(sheet, column), sheet.GetValue(column) is double or int);
            grid.EndRow(line);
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
