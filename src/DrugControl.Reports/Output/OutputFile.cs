using System.Text;
using DrugControl.Input;

namespace DrugControl.Reports.Output;

/// <summary>Writes a single file under the rules of <see cref="OutputFolder"/>.</summary>
internal static class OutputFile
{
    /// <summary>
    /// With a <paramref name="command"/>, the file is noted in that command's manifest, and a later run may replace it.
    /// With none, nothing is left beside the file, which then belongs to the user.
    /// </summary>
    public static void Write(
        string path, string text, string? command, IReadOnlyList<string> inputs, bool force, CancellationToken cancellation = default)
    {
        string name = Path.GetFileName(path);
        if (name == "." || !Manifest.StaysInside(name))
            throw new InputException($"'{path}' does not name a file.", "Give a path that ends in a file name.");
        var folder = new OutputFolder(Path.GetDirectoryName(path) ?? "", command ?? "", inputs, force)
        {
            RemovesStaleFiles = false,
            KeepsManifest = command is not null,
        };
        folder.Add(name, Encoding.UTF8.GetBytes(text));
        folder.Commit(cancellation);
    }
}
