namespace DrugControl.Input.Tables;

/// <summary>
/// The headings of a table, from one row or two. A heading in an upper row spans the columns up to the next one, so a column can be
/// named by either of its parts, or by both.
/// </summary>
internal sealed class Header
{
    private readonly ILookup<string, int>?[] spellings = new ILookup<string, int>?[5];

    /// <summary><paramref name="upper"/> is empty for a header of one row.</summary>
    public Header(int row, int lastRow, string[] upper, string[] lower, bool isUpperOwn)
    {
        (Row, LastRow) = (row, lastRow);
        int width = Math.Max(lower.Length, isUpperOwn ? upper.Length : 0);
        (Parts, Headings) = (new string[width][], new string[width]);
        string spanner = "";
        for (int column = 0; column < width; column++)
        {
            string above = upper.ElementAtOrDefault(column) ?? "", own = lower.ElementAtOrDefault(column) ?? "";
            spanner = above.Length > 0 || own.Length == 0 ? above : spanner;
            Parts[column] = [.. new[] { spanner, own }.Where(part => part.Length > 0).Distinct()];
        }

        Dictionary<string, int> uses = Parts.SelectMany(parts => parts).CountBy(part => part).ToDictionary();
        for (int column = 0; column < width; column++)
        {
            Headings[column] = Parts[column] switch
            {
                [var above, _] when isUpperOwn && uses[above] == 1 => above,
                [var above, var own] => uses[own] == 1 ? own : $"{above} {own}",
                [var only] when isUpperOwn || lower[column].Length > 0 => only,
                _ => "",
            };
        }
    }

    /// <summary>The row of the grid that messages show.</summary>
    public int Row { get; }

    /// <summary>The row of the grid below which the data start.</summary>
    public int LastRow { get; }

    /// <summary>For each column, the shortest name that tells it from the others.</summary>
    public string[] Headings { get; }

    /// <summary>For each column, its headings from the top down.</summary>
    public string[][] Parts { get; }

    public int Filled => Headings.Count(heading => heading.Length > 0);

    /// <summary>Without a unit or a mark after it.</summary>
    public static string Bare(string heading) => AgencyMarks.PlainName(
        heading.AsSpan().IndexOfAny('(', '[') is > 0 and int bracket ? heading[..bracket] : heading).Trim('*', '†', '‡', ':', '#');

    /// <summary>For a header that leaves out the heading of the row names, as R's write.table does.</summary>
    public Header AfterRowNames() => new(Row, LastRow, [], ["", .. Headings], isUpperOwn: false);

    /// <summary>
    /// The columns with this heading: spelt exactly, or else in any case and spacing, or else with a unit or a mark after it, or else
    /// as their two parts, or as one of them.
    /// </summary>
    public List<int> Positions(string name)
    {
        string folded = Wording.Fold(name);
        for (int tier = 0; tier < spellings.Length; tier++)
        {
            ILookup<string, int> columns = spellings[tier] ??= Index(tier);
            if (columns[tier == 0 ? name : folded].Distinct().ToList() is [_, ..] found)
                return found;
        }

        return [];
    }

    private ILookup<string, int> Index(int tier) => Enumerable.Range(0, Headings.Length)
        .SelectMany(column => Spellings(tier, column), (column, name) => (Name: tier == 0 ? name : Wording.Fold(name), Column: column))
        .ToLookup(entry => entry.Name, entry => entry.Column);

    private IEnumerable<string> Spellings(int tier, int column) => tier switch
    {
        0 or 1 => [Headings[column]],
        2 => [Bare(Headings[column]), AgencyMarks.PlainName(Headings[column]), AgencyMarks.Lower(Headings[column])],
        3 => [string.Concat(Parts[column]), string.Concat(Parts[column].Select(Bare)), string.Concat(Parts[column].Reverse())],
        _ => Parts[column].Concat(Parts[column].Select(Bare)),
    };
}
