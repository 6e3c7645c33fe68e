namespace DrugControl.Input.Tables.Subtotals;

/// <summary>What the names of places tell of which are made up of others.</summary>
internal static class PlaceNames
{
    // Shorter names in capitals are codes.
    private const int LongestCode = 4;

    /// <summary>Such as "Total U.S.", "Upland subtotal" or "All counties", but not "All Saints".</summary>
    public static bool IsTotal(string name) => AgencyMarks.PlainName(name).ToLowerInvariant()
        .Split([' ', ',', ':', '(', ')', '-'], StringSplitOptions.RemoveEmptyEntries) is
        ["total" or "totals" or "subtotal", ..] or [.., "total" or "totals" or "subtotal"] or ["all" or "overall" or "statewide" or "nationwide"]
        or ["all", .., "areas" or "counties" or "states" or "regions" or "districts" or "provinces" or "places" or "jurisdictions"
            or "authorities" or "municipalities" or "towns" or "cities" or "sites" or "combined"];

    /// <summary>Names that are often wholes, but can be places like the others.</summary>
    public static bool IsOftenWhole(string name) => Wording.Fold(name).Replace(".", "", StringComparison.Ordinal) is
        "unitedstates" or "us" or "usa" or "national" or "nation" or "canada" or "australia" or "unitedkingdom" or "uk" or "greatbritain"
        or "england" or "englandandwales" or "scotland" or "wales" or "eu" or "europeanunion" or "world" or "state";

    public static bool IsInCapitals(string name) => name.Length > LongestCode && name.Any(char.IsUpper) && !name.Any(char.IsLower);

    /// <summary>Whether a name is of another kind than the rest: in capitals, not indented, or without a word such as County.</summary>
    public static bool StandsOut(string name, IReadOnlyList<string> others) =>
        IsOftenWhole(name) || (IsInCapitals(name) && !others.Any(IsInCapitals))
        || (!name.StartsWith('.') && others.All(other => other.StartsWith('.')))
        || (others[0].Split(',')[0].Split(' ') is [_, .., var kind] && !name.Contains(kind, StringComparison.Ordinal)
            && others.Count(other => other.Split(',')[0].EndsWith(' ' + kind, StringComparison.Ordinal)) > Math.Max(1, 0.7 * others.Count));
}
