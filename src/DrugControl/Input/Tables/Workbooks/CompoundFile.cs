using System.Buffers.Binary;
using System.Text;

namespace DrugControl.Input.Tables.Workbooks;

/// <summary>The container of an xls file, as Microsoft's [MS-CFB] describes it. ExcelDataReader keeps its own reader internal.</summary>
internal static class CompoundFile
{
    private const int EntryBytes = 128, SectorsInHeader = 109, MiniSectorBytes = 64;

    /// <summary>The stream of this name, or null if there is none.</summary>
    public static byte[]? Stream(ArraySegment<byte> file, string name)
    {
        int size = 1 << BinaryPrimitives.ReadUInt16LittleEndian(file[0x1E..]);
        List<int> tableSectors = [.. Numbers(file.Slice(0x4C, 4 * SectorsInHeader))];
        for (int next = Number(file, 0x44); next >= 0 && tableSectors.Count < file.Count / size; next = Number(Sector(next), size - 4))
            tableSectors.AddRange(Numbers(Sector(next)[..^4]));
        int[] table = [.. tableSectors.Take(Math.Min(Number(file, 0x2C), file.Count / size)).SelectMany(sector => Numbers(Sector(sector)))];

        byte[] directory = Chain(Number(file, 0x30), table, Sector);
        if (directory.Chunk(EntryBytes).FirstOrDefault(
            entry => Encoding.Unicode.GetString(entry, 0, 64).StartsWith(name + '\0', StringComparison.OrdinalIgnoreCase)) is not { } found)
            return null;

        (int start, int length) = (Number(found, 0x74), Number(found, 0x78));
        if (length >= Number(file, 0x38))
            return Chain(start, table, Sector);

        // Short streams are packed into the root entry's, with a table of their own.
        byte[] packed = Chain(Number(directory, 0x74), table, Sector);
        return Chain(
            start, [.. Numbers(Chain(Number(file, 0x3C), table, Sector))], mini => new(packed, mini * MiniSectorBytes, MiniSectorBytes));

        ArraySegment<byte> Sector(int sector) => file.Slice((sector + 1) * size, Math.Min(size, file.Count - ((sector + 1) * size)));
    }

    private static int Number(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadInt32LittleEndian(bytes[at..]);

    private static IEnumerable<int> Numbers(ArraySegment<byte> bytes) => Enumerable.Range(0, bytes.Count / 4).Select(i => Number(bytes, 4 * i));

    private static byte[] Chain(int first, int[] table, Func<int, ArraySegment<byte>> sector)
    {
        var bytes = new List<byte>();
        var seen = new HashSet<int>();
        for (int next = first; next >= 0 && seen.Add(next); next = table[next])
            bytes.AddRange(sector(next).AsSpan());
        return [.. bytes];
    }
}
