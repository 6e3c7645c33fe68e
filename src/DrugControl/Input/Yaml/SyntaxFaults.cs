namespace DrugControl.Input.Yaml;

/// <summary>Says in a typist's terms why the reading of YAML stopped.</summary>
internal static class SyntaxFaults
{
    /// <summary>
    /// The fault lies between <paramref name="reached"/>, the end of what was read well, and <paramref name="scanned"/>, to which
    /// the scanner had looked ahead; <paramref name="at"/> is where it was noticed.
    /// </summary>
    public static Diagnostic Explain(SourceText source, string reason, int at, int reached, int scanned, int? openBracket)
    {
        if (reason.Contains("quoted scalar", StringComparison.Ordinal))
        {
            return reason.Contains("escape", StringComparison.Ordinal) || reason.Contains("hex", StringComparison.Ordinal)
                ? source.Fault(at, "A backslash has a special meaning inside double quotes.", "Use single quotes, or write paths with /.")
                : source.Fault(at, "This quote is never closed.", "Add the closing quote.");
        }

        if (FirstIndentingTab(source.Text, source.LineStart(reached)) is { } tab && source.LineOf(tab) <= source.LineOf(scanned))
            return source.Fault(tab, "This line is indented with a tab.", "YAML indents with spaces: replace each tab with two.");
        return (openBracket ?? UnclosedBracket(source, reached)) is { } open ? InBrackets(source, at, open) : OnLine(source, at);
    }

    private static Diagnostic InBrackets(SourceText source, int at, int open)
    {
        char opener = source.Text[open], closer = opener == '[' ? ']' : '}';
        ReadOnlySpan<char> rest = source.LineAt(open).AsSpan(open - source.LineStart(open));
        return rest.Count(opener) > rest.Count(closer)
            ? source.Fault(
                open,
                $"This '{opener}' is never closed, or what it holds cannot be read.",
                $"Add the '{closer}', and put a comma between its items.")
            : source.Fault(
                at, "The items in these brackets cannot be told apart.",
                "Put a comma between them. Quote text that holds : or a comma; in a formula, use round brackets.");
    }

    private static Diagnostic OnLine(SourceText source, int at)
    {
        string line = source.LineAt(at) + " ";
        int start = source.LineStart(at), colon = line.IndexOf(": ", StringComparison.Ordinal), indent = line.Length - line.TrimStart()
            .Length;
        if (line.StartsWith("```", StringComparison.Ordinal))
            return source.Fault(start, "This is the fence of a code block, copied with the text.", "Remove it, and the one at the end.");
        if (colon < 0 && line.TrimStart() is [not '-', ..])
        {
            return source.Fault(
                at, "This line is not of the form key: value.", "Put a colon and a space after the key, or a # before a comment.");
        }

        if (colon >= 0 && line.IndexOf(": ", colon + 1, StringComparison.Ordinal) is >= 0 and int second && !line.Contains('{'))
            return source.Fault(start + second, "YAML takes this colon as the end of a key.", "Put the whole value in quotes.");
        return at <= start + indent || at <= start + colon
            ? source.Fault(
                at, "This line is not indented like the others of its level.", "Line it up with them, and check the line above too.")
            : source.Fault(at, "YAML cannot read this value.", "Put the whole of it in quotes.");
    }

    private static int? FirstIndentingTab(string text, int from)
    {
        for (int tab = text.IndexOf('\t', from); tab >= 0; tab = text.IndexOf('\t', tab))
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

    // The scanner looks ahead, so it can fail inside a bracket before its opening has been taken.
    private static int? UnclosedBracket(SourceText source, int reached)
    {
        int next = reached;
        while (next < source.Text.Length && source.Text[next] is ' ' or ':' or '\n' or '-')
            next++;
        return next < source.Text.Length && source.Text[next] is '[' or '{' ? next : null;
    }
}
