using System.Buffers;

namespace DrugControl.Input.Tables;

/// <summary>The words and signs that agencies put in place of a number, or beside a number or a label.</summary>
internal static class AgencyMarks
{
    /// <summary>Stands in a workbook's cell whose formula was never worked out.</summary>
    public const string UnsavedFormula = "formula with no saved value";

    private const string Lowered = "0123456789abcdefghijklmnoprstuvwxyz()-+,";
    private const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ⁽⁾⁻⁺˒";
    private const string Signs = "*†‡§¶#^ " + Raised;

    // Provisional, revised, estimated, unreliable and forecast. Others, such as k, m and b, could be a scale.
    private const string FlagLetters = "preufPREUF";

    private static readonly SearchValues<char> RaisedSigns = SearchValues.Create(Raised);

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> SuppressedWords = Words(
        "suppressed", "supp", "sup", "confidential", "withheld", "masked", "redacted", "censored", "not published", "n.p.", "n.p", "np",
        "c", "s", "d", "x", "ds");

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingWords = Words(
        "unreliable", "missing", "unknown", "na", "n/a", "n.a.", "n.a", "#n/a", "nan", "null", "none", "nd", "n.d.", "nr", "n.r.", "n/r",
        "not applicable", "not available", "not reported", "not collected", "unavailable", "no data", "data not available",
        "insufficient data", "n.y.a.", "dsu", "dna", "dnc", "z", "u", "w", "f", "\\N", "<NA>", UnsavedFormula);

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> RemarkWords = Words(
        "provisional", "preliminary", "partial", "revised", "estimate", "estimated", "est", "final", "unreliable", "and", "note", "notes",
        "footnote", "see");

    /// <summary>Empty, a word such as Suppressed or [c], a bound such as &lt;5, or only dots, dashes or stars.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell)
    {
        ReadOnlySpan<char> word = Word(cell);
        return word.Trim(".-–—−…:?~" + Signs).IsEmpty || IsSuppressed(cell) || MissingWords.Contains(word)
            || cell is "[low]" or "[k]" || (cell is ['[', .., ']'] && char.IsLetter(word[0]) && IsRemark(word, inSquareBrackets: true));
    }

    /// <summary>Whether the cell hides a small count, rather than saying that none is known.</summary>
    public static bool IsSuppressed(ReadOnlySpan<char> cell) =>
        SuppressedWords.Contains(Word(cell)) || (cell.Length > 0 && cell.Trim('*').IsEmpty)
        || (Word(cell) is ['<' or '≤', .. var bound] && CellNumber.Of(bound.TrimStart('=')).IsNumber);

    /// <summary>Without the footnote signs, raised marks and remarks such as [note 3] or (provisional) at its end.</summary>
    public static ReadOnlySpan<char> WithoutNotes(ReadOnlySpan<char> cell)
    {
        while (true)
        {
            cell = cell.TrimEnd(Signs);
            int open = cell is [.., ']'] ? cell.LastIndexOf('[') : cell is [.., ')'] ? cell.LastIndexOf('(') : -1;
            if (open <= 0 || !IsRemark(cell[(open + 1)..^1], cell[open] == '['))
                return cell.TrimStart(Raised).TrimStart();
            cell = cell[..open];
        }
    }

    /// <summary>As <see cref="WithoutNotes"/>, and without a flag such as the p of 1210 p.</summary>
    public static ReadOnlySpan<char> WithoutFlags(ReadOnlySpan<char> cell)
    {
        cell = WithoutNotes(cell);
        ReadOnlySpan<char> rest = cell.TrimEnd(FlagLetters).TrimEnd();
        return cell.Length - rest.Length <= 3 && rest is [.., (>= '0' and <= '9') or '%'] ? rest : cell;
    }

    /// <summary>A name as it might be typed: without any notes, or the dots by which some agencies indent it.</summary>
    public static string PlainName(ReadOnlySpan<char> cell)
    {
        ReadOnlySpan<char> plain = WithoutNotes(cell.TrimStart('.') is [var first, ..] rest && char.IsLetter(first) ? rest : cell);
        return (plain.IsEmpty ? cell : plain).ToString();
    }

    /// <summary>
    /// The name that reports show: without indenting dots, raised marks or a [note 3]. Other signs stay, since "North (A)" and
    /// "North (B)" may be two places.
    /// </summary>
    public static string ShownName(string cell)
    {
        int note = cell.IndexOf("[note", StringComparison.OrdinalIgnoreCase);
        string name = (note > 0 && cell.EndsWith(']') ? cell.AsSpan(0, note) : cell).Trim(Raised + " ").ToString();
        return name.TrimStart('.') is [var first, ..] rest && char.IsLetter(first) ? rest : name.Length > 0 ? name : cell;
    }

    /// <summary>Text that a workbook shows raised, in characters that stay apart from the digits before it.</summary>
    public static string Raise(string text) => string.Concat(text.Select(
        c => Lowered.IndexOf(char.ToLowerInvariant(c)) is >= 0 and int at ? Raised[at] : c is ' ' || Signs.Contains(c) ? c : '*'));

    public static string Lower(string text) => text.AsSpan().ContainsAny(RaisedSigns)
        ? string.Concat(text.Select(c => Raised.IndexOf(c) is >= 0 and int at ? Lowered[at] : c))
        : text;

    private static ReadOnlySpan<char> Word(ReadOnlySpan<char> cell) => WithoutNotes(cell).Trim("()[]");

    // A number in round brackets may be an error or a share, so it is a remark only after a word such as "note".
    private static bool IsRemark(ReadOnlySpan<char> text, bool inSquareBrackets)
    {
        bool allowsNumber = inSquareBrackets;
        foreach (Range range in text.SplitAny(' ', ','))
        {
            ReadOnlySpan<char> word = text[range].TrimEnd("0123456789.");
            bool isLetter = word.Length == 1 && char.IsAsciiLetter(word[0]) && word[0] is not ('k' or 'K' or 'm' or 'M');
            if (word.IsEmpty ? !allowsNumber : !isLetter && !RemarkWords.Contains(word))
                return false;
            allowsNumber = true;
        }

        return true;
    }

    private static HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Words(params string[] words) =>
        new HashSet<string>(words, StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
}
