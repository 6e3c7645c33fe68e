using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Input.Yaml;

/// <summary>
/// Reads a node as the kind of value that its key calls for. An absent node gives null; so does a wrong one, with a fault.
/// </summary>
internal static class NodeValues
{
    private const string NumberForms = "Write a number such as 0.5, 3%, 1.5e6 or 1_500_000.";

    public static string? AsText(this Node? node) =>
        node is null || node.IsEmpty ? null : Scalar(node, "text", "Put it in quotes.")?.Trim();

    public static List<string> AsTexts(this Node? node) =>
        node.AsList().ConvertAll(item => item.AsText() ?? "").FindAll(text => text.Length > 0);

    /// <summary>The node, reported if it is there but holds nothing.</summary>
    public static Node? NotEmpty(this Node? node, string mend)
    {
        if (node is not null && (node.IsEmpty || (node.Kind != NodeKind.Scalar && node.Items.Count + node.Entries.Count == 0)))
            node.Fault($"{node.Subject} is empty.", mend);
        return node;
    }

    /// <summary>A number, or arithmetic on numbers alone, such as 1/12.</summary>
    public static double? AsNumber(this Node? node)
    {
        if (node is null || Scalar(node, "a number", NumberForms) is not { } text)
            return null;
        var names = new List<NameUse>();
        try
        {
            Expr value = ExpressionParser.Parse(text, names);
            if (names.Count == 0)
                return node.LooksLikeRange() ? null : value.Value;
        }
        catch (FormulaException fault) when (!text.Any(char.IsLetter))
        {
            node.Fault($"{node.Subject} needs a number. {fault.Message}", fault.Mend, fault.Offset);
            return null;
        }
        catch (FormulaException)
        {
            // With letters in it, this is most likely a number with its unit, which the message below fits.
        }

        node.Fault($"{node.Subject} needs a number, not {Wording.Quote(text)}.", NumberForms + " Leave out units and names.");
        return null;
    }

    /// <summary>Reports "10-20", which is far more likely a range or a date than a subtraction.</summary>
    public static bool LooksLikeRange(this Node node)
    {
        string[] ends = node.Text.Split('-', '–');
        if (ends.Length < 2
            || !Array.TrueForAll(ends, end => end.Length > 0 && end.All(c => char.IsAsciiDigit(c) || c is '.' or '%' or '_')))
            return false;
        node.Fault(
            $"{node.Subject} needs one number, and {Wording.Quote(node.Text)} looks like a range or a date.",
            "Give one value. To subtract, put spaces around the minus.");
        return true;
    }

    public static double? AsNonNegative(this Node? node) => node.Within(value => value >= 0, "cannot be negative", "Give 0 or more.");

    public static double? AsPositive(this Node? node) => node.Within(value => value > 0, "must be above 0", "Give a positive number.");

    public static int? AsWhole(this Node? node, int least, int most)
    {
        double? value = node.AsNumber();
        if (value is not { } number || (number >= least && number <= most && number == Math.Floor(number)))
            return (int?)value;
        string span = $"a whole number from {Numbers.Text(least)} to {Numbers.Text(most)}";
        node!.Fault($"{node.Subject} is {Numbers.Text(number)}{(number > most ? ", which is over the limit" : "")}.", $"Give {span}.");
        return null;
    }

    public static bool? AsFlag(this Node? node) => node is null ? null : node.Text.ToLowerInvariant() switch
    {
        "true" or "yes" or "on" => true,
        "false" or "no" or "off" => false,
        _ => node.AsChoice("true", "false") is { } choice ? choice == 0 : null,
    };

    /// <summary>The position of the node's word among <paramref name="words"/>, in any letter case.</summary>
    public static int? AsChoice(this Node? node, params string[] words)
    {
        if (node is null)
            return null;
        int index = Array.FindIndex(words, word => word.Equals(node.Text.Trim(), StringComparison.OrdinalIgnoreCase));
        if (index >= 0)
            return index;
        string choices = $"Write {Wording.List(words, "or")}.";
        if (Scalar(node, "a word", choices) is { } text)
        {
            node.Fault(
                $"{node.Subject} cannot be {Wording.Quote(text)}.",
                Wording.Nearest(text, words) is { } near ? $"Did you mean '{near}'?" : choices);
        }

        return null;
    }

    /// <summary>The items of a list; a lone value counts as a list of one.</summary>
    public static List<Node> AsList(this Node? node, int limit = InputLimits.YamlNodes)
    {
        if (node is null || node.IsEmpty)
            return [];
        if (node.Kind == NodeKind.Mapping)
            node.Fault($"{node.Subject} needs a list.", "Write [a, b], or one item a line after '- '.");
        return node.Kind == NodeKind.Scalar ? [node] : Limited(node, node.Items, limit);
    }

