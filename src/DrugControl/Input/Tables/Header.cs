namespace DrugControl.Input.Tables;

/// <summary>The row of a grid that best fits the wanted columns, and how many of them it has.</summary>
internal sealed record Header(int Row, string[] Headings, int Matches)
{
    /// <summary>Where no row has any wanted column, the widest is the likeliest header.</summary>
    public static Header? Find(CellGrid grid, IReadOnlyList<string> wanted)
    {
        Header? best = null;
        for (int row = 0; row < Math.Min(grid.RowCount, InputLimits.TitleRows); row++)
        {
            if (grid.IsBlank(row))
                continue;
            if (grid.Width(row) > InputLimits.TableColumns)
            {
                throw new InputException(
                    InputLimits.Exceeded("columns in the table", grid.Width(row), InputLimits.TableColumns), "Remove some.");
            }

            string[] cells = grid.Cells(row);
            var spellings = new HashSet<string>();
            foreach (string cell in cells)
                spellings.UnionWith([Wording.Fold(cell), Wording.Fold(WithoutNote(cell))]);
            var header = new Header(row, cells, wanted.Count(name => spellings.Contains(Wording.Fold(name))));
            if (header.Beats(best))
                best = header;

            // A title can be one wanted word, such as "Region", so a single heading does not end the search.
            if (best!.Matches == wanted.Count && best.Filled > 1)
                break;
        }

        return best;
    }

    public int Filled => Headings.Count(heading => heading.Length > 0);

    public bool Beats(Header? other) => other is null || Matches > other.Matches || (Matches == other.Matches && Filled > other.Filled);

    /// <summary>
    /// The columns with this heading: spelt exactly, or else in any case and spacing, or else with a unit or a mark after it.
    /// </summary>
    public List<int> Positions(string name)
    {
        string folded = Wording.Fold(name);
        List<int> found = Where(heading => heading == name);
        if (found.Count == 0)
            found = Where(heading => Wording.Fold(heading) == folded);
        return found.Count > 0 ? found : Where(heading => Wording.Fold(WithoutNote(heading)) == folded);
    }

    private static string WithoutNote(string heading) =>
        (heading.AsSpan().IndexOfAny('(', '[') is > 0 and int bracket ? heading[..bracket] : heading).Trim('*', '†', '‡', ':', '#');

    private List<int> Where(Func<string, bool> matches)
    {
        var found = new List<int>();
        for (int column = 0; column < Headings.Length; column++)
        {
            if (matches(Headings[column]))
                found.Add(column);
        }

        return found;
    }
}
