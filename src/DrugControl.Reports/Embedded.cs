using System.Text;

namespace DrugControl.Reports;

/// <summary>The fonts, style sheet and script that are built into this assembly.</summary>
internal static class Embedded
{
    public static byte[] Bytes(string file)
    {
        using Stream stream = typeof(Embedded).Assembly.GetManifestResourceStream(file)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    public static string Text(string file) => Encoding.UTF8.GetString(Bytes(file));
}
