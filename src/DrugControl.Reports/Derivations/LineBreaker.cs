namespace DrugControl.Reports.Derivations;

/// <summary>Breaks a long formula before an operator, choosing the least bracketed place that leaves the line reasonably full.</summary>
internal static class LineBreaker
{
    private static readonly string[] Sums = [" + ", " - "], Products = [" * ", " / ", @"\,", @" \cdot ", @" \big/ "];

    /// <summary>The lines, joined, give back the formula.</summary>
    public static List<string> Break(string formula, double limit, Func<string, double> widthOf)
    {
        List<(int At, int Cost)> places = [.. Places(formula), (formula.Length, -1)];
        var lines = new List<string>();
        for (int start = 0, next = 0; start < formula.Length;)
        {
            (int best, double bestScore, double width) = (next, double.MaxValue, 0);
            for (int k = next; k < places.Count; k++)
            {
                width += widthOf(formula[(k == next ? start : places[k - 1].At)..places[k].At]);
                if (width > limit)
                    break;
                double score = places[k].Cost + (width < 0.3 * limit ? (lines.Count == 0 && places[k].Cost > 0 ? 9 : 3.5) : 0);
                if (score <= bestScore || k == places.Count - 1)
                    (best, bestScore) = (k, score);
            }

            lines.Add(formula[start..places[best].At]);
            (start, next) = (places[best].At, best + 1);
        }

        return lines;
    }

    // LaTeX cannot break a line inside braces.
    private static IEnumerable<(int At, int Cost)> Places(string formula)
    {
        int brackets = 0, braces = 0;
        for (int i = 1; i < formula.Length; i++)
        {
            brackets += formula[i - 1] switch { '(' => 1, ')' => -1, _ => 0 };
            braces += formula[i - 1] switch { '{' => 1, '}' => -1, _ => 0 };
            bool IsNext(string sign) => string.CompareOrdinal(formula, i, sign, 0, sign.Length) == 0;
            if (braces == 0 && Array.Exists(Sums, IsNext))
                yield return (i, 4 * brackets);
            else if (braces == 0 && Array.Exists(Products, IsNext))
                yield return (i, (4 * brackets) + 3);
        }
    }
}
