using YamlDotNet.Core;
using YamlDotNet.Core.Tokens;

namespace DrugControl.Input.Yaml;

/// <summary>Builds <see cref="Node"/>s from a file's tokens, within the limits on nesting and aliases.</summary>
internal sealed class YamlReader
{
    private readonly SourceText source;
    private readonly TokenStream tokens;
    private readonly Dictionary<string, Node> anchors = [];
    private int aliases;
    private int nodes;
    private int depth;

    private YamlReader(SourceText source) => (this.source, tokens) = (source, new TokenStream(source));

    /// <summary>Throws for a fault that stops the reading, and reports the others to the source's findings.</summary>
    public static Node Read(SourceText source) => new YamlReader(source).ReadDocument();

    private Node ReadDocument()
    {
        tokens.Expect<StreamStart>();
        SkipMarkers();
        if (tokens.Next is StreamEnd)
            throw new InputException("The file is empty.", "Start one with: drugcontrol new", source.File.Name);
        Node root = ReadNode("");
        if (SkipMarkers() && tokens.Next is not StreamEnd)
            throw Stop(tokens.NextStart, "A second document starts here.", "Keep one scenario or model in a file: remove the '---' above.");
        tokens.Expect<StreamEnd>();
        return root;
    }

    private bool SkipMarkers()
    {
        int before = tokens.Reached;
        while (tokens.Next is DocumentStart or DocumentEnd or VersionDirective)
            tokens.Take<Token>();
        return tokens.Reached > before;
    }

    /// <summary>A list that is a mapping's value may have its dashes at the depth of the key.</summary>
    private Node ReadNode(string key, bool isBlockValue = false)
    {
        int start = tokens.NextStart, before = nodes;
        if (tokens.Take<AnchorAlias>() is { } alias)
            return Resolve(alias.Value.Value, start);
        if (++depth > InputLimits.YamlNesting)
        {
            throw Stop(
                start,
                $"This is nested more than {InputLimits.YamlNesting} deep, which is the limit.",
                "Check the brackets and the indentation.");
        }

        Anchor? anchor = tokens.Take<Anchor>();
        if (tokens.Take<Tag>() is { Handle: not "!!" })
            throw Stop(start, "YAML takes a value that starts with '!' as a tag.", "Put the value in quotes.");
        Count(1, start);
        Node node = tokens.Next switch
        {
            Scalar => ReadScalar(),
            BlockMappingStart => ReadBlockMapping(key),
            BlockSequenceStart => ReadBlockList(key),
            BlockEntry when isBlockValue => ReadBlockList(key),
            FlowSequenceStart or FlowMappingStart => ReadBracketed(key),
            _ => Nothing(key),
        };
        (node.Key, node.End, node.Size) = (key, tokens.Reached, nodes - before);
        if (anchor is not null)
            anchors[anchor.Value.Value] = node;
        depth--;
        return node;
    }

    private Node Nothing(string key) => new(source, NodeKind.Scalar, tokens.Reached) { IsPlain = true, Key = key, End = tokens.Reached };

    private Node ReadScalar()
    {
        Scalar scalar = tokens.Take<Scalar>()!;
        bool isPlain = scalar.Style == ScalarStyle.Plain;
        return new Node(source, NodeKind.Scalar, (int)scalar.Start.Index) { Text = scalar.Value, IsPlain = isPlain };
    }

    private Node ReadBlockList(string key)
    {
        var list = new Node(source, NodeKind.List, tokens.NextStart);
        bool isIndented = tokens.Take<BlockSequenceStart>() is not null;
        while (tokens.Take<BlockEntry>() is not null)
            list.Items.Add(ReadNode(key));
        if (isIndented)
            tokens.Expect<BlockEnd>();
        return list;
    }

    private Node ReadBlockMapping(string key)
    {
        var mapping = new Node(source, NodeKind.Mapping, tokens.NextStart);
        tokens.Expect<BlockMappingStart>();
        while (tokens.Take<Key>() is not null)
            mapping.Entries.Add(ReadEntry(key, isBlock: true));
        tokens.Expect<BlockEnd>();
        SettleKeys(mapping);
        return mapping;
    }

    private Node ReadBracketed(string key)
    {
        var node = new Node(source, tokens.Next is FlowSequenceStart ? NodeKind.List : NodeKind.Mapping, tokens.NextStart);
        int? outer = tokens.OpenBracket;
        tokens.OpenBracket = node.Start;
        tokens.Take<Token>();
        while (tokens.Next is not (FlowSequenceEnd or FlowMappingEnd))
        {
            int start = tokens.NextStart;
            bool hasKey = tokens.Take<Key>() is not null;
            if (node.Kind == NodeKind.Mapping)
                node.Entries.Add(ReadEntry(key, isBlock: false));
            else
                node.Items.Add(hasKey ? ReadPair(key, start) : ReadNode(key));
            if (tokens.Take<FlowEntry>() is null)
                break;
        }

        if (node.Kind == NodeKind.List)
            tokens.Expect<FlowSequenceEnd>();
        else
            tokens.Expect<FlowMappingEnd>();
        tokens.OpenBracket = outer;
        StrayCommas.Report(node);
        SettleKeys(node);
        return node;
    }

    /// <summary>In a list, <c>[a: b]</c> is a mapping of one entry.</summary>
    private Node ReadPair(string key, int start) =>
        new(source, NodeKind.Mapping, start) { Key = key, Entries = { ReadEntry(key, isBlock: false) } };

    private Entry ReadEntry(string outerKey, bool isBlock)
    {
        Node key = ReadNode(outerKey);
        return key.Kind == NodeKind.Scalar
            ? new Entry(key, tokens.Take<Value>() is null ? Nothing(key.Text) : ReadNode(key.Text, isBlock))
            : throw Stop(key.Start, "A key must be a plain name.", "Write name: value, and put text with brackets in quotes.");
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
                entry.Key.Fault(
                    $"{Wording.Quote(entry.Name)} is given twice: it is also on line {seen[entry.Name].Line}.",
                    "Remove or rename one of them.");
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
        {
            throw Stop(
                start,
                $"There are more than {Wording.Count(InputLimits.YamlAliases, "use")} of aliases, which is the limit.",
                "Write the values out.");
        }

        if (!anchors.TryGetValue(anchor, out Node? node))
        {
            throw Stop(
                start,
                $"YAML takes {Wording.Quote("*" + anchor)} as an alias, and no anchor above has that name.",
                "Remove the *, or put the value in quotes.");
        }

        Count(node.Size, start);
        return node;
    }

    private void Count(int added, int start)
    {
        if ((nodes += added) > InputLimits.YamlNodes)
        {
            throw Stop(
                start,
                $"The file has more than {Wording.Count(InputLimits.YamlNodes, "value")}, with any aliases written out, which is the limit.",
                "Use fewer aliases, and move long lists of regions to a table.");
        }
    }

    private InputException Stop(int offset, string message, string mend) => new([source.Fault(offset, message, mend)]);
}
