namespace DrugControl.Input.Yaml;

/// <summary>The text of one YAML file, which turns offsets into lines and columns.</summary>
internal sealed class SourceText
{
    public SourceText(InputFile file, string text, Findings findings)
    {
        (File, Findings) = (file, findings);

        // Pasting from a web page or a word processor brings spaces and marks that cannot be seen.
        Text = text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n').Replace('\u00A0', ' ')
            .Replace("\uFEFF", "", StringComparison.Ordinal).Replace("\u200B", "", StringComparison.Ordinal).TrimEnd('\u001A');
    }

    public InputFile File { get; }

    public string Text { get; }

    public Findings Findings { get; }

    public static SourceText Read(InputFile file, Findings findings)
    {
        var content = new EncodedText(file.Name, file.ReadBytes(InputLimits.YamlBytes));
        if (content.Doubt is { } doubt)
            findings.Warnings.Add(doubt);
        using StreamReader reader = content.Open();
        if (!file.IsBuiltIn)
            findings.Paths.Add(Path.GetFullPath(file.Name));
        return new SourceText(file, reader.ReadToEnd(), findings);
    }

    public int LineOf(int offset) => 1 + Text.AsSpan(0, Math.Min(offset, Text.Length)).Count('\n');

    public int LineStart(int offset) => Text.AsSpan(0, Math.Min(offset, Text.Length)).LastIndexOf('\n') + 1;

    public string LineAt(int offset)
    {
        int start = LineStart(offset);
        return Text.IndexOf('\n', start) is >= 0 and int end ? Text[start..end] : Text[start..];
    }

    public Diagnostic Fault(int offset, string message, string mend)
    {
        offset = Math.Min(offset, Text.Length);
        return new Diagnostic(File.Name, LineOf(offset), offset - LineStart(offset) + 1, message, mend, LineAt(offset));
    }
}
