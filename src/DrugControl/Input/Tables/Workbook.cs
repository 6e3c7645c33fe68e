using System.Globalization;
using System.IO.Compression;
using ClosedXML.Excel;
using DrugControl.Modeling;

namespace DrugControl.Input.Tables;

/// <summary>Reads the sheet of an xlsx file that has the wanted columns. Formulas give the values that were saved with them.</summary>
internal static class Workbook
{
    public static Grid Read(string file, ArraySegment<byte> bytes, IReadOnlyList<string> wanted, TableOptions options)
    {
        Dictionary<string, Grid> sheets = Load(file, bytes);
        if (options.Sheet is { } name)
        {
            return sheets.GetValueOrDefault(name.Trim())
                ?? throw new InputException(
                    $"There is no sheet {Wording.Quote(name)}.", Wording.Suggest(name, sheets.Keys, "sheets"), file);
        }

        Dictionary<string, int> matches = sheets.ToDictionary(sheet => sheet.Key, sheet => Header.Find(sheet.Value, wanted)?.Matches ?? -1);
        string[] fitting = [.. sheets.Keys.Where(sheet => matches[sheet] == wanted.Count)];
        if (fitting.Length > 1)
        {
            throw new InputException(
                $"The sheets {Wording.List(fitting)} each have the columns.",
                $"Choose one with {options.Spell("sheet", fitting[0])}",
                file);
        }

        return sheets.Count == 0 ? new Grid() : sheets[matches.MaxBy(sheet => sheet.Value).Key];
    }

    private static Dictionary<string, Grid> Load(string file, ArraySegment<byte> bytes)
    {
        try
        {
            using var stream = new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count, writable: false);
            CheckSize(file, stream);
            using var book = new XLWorkbook(stream);
            return book.Worksheets.ToDictionary(
                sheet => sheet.Name.Trim(), sheet => ReadSheet(file, sheet), StringComparer.OrdinalIgnoreCase);
        }
        catch (Exception failure) when (failure is not InputException)
        {
            // A damaged package can make the libraries throw nearly anything.
            throw new InputException(
                "This is not an xlsx workbook, or it is damaged.", "Open it in a spreadsheet, and save it as xlsx or CSV.", file);
        }
    }

    // A part cannot unpack to more than its stated length, so the sum of those bounds the work.
    private static void CheckSize(string file, Stream stream)
    {
        using var package = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        if (package.Entries.Sum(part => (double)part.Length) > InputLimits.WorkbookBytes)
            throw TooLarge(file);
    }

    private static Grid ReadSheet(string file, IXLWorksheet sheet)
    {
        var grid = new Grid();
        (int row, int column, long count) = (0, 0, 0);
        foreach (IXLCell cell in sheet.CellsUsed(XLCellsUsedOptions.Contents))
        {
            if (cell.Address.RowNumber != row)
            {
                if (row > 0)
                    grid.EndRow(row);
                if (cell.Address.RowNumber > row + 1)
                    grid.EndRow(row + 1);
                (row, column) = (cell.Address.RowNumber, 0);
            }

            if ((count += cell.Address.ColumnNumber - column) > InputLimits.WorkbookBytes / 10)
                throw TooLarge(file);
            while (++column < cell.Address.ColumnNumber)
                grid.Add("");
            grid.Add(TextOf(cell), cell.CachedValue.IsNumber);
        }

        if (row > 0)
            grid.EndRow(row);
        return grid;
    }

    private static string TextOf(IXLCell cell) => cell.CachedValue switch
    {
        { IsNumber: true } value => value.GetNumber().ToString("R", CultureInfo.InvariantCulture),
        { IsDateTime: true } value => value.GetDateTime().ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        { IsBlank: true } when cell.HasFormula => "=" + cell.FormulaA1,
        var value => value.ToString(CultureInfo.InvariantCulture),
    };

    private static InputException TooLarge(string file) => new(
        $"Unpacked, the workbook is larger than the limit of {Numbers.Text(InputLimits.WorkbookBytes / 1e6)} MB.", "Save the sheet as CSV.",
        file);
}
