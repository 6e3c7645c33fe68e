using DrugControl.Appraisal;
using DrugControl.Input;
using DrugControl.Numerics;
using DrugControl.Reports.Charts;
using DrugControl.Reports.Documents;
using DrugControl.Reports.Json;
using DrugControl.Reports.Output;
using DrugControl.Reports.Writers;
using DrugControl.Reports.Writers.Pdf;
using DrugControl.Reports.Writers.Word;

namespace DrugControl.Reports.Briefs;

/// <summary>The files of a brief: each format asked for, and always its numbers as JSON and CSV.</summary>
internal static class BriefFiles
{
    private static readonly string[] Formats = ["html", "pdf", "docx", "xlsx", "md"];

    /// <exception cref="InputException">The list is empty, or names an unknown format.</exception>
    public static IReadOnlyList<string> ParseFormats(string list)
    {
        string[] given = list.ToLowerInvariant().Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);
        if (given.DefaultIfEmpty(list).FirstOrDefault(name => name != "all" && !Formats.Contains(name)) is { } unknown)
            throw new InputException(
                $"There is no format '{unknown}'.", $"Give --format any of {string.Join(", ", Formats)}, with commas between, or all.");
        return [.. Formats.Where(name => given.Contains(name) || given.Contains("all"))];
    }

    public static void Add(
        OutputFolder folder, AppraisalReport appraisal, Document document, IReadOnlyList<string> formats, CancellationToken cancellation)
    {
        Action[] jobs =
        [
            .. formats.Select(format => (Action)(() => AddFormat(folder, document, format))),
            () => AddData(folder, appraisal, document, formats),
        ];
        Cores.For(jobs.Length, i => jobs[i](), cancellation);
    }

    /// <summary>The characters of a brief that its charts and PDF cannot draw.</summary>
    public static string MissingLetters(Document document)
    {
        using SkiaSharp.SKFont font = TextStyle.Label.NewFont();
        return string.Concat(
            Look.Printable(MarkdownWriter.Write(document)).EnumerateRunes().Distinct()
                .Where(letter => !font.ContainsGlyph(letter.Value)));
    }

    private static void AddFormat(OutputFolder folder, Document document, string format)
    {
        string name = $"brief.{format}";
        switch (format)
        {
            case "html":
                folder.Add(name, HtmlWriter.Write(document));
                break;
            case "pdf":
                folder.Add(name, PdfWriter.Write(document));
                break;
            case "docx":
                folder.Add(name, WordWriter.Write(document));
                break;
            case "xlsx":
                folder.Add(name, ExcelWriter.Write(document));
                break;
            default:
                folder.Add(name, MarkdownWriter.Write(document));
                foreach (Figure figure in document.Blocks.OfType<Figure>())
                    folder.Add(MarkdownWriter.PathOf(figure), figure.Png);
                break;
        }
    }

    private static void AddData(OutputFolder folder, AppraisalReport appraisal, Document document, IReadOnlyList<string> formats)
    {
        folder.Add("brief.json", JsonValues.ToBytes(BriefJson.Of(appraisal, formats)));
        foreach (Table table in document.Tables)
            folder.Add($"data/{table.Name}.csv", table.ToCsv().ToBytes());
    }
}
