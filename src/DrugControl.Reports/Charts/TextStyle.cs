using System.Globalization;
using SkiaSharp;

namespace DrugControl.Reports.Charts;

/// <summary>A size, weight and colour of the embedded font, which measures and wraps text.</summary>
internal sealed record TextStyle(float Size, SKColor Colour, bool IsBold = false)
{
    public static readonly TextStyle Label = new(12, Palette.Ink);
    public static readonly TextStyle Tick = new(12, Palette.Muted);
    public static readonly TextStyle Title = new(15, Palette.Navy, IsBold: true);

    public float LineHeight => Size * 1.25f;

    /// <summary>From the top of a line to its baseline.</summary>
    public float Ascent => Size * 0.97f;

    /// <summary>Unhinted, so that widths are the same at every scale.</summary>
    public SKFont NewFont() => new(IsBold ? Typefaces.Bold : Typefaces.Regular, Size)
    {
        Hinting = SKFontHinting.None,
        Subpixel = true,
        LinearMetrics = true,
    };

    public float Width(string text)
    {
        using SKFont font = NewFont();
        return font.MeasureText(text);
    }

    /// <summary>Breaks at spaces, and within a word only if it is too long for a line. Past the last line, ends in an ellipsis.</summary>
    public IReadOnlyList<string> Wrap(string text, float width, int maxLines = int.MaxValue)
    {
        using SKFont font = NewFont();
        var lines = new List<string>();
        string rest = string.Join(' ', text.Split([' ', '\n', '\r', '\t'], StringSplitOptions.RemoveEmptyEntries));
        while (rest.Length > 0)
        {
            int fits = Fitting(font, rest, width);
            if (fits < rest.Length && lines.Count + 1 == maxLines)
                return [.. lines, rest[..Fitting(font, rest, width - font.MeasureText("…"))].TrimEnd() + "…"];
            int end = fits < rest.Length && rest.LastIndexOf(' ', fits) is > 0 and var space ? space : fits;
            lines.Add(rest[..end]);
            rest = rest[end..].TrimStart(' ');
        }

        return lines;
    }

    /// <summary>How many characters fit: always at least one, and never half of one.</summary>
    private static int Fitting(SKFont font, string text, float width)
    {
        int count = Math.Min(text.Length, font.BreakText(text, width + 0.01f));
        if (count > 0 && char.IsHighSurrogate(text[count - 1]))
            count--;
        return Math.Max(count, StringInfo.GetNextTextElementLength(text));
    }
}
