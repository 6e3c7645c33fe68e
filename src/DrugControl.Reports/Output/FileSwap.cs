using System.Text.RegularExpressions;

namespace DrugControl.Reports.Output;

/// <summary>Changes several files of a folder together: all are written aside first, and a failure undoes every step.</summary>
internal sealed partial class FileSwap(string folder)
{
    private readonly string staging = Path.Combine(folder, ".drugcontrol-" + Path.GetRandomFileName());
    private readonly Stack<Action> undo = new();

    /// <summary>A null content removes the file.</summary>
    public void Apply(IReadOnlyList<(string Path, byte[]? Content)> changes, CancellationToken cancellation)
    {
        try
        {
            MakeFolder(folder);
            Directory.CreateDirectory(staging);
            for (int i = 0; i < changes.Count; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                if (changes[i].Content is { } content)
                    SizeLimit.Guard(() => File.WriteAllBytes(Staged("new", i), content));
            }

            // From here there are only renames, which are quick, and are not interrupted.
            cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < changes.Count; i++)
                Swap(changes[i].Path, changes[i].Content is null ? null : Staged("new", i), Staged("old", i));
            undo.Clear();
        }
        finally
        {
            Finish();
        }
    }

    /// <summary>The system's own words, without the name of a staging file that the user has never seen.</summary>
    public static string Explain(Exception failure) => StagedName().Replace(failure.Message, "");

    [GeneratedRegex(@"[/\\]\.drugcontrol-\w{8}\.\w{3}\b[^']*")]
    private static partial Regex StagedName();

    private string Staged(string kind, int index) => Path.Combine(staging, FormattableString.Invariant($"{kind}{index}"));

    private void Swap(string path, string? replacement, string backup)
    {
        MakeFolder(Path.GetDirectoryName(path)!);
        if (File.Exists(path))
        {
            // Replacing is one step, so even a process that is killed here leaves a whole file.
            if (replacement is null)
                File.Move(path, backup);
            else
                File.Replace(replacement, path, backup, ignoreMetadataErrors: true);
            undo.Push(() => File.Move(backup, path, overwrite: true));
        }
        else if (replacement is not null)
        {
            File.Move(replacement, path);
            undo.Push(() => File.Delete(path));
        }
    }

    private void MakeFolder(string path)
    {
        if (Directory.Exists(path))
            return;
        if (Path.GetDirectoryName(path) is { } parent)
            MakeFolder(parent);
        Directory.CreateDirectory(path);
        undo.Push(() =>
        {
            if (path == folder)
                RemoveStaging();
            Directory.Delete(path);
        });
    }

    // If a step cannot be undone, the staging folder stays, since it may hold the only copy of an earlier file.
    private void Finish()
    {
        while (undo.TryPop(out Action? step))
            step();
        RemoveStaging();
    }

    private void RemoveStaging()
    {
        if (Directory.Exists(staging))
            Directory.Delete(staging, recursive: true);
    }
}
