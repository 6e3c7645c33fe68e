using System.Text.RegularExpressions;
using DrugControl.Reports.Documents;

namespace DrugControl.Reports.Writers;

/// <summary>Writes GitHub-flavoured Markdown, with the charts as PNG files beside it.</summary>
internal static partial class MarkdownWriter
{
    public static string PathOf(Figure figure) => $"brief-figures/{figure.Chart.Name}.png";

    public static string Write(Document document)
    {
        string byline = document.Kind + (document.Byline.Length == 0 ? "" : " · " + document.Byline);
        return Join([$"# {Escape(document.Title)}", Escape(byline), .. document.Blocks.Select(Of)]) + "\n";
    }

    private static string Join(IEnumerable<string> parts) => string.Join("\n\n", parts.Where(part => part.Length > 0));

    private static string Escape(string text) => Markup().Replace(PageStyle.Printable(text).Trim(), @"\$0");

    private static string Of(Block block) => block switch
    {
        Heading heading => $"{new string('#', heading.Level + 1)} {Escape(heading.Text)}",
        Paragraph paragraph => (paragraph.Lead.Length == 0 ? "" : $"**{Escape(paragraph.Lead)}** ") + Escape(paragraph.Text),
        Bullets bullets => string.Join('\n', bullets.Items.Select(item => "- " + Of(item))),
        Verdict verdict => Join([$"## {Escape(verdict.Label)}", $"**{Escape(verdict.Headline)}**", Escape(verdict.Text)]),
        Caution caution => string.Join("\n>\n", caution.Items.Select(item => "> " + Of(item))),
        KeyFigures figures => string.Join('\n', figures.Items.Select(f => "- " + Of(new Paragraph(f.Meaning, f.Value)))),

        // The tildes outnumber any run of them inside, so nothing can close the block early.
        Listing listing when new string('~', 3 + listing.Lines.Sum(line => line.Count('~'))) is var fence =>
            string.Join('\n', [fence, .. listing.Lines.Select(PageStyle.Printable), fence]),
        Figure figure =>
            Join([$"**{Escape(figure.Caption)}**", $"![{Escape(figure.Chart.AltText)}]({PathOf(figure)})", Escape(figure.Note)]),
        Table table => Join([$"**{Escape(table.Caption)}**", Grid(table), Escape(table.Note)]),
        _ => "",
    };

    private static string Grid(Table table)
    {
        static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";
        static string Text(Cell cell, Row row) =>
            Escape(cell.Text) is var text && row.Kind == RowKind.Strong && text.Length > 0 ? $"**{text}**" : text;
        return string.Join('\n',
        [
            Line(table.Headings.Select(Escape)),
            Line(table.NumberColumns().Select(isNumber => isNumber ? "---:" : "---")),
            .. table.Rows.Select(row => Line(row.Cells.Select(cell => Text(cell, row)))),
        ]);
    }

    // What is markup anywhere, what would start a list or a rule, and the dot or bracket of what would start a numbered list.
    [GeneratedRegex(@"[\\`*_\[\]<>|~&#$]|^[-+=]|(?<=^\d+)[.)](?=\s|$)")]
    private static partial Regex Markup();
}
