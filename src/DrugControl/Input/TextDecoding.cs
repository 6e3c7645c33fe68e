using System.Text;
using System.Text.Unicode;

namespace DrugControl.Input;

/// <summary>Opens text as Notepad and Excel save it: UTF-8, UTF-16 or UTF-32, with or without a mark, or else Windows-1252.</summary>
internal static class TextDecoding
{
    private const int SampleBytes = 4096;

    public static StreamReader Open(ArraySegment<byte> bytes, string file) =>
        new(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count), Detect(bytes, file), detectEncodingFromByteOrderMarks: true);

    private static Encoding Detect(ReadOnlySpan<byte> bytes, string file)
    {
        // The reader goes by a byte-order mark, whatever it is told.
        if (bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..])
            return Encoding.UTF8;
        ReadOnlySpan<byte> sample = bytes[..Math.Min(bytes.Length, SampleBytes)];
        if (sample.Contains((byte)0))
        {
            return UnmarkedUtf16(sample) ?? throw new InputException(
                "This is not a text file.", "Save a scenario or a model as plain text, and a table as CSV or xlsx.", file);
        }

        return Utf8.IsValid(bytes) ? Encoding.UTF8 : Windows1252();
    }

    // In a method of its own, so that its assembly loads only when it is needed.
    private static Encoding Windows1252() => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> sample)
    {
        (int even, int odd) = (0, 0);
        for (int i = 0; i + 1 < sample.Length; i += 2)
        {
            even += sample[i] == 0 ? 1 : 0;
            odd += sample[i + 1] == 0 ? 1 : 0;
        }

        return Math.Max(even, odd) < sample.Length / 8 || Math.Min(even, odd) > sample.Length / 50 ? null
            : odd > even ? Encoding.Unicode
            : Encoding.BigEndianUnicode;
    }
}
