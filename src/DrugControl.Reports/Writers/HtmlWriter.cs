using System.Net;
using System.Security.Cryptography;
using System.Text;
using DrugControl.Numerics;
using DrugControl.Reports.Charts;
using DrugControl.Reports.Documents;
using DrugControl.Reports.Writers.Pdf;
using static System.FormattableString;

namespace DrugControl.Reports.Writers;

/// <summary>Writes one page that needs no network, and no script except to move the slider.</summary>
internal static class HtmlWriter
{
    public static string Write(Document document)
    {
        string script = Embedded.Text("brief.js");
        string allowed = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        string policy = $"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{allowed}'";
        IEnumerable<Heading> sections = document.Body.OfType<Heading>().Where(heading => heading.Level == 1);
        return Invariant($"""
            <!DOCTYPE html>
            <html lang="en-GB">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <title>{Escape(document.Title)}</title>
            <style>
            {Embedded.Text("brief.css")}</style>
            </head>
            <body>
            <main>
            <section class="front" style="--fit: {BlockStrips.FrontScale(document):0.###}">
            <header>{Optional("p", "label", document.Kind)}
            <h1>{Escape(document.Title)}</h1>{Optional("p", "byline", document.Byline)}</header>
            {Of(document.Front)}
            </section>
            <nav aria-label="Contents">{string.Concat(sections.Select(h => $"<a href=\"#{Anchor(h)}\">{Escape(h.Text)}</a> "))}</nav>
            {SideBySide(document.Body)}
            </main>
            <script>{script}</script>
            </body>
            </html>

            """);
    }

    public static string Escape(string text) => WebUtility.HtmlEncode(PageStyle.Typeset(text));

    private static string Anchor(Heading heading) =>
        string.Concat(heading.Text.Select(c => char.IsAsciiLetter(c) ? char.ToLowerInvariant(c) : '-'));

    public static string Optional(string tag, string style, string text) =>
        text.Length == 0 ? "" : $"<{tag} class=\"{style}\">{Escape(text)}</{tag}>";

    private static string Of(IEnumerable<Block> blocks) => string.Join('\n', blocks.Select(Of));

    // Drawing the charts takes most of the time.
    private static string SideBySide(IReadOnlyList<Block> blocks)
    {
        var parts = new string[blocks.Count];
        Cores.For(parts.Length, i => parts[i] = Of(blocks[i]));
        return string.Join('\n', parts);
    }

    private static string Of(Block block) => block switch
    {
        Heading { Level: 1 } heading => $"<h2 id=\"{Anchor(heading)}\">{Escape(heading.Text)}</h2>",
        Heading heading => $"<h3>{Escape(heading.Text)}</h3>",
        Paragraph paragraph => $"<p{(paragraph.KeepsWithNext ? " class=\"intro\"" : "")}>{Inline(paragraph)}</p>",
        Bullets bullets => $"<ul>{string.Concat(bullets.Items.Select(item => $"<li>{Inline(item)}</li>"))}</ul>",
        Verdict verdict => "<div class=\"verdict\">"
            + $"{Optional("p", "label", verdict.Label)}{Optional("p", "headline", verdict.Headline)}<p>{Escape(verdict.Text)}</p></div>",
        Caution caution => $"<div class=\"caution\" role=\"note\">{Of(caution.Items)}</div>",
        KeyFigures figures => $"<div class=\"figures\">{Of(figures.Items.Select(f => new Paragraph(f.Meaning, f.Value)))}</div>",
        Listing listing => $"<pre>{string.Join('\n', listing.Lines.Select(Escape))}</pre>",
        Figure figure => Picture(figure, Chart.FullWidth),
        Beside pair => $"<div class=\"beside\"><div>{Of(pair.Text)}</div>{Picture(pair.Figure, Beside.FigureWidth)}</div>",
        Table table => new HtmlTable(table).ToString(),
        Slider slider => Stops(slider),
        _ => throw new ArgumentException($"Unknown block {block.GetType().Name}.", nameof(block)),
    };

    private static string Inline(Paragraph paragraph) =>
        (paragraph.Lead.Length == 0 ? "" : $"<strong>{Escape(paragraph.Lead)}</strong> ") + Escape(paragraph.Text);

    // A phone gets the chart laid out afresh at its own width, since shrinking it would make the labels unreadable.
    private static string Picture(Figure figure, float width)
    {
        string phone = width <= Chart.PhoneWidth ? ""
            : $"<source media=\"screen and (max-width: 520px)\" srcset=\"{DataUri(figure.Chart, Chart.PhoneWidth)}\">";
        return $"<figure>{Optional("figcaption", "caption", figure.Caption)}<picture>{phone}"
            + $"<img alt=\"{Escape(figure.Chart.AltText)}\" "
            + $"src=\"{DataUri(figure.Chart, width)}\"></picture>{Optional("p", "note", figure.Note)}</figure>";
    }

    private static string DataUri(Chart chart, float width) =>
        "data:image/svg+xml;base64," + Convert.ToBase64String(Encoding.UTF8.GetBytes(chart.ToSvg(width)));

    private static string Stops(Slider slider) =>
        $"<div class=\"slider\" hidden><label><span>{Escape(slider.Label)}: <output></output></span>"
        + Invariant(
            $"<input type=\"range\" min=\"0\" max=\"{slider.Stops.Count - 1}\" value=\"{slider.Start}\" autocomplete=\"off\"></label>\n")
        + string.Concat(slider.Stops.Select(stop => $"<div class=\"stop\" data-label=\"{Escape(stop.Label)}\">{Of(stop.Blocks)}</div>\n"))
        + "</div>";
}
