using DrugControl.Modeling;

namespace DrugControl.Input;

/// <summary>Pieces of messages: the nearest name to a misspelt one, lists and counts.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;
    private const int LongestList = 16;

    /// <summary>The known name that was most likely meant, or null if none is close.</summary>
    public static string? Nearest(string name, IEnumerable<string> known)
    {
        if (name.Length > LongestQuote)
            return null;
        string typed = Fold(name);
        (string? best, double least) = (null, Math.Max(1, typed.Length / 3) + 1);
        foreach (string candidate in known)
        {
            string folded = Fold(candidate);
            double distance = Math.Abs(folded.Length - typed.Length) < least ? Distance(typed, folded) : least;
            if (distance >= Math.Max(typed.Length, folded.Length) && distance > 0)
                continue;
            if (Math.Min(typed.Length, folded.Length) >= 4 && (Holds(folded, typed) || Holds(typed, folded)))
                distance = Math.Min(distance, 1.5);
            if (distance < least)
                (best, least) = (candidate, distance);
        }

        return best;

        static bool Holds(string whole, string part) => whole.Contains(part, StringComparison.Ordinal);
    }

    /// <summary>A mend that offers the nearest name, or else lists <paramref name="things"/>, a plural.</summary>
    public static string Suggest(string name, IEnumerable<string> known, string things) =>
        Nearest(name, known) is { } nearest ? $"Did you mean {Quote(nearest)}?"
        : known.Any() ? $"The {things} are {List(known)}."
        : $"There are no {things}.";

    /// <summary>Lower case, without the spaces and joining signs in which spellings of one name differ.</summary>
    public static string Fold(string name) =>
        string.Concat(name.ToLowerInvariant().Split([' ', '_', '-', '\t', '\n', '\r', '\u00A0'])).Replace('µ', 'μ');

    public static string Quote(string text) => $"'{Printable(text.Length > LongestQuote ? text[..LongestQuote] + "..." : text)}'";

    /// <summary>An argument as it is typed in a shell.</summary>
    public static string AsTyped(string argument) => argument.Contains(' ') ? $"\"{argument}\"" : argument;

    /// <summary>With a space for each control character, so that a file cannot garble the terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));

    public static string List(IEnumerable<string> names, string conjunction = "and")
    {
        string[] all = [.. names.Select(Printable)];
        string comma = Array.Exists(all, name => name.Contains(", ", StringComparison.Ordinal)) ? "; " : ", ";
        return all.Length > LongestList ? $"{string.Join(comma, all[..LongestList])} {conjunction} {all.Length - LongestList} more"
            : all.Length > 1 ? $"{string.Join(comma, all[..^1])} {conjunction} {all[^1]}"
            : string.Concat(all);
    }

    public static string Count(int count, string thing) => $"{Numbers.Text(count)} {thing}{(count == 1 ? "" : "s")}";

    // Edits needed, counting a swap of neighbours as one.
    private static int Distance(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0 ? i + j
                    : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }

        return edits[a.Length, b.Length];
    }
}
