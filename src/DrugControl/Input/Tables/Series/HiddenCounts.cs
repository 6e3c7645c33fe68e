using DrugControl.Modeling;

namespace DrugControl.Input.Tables.Series;

/// <summary>What a column's suppressed counts are known to lie between.</summary>
internal sealed class HiddenCounts
{
    /// <summary>The widest bound that is taken, since a likelihood adds up the chance of every count within it.</summary>
    public const int Largest = 1000;

    // CDC WONDER's rule, which most US agencies follow.
    private const double UsualMost = 9;

    // So many small counts without one 0 would be a great chance, so the zeros are hidden too.
    private const int ManyHidden = 30;

    public static readonly CountRange Usual = new(1, UsualMost);

    private readonly IReadOnlyDictionary<string, CountRange>? stated;
    private readonly bool showsZero;

    // For the word Suppressed, where nothing is stated. Null if the column shows counts that the usual rule would hide.
    private readonly CountRange? usual;

    public HiddenCounts(TableColumn column, IReadOnlyDictionary<string, CountRange>? stated)
    {
        this.stated = stated;
        string[] cells = [.. column.AllTexts];
        double[] shown = Array.ConvertAll(cells, cell => CellNumber.Of(cell).WithPoint);
        showsZero = shown.Contains(0);
        if (!shown.Any(count => count is > 0 and <= UsualMost))
            usual = new CountRange(showsZero || cells.Count(IsTheWord) < ManyHidden ? 1 : 0, UsualMost);
    }

    /// <summary>Null for a cell that is a number, or of which nothing is known.</summary>
    public CountRange? Of(string cell)
    {
        if (stated?.FirstOrDefault(mark => mark.Key.Length > 0 && mark.Key.Equals(cell, StringComparison.OrdinalIgnoreCase)).Value is { } own)
            return own;
        if (stated is { Count: 0 })
            return null;
        CountRange? general = stated?.GetValueOrDefault("");
        if (cell.Split('-', '–') is [var from, var to] && Whole(from) is { } low && Whole(to) is { } high && low < high)
            return new CountRange(low, high);
        if (cell is ['<' or '≤', .. var rest] && Whole(rest.TrimStart('=')) is { } bound)
        {
            double most = cell is ['≤', ..] or [_, '=', ..] ? bound : bound - 1, least = general?.Low ?? (showsZero ? 1 : 0);
            return least <= most ? new CountRange(least, most) : null;
        }

        return AgencyMarks.IsSuppressed(cell) ? general ?? (IsTheWord(cell) ? usual : null) : null;
    }

    /// <summary>Says how the cells were taken, and how to take those that were left out.</summary>
    public void Note(TableColumn column, IEnumerable<int> entries)
    {
        foreach (IGrouping<CountRange?, int> same in entries.GroupBy(entry => Of(column.Text(entry))))
        {
            int[] hidden = [.. same.Where(entry => same.Key is not null || AgencyMarks.IsSuppressed(column.Cell(entry)))];
            if (hidden.Length == 0 || stated is not null)
                continue;
            string cells = $"{Wording.Count(hidden.Length, "suppressed count")} of {Wording.Quote(column.Heading)}";
            column.Note(
                hidden[0],
                same.Key is { } range
                    ? $"{cells} {(hidden.Length == 1 ? "is" : "are")} taken as "
                        + $"between {Numbers.Text(range.Low)} and {Numbers.Text(range.High)}. "
                        + "For another rule, add suppressed: [LOW, HIGH]."
                    : $"Leaving out {cells} can make the fit run high. To use what is known, give the series suppressed: [LOW, HIGH].");
        }
    }

    private static bool IsTheWord(string cell) => cell.Contains("suppressed", StringComparison.OrdinalIgnoreCase);

    private static double? Whole(string text) =>
        CellNumber.Of(text.Trim()).WithPoint is >= 0 and <= Largest and var number && double.IsInteger(number) ? number : null;
}
