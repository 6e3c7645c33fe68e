using DrugControl.Modeling;

namespace DrugControl.Input;

/// <summary>A file on disk, among the built-ins or in a sandbox. <see cref="Name"/> is its path as messages show it.</summary>
internal sealed record InputFile(string Name, bool IsBuiltIn = false)
{
    /// <summary>
    /// For a file that was handed over: all that came with it, by name. Neither it nor any file that it names then touches the disk.
    /// </summary>
    public IReadOnlyDictionary<string, byte[]>? Sandbox { get; init; }

    public bool Exists => Sandbox?.ContainsKey(Name) ?? (IsBuiltIn || File.Exists(Name));

    /// <summary>The place of a text that may name no other file.</summary>
    public static InputFile Alone(string name) => new(name) { Sandbox = new Dictionary<string, byte[]>() };

    /// <summary>The file at a path that this one gives. Either kind of slash works on every system.</summary>
    public InputFile Beside(string path)
    {
        if (Sandbox is not null)
            return this with { Name = path.Split('/', '\\')[^1] };
        string joined = Path.Combine(Path.GetDirectoryName(Name) ?? "", path.Replace('\\', '/'));
        if (!IsBuiltIn)
            return new InputFile(joined);

        var parts = new List<string>();
        foreach (string part in joined.Split('/', '\\'))
        {
            if (part == ".." && parts.Count > 0)
                parts.RemoveAt(parts.Count - 1);
            else if (part != ".")
                parts.Add(part);
        }

        return new InputFile(string.Join('/', parts), IsBuiltIn: true);
    }

    /// <summary>For a file that is not there: the nearest name in its folder, if any is close.</summary>
    public string? NearestName()
    {
        if (Sandbox is not null)
            return null;
        try
        {
            string folder = Path.GetDirectoryName(Name) is { Length: > 0 } parent ? parent : ".";
            IEnumerable<string> names = Directory.EnumerateFiles(folder).Take(1000).Select(path => Path.GetFileName(path));
            return Wording.Nearest(Path.GetFileName(Name), names.Order(StringComparer.Ordinal));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }

    public string MendForMissing() =>
        Sandbox is not null ? "An uploaded scenario cannot read this computer's files. Choose it and the files that it names together."
        : Directory.Exists(Name) ? "That is a folder: name a file in it."
        : NearestName() is { } nearest ? $"Did you mean {Wording.Quote(nearest)}?"
        : "Check the path. One in a scenario is relative to the scenario's folder.";

    public ArraySegment<byte> ReadBytes(int limit)
    {
        try
        {
            // Sharing lets a table be read while a spreadsheet has it open.
            using Stream stream = (IsBuiltIn ? BuiltIns.Open(Name)
                : !Exists ? null
                : Sandbox is not null ? new MemoryStream(Sandbox[Name], writable: false)
                : new FileStream(Name, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0))
                ?? throw new InputException("There is no such file.", MendForMissing(), Name);
            return ReadAll(stream, limit) ?? throw new InputException(
                $"The file is larger than the limit of {Numbers.Text(limit / 1e6)} MB.",
                limit == InputLimits.YamlBytes ? "Check that this is the right file, and move long lists of regions to a table."
                : "Remove the rows and columns that are not needed.",
                Name);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"The file cannot be read: {failure.Message}", "Check its permissions, and close what holds it.", Name);
        }
    }

    // A pipe has no length, so the limit is also kept while reading.
    private static ArraySegment<byte>? ReadAll(Stream stream, int limit)
    {
        long length = stream.CanSeek ? stream.Length : 0;
        if (length > limit)
            return null;
        var bytes = new byte[Math.Max(length + 1, 4096)];
        int count = 0;
        for (int read; (read = stream.Read(bytes, count, bytes.Length - count)) > 0;)
        {
            if ((count += read) > limit)
                return null;
            if (count == bytes.Length)
                Array.Resize(ref bytes, (int)Math.Min(2L * count, limit + 1L));
        }

        return new ArraySegment<byte>(bytes, 0, count);
    }
}
