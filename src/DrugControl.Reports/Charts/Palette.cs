using SkiaSharp;

namespace DrugControl.Reports.Charts;

/// <summary>
/// Colours that readers with any common colour blindness can tell apart: Okabe and Ito's, then some of Paul Tol's. Past
/// the end they repeat, and dashes and marker shapes carry the difference.
/// </summary>
internal static class Palette
{
    public static readonly SKColor Ink = new(0xFF1B2733);
    public static readonly SKColor Muted = new(0xFF55626F);
    public static readonly SKColor Grid = new(0xFFE1E6EB);
    public static readonly SKColor Navy = new(0xFF12395B);

    /// <summary>No intervention, and anything else that is only a backdrop.</summary>
    public static readonly Swatch Baseline = new(new SKColor(0xFF7A8591), Dash.Dashed);

    private static readonly uint[] Colours =
        [0xFF0072B2, 0xFFE69F00, 0xFF009E73, 0xFFCC79A7, 0xFF56B4E9, 0xFFD55E00, 0xFF661100, 0xFFDDCC77];

    public static Swatch At(int index) =>
        new(
            new SKColor(Colours[index % Colours.Length]),
            (Dash)(index / Colours.Length % 3),
            (Shape)((index + (index / Colours.Length)) % 4));

    public static string Hex(SKColor colour) => FormattableString.Invariant($"{colour.Red:X2}{colour.Green:X2}{colour.Blue:X2}");
}

internal enum Dash
{
    Solid,
    Dashed,
    Dotted,
}

internal enum Shape
{
    Circle,
    Square,
    Diamond,
    Triangle,
}

/// <summary>How one strategy, programme or series looks wherever it appears.</summary>
internal sealed record Swatch(SKColor Colour, Dash Dash = Dash.Solid, Shape Shape = Shape.Circle)
{
    public ScottPlot.Color PlotColour => ScottPlot.Color.FromSKColor(Colour);
}
