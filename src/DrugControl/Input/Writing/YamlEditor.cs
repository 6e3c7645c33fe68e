using System.Text.RegularExpressions;
using DrugControl.Input.Yaml;
using static DrugControl.Input.Writing.YamlText;

namespace DrugControl.Input.Writing;

/// <summary>Changes values in the text of a sound file, and leaves the rest as it was written, with its comments.</summary>
internal sealed class YamlEditor
{
    private const string Indent = "  ";

    public YamlEditor(string text)
    {
        Root = Read(text);

        // An alias shares its anchor's text, so a change to one would change both. Such a file is written out first.
        HashSet<Node> seen = [];
        if (!IsBlock(Root) || Root.Source.Text.Contains("\n...", StringComparison.Ordinal) || !IsPlainTree(Root))
            Root = Read(string.Concat(Root.Entries.Select(entry => $"{Scalar(entry.Name)}: {Flow(entry.Value)}\n")));

        bool IsPlainTree(Node node) =>
            seen.Add(node) && Children(node).All(child => child.Start >= node.Start && IsPlainTree(child))
            && !(node.Kind == NodeKind.Mapping && Root.Source.Text.AsSpan(node.Start..node.End).Contains("<<:", StringComparison.Ordinal));
    }

    public Node Root { get; private set; }

    public string Text => Root.Source.Text;

    /// <summary>A value on one line.</summary>
    public static string Flow(Node node) => node.Kind switch
    {
        NodeKind.Mapping => Map(node.Entries.Select(entry => (entry.Name, (string?)Flow(entry.Value)))),
        NodeKind.List => List(node.Items.Select(Flow)),
        _ => node.IsEmpty ? "~" : Scalar(node.Text),
    };

    public Node? At(params string[] path) => path.Aggregate((Node?)Root, (node, key) => node?[key]);

    /// <summary>The keys that lead to a place in the text.</summary>
    public IEnumerable<string> PathAt(int line, int column)
    {
        int offset = Text.Split('\n').Take(line - 1).Sum(before => before.Length + 1) + column - 1;
        for (Node node = Root; node.Entries.FindLast(own => own.Key.Start <= offset) is { } entry; node = entry.Value)
            yield return entry.Name;
    }

    /// <summary>Gives a path of keys a value, which is YAML on one line. Null removes the key.</summary>
    public void Set(string? value, params string[] path)
    {
        if (value == (At(path) is { } now ? Flow(now) : null))
            return;
        (Node block, int depth) = BlockOf(path);
        Entry? entry = block.Entries.Find(own => own.Name == path[depth]);
        if (entry is null)
            Add(block, path[depth..], value!);
        else if (With(entry.Value, path[(depth + 1)..], value) is { } changed)
            Replace(entry.Key.End, EndOf(entry.Value), $": {changed}");
        else if (block.Entries.Count == 1)
            Set("{}", path[..^1]);
        else
            Replace(Root.Source.LineStart(entry.Key.Start), Math.Min(Text.Length, LineEnd(EndOf(entry.Value)) + 1), "");
    }

    /// <summary>Replaces a scalar by lines: a literal text, or else YAML of their own, which can only stand under a block.</summary>
    public void SetLines(string lines, bool isLiteral, params string[] path)
    {
        (Node block, int depth) = BlockOf(path);
        if (depth < path.Length - 1)
        {
            Set(Scalar(lines), path);
            return;
        }

        Entry entry = block.Entries.Find(own => own.Name == path[depth])!;
        string indented = ("\n" + lines.TrimEnd()).Replace("\n", "\n" + IndentOf(block) + Indent, StringComparison.Ordinal);
        Replace(entry.Key.End, LineEnd(entry.Value.End), (isLiteral ? ": |2" : ":") + indented);
    }

    /// <summary>Removes the comment after a top-level value, for one that the new value would make untrue.</summary>
    public void DropComment(string key)
    {
        if (Root[key] is { } value)
            Replace(EndOf(value), LineEnd(EndOf(value)), "");
    }

    private static Node Read(string text) => YamlReader.Read(new SourceText(InputFile.Alone(""), text, new Findings()));

    private static IEnumerable<Node> Children(Node node) => node.Items.Concat(node.Entries.Select(entry => entry.Value));

    private static bool IsBlock(Node node) =>
        node.Kind != NodeKind.Scalar && Children(node).Any() && node.Source.Text[node.Start] is not ('{' or '[');

    private static string? With(Node? node, string[] path, string? value)
    {
        if (path.Length == 0)
            return value;
        List<Entry> entries = node?.Entries ?? [];
        return Map(entries.Select(entry => entry.Name).Union([path[0]])
            .Select(key => (key, key == path[0] ? With(node?[key], path[1..], value) : Flow(node![key]!))));
    }

    /// <summary>The deepest mapping on a path that has a line for each key, and how many keys lead to it.</summary>
    private (Node Block, int Depth) BlockOf(string[] path)
    {
        (Node block, int depth) = (Root, 0);
        while (depth < path.Length - 1 && block[path[depth]] is { Kind: NodeKind.Mapping } inner && IsBlock(inner))
            (block, depth) = (inner, depth + 1);
        return (block, depth);
    }

    private void Add(Node block, string[] path, string value)
    {
        string indent = IndentOf(block);
        string lines = string.Join('\n', path.Select((key, depth) => $"{indent}{new string(' ', Indent.Length * depth)}{Scalar(key)}:"));
        lines += $" {value}";
        int end = LineEnd(EndOf(block));

        // A key that is offered in a comment takes that comment's place.
        var offer = new Regex($@"\G(\n *(#.*)?)*?\n(?<line>{indent}#{Regex.Escape(path[0])}:.*)");
        if (offer.Match(Text, end).Groups["line"] is { Success: true } line)
            Replace(line.Index, line.Index + line.Length, lines);
        else if (block == Root)
            Replace(Text.TrimEnd().Length, Text.Length, $"\n\n{lines}\n");
        else
            Replace(end, end, "\n" + lines);
    }

    private string IndentOf(Node block) => new(' ', block.Entries[0].Key.Start - Root.Source.LineStart(block.Entries[0].Key.Start));

    // A block's own end lies past the comments that follow it.
    private int EndOf(Node node) => IsBlock(node) ? EndOf(Children(node).Last()) : Text.AsSpan(0, node.End).TrimEnd().Length;

    private int LineEnd(int offset) => Text.IndexOf('\n', offset) is >= 0 and int end ? end : Text.Length;

    private void Replace(int from, int to, string text) => Root = Read(Text[..from] + text + Text[to..]);
}