    /// <summary>The entries of a mapping whose keys the user chooses.</summary>
    public static List<Entry> AsEntries(this Node? node, int limit = InputLimits.YamlNodes)
    {
        if (node is null || node.IsEmpty)
            return [];
        if (node.Kind != NodeKind.Mapping)
        {
            node.Fault(
                $"{node.Subject} needs entries of the form name: value.",
                node.Kind == NodeKind.List
                    ? "Write them one a line without dashes, or inside { }."
                    : "Write them indented, or inside { }, with a space after each colon.");
        }

        return Limited(node, node.Entries, limit);
    }

    /// <summary>The node, as a mapping that may have only these keys.</summary>
    public static Node? WithKeys(this Node? node, params string[] keys)
    {
        foreach (Entry entry in node.AsEntries())
        {
            if (Array.IndexOf(keys, entry.Name) < 0)
                entry.ReportUnknown(keys);
        }

        return node;
    }

    public static void ReportUnknown(this Entry entry, string[] keys, string? mend = null)
    {
        entry.Key.Fault(
            $"{Wording.Quote(entry.Name)} is not a key {(entry.Key.Key.Length == 0 ? "of this file" : $"of {entry.Key.Subject}")}.",
            mend ?? (entry.Name.Contains(':') ? "Put a space after the colon." : Wording.Suggest(entry.Name, keys, "keys")));
        entry.Key.IsSpoilt = true;
    }

    /// <summary>The value under a key that must be there. A misspelling of the key is reported as that alone.</summary>
    public static Node? Required(this Node node, string key, string example)
    {
        if (node[key] is null && (node.Kind == NodeKind.Mapping || node.IsEmpty)
            && !node.Entries.Exists(entry => entry.Key.IsSpoilt && Wording.Nearest(entry.Name, [key]) is not null))
        {
            node.Fault($"{(node.Key.Length == 0 ? "The file" : node.Subject)} has no '{key}'.", $"Add it, as in {key}: {example}");
        }

        return node[key];
    }

    /// <summary>A list of two numbers in rising order. With <paramref name="mayBeOpen"/>, an end may be <c>.inf</c>.</summary>
    public static (double Low, double High)? AsInterval(this Node? node, bool mayBeOpen = false)
    {
        if (node is null)
            return null;
        if (node.Items.Count != 2)
        {
            if (!node.Items.Exists(item => item.IsSpoilt))
                node.Fault($"{node.Subject} needs a list of two numbers.", "Write [low, high].");
            return null;
        }

        (double? low, double? high) = (End(node.Items[0]), End(node.Items[1]));
        if (low >= high)
            node.Fault($"The low end of {node.Subject} is not below its high end.", "Write [low, high], with room between them.");
        return low < high ? (low.Value, high.Value) : null;

        double? End(Node end) => mayBeOpen && end.Text.TrimStart('-', '+').ToLowerInvariant() is ".inf" or "inf"
            ? end.Text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity
            : end.AsNumber();
    }

    /// <summary>The text of a scalar that is not empty and not yet at fault.</summary>
    public static string? Scalar(Node node, string wanted, string mend)
    {
        if (node.Kind != NodeKind.Scalar)
            node.Fault(
                $"{node.Subject} needs {wanted}, not {(node.Kind == NodeKind.List ? "a list" : "entries of the form name: value")}.", mend);
        else if (string.IsNullOrWhiteSpace(node.Text))
            node.Fault($"{node.Subject} has no value.", $"Give it {wanted}, or remove it.");
        else if (node.Text.Length > InputLimits.FormulaLength)
            node.Fault(
                InputLimits.Exceeded("characters in this value", node.Text.Length, InputLimits.FormulaLength),
                "Shorten it: name a formula's parts under 'define'.");
        else if (!node.IsSpoilt)
            return node.Text;
        return null;
    }

    private static double? Within(this Node? node, Func<double, bool> allows, string rule, string mend)
    {
        double? value = node.AsNumber();
        if (value is null || allows(value.Value))
            return value;
        node!.Fault($"{node.Subject} {rule}.", mend);
        return null;
    }

    // Past a limit nothing more is read, since all that follows would be slow and beside the point.
    private static List<T> Limited<T>(Node node, List<T> items, int limit) => items.Count <= limit
        ? items
        : throw new InputException([node.Source.Fault(
            node.Start, InputLimits.Exceeded($"entries in {node.Subject}", items.Count, limit), "Merge or remove some.")]);
}
