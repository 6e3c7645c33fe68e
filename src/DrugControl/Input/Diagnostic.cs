namespace DrugControl.Input;

/// <summary>One fault in the input, with its place and how to mend it.</summary>
public sealed class Diagnostic
{
    private const int ExcerptWidth = 140;

    internal Diagnostic(string file, int line, int column, string message, string mend, string? sourceLine = null) =>
        (File, Line, Column, Message, Mend, SourceLine) = (file, line, column, message, mend, sourceLine);

    /// <summary>The file as the user named it; empty if the fault is in no file.</summary>
    public string File { get; }

    /// <summary>Counted from 1; 0 if the fault is not on one line.</summary>
    public int Line { get; }

    /// <summary>Counted from 1; 0 if unknown.</summary>
    public int Column { get; }

    /// <summary>What is wrong.</summary>
    public string Message { get; }

    /// <summary>What to do about it.</summary>
    public string Mend { get; }

    internal string? SourceLine { get; }

    /// <summary>The place and the fault, the offending line with a caret, and the mend.</summary>
    public override string ToString()
    {
        string place = File.Length == 0 ? "" : Line == 0 ? $"{File}: " : Column == 0 ? $"{File}:{Line}: " : $"{File}:{Line}:{Column}: ";
        return $"{place}error: {Message}{Excerpt()}\n  {Mend}";
    }

    private string Excerpt()
    {
        if (SourceLine is null)
            return "";
        int caret = Math.Clamp(Column - 1, 0, SourceLine.Length);
        int from = SourceLine.Length <= ExcerptWidth ? 0 : Math.Max(0, caret - (ExcerptWidth / 2));
        int to = Math.Min(SourceLine.Length, from + ExcerptWidth);
        string lead = from > 0 ? "..." : "";
        string shown = $"\n    {lead}{Wording.Printable(SourceLine[from..to])}{(to < SourceLine.Length ? "..." : "")}";
        return Column == 0 ? shown : $"{shown}\n    {new string(' ', lead.Length + caret - from)}^";
    }
}
