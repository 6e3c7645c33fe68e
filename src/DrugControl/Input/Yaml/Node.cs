namespace DrugControl.Input.Yaml;

internal enum NodeKind
{
    Scalar,
    List,
    Mapping,
}

internal sealed record Entry(Node Key, Node Value)
{
    public string Name => Key.Text;
}

/// <summary>A value in a YAML file, with its place. Scalars stay text, so that <c>no</c> and <c>y</c> are names like any other.</summary>
internal sealed class Node(SourceText source, NodeKind kind, int start)
{
    public SourceText Source => source;

    public NodeKind Kind => kind;

    public int Start => start;

    public int End { get; set; }

    public string Text { get; set; } = "";

    /// <summary>Whether a scalar has no quotes.</summary>
    public bool IsPlain { get; init; }

    public List<Node> Items { get; } = [];

    public List<Entry> Entries { get; } = [];

    /// <summary>The key that this stands under, or its list's, quoted for messages.</summary>
    public string Subject => Wording.Quote(Key);

    public string Key { get; set; } = "";

    /// <summary>How many nodes this stands for, with aliases written out.</summary>
    public int Size { get; set; } = 1;

    /// <summary>Set where a fault is already reported, so that it does not cause others.</summary>
    public bool IsSpoilt { get; set; }

    public bool IsEmpty => kind == NodeKind.Scalar && IsPlain && Text is "" or "~" or "null";

    public int Line => source.LineOf(start);

    public Node? this[string key] => Entries.Find(entry => entry.Name == key)?.Value;

    /// <summary>Reports a fault here, or at an offset into a scalar's text.</summary>
    public void Fault(string message, string mend, int offset = 0)
    {
        if (!IsSpoilt)
            source.Findings.Add(source.Fault(Locate(offset), message, mend));
    }

    public void Warn(string message) => source.Findings.Warnings.Add($"{source.File.Name}:{Line}: {message}");

    // Quotes and folded lines shift the text against the file, so its visible characters are matched up one by one.
    private int Locate(int offset)
    {
        int at = start - 1;
        for (int i = 0; i <= offset && i < Text.Length; i++)
        {
            if (char.IsWhiteSpace(Text[i]))
                continue;
            at = source.Text.IndexOf(Text[i], at + 1);
            if (at < 0 || at >= End)
                return start;
        }

        return Math.Max(start, offset >= Text.Length ? at + 1 : at);
    }
}
