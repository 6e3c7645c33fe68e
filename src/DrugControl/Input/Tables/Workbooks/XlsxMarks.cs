using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace DrugControl.Input.Tables.Workbooks;

/// <summary>
/// ExcelDataReader joins a raised footnote to the digits before it, and shows a formula with no saved value as an empty cell.
/// This writes both into the cells' text before it reads them.
/// </summary>
internal static partial class XlsxMarks
{
    /// <summary>The package itself if it has neither.</summary>
    public static Stream WrittenOut(Stream package)
    {
        var changed = new Dictionary<string, XDocument>();
        using (var archive = new ZipArchive(package, ZipArchiveMode.Read, leaveOpen: true))
        {
            bool isStale = archive.GetEntry("xl/workbook.xml") is { } book && AsksForRecalculation().IsMatch(TextOf(book));
            foreach (ZipArchiveEntry part in archive.Entries.Where(HoldsCells))
            {
                string xml = TextOf(part);
                bool hasStandIns = isStale && FormulaWithZero().IsMatch(xml);
                if (!hasStandIns && !xml.Contains("superscript", StringComparison.Ordinal) && !FormulaWithoutValue().IsMatch(xml))
                    continue;
                XDocument document = changed[part.FullName] = XDocument.Parse(xml, LoadOptions.PreserveWhitespace);
                MarkRaisedRuns(document.Root!);
                MarkUnsavedFormulas(document.Root!, hasStandIns);
            }
        }

        package.Position = 0;
        return changed.Count == 0 ? package : WithParts(package, changed);
    }

    private static bool HoldsCells(ZipArchiveEntry part) => part.FullName.EndsWith(".xml", StringComparison.OrdinalIgnoreCase)
        && (part.FullName.Contains("sheet", StringComparison.OrdinalIgnoreCase)
            || part.FullName.Contains("strings", StringComparison.OrdinalIgnoreCase));

    private static string TextOf(ZipArchiveEntry part)
    {
        using var reader = new StreamReader(part.Open());
        return reader.ReadToEnd();
    }

    private static void MarkRaisedRuns(XElement root)
    {
        XNamespace space = root.Name.Namespace;
        foreach (XElement run in root.Descendants(space + "r").ToList())
        {
            if (run.Descendants(space + "vertAlign").Attributes("val").Any(alignment => alignment.Value == "superscript")
                && run.Element(space + "t") is { } text)
                text.Value = AgencyMarks.Raise(text.Value);
        }
    }

    // Some programs save 0 for every formula, and ask the spreadsheet to work them out when it opens the file.
    private static void MarkUnsavedFormulas(XElement root, bool mayHaveStandIns)
    {
        XNamespace space = root.Name.Namespace;
        XElement[] cells = [.. root.Descendants(space + "c").Where(cell => cell.Element(space + "f") is not null)];
        bool areAllUnsaved = mayHaveStandIns && cells.All(cell => cell.Element(space + "v")?.Value is null or "" or "0");
        foreach (XElement cell in cells)
        {
            string? value = cell.Element(space + "v")?.Value;
            bool isSaved = value is null ? cell.Element(space + "is") is not null : value.Length > 0 || cell.Attribute("t")?.Value == "str";
            if (isSaved && !areAllUnsaved)
                continue;
            cell.SetAttributeValue("t", "inlineStr");
            cell.ReplaceNodes(new XElement(space + "is", new XElement(space + "t", AgencyMarks.UnsavedFormula)));
        }
    }

    private static MemoryStream WithParts(Stream package, Dictionary<string, XDocument> parts)
    {
        var copy = new MemoryStream();
        package.CopyTo(copy);
        using (var archive = new ZipArchive(copy, ZipArchiveMode.Update, leaveOpen: true))
        {
            foreach ((string name, XDocument document) in parts)
            {
                archive.GetEntry(name)!.Delete();
                using Stream part = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
                document.Save(part, SaveOptions.DisableFormatting);
            }
        }

        copy.Position = 0;
        return copy;
    }

    // These only spare most sheets from being parsed twice.
    [GeneratedRegex(@"(</(\w+:)?f>|<(\w+:)?f\b[^<>]*/>)\s*(<(\w+:)?v\s*/>|<(\w+:)?v></|</(\w+:)?c>)")]
    private static partial Regex FormulaWithoutValue();

    [GeneratedRegex(@"f>\s*<(\w+:)?v>0<")]
    private static partial Regex FormulaWithZero();

    [GeneratedRegex("""fullCalcOnLoad=["'](1|true)""")]
    private static partial Regex AsksForRecalculation();
}
