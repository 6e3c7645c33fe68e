using System.Runtime.InteropServices;

namespace DrugControl;

/// <summary>Explains why the native code of OR-Tools or Skia would not load.</summary>
internal static class NativeLibraries
{
    private const string Unpack = "If a file is missing from DrugControl's folder, unpack or install it again, whole.";

    private static readonly (string Mark, string Name)[] Known =
    [
        ("ortools", "OR-Tools (google-ortools-native), which makes the plans"),
        ("harfbuzz", "HarfBuzz (libHarfBuzzSharp), which lays out text"),
        ("skiasharp", "Skia (libSkiaSharp), which draws the charts"),
    ];

    /// <summary>The library and the mend, for this system; null if the failure is of another kind.</summary>
    public static (string Message, string Mend)? Explain(Exception failure) => Explain(failure, RuntimeInformation.RuntimeIdentifier);

    public static (string Message, string Mend)? Explain(Exception failure, string platform)
    {
        Exception cause = failure.GetBaseException();
        if (cause is not (DllNotFoundException or BadImageFormatException or EntryPointNotFoundException))
            return null;

        // A library for the wrong processor is not named by its exception, but by the type that wanted it.
        string[] clues = [cause.Message, failure.ToString()];
        (string mark, string name) =
            clues.SelectMany(clue => Known.Where(own => clue.Contains(own.Mark, StringComparison.OrdinalIgnoreCase))).FirstOrDefault();
        if (name is null)
            return null;
        string said = cause.Message.Split('\n', StringSplitOptions.TrimEntries) is [_, { Length: > 0 } reason, ..] ? reason : cause.Message;
        return ($"The native library of {name}, could not be loaded. The system said: {said}", $"{Needs(mark, platform)} {Unpack}");
    }

    private static string Needs(string library, string platform) => platform.Split('-') switch
    {
        ["win", ..] when library == "ortools" =>
            "Install the Microsoft Visual C++ Redistributable (x64) from https://aka.ms/vs/17/release/vc_redist.x64.exe, and start again.",
        ["win", ..] => "DrugControl needs 64-bit Windows.",
        ["osx", ..] => "Check that this download is for your Mac's processor. If macOS holds it back, run 'xattr -cr' on its folder.",
        ["linux", "musl", ..] or ["alpine", ..] => "OR-Tools has no build for musl, as in Alpine. Use a Linux with glibc, such as Debian.",
        _ => "It needs glibc and libstdc++ (the package libstdc++6 in Debian), and has no build for musl, as in Alpine.",
    };
}
