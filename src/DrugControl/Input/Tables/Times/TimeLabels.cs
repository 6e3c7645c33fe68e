using System.Globalization;

namespace DrugControl.Input.Tables.Times;

/// <summary>Reads the labels of one column or header together, since each may settle the doubts of another.</summary>
internal sealed class TimeLabels
{
    private readonly Dictionary<string, TimeLabel> labels;
    private readonly TimeOptions options;
    private readonly bool areYearsSplit;

    /// <summary><paramref name="texts"/> are all the labels, in the rows that <c>where</c> leaves out too.</summary>
    public TimeLabels(IEnumerable<string> texts, TimeOptions options)
    {
        string[] known = [.. texts.Distinct().Where(text => !AgencyMarks.IsMissing(text))];
        Func<string, string>? unpack = Unpacking(Array.FindAll(known, text => text.Any(char.IsAsciiDigit)));
        ArePacked = unpack is not null;
        labels = known.ToDictionary(text => text, text => new TimeLabel(text.Any(char.IsAsciiDigit) ? unpack?.Invoke(text) ?? text : text));
        areYearsSplit = labels.Values.All(label => !label.CouldBeMonth || label.CouldBeSplitYear);
        this.options = options with { IsDayFirst = options.IsDayFirst ?? DayOrder() };
    }

    /// <summary>Whether the labels are numbers such as 201801, which stand for something else.</summary>
    public bool ArePacked { get; }

    /// <summary>Null for a label that names no time.</summary>
    public Period? Read(string text) => labels.GetValueOrDefault(text)?.Read(options, areYearsSplit);

    /// <summary>Why a label has two readings, going on from its text, and the option that settles it. Null if it has one.</summary>
    public (string Fault, string Mend)? Doubt(string text)
    {
        TimeLabel label = labels[text];
        if (options.Offset is null && label.NeedsYearStart(areYearsSplit))
        {
            return ("seems to be a fiscal year or part of one, and the table does not say in which month those start.",
                label.CouldBeSplitYear
                    ? "Add the month, as in year_starts: April. For two whole calendar years, add year_starts: January."
                    : "Add year_ends: September, say, if a year has the number of its end, or year_starts: April if it has that of its start.");
        }

        return options.IsDayFirst is null && label.OpenDate is var (first, second, _) && first != second
            ? ("could have its day or its month first, and no other date settles it.", "Add dates: day-first or dates: month-first.")
            : null;
    }

    public bool IsFiscalYear(string text) => labels[text] is { IsYear: true, IsFiscal: true };

    /// <summary>Spells out 201801, 20180131, 20181 (a quarter), 201819, 2018.01 and 01.2018, if all the labels have that form.</summary>
    private static Func<string, string>? Unpacking(string[] texts)
    {
        string[] bare = Array.ConvertAll(texts, Bare);
        if (bare.Length == 0)
            return null;
        if (bare.All(text => text is [_, _, '.', _, _, _, _] && IsYear(text[3..]) && Number(text[..2]) is >= 1 and <= 12))
            return text => text;
        if (!bare.All(text => text.Length > 4 && IsYear(text[..4])))
            return null;
        if (bare.All(text => text.Length == 6 && Number(text[4..]) is >= 1 and <= 12))
            return text => Bare(text).Insert(4, "M");
        if (bare.All(text => text.Length == 6 && Number(text[4..]) == (Number(text[..4]) + 1) % 100))
            return text => Bare(text).Insert(4, "/");
        if (bare.All(text => text.Length == 8 && Number(text[4..]) > 0))
            return text => Bare(text).Insert(6, "-").Insert(4, "-");
        if (bare.All(text => text is [_, _, _, _, >= '1' and <= '4']) && bare.DistinctBy(text => text[4]).Count() > 1)
            return text => Bare(text).Insert(4, "Q");

        // A spreadsheet drops the last digit of 2018.10.
        return bare.All(text => text[4] == '.' && text.Length <= 7 && Number(text[5..].PadRight(2, '0')) is >= 1 and <= 12)
            && bare.DistinctBy(text => text[5..]).Count() > 2 && bare.DistinctBy(text => text[..4]).Count() > 1
            ? text => Bare(text).PadRight(7, '0').Replace('.', 'M')
            : null;

        static string Bare(string text) => AgencyMarks.WithoutFlags(text).ToString();

        static int? Number(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;

        static bool IsYear(string text) => Number(text) is { } year && Modeling.Calendar.LooksLikeYear(year);
    }

    private bool? DayOrder()
    {
        (int First, int Second, int Year)[] dates = [.. labels.Values.Where(label => label.OpenDate is not null).Select(l => l.OpenDate!.Value)];
        if (dates.Any(date => date.First > 12) != dates.Any(date => date.Second > 12))
            return dates.Any(date => date.First > 12);
        if (labels.All(label => label.Value.OpenDate is null || label.Key.Count(c => c == '.') == 2))
            return true;

        // Over several years, the first of each month is far likelier than a few days of each January.
        bool isFirstFixed = dates.All(date => date.First == 1), isSecondFixed = dates.All(date => date.Second == 1);
        return isFirstFixed != isSecondFixed && dates.DistinctBy(date => date.Year).Count() > 1 ? isFirstFixed : null;
    }
}
