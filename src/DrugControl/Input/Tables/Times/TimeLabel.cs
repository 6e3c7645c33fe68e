using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace DrugControl.Input.Tables.Times;

/// <summary>
/// A label of time, reduced to a shape with a letter for each word that counts: Y a year, N another number, M a month's name, and
/// m, Q, H and W the marks of a numbered month, quarter, half and week. "Jan., 2018 (provisional)" is MY, and "2018-Q1" is YQN.
/// </summary>
internal sealed partial class TimeLabel
{
    // Years of two digits below this are in this century.
    private const int CenturyPivot = 50;

    private readonly string text, shape;
    private readonly List<int> values = [];

    public TimeLabel(string text)
    {
        this.text = text;
        IsFiscal = TimeWords.Fiscal().IsMatch(text);
        string plain = TimeOfDay().Replace(TimeWords.WithoutWindow(AgencyMarks.WithoutNotes(text).ToString()), "");
        var letters = new StringBuilder();
        foreach (Match match in Word().Matches(TimeWords.Partial().Replace(plain, " ")))
        {
            (char? letter, int value) = Classify(match.Value.ToLowerInvariant());
            letters.Append(letter);
            if (letter is 'Y' or 'N' or 'M')
                values.Add(value);
        }

        shape = letters.ToString();
    }

    public bool IsFiscal { get; }

    /// <summary>Whether this could be a year that runs over two, as 2018/19 does. 2011/12 could also be a month.</summary>
    public bool CouldBeSplitYear => shape is "YN" or "YY" or "NN" && (values[0] + 1) % 100 == values[1] % 100;

    public bool CouldBeMonth => shape == "YN" && values[1] is >= 1 and <= 12 && !IsFiscal;

    /// <summary>Whether this is a year with a number of its own, and no more.</summary>
    public bool IsYear => shape == "Y" || (shape == "N" && IsFiscal);

    /// <summary>The two numbers of a date such as 01/02/2020, whose order is not said, and its year.</summary>
    public (int First, int Second, int Year)? OpenDate =>
        shape == "NNY" || (shape == "NNN" && !text.Contains('-')) ? (values[0], values[1], Year(values[2])) : null;

    /// <summary>Whether it counts from the start of a fiscal year, and so cannot be placed unless that is known.</summary>
    public bool NeedsYearStart(bool areYearsSplit) => IsSplitYear(areYearsSplit) || HasFiscalPart || (IsFiscal && shape.Length > 0);

    /// <summary>Null if this names no time. <paramref name="areYearsSplit"/> says whether 2011/12 is a year.</summary>
    public Period? Read(TimeOptions options, bool areYearsSplit = false)
    {
        bool isPartial = TimeWords.Partial().IsMatch(text), isRange = shape is "YMM" or "MMY" or "MYMY" or "YMYM";
        Period? period = Named(options, areYearsSplit);

        // "2022 (through June)" is not June.
        if (shape is ['Y', _, ..] && !isRange && (isPartial || period is null || shape.Contains('M'))
            && (TimeWords.PartOfYear().IsMatch(text) || (isPartial && shape[1] == '?')) && !Has("YQNMM", "YMNYMN"))
            (period, isPartial) = (Period.OfMonths(12 * values[0], 12), true);
        return period is null ? null : period with { IsPartial = isPartial && !isRange, IsProvisional = TimeWords.Provisional().IsMatch(text) };
    }

    private static (char? Letter, int Value) Classify(string word)
    {
        if (char.IsAsciiDigit(word[0]))
        {
            int number = word.Length <= 4 ? int.Parse(word, CultureInfo.InvariantCulture) : 0;
            return (word.Length <= 2 ? 'N' : Modeling.Calendar.LooksLikeYear(number) ? 'Y' : '?', number);
        }

        return word switch
        {
            "q" or "qtr" or "quarter" => ('Q', 0),
            "h" or "half" => ('H', 0),
            "w" or "wk" or "week" => ('W', 0),
            "m" or "month" => ('m', 0),
            "first" => ('N', 1),
            "second" => ('N', 2),
            "third" => ('N', 3),
            "fourth" => ('N', 4),

            // These add nothing to the time. R puts an X before a heading that starts with a digit.
            "fy" or "sfy" or "ffy" or "fiscal" or "financial" or "cy" or "calendar" or "year" or "yr" or "to" or "through" or "thru"
                or "and" or "of" or "in" or "the" or "st" or "nd" or "rd" or "th" or "only" or "data" or "provisional" or "preliminary"
                or "revised" or "final" or "estimate" or "estimated" or "p" or "r" or "e" or "x" => (null, 0),
            _ => TimeWords.MonthNamed(word) is { } month ? ('M', month) : ('?', 0),
        };
    }

    private static int Year(int number) => number >= 100 ? number : number + (number < CenturyPivot ? 2000 : 1900);

    private static Period? Part(int first, int parts, int number, int? last = null) => number >= 1 && (last ?? number) >= number
        && (last ?? number) <= parts ? Period.OfMonths(first + (12 / parts * (number - 1)), 12 / parts * ((last ?? number) - number + 1)) : null;

