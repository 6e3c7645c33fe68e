using SkiaSharp;
using static System.Buffers.Binary.BinaryPrimitives;

namespace DrugControl.Reports.Writers.Pdf;

/// <summary>
/// Blanks the outlines that a document does not use. SkiaSharp embeds a font whole, which would add over 600 kB to each
/// PDF. Glyph numbers and the file's layout stay as they are; the blanks compress to nothing. For TrueType with long offsets.
/// </summary>
internal static class FontSubset
{
    public static SKTypeface Of(SKTypeface typeface, IEnumerable<string> texts)
    {
        using SKStreamAsset stream = typeface.OpenStream();
        var font = new byte[stream.Length];
        stream.Read(font, font.Length);
        int outlines = TableAt(font, "glyf"), offsets = TableAt(font, "loca");
        int Start(int glyph) => outlines + ReadInt32BigEndian(font.AsSpan(offsets + (4 * glyph)));
        Span<byte> Outline(int glyph) => font.AsSpan(Start(glyph)..Start(glyph + 1));

        using var measure = new SKFont(typeface);
        var pending = new Stack<ushort>([0, .. texts.SelectMany(text => measure.GetGlyphs(text)).Distinct()]);
        var used = new HashSet<int>();
        while (pending.TryPop(out ushort glyph))
        {
            if (used.Add(glyph))
                PushParts(Outline(glyph), pending);
        }

        for (int glyph = 0; glyph < typeface.GlyphCount; glyph++)
        {
            if (!used.Contains(glyph))
                Outline(glyph).Clear();
        }

        return SKTypeface.FromData(SKData.CreateCopy(font));
    }

    private static int TableAt(byte[] font, string tag)
    {
        int entry = 12;
        while (System.Text.Encoding.ASCII.GetString(font, entry, 4) != tag)
            entry += 16;
        return ReadInt32BigEndian(font.AsSpan(entry + 8));
    }

    /// <summary>An accented letter is built from other glyphs, which must be kept with it.</summary>
    private static void PushParts(ReadOnlySpan<byte> outline, Stack<ushort> pending)
    {
        const int WideOffsets = 0x1, OneScale = 0x8, MoreParts = 0x20, TwoScales = 0x40, Matrix = 0x80;
        if (outline.IsEmpty || ReadInt16BigEndian(outline) >= 0)
            return;
        for (int at = 10, flags = MoreParts; (flags & MoreParts) != 0;)
        {
            flags = ReadUInt16BigEndian(outline[at..]);
            pending.Push(ReadUInt16BigEndian(outline[(at + 2)..]));
            at += ((flags & WideOffsets) != 0 ? 8 : 6)
                + ((flags & OneScale) != 0 ? 2 : (flags & TwoScales) != 0 ? 4 : (flags & Matrix) != 0 ? 8 : 0);
        }
    }
}
