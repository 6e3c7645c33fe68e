using DrugControl.Input.Writing;

namespace DrugControl.Input.Yaml;

/// <summary>Makes changed copies of nodes. A node that is made stands at the place of the one that it came from, for messages.</summary>
internal static class NodeEdits
{
    public static Node Made(this Node from, string text) =>
        new(from.Source, NodeKind.Scalar, from.Start) { Text = text, Key = from.Key, End = from.Start };

    public static Node Made(this Node from, double value) => from.Made(YamlText.Number(value));

    /// <summary>A mapping of those values that are not null.</summary>
    public static Node Mapping(this Node from, params IEnumerable<(string Key, Node? Value)> entries) =>
        from.Holding(entries.Where(entry => entry.Value is not null).Select(entry => new Entry(from.Made(entry.Key), entry.Value!)));

    /// <summary>The mapping with a value at a path of keys, laid over whatever is there.</summary>
    public static Node With(this Node mapping, Node value, params string[] path) =>
        Enumerable.Reverse(path).Aggregate(value, (inner, key) => value.Mapping((key, inner))).Over(mapping, keepsPlace: true);

    /// <summary>The mapping with a value at a path of keys, unless it has its own there.</summary>
    public static Node WithDefault(this Node mapping, Node value, params string[] path) =>
        mapping.Over(Enumerable.Reverse(path).Aggregate(value, (inner, key) => value.Mapping((key, inner))));

    public static Node Without(this Node mapping, string section, string key) => mapping.Holding(mapping.Entries.Select(entry =>
        entry.Name == section ? entry with { Value = entry.Value.Holding(entry.Value.Entries.Where(inner => inner.Name != key)) } : entry));

    /// <summary>Mappings merge key by key. Anything else hides what is under it, unless it is empty.</summary>
    public static Node Over(this Node upper, Node? lower, bool keepsPlace = false)
    {
        if (upper.IsEmpty && lower?.Kind == NodeKind.Mapping)
            return lower;
        if (upper.Kind != NodeKind.Mapping || lower?.Kind != NodeKind.Mapping)
            return upper;
        var above = upper.Entries.DistinctBy(entry => entry.Name).ToDictionary(entry => entry.Name);
        IEnumerable<Entry> shared = lower.Entries.Select(entry => above.TryGetValue(entry.Name, out Entry? own)
            ? new Entry(keepsPlace ? entry.Key : own.Key, own.Value.Over(entry.Value, keepsPlace))
            : entry);
        return (keepsPlace ? lower : upper).Holding(shared.Concat(upper.Entries.Where(entry => lower[entry.Name] is null)));
    }

    private static Node Holding(this Node from, IEnumerable<Entry> entries)
    {
        var made = new Node(from.Source, NodeKind.Mapping, from.Start) { Key = from.Key, End = from.End, IsSpoilt = from.IsSpoilt };
        made.Entries.AddRange(entries);
        return made;
    }
}
