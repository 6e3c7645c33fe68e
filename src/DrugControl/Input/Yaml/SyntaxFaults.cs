using YamlDotNet.Core;

namespace DrugControl.Input.Yaml;

/// <summary>Says in a typist's terms why the YAML parser stopped.</summary>
internal static class SyntaxFaults
{
    /// <summary><paramref name="reached"/> is the end of what was read well, and <paramref name="openBracket"/> a bracket still open there.</summary>
    public static Diagnostic Explain(SourceText source, YamlException? failure, int reached, int? openBracket)
    {
        string text = source.Text, reason = failure?.Message ?? "";
        int at = Math.Min(text.Length, failure is null ? reached : (int)failure.Start.Index);
        if (FirstIndentingTab(text) is { } tab && source.LineOf(tab) <= source.LineOf(Math.Max(at, (int)(failure?.End.Index ?? 0))) + 1)
            return source.Fault(tab, "This line is indented with a tab.", "YAML indents with spaces: replace each tab with two.");
        if (reason.Contains("quoted scalar", StringComparison.Ordinal))
        {
            return reason.Contains("escape", StringComparison.Ordinal) || reason.Contains("hex", StringComparison.Ordinal)
                ? source.Fault(at, "A backslash has a special meaning inside double quotes.", "Use single quotes, or write paths with /.")
                : source.Fault(at, "This quote is never closed.", "Add the closing quote.");
        }

        if ((openBracket ?? UnclosedBracket(source, reached)) is { } open)
        {
            char close = text[open] == '[' ? ']' : '}';
            string rest = source.LineAt(open)[(open - source.LineStart(open))..];
            return rest.Count(c => c == text[open]) > rest.Count(c => c == close)
                ? source.Fault(open, $"This '{text[open]}' is never closed, or what it holds cannot be read.", $"Add the '{close}', and put a comma between its items.")
                : source.Fault(at, "The items in these brackets cannot be told apart.", "Put a comma between them, and quote text that holds : , [ ] { or }.");
        }

        string line = source.LineAt(at);
        int colon = line.IndexOf(": ", StringComparison.Ordinal);
        if (colon >= 0 && (line + " ").IndexOf(": ", colon + 1, StringComparison.Ordinal) is >= 0 and int second && !line.Contains('{'))
            return source.Fault(source.LineStart(at) + second, "YAML takes this colon as the end of a key.", "Put the whole value in quotes.");
        return source.Fault(
            at,
            "This is not valid YAML.",
            "Check here and on the line above that keys of one level line up and that each has ': ' after it. Quote a value that starts with a sign.");
    }

    private static int? FirstIndentingTab(string text)
    {
        for (int tab = text.IndexOf('\t'); tab >= 0; tab = text.IndexOf('\t', tab))
        {
            int before = tab - 1;
            while (before >= 0 && text[before] == ' ')
                before--;
            int first = tab;
            while (tab < text.Length && text[tab] is '\t' or ' ')
                tab++;
            if ((before < 0 || text[before] == '\n') && tab < text.Length && text[tab] is not ('\n' or '#'))
                return first;
        }

        return null;
    }

    // The scanner looks ahead, so it can fail inside a bracket before the parser has reported its opening.
    private static int? UnclosedBracket(SourceText source, int reached)
    {
        int next = reached;
        while (next < source.Text.Length && source.Text[next] is ' ' or ':' or '\n' or '-')
            next++;
        return next < source.Text.Length && source.Text[next] is '[' or '{' ? next : null;
    }
}
