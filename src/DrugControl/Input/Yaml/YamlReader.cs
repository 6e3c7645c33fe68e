using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace DrugControl.Input.Yaml;

/// <summary>Builds <see cref="Node"/>s from the parser's events, within the limits on nesting and aliases.</summary>
internal sealed class YamlReader
{
    private readonly SourceText source;
    private readonly Parser parser;
    private readonly Dictionary<string, Node> anchors = [];
    private int aliases;
    private int nodes;
    private int reached;
    private int? openBracket;

    private YamlReader(SourceText source) => (this.source, parser) = (source, new Parser(new StringReader(source.Text)));

    private ParsingEvent Current => parser.Current!;

    /// <summary>Throws for a fault that stops the reading, and reports the others to the source's findings.</summary>
    public static Node Read(SourceText source)
    {
        var reader = new YamlReader(source);
        try
        {
            return reader.ReadDocument();
        }
        catch (Exception failure) when (failure is YamlException or InvalidOperationException or ArgumentException or FormatException)
        {
            throw new InputException([SyntaxFaults.Explain(source, failure as YamlException, reader.reached, reader.openBracket)]);
        }
    }

    private Node ReadDocument()
    {
        Node? root = null;
        while (Next() is not StreamEnd)
        {
            if (Current is not (NodeEvent or AnchorAlias))
                continue;
            Node document = ReadNode(0, "");
            if (document.IsEmpty)
                continue;
            if (root is not null)
                throw Stop(document.Start, "A second document starts here.", "Keep one scenario or model in a file: remove the '---' above.");
            root = document;
        }

        return root ?? throw new InputException("The file is empty.", "Start one with: drugcontrol new", source.File.Name);
    }

    private ParsingEvent Next()
    {
        if (!parser.MoveNext())
            throw new InvalidOperationException();
        reached = (int)Current.End.Index;
        return Current;
    }

    private Node ReadNode(int depth, string key)
    {
        ParsingEvent first = Current;
        int start = (int)first.Start.Index, before = nodes;
        if (depth > InputLimits.YamlNesting)
            throw Stop(start, $"This is nested more than {InputLimits.YamlNesting} deep, which is the limit.", "Check the brackets and the indentation.");
        if (first is AnchorAlias alias)
            return Resolve(alias.Value.Value, start);

        Count(1, start);
        Node node = first is Scalar scalar
            ? new Node(source, NodeKind.Scalar, start) { Text = scalar.Value, IsPlain = scalar.Style == ScalarStyle.Plain }
            : ReadCollection(depth, key, start);
        (node.Key, node.End, node.Size) = (key, reached, nodes - before);
        var properties = (NodeEvent)first;
        if (!properties.Anchor.IsEmpty)
            anchors[properties.Anchor.Value] = node;
        if (!properties.Tag.IsEmpty && !properties.Tag.Value.StartsWith("tag:yaml.org", StringComparison.Ordinal))
            source.Findings.Add(source.Fault(start, "YAML takes a value that starts with '!' as a tag.", "Put the value in quotes."));
        return node;
    }

    private Node ReadCollection(int depth, string key, int start)
    {
        bool isFlow = Current is SequenceStart { Style: SequenceStyle.Flow } or MappingStart { Style: MappingStyle.Flow };
        var node = new Node(source, Current is SequenceStart ? NodeKind.List : NodeKind.Mapping, start);
        int? outer = openBracket;
        if (isFlow && start < source.Text.Length && source.Text[start] is '[' or '{')
            openBracket = start;
        while (Next() is not (SequenceEnd or MappingEnd))
        {
            Node item = ReadNode(depth + 1, key);
            if (node.Kind == NodeKind.List)
            {
                node.Items.Add(item);
                continue;
            }

            if (item.Kind != NodeKind.Scalar)
                throw Stop(item.Start, "A key must be a plain name.", "Write name: value, and put text with brackets in quotes.");
            Next();
            node.Entries.Add(new Entry(item, ReadNode(depth + 1, item.Text)));
        }

        openBracket = outer;
        if (isFlow)
            StrayCommas.Report(node);
        if (node.Kind == NodeKind.Mapping)
            SettleKeys(node);
        return node;
    }

    // Reports repeated keys, and takes in those of mappings merged with "<<", which give way to the mapping's own.
    private void SettleKeys(Node mapping)
    {
        var seen = new Dictionary<string, Node>();
        var merged = new List<Node>();
        Entry[] written = [.. mapping.Entries];
        mapping.Entries.Clear();
        foreach (Entry entry in written)
        {
            if (entry.Name == "<<" && entry.Value.Kind != NodeKind.Scalar)
                merged.AddRange(entry.Value.Kind == NodeKind.List ? entry.Value.Items : [entry.Value]);
            else if (seen.TryAdd(entry.Name, entry.Key))
                mapping.Entries.Add(entry);
            else
                entry.Key.Fault($"{Wording.Quote(entry.Name)} is given twice: it is also on line {seen[entry.Name].Line}.", "Remove or rename one of them.");
        }

        foreach (Node other in merged)
        {
            if (other.Kind != NodeKind.Mapping)
                throw Stop(other.Start, "Only a mapping can be merged with '<<'.", "Name the anchor of a mapping.");
            mapping.Entries.AddRange(other.Entries.Where(entry => seen.TryAdd(entry.Name, entry.Key)));
        }
    }

    private Node Resolve(string anchor, int start)
    {
        if (++aliases > InputLimits.YamlAliases)
            throw Stop(start, $"There are more than {Wording.Count(InputLimits.YamlAliases, "use")} of aliases, which is the limit.", "Write the values out.");
        if (!anchors.TryGetValue(anchor, out Node? node))
            throw Stop(start, $"YAML takes {Wording.Quote("*" + anchor)} as an alias, and no anchor above has that name.", "Remove the *, or put the value in quotes.");
        Count(node.Size, start);
        return node;
    }

    private void Count(int added, int start)
    {
        if ((nodes += added) > InputLimits.YamlNodes)
        {
            throw Stop(
                start,
                $"With aliases written out, the file has more than {Wording.Count(InputLimits.YamlNodes, "value")}, which is the limit.",
                "Use fewer aliases, and move long lists of regions to a table.");
        }
    }

    private InputException Stop(int offset, string message, string mend) => new([source.Fault(offset, message, mend)]);
}
