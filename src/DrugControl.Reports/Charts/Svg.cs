using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using SkiaSharp;
using static System.FormattableString;

namespace DrugControl.Reports.Charts;

/// <summary>Writes a chart as SVG in which letters are outlines, each defined once, so that it needs no font.</summary>
internal static partial class Svg
{
    private const float GlyphSize = 200;

    public static string ToSvg(this Chart chart, float width = Chart.FullWidth)
    {
        float height = MathF.Ceiling(chart.HeightAt(width));
        using var buffer = new MemoryStream();
        IReadOnlyList<DrawnText> texts;
        using (SKCanvas canvas = SKSvgCanvas.Create(SKRect.Create(width, height), buffer))
        {
            var surface = new Surface(canvas, paintsText: false);
            surface.Fill(SKRect.Create(width, height), SKColors.White);
            chart.Draw(surface, width);
            texts = surface.Texts;
        }

        return Invariant($"""<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" role="img" """)
            + Invariant($"""width="{width}" height="{height}" viewBox="0 0 {width} {height}">""")
            + Element("title", chart.Title) + Element("desc", chart.AltText)
            + Shapes(Encoding.UTF8.GetString(buffer.ToArray())) + Letters(texts) + "</svg>\n";
    }

    private static string Element(string name, string text) =>
        new XElement(name, string.Concat(text.Where(c => XmlConvert.IsXmlChar(c) || char.IsSurrogate(c)))).ToString();

    // Skia numbers its clips from a counter that the whole process shares, so they are renumbered to be repeatable.
    private static string Shapes(string svg)
    {
        int start = svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1;
        string body = svg[start..svg.LastIndexOf("</svg>", StringComparison.Ordinal)].Replace("\t", "", StringComparison.Ordinal);
        var clips = new Dictionary<string, string>();
        body = ClipName()
            .Replace(body, m => clips.TryGetValue(m.Value, out string? name) ? name : clips[m.Value] = Invariant($"c{clips.Count}"));
        return ExcessDigits().Replace(body, "$1");
    }

    private static string Letters(IReadOnlyList<DrawnText> texts)
    {
        var defined = new HashSet<string>();
        StringBuilder outlines = new(), uses = new();
        foreach (DrawnText text in texts)
        {
            using SKFont font = (text.Style with { Size = GlyphSize }).NewFont();
            SKMatrix m = text.Baseline.PreConcat(SKMatrix.CreateScale(text.Style.Size / GlyphSize, text.Style.Size / GlyphSize));
            string matrix = Invariant($"{m.ScaleX:0.####} {m.SkewY:0.####} {m.SkewX:0.####} {m.ScaleY:0.####} {m.TransX:0.#} {m.TransY:0.#}");
            uses.Append(CultureInfo.InvariantCulture, $"<g fill=\"#{Palette.Hex(text.Style.Colour)}\" transform=\"matrix({matrix})\">");
            ushort[] glyphs = font.GetGlyphs(text.Text);
            foreach ((ushort glyph, float x) in glyphs.Zip(font.GetGlyphOffsets(glyphs)))
            {
                string id = Invariant($"{(text.Style.IsBold ? 'b' : 'r')}{glyph}");
                if (defined.Add(id))
                    outlines.Append("<path id=\"").Append(id).Append("\" d=\"").Append(Outline(font, glyph)).Append("\"/>");
                uses.Append(CultureInfo.InvariantCulture, $"<use xlink:href=\"#{id}\" x=\"{x:0}\"/>");
            }

            uses.Append("</g>\n");
        }

        return $"<defs>{outlines}</defs>\n{uses}";
    }

    private static string Outline(SKFont font, ushort glyph)
    {
        using SKPath? path = font.GetGlyphPath(glyph);
        return Fraction().Replace(path?.ToSvgPathData() ?? "", "");
    }

    [GeneratedRegex(@"\bcl_[0-9a-f]+")]
    private static partial Regex ClipName();

    [GeneratedRegex(@"(\.(?<=[1-9][0-9]*\.)[0-9]{2})[0-9]+")]
    private static partial Regex ExcessDigits();

    [GeneratedRegex(@"\.[0-9]+")]
    private static partial Regex Fraction();
}
