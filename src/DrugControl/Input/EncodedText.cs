using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace DrugControl.Input;

/// <summary>Text as Notepad and Excel save it: UTF-8, UTF-16 or UTF-32, with or without a mark, or else Windows-1252.</summary>
internal sealed class EncodedText
{
    private const int SampleBytes = 4096;

    private readonly ArraySegment<byte> bytes;

    // The reader goes by a byte-order mark where there is one.
    private readonly Encoding unmarked = Encoding.UTF8;

    public EncodedText(string file, ArraySegment<byte> bytes)
    {
        this.bytes = bytes;
        ReadOnlySpan<byte> all = bytes, sample = all[..Math.Min(all.Length, SampleBytes)];
        if (all is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..])
            return;
        if (sample.Contains((byte)0))
        {
            unmarked = UnmarkedUtf16(sample) ?? throw new InputException(
                "This is not a text file: it holds null bytes.", "Save a scenario or a model as plain text, and a table as CSV or xlsx.",
                file);
        }
        else if (!Utf8.IsValid(all))
        {
            bool isDamagedUtf8 = IsMostlyUtf8(all, out int first);
            unmarked = isDamagedUtf8 ? Encoding.UTF8 : Windows1252();
            Doubt = $"{file}:{1 + all[..first].Count((byte)'\n')}: This line is not UTF-8, so "
                + (isDamagedUtf8 ? "a character in it is lost" : "the file is read as Windows-1252")
                + ". If letters look wrong, save the file as UTF-8.";
        }
    }

    /// <summary>A warning, where the encoding had to be guessed.</summary>
    public string? Doubt { get; }

    public StreamReader Open() =>
        new(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count), unmarked, detectEncodingFromByteOrderMarks: true);

    // Text in a code page seldom forms UTF-8's sequences by chance, so where they outnumber the faults, a byte has strayed into UTF-8.
    private static bool IsMostlyUtf8(ReadOnlySpan<byte> bytes, out int firstFault)
    {
        int balance = 0;
        firstFault = -1;
        for (int at = 0, length; at < bytes.Length; at += length)
        {
            bool isValid = Rune.DecodeFromUtf8(bytes[at..], out _, out length) == OperationStatus.Done;
            balance += !isValid ? -1 : length > 1 ? 1 : 0;
            firstFault = firstFault < 0 && !isValid ? at : firstFault;
        }

        return balance > 0 || bytes is [0xEF, 0xBB, 0xBF, ..];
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
