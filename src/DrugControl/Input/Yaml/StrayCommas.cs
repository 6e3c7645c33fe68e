namespace DrugControl.Input.Yaml;

/// <summary>
/// Finds commas inside [ ] or { } that were meant as part of a value, as in <c>min(a, b)</c> or <c>1,000</c>, and that YAML
/// takes as the end of it. The pieces are joined again, so that one slip gives one fault.
/// </summary>
internal static class StrayCommas
{
    public static void Report(Node collection)
    {
        if (collection.Kind == NodeKind.List)
            InList(collection.Items);
        else
            InMapping(collection.Entries);
    }

    private static void InList(List<Node> items)
    {
        // [100,200,300] is three numbers. Only a leading zero, or spaces after the other commas, show that [1,500, 2,500] is two.
        bool hasSpacedCommas = false;
        for (int i = 1; i < items.Count; i++)
            hasSpacedCommas |= items[i].Start > items[i - 1].End + 1;

        Node[] written = [.. items];
        items.Clear();
        foreach (Node item in written)
        {
            bool continues = items.Count > 0 && ArePlain(items[^1], item)
                && (IsOpen(items[^1]) || (SplitsNumber(items[^1], item) && (hasSpacedCommas || item.Text is ['0', >= '0' and <= '9', ..])));
            if (continues)
                Join(items[^1], item);
            else
                items.Add(item);
        }
    }

    private static void InMapping(List<Entry> entries)
    {
        Entry[] written = [.. entries];
        entries.Clear();
        foreach (Entry entry in written)
        {
            bool isBare = entry.Value.IsEmpty && !entry.Key.Source.Text.AsSpan(entry.Key.End).TrimStart().StartsWith(':');
            if (isBare && entries.Count > 0 && ArePlain(entries[^1].Value, entry.Key) && !LacksSpace(entry.Key))
                Join(entries[^1].Value, entry.Key);
            else
                entries.Add(entry);
        }
    }

    private static bool LacksSpace(Node key) =>
        key.Text.IndexOf(':') is > 0 and int colon && key.Text[..colon].All(c => char.IsAsciiLetterLower(c) || c == '_');

    private static bool ArePlain(Node first, Node second) => first.IsPlain && second.IsPlain && !first.IsEmpty && first.End < second.Start;

    private static bool IsOpen(Node value) => value.Text.AsSpan().Count('(') > value.Text.AsSpan().Count(')');

    private static bool SplitsNumber(Node first, Node second)
    {
        if (second.Start != first.End + 1 || !char.IsAsciiDigit(first.Text[^1]) || first.Text.Contains('.'))
            return false;
        int digits = second.Text.TakeWhile(char.IsAsciiDigit).Count();
        return digits == 3 || (digits > 0 && !second.Text.Contains('.'));
    }

    private static void Join(Node value, Node rest)
    {
        if (!value.IsSpoilt)
        {
            (string message, string mend) = SplitsNumber(value, rest)
                ? ("YAML splits this number at its comma.",
                    "Write thousands as 1000 or 1_000, and decimals with a point. Between two items, put a space after the comma.")
                : IsOpen(value)
                ? ("YAML ends the value at this comma, because it is inside [ ] or { }.",
                    "Put the whole value in quotes, as in \"min(a, b)\".")
                : ("YAML ends the value at this comma, and what follows is not key: value.",
                    "Put the whole value in quotes, or give what follows a value.");
            value.Source.Findings.Add(value.Source.Fault(value.End, message, mend));
        }

        // Joining stops at the length of a formula, which keeps it linear.
        if (value.Text.Length < InputLimits.FormulaLength / 10)
            value.Text += value.Source.Text[value.End..rest.End];
        (value.End, value.IsSpoilt) = (rest.End, true);
    }
}
