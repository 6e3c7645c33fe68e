using System.Text;
using DrugControl.Input;

namespace DrugControl.Reports.Output;

/// <summary>
/// The files of one run of a command, held in memory and then written all together or not at all. Without
/// <paramref name="force"/>, it replaces only files that DrugControl wrote and nobody has changed, and never an input.
/// </summary>
internal sealed class OutputFolder(string path, string command, IReadOnlyList<string> inputs, bool force)
{
    private readonly SortedDictionary<string, byte[]> files = new(StringComparer.Ordinal);
    private readonly Lock gate = new();

    /// <summary>Whether to remove the untouched files of this command's last run that this run does not write, as out of date.</summary>
    public bool RemovesStaleFiles { get; init; } = true;

    /// <summary>Whether to note what was written, so that a later run may replace it.</summary>
    public bool KeepsManifest { get; init; } = true;

    /// <summary>The stale files that <see cref="Commit"/> removed.</summary>
    public IReadOnlyList<string> Removed { get; private set; } = [];

    public static string DefaultPath(string scenarioName) => Path.Combine("reports", scenarioName);

    /// <summary><paramref name="name"/> is relative, with <c>/</c> between folders. Safe from any thread.</summary>
    public void Add(string name, byte[] content)
    {
        if (!Manifest.StaysInside(name))
            throw new ArgumentException($"'{name}' is outside the folder.", nameof(name));
        lock (gate)
            files.Add(name, content);
    }

    public void Add(string name, string text) => Add(name, Encoding.UTF8.GetBytes(text));

    /// <summary>Writes everything, and returns the paths as the user would name them.</summary>
    /// <exception cref="InputException">Nothing was changed, for the reason given.</exception>
    public IReadOnlyList<string> Commit(CancellationToken cancellation = default)
    {
        try
        {
            string root = Root();
            List<ManifestEntry> known = Manifest.ReadAll(root);
            List<ManifestEntry> written = [.. files.Select(file => new ManifestEntry(command, file.Key, Manifest.Hash(file.Value)))];
            Diagnostic[] refusals = [.. written.Select(file => Refusal(root, file, known)).OfType<Diagnostic>()];
            if (refusals.Length > 0)
                throw new InputException(refusals);

            ManifestEntry[] earlier = [.. known.Where(e => e.Command == command && !files.ContainsKey(e.Name) && IsUntouched(root, e))];
            ManifestEntry[] stale = [.. earlier.Where(e => RemovesStaleFiles && MayRemove(root, e, known))];
            List<(string, byte[]?)> changes = [.. stale.Select(e => (Path.Combine(root, e.Name), (byte[]?)null))];
            changes.AddRange(files.Select(file => (Path.Combine(root, file.Key), (byte[]?)file.Value)));
            if (KeepsManifest)
                changes.Add((Path.Combine(root, Manifest.FileName(command)), Manifest.ToBytes(written.Concat(earlier.Except(stale)))));

            new FileSwap(root).Apply(changes, cancellation);
            Removed = [.. stale.Select(e => Shown(e.Name))];
            return [.. files.Keys.Select(Shown)];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"Nothing was written: {FileSwap.Explain(failure)}",
                "Check that the disk has room, that you may write there and that no program has the files open, or choose another place.",
                path.Length == 0 ? "." : path);
        }
    }

    private string Root()
    {
        if (path.Contains('\0'))
            throw new InputException("The output path holds a null character.", "Give an ordinary path.");
        string root = RealPath(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path.Length == 0 ? "." : path)));
        if (root == "/dev")
            throw new InputException("Output goes to ordinary files, not devices.", "Choose another place.", path);
        if (File.Exists(root))
            throw new InputException("This is a file, where a folder is needed.", "Choose another place.", path);
        return root;
    }

    private string Shown(string name) => Path.Combine(path, name.Replace('/', Path.DirectorySeparatorChar));

    private Diagnostic? Refusal(string root, ManifestEntry file, List<ManifestEntry> known)
    {
        string target = Path.Combine(root, file.Name);
        if (Directory.Exists(target))
            return new Diagnostic(
                Shown(file.Name), 0, 0, "A folder has this name, so nothing was written.", "Move it, or write elsewhere.");
        if (force || !File.Exists(target))
            return null;

        string hash = Manifest.HashOfFile(target);
        string? reason = IsInput(target) ? "This file is an input of the run"
            : hash == file.Hash || known.Exists(e => e.Name == file.Name && e.Hash == hash) ? null
            : known.Exists(e => e.Name == file.Name) ? "This file has been edited since DrugControl wrote it"
            : "This file already exists";
        return reason is null ? null
            : new Diagnostic(
                Shown(file.Name), 0, 0, $"{reason}, so nothing was written.", "Move it, write elsewhere, or add --force to replace it.");
    }

    private static bool IsUntouched(string root, ManifestEntry entry) =>
        Path.Combine(root, entry.Name) is var file && File.Exists(file) && Manifest.HashOfFile(file) == entry.Hash;

    private bool MayRemove(string root, ManifestEntry entry, List<ManifestEntry> known) =>
        !IsInput(Path.Combine(root, entry.Name))
            && !known.Exists(e => e.Command != command && e.Name == entry.Name && e.Hash == entry.Hash);

    private bool IsInput(string file) => inputs.Select(input => RealPath(Path.GetFullPath(input)))
        .Contains(RealPath(file), OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);

    /// <summary>A full path with its symbolic links followed, so that two names for one file compare equal.</summary>
    private static string RealPath(string full)
    {
        if (Path.GetDirectoryName(full) is not { } parent)
            return full;
        var entry = new FileInfo(Path.Combine(RealPath(parent), Path.GetFileName(full)));
        return entry.LinkTarget is null ? entry.FullName
            : RealPath(Path.TrimEndingDirectorySeparator(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName));
    }
}
