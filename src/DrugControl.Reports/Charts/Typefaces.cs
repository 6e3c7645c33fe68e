using ScottPlot;
using SkiaSharp;

namespace DrugControl.Reports.Charts;

/// <summary>The embedded font, so that text is drawn, and is the same, on a machine with no fonts.</summary>
internal sealed class Typefaces : IFontResolver
{
    public static readonly SKTypeface Regular = Load("DejaVuSansCondensed.ttf");
    public static readonly SKTypeface Bold = Load("DejaVuSansCondensed-Bold.ttf");

    private static readonly Lazy<bool> Registration = new(() =>
    {
        Fonts.FontResolvers.Insert(0, new Typefaces());
        Fonts.Default = Regular.FamilyName;
        return true;
    });

    /// <summary>An empty plot that uses the embedded font.</summary>
    public static Plot NewPlot()
    {
        _ = Registration.Value;
        return new Plot();
    }

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => bold ? Bold : Regular;

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) =>
        weight == FontWeight.Bold ? Bold : Regular;

    private static SKTypeface Load(string file) => SKTypeface.FromData(SKData.CreateCopy(Embedded.Bytes(file)));
}
