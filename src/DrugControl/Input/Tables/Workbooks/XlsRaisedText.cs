using System.Buffers.Binary;
using System.Text;

namespace DrugControl.Input.Tables.Workbooks;

/// <summary>Finds the cells of an xls file that have raised text, from the records that Microsoft's [MS-XLS] describes.</summary>
internal static class XlsRaisedText
{
    private const int Font = 0x31, FilePass = 0x2F, Continue = 0x3C, BoundSheet = 0x85, SharedStrings = 0xFC, LabelSst = 0xFD;

    // Flags of a string.
    private const int IsWide = 1, HasPhonetics = 4, HasRuns = 8;

    /// <summary>Each such cell's text, with its raised characters kept apart. Rows and columns count from 0.</summary>
    public static Dictionary<(string Sheet, int Row, int Column), string> Find(ArraySegment<byte> file)
    {
        var cells = new Dictionary<(string, int, int), string>();
        List<Record> records = Records(CompoundFile.Stream(file, "Workbook") ?? []);
        List<bool> raisedFonts = [.. records.Where(record => record.Kind == Font).Select(font => Short(font.Data, 8) == 1)];
        int table = records.FindIndex(record => record.Kind == SharedStrings);
        if (table < 0 || records.Exists(record => record.Kind == FilePass) || !raisedFonts.Contains(true))
            return cells;

        // The format has no font number 4.
        raisedFonts.Insert(Math.Min(4, raisedFonts.Count), false);
        Dictionary<int, string> strings = RaisedStrings(
            new Pieces([records[table].Data, .. records.Skip(table + 1).TakeWhile(r => r.Kind == Continue).Select(r => r.Data)]), raisedFonts);
        var sheetAt = new Dictionary<int, string>();
        string sheet = "";
        foreach ((int kind, int offset, ArraySegment<byte> data) in records)
        {
            sheet = sheetAt.GetValueOrDefault(offset, sheet);
            if (kind == BoundSheet)
                sheetAt[BinaryPrimitives.ReadInt32LittleEndian(data)] = new Pieces([data[8..]]).Text(data[6], data[7]);
            else if (kind == LabelSst && strings.TryGetValue(BinaryPrimitives.ReadInt32LittleEndian(data[6..]), out string? text))
                cells[(sheet, Short(data, 0), Short(data, 2))] = text;
        }

        return cells;
    }

    private static int Short(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt16LittleEndian(bytes[at..]);

    private static List<Record> Records(byte[] stream)
    {
        var records = new List<Record>();
        for (int at = 0; at + 4 <= stream.Length && at + 4 + Short(stream, at + 2) <= stream.Length; at += 4 + Short(stream, at + 2))
            records.Add(new Record(Short(stream, at), at, new ArraySegment<byte>(stream, at + 4, Short(stream, at + 2))));
        return records;
    }

    private static Dictionary<int, string> RaisedStrings(Pieces table, List<bool> raisedFonts)
    {
        var strings = new Dictionary<int, string>();
        table.Skip(8);
        for (int index = 0; !table.IsAtEnd; index++)
        {
            (int length, int flags) = (table.Number(2), table.Number(1));
            int runCount = (flags & HasRuns) == 0 ? 0 : table.Number(2), phonetics = (flags & HasPhonetics) == 0 ? 0 : table.Number(4);
            string text = table.Text(length, flags);
            (int Start, int Font)[] runs = [.. Enumerable.Range(0, runCount).Select(_ => (Math.Min(table.Number(2), length), table.Number(2)))];
            table.Skip(phonetics);
            for (int run = 0; run < runs.Length; run++)
            {
                (int start, int end) = (runs[run].Start, run + 1 < runs.Length ? runs[run + 1].Start : length);
                if (start < end && raisedFonts.ElementAtOrDefault(runs[run].Font))
                    strings[index] = text = text[..start] + AgencyMarks.Raise(text[start..end]) + text[end..];
            }
        }

        return strings;
    }

    private sealed record Record(int Kind, int Offset, ArraySegment<byte> Data);

    /// <summary>A record and its continuations. Where text runs on into another, that one starts with the text's flags again.</summary>
    private sealed class Pieces(List<ArraySegment<byte>> pieces)
    {
        private int piece, at;

        public bool IsAtEnd => piece == pieces.Count - 1 && at == pieces[piece].Count;

        public int Number(int bytes)
        {
            int value = 0;
            for (int i = 0; i < bytes; i++)
                value |= Next() << (8 * i);
            return value;
        }

        public void Skip(int bytes)
        {
            for (int i = 0; i < bytes; i++)
                Next();
        }

        public string Text(int length, int flags)
        {
            var text = new StringBuilder(length);
            while (text.Length < length)
            {
                flags = at == pieces[piece].Count ? Next() : flags;
                text.Append((char)Number((flags & IsWide) == 0 ? 1 : 2));
            }

            return text.ToString();
        }

        private byte Next()
        {
            while (at == pieces[piece].Count)
                (piece, at) = (piece + 1, 0);
            return pieces[piece][at++];
        }
    }
}
