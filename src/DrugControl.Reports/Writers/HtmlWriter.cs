using System.Net;
using System.Security.Cryptography;
using System.Text;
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
        IEnumerable<Heading> sections = document.Body.OfType<Heading>().Where(heading => heading.Level == 1);
        return Invariant($"""
            <!DOCTYPE html>
            <html lang="en-GB">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{allowed}'">
            <title>{Escape(document.Title)}</title>
            <style>
            {Embedded.Text("brief.css")}</style>
            </head>
            <body>
            <main>
            <section class="front" style="--fit: {BlockStrips.FrontScale(document):0.###}">
            <header><p class="label">{Escape(document.Kind)}</p><h1>{Escape(document.Title)}</h1>{Optional("p", "byline", document.Byline)}</header>
            {Of(document.Front)}
            </section>
            <nav aria-label="Contents">{string.Concat(sections.Select(h => $"<a href=\"#{Anchor(h)}\">{Escape(h.Text)}</a> "))}</nav>
            {Of(document.Body)}
            </main>
            <script>{script}</script>
            </body>
            </html>

            """);
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(Look.Typeset(text));

    private static string Anchor(Heading heading) => string.Concat(heading.Text.Select(c => char.IsAsciiLetter(c) ? char.ToLowerInvariant(c) : '-'));

    private static string Optional(string tag, string style, string text) => text.Length == 0 ? "" : $"<{tag} class=\"{style}\">{Escape(text)}</{tag}>";

    private static string Of(IEnumerable<Block> blocks) => string.Join('\n', blocks.Select(Of));

    private static string Of(Block block) => block switch
    {
        Heading { Level: 1 } heading => $"<h2 id=\"{Anchor(heading)}\">{Escape(heading.Text)}</h2>",
        Heading heading => $"<h3>{Escape(heading.Text)}</h3>",
        Paragraph paragraph => $"<p>{Inline(paragraph)}</p>",
        Bullets bullets => $"<ul>{string.Concat(bullets.Items.Select(item => $"<li>{Inline(item)}</li>"))}</ul>",
        Verdict verdict => "<div class=\"verdict\">"
            + $"{Optional("p", "label", verdict.Label)}{Optional("p", "headline", verdict.Headline)}<p>{Escape(verdict.Text)}</p></div>",
        Caution caution => $"<div class=\"caution\" role=\"note\">{Of(caution.Items)}</div>",
        KeyFigures figures =>
            $"<div class=\"figures\">{string.Concat(figures.Items.Select(f => $"<p><strong>{Escape(f.Value)}</strong> {Escape(f.Meaning)}</p>"))}</div>",
        Listing listing => $"<pre>{string.Join('\n', listing.Lines.Select(Escape))}</pre>",
        Figure figure => Picture(figure, Chart.FullWidth),
        Beside pair => $"<div class=\"beside\"><div>{Of(pair.Text)}</div>{Picture(pair.Figure, Beside.FigureWidth)}</div>",
        Table table => Grid(table),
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
            + $"<img alt=\"{Escape(figure.Chart.AltText)}\" src=\"{DataUri(figure.Chart, width)}\"></picture>{Optional("p", "note", figure.Note)}</figure>";
    }

    private static string DataUri(Chart chart, float width) =>
        "data:image/svg+xml;base64," + Convert.ToBase64String(Encoding.UTF8.GetBytes(chart.ToSvg(width)));

    private static string Grid(Table table)
    {
        bool[] isNumber = table.NumberColumns();
        bool[] isWordy = [.. table.Headings.Select((heading, i) => heading.Length > 24 || table.Rows.Any(row => row.Cells[i].Text.Length > 40))];
        string Align(int column) => $"{(isNumber[column] ? "n" : "")} {(isWordy[column] ? "wordy" : "")}".Trim() is { Length: > 0 } style ? $" class=\"{style}\"" : "";
        string Line(Row row) => (row.Kind switch { RowKind.Detail => "<tr class=\"detail\">", RowKind.Strong => "<tr class=\"strong\">", _ => "<tr>" })
            + $"<th scope=\"row\"{Align(0)}>{(row.Colour is { } colour ? $"<i style=\"background:#{Palette.Hex(colour)}\"></i>" : "")}{Escape(row.Cells[0].Text)}</th>"
            + string.Concat(row.Cells.Select((cell, i) => $"<td{Align(i)}>{Escape(cell.Text)}</td>").Skip(1)) + "</tr>\n";

        return $"<div class=\"table{(table.Rows.Count <= TableStrips.ShortTable ? " short" : "")}\" data-name=\"{Escape(table.Name)}\">"
            + $"{Optional("p", "caption", table.Caption)}<div class=\"scroll\" tabindex=\"0\"><table aria-label=\"{Escape(table.Caption)}\"><thead><tr>"
            + string.Concat(table.Headings.Select((heading, i) => $"<th scope=\"col\"{Align(i)}>{Escape(heading)}</th>"))
            + $"</tr></thead><tbody>\n{string.Concat(table.Rows.Select(Line))}</tbody></table></div>{Optional("p", "note", table.Note)}</div>";
    }

    private static string Stops(Slider slider) =>
        $"<div class=\"slider\" hidden><label><span>{Escape(slider.Label)}: <output></output></span>"
        + Invariant($"<input type=\"range\" min=\"0\" max=\"{slider.Stops.Count - 1}\" value=\"{slider.Start}\" autocomplete=\"off\"></label>\n")
        + string.Concat(slider.Stops.Select(stop => $"<div class=\"stop\" data-label=\"{Escape(stop.Label)}\">{Of(stop.Blocks)}</div>\n")) + "</div>";
}
