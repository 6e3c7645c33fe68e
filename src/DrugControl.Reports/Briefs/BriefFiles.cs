using DrugControl.Appraisal;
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
    public static void Add(
        OutputFolder folder, AppraisalReport appraisal, Document document, BriefOptions options, CancellationToken cancellation)
    {
        Action[] jobs =
        [
            .. options.Formats.Extensions().Select(format => (Action)(() => AddFormat(folder, document, format))),
            () => AddData(folder, appraisal, document, options),
        ];
        Cores.For(jobs.Length, i => jobs[i](), cancellation);
    }

    /// <summary>The characters of a brief that its charts and PDF cannot draw.</summary>
    public static string MissingLetters(Document document)
    {
        using SkiaSharp.SKFont font = TextStyle.Label.NewFont();
        return string.Concat(
            PageStyle.Printable(MarkdownWriter.Write(document)).EnumerateRunes().Distinct()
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

    private static void AddData(OutputFolder folder, AppraisalReport appraisal, Document document, BriefOptions options)
    {
        folder.Add("brief.json", JsonValues.ToBytes(BriefJson.Of(appraisal, options)));
        foreach (Table table in document.Tables)
            folder.Add($"data/{table.Name}.csv", table.ToCsv().ToBytes());
    }
}
