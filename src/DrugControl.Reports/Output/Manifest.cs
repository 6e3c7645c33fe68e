using System.Security.Cryptography;
using System.Text;

namespace DrugControl.Reports.Output;

/// <summary>
/// A hidden list of the files that one command wrote in a folder, with their SHA-256 hashes, by which a later run tells
/// our untouched files from the user's. Each command has its own, so commands can share a folder.
/// </summary>
internal static class Manifest
{
    private const string Prefix = ".drugcontrol-";
    private const string Extension = ".sha256";

    public static string FileName(string command) => Prefix + command + Extension;

    public static string Hash(byte[] content) => Convert.ToHexStringLower(SHA256.HashData(content));

    public static string HashOfFile(string path)
    {
        // A pipe or device has no length, and reading it might never end.
        if (new FileInfo(path).Length == 0)
            return Hash([]);
        using FileStream stream = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    public static List<ManifestEntry> ReadAll(string folder) => !Directory.Exists(folder) ? [] :
    [
        .. from path in Directory.GetFiles(folder, FileName("*"))
           from line in File.ReadLines(path)
           let parts = line.Split("  ", 2)
           where parts.Length == 2 && StaysInside(parts[1])
           select new ManifestEntry(Path.GetFileName(path)[Prefix.Length..^Extension.Length], parts[1], parts[0]),
    ];

    public static byte[] ToBytes(IEnumerable<ManifestEntry> entries) =>
        Encoding.UTF8.GetBytes(string.Concat(entries.OrderBy(e => e.Name, StringComparer.Ordinal).Select(e => $"{e.Hash}  {e.Name}\n")));

    public static bool StaysInside(string name) =>
        name.Length > 0 && !name.Contains('\0') && !Path.IsPathRooted(name) && !name.Split('/', '\\').Contains("..");
}

internal sealed record ManifestEntry(string Command, string Name, string Hash);