    private static Period? Months(int year, int month, int lastYear, int lastMonth) => (12 * (lastYear - year)) + lastMonth - month
        is >= 0 and int more ? Period.OfMonths((12 * year) + month - 1, more + 1) : null;

    private static DateOnly? Day(int year, int month, int day) =>
        month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(Year(year), month) ? new DateOnly(Year(year), month, day) : null;

    private static DateOnly? Date(string shape, List<int> v, bool isDayFirst) => shape switch
    {
        "YNN" or "YMN" or "YmNN" => Day(v[0], v[1], v[2]),
        "NMY" or "NMN" => Day(v[2], v[1], v[0]),
        "MNY" => Day(v[2], v[0], v[1]),
        "NNY" or "NNN" => isDayFirst ? Day(v[2], v[1], v[0]) : Day(v[2], v[0], v[1]),
        _ => null,
    };

    private static Period? Week(int year, int week) => week >= 1 && week <= ISOWeek.GetWeeksInYear(year)
        && ISOWeek.ToDateOnly(year, week, DayOfWeek.Monday) is var monday ? Period.OfDays(monday, monday.AddDays(6), PeriodKind.Named) : null;

    private bool HasFiscalPart => Has("YNQN", "YYQN", "QNYN", "QNYY", "NNQN", "YNM", "YYM");

    private bool Has(params string[] shapes) => shapes.Contains(shape);

    private bool IsSplitYear(bool areYearsSplit) => CouldBeSplitYear && (areYearsSplit || !CouldBeMonth);

    private Period? Named(TimeOptions options, bool areYearsSplit)
    {
        List<int> v = values;
        int offset = options.Offset ?? 0;

        // The first month of the year with this number, and of the year that starts in it.
        int Numbered(int year) => From(year) - (options.YearEnds is null or 12 ? 0 : 12);
        int From(int year) => (12 * Year(year)) + offset;
        Period InYear(int first, int month) => Period.OfMonths(first + ((month - 1 - offset + 12) % 12), 1);

        if (IsSplitYear(areYearsSplit))
            return Period.OfMonths(From(v[0]), options.Offset == 0 ? 24 : 12);
        if (shape is "YNNYNN" or "NMYNMY" or "MNYMNY")
        {
            return Date(shape[..3], v[..3], false) is { } first && Date(shape[..3], v[3..], false) is { } last && first <= last
                ? first.Day == 1 && last.AddDays(1).Day == 1 ? Months(first.Year, first.Month, last.Year, last.Month)
                    : Period.OfDays(first, last, PeriodKind.Named)
                : null;
        }

        return shape switch
        {
            _ when IsYear => Period.OfMonths(Numbered(v[0]), 12),
            "YN" when CouldBeMonth => Months(v[0], v[1], v[0], v[1]),
            "YN" or "YY" => (shape == "YY" ? v[1] : (v[0] / 100 * 100) + v[1]) - v[0] is > 0 and < 50 and int more && !IsFiscal
                ? Period.OfMonths(12 * v[0], 12 * (more + 1)) : null,
            "YM" when IsFiscal => InYear(Numbered(v[0]), v[1]),
            "YmN" when IsFiscal => Part(Numbered(v[0]), 12, v[1]),
            "YNM" or "YYM" => InYear(From(v[0]), v[2]),
            "YM" or "YmN" => Part(12 * v[0], 12, v[1]),
            "MY" or "NY" or "mNY" or "MN" => Part(12 * Year(v[1]), 12, v[0]),
            "YMM" or "YQNMM" => Months(v[0], v[^2], v[0], v[^1]),
            "QNYMM" => Months(v[1], v[2], v[1], v[3]),
            "MMY" => Months(v[2] - (v[0] > v[1] ? 1 : 0), v[0], v[2], v[1]),
            "MYMY" => Months(v[1], v[0], v[3], v[2]),
            "YMYM" => Months(v[0], v[1], v[2], v[3]),
            "YQN" or "YNQ" or "YHN" or "YNH" => Part(Numbered(v[0]), shape.Contains('Q') ? 4 : 2, v[1]),
            "NQN" when v[0] > 4 => Part(Numbered(v[0]), 4, v[1]),
            "QNY" or "NQY" or "QNN" or "NQN" or "HNY" or "NHY" => Part(Numbered(v[1]), shape.Contains('Q') ? 4 : 2, v[0]),
            "YQNQN" => Part(Numbered(v[0]), 4, v[1], v[2]),
            "YNQN" or "YYQN" or "NNQN" => Part(From(v[0]), 4, v[2]),
            "QNYN" or "QNYY" => Part(From(v[1]), 4, v[0]),
            "YWN" => Week(v[0], v[1]),
            "WNY" => Week(v[1], v[0]),
            "NNN" when OpenDate is null => null,
            _ => Date(shape, v, options.IsDayFirst ?? false) is { } day ? Period.OfDays(day, day, PeriodKind.Date) : null,
        };
    }

    [GeneratedRegex(@"[0-9]+|\p{L}+")]
    private static partial Regex Word();

    [GeneratedRegex(@"[T ][0-9]{1,2}:[0-9]{2}.*$")]
    private static partial Regex TimeOfDay();
}
