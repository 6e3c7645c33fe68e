using SkiaSharp;

namespace DrugControl.Reports.Charts;

/// <summary>One line of text as drawn: its box, and the start of its baseline, in the canvas's outermost coordinates.</summary>
internal sealed record DrawnText(string Text, TextStyle Style, SKRect Box, SKMatrix Baseline);

/// <summary>
/// What a chart draws on. Shapes go straight to <see cref="Canvas"/>. Text must go through <see cref="Text"/>, which lets
/// SVG carry the letters' outlines, and tests check that no label overlaps another.
/// </summary>
internal sealed class Surface(SKCanvas canvas, bool paintsText = true)
{
    private readonly List<DrawnText> texts = [];

    public SKCanvas Canvas => canvas;

    public IReadOnlyList<DrawnText> Texts => texts;

    /// <summary>
    /// Draws one line whose box has this top. <paramref name="align"/> is 0 to start at x, 0.5 to centre and 1 to end there.
    /// </summary>
    public void Text(string text, float x, float top, TextStyle style, float align = 0)
    {
        using SKFont font = style.NewFont();
        float width = font.MeasureText(text), left = x - (align * width), baseline = top + style.Ascent;
        SKMatrix matrix = canvas.TotalMatrix;
        texts.Add(new DrawnText(
            text, style, matrix.MapRect(SKRect.Create(left, top, width, style.LineHeight)),
            matrix.PreConcat(SKMatrix.CreateTranslation(left, baseline))));
        if (!paintsText)
            return;
        using var paint = new SKPaint { Color = style.Colour, IsAntialias = true };
        canvas.DrawText(text, left, baseline, font, paint);
    }

    public void Lines(IReadOnlyList<string> lines, float x, float top, TextStyle style, float align = 0)
    {
        for (int i = 0; i < lines.Count; i++)
            Text(lines[i], x, top + (i * style.LineHeight), style, align);
    }

    public void Fill(SKRect box, SKColor colour)
    {
        using var paint = new SKPaint { Color = colour, IsAntialias = true };
        canvas.DrawRect(box, paint);
    }

    public void Stroke(SKPoint from, SKPoint to, SKColor colour, float width = 1)
    {
        using var paint = new SKPaint { Color = colour, StrokeWidth = width, IsAntialias = true, IsStroke = true };
        canvas.DrawLine(from, to, paint);
    }

    /// <summary>Runs a drawing with its origin moved.</summary>
    public void At(float x, float y, Action draw)
    {
        int depth = canvas.Save();
        canvas.Translate(x, y);
        draw();
        canvas.RestoreToCount(depth);
    }
}
