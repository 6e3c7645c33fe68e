namespace DrugControl.Input;

/// <summary>One fault in the input, with its place and how to mend it.</summary>
public sealed class Diagnostic
{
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
        string excerpt = SourceLine is null ? "" : $"\n    {SourceLine}\n    {new string(' ', Math.Max(0, Column - 1))}^";
        return $"{place}error: {Message}{excerpt}\n  {Mend}";
    }
}
