using DrugControl.Reports.Charts;
using DrugControl.Reports.Documents;

namespace DrugControl.Reports.Writers.Pdf;

/// <summary>Sets text as one strip for each line.</summary>
internal static class TextStrips
{
    public static IEnumerable<Strip> Of(string text, TextStyle style, float width, float leading = PageStyle.Leading) =>
        WithoutWidows([.. style.Wrap(PageStyle.Typeset(text), width).Select(line => LineOf(line, style, leading))]);

    public static IEnumerable<Strip> Of(Paragraph paragraph, TextStyle style, float width)
    {
        TextStyle bold = style with { IsBold = true, Colour = Palette.Navy };
        IReadOnlyList<string> lead = bold.Wrap(PageStyle.Typeset(paragraph.Lead), width);
        if (lead.Count == 0)
            return Of(paragraph.Text, style, width);

        // The text runs on from the lead's last line, as far as whole words fit.
        float used = bold.Width(lead[^1] + " ");
        string[] words = PageStyle.Typeset(paragraph.Text).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        int count = 0;
        while (count < words.Length && used + style.Width(string.Join(' ', words[..(count + 1)])) <= width)
            count++;
        Strip start = LineOf(lead[^1] + " ", bold, PageStyle.Leading);
        Strip runOn = LineOf(string.Join(' ', words[..count]), style, PageStyle.Leading);
        var shared = new Strip(start.Height, surface =>
        {
            start.DrawAt(surface, 0, 0);
            runOn.DrawAt(surface, used, 0);
        });
        IEnumerable<Strip> rest = Of(string.Join(' ', words[count..]), style, width);
        return WithoutWidows([.. lead.SkipLast(1).Select(line => LineOf(line, bold, PageStyle.Leading)), shared, .. rest]);
    }

    public static IEnumerable<Strip> Kept(this IEnumerable<Strip> strips) => strips.Select(strip => strip with { KeepsWithNext = true });

    public static Strip Gap(float height) => new(height) { KeepsWithNext = true };

    private static Strip LineOf(string line, TextStyle style, float leading) =>
        new(style.Size * leading, surface => surface.Text(line, 0, ((style.Size * leading) - style.LineHeight) / 2, style));

    private static IEnumerable<Strip> WithoutWidows(Strip[] lines) =>
        lines.Select((line, i) => line with { KeepsWithNext = i < lines.Length - 1 && (i == 0 || i == lines.Length - 2) });
}
