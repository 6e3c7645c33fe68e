using System.Globalization;
using System.Text.RegularExpressions;

namespace DrugControl.Input.Tables.Times;

/// <summary>A total of the last <see cref="Months"/> months, and the month in which it ends if the same words name one.</summary>
internal sealed record RollingWindow(int Months, int? LastMonth);

/// <summary>The words by which labels, headings and notes say what time a figure covers.</summary>
internal static partial class TimeWords
{
    private const string Month = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?\\b";
    private const string Months = @"(?<count>[0-9]{1,2}|twelve|six|three)[- ]?(months?|mos?\b\.?)";

    /// <summary>From 1, for a month's English name or its first three letters or more.</summary>
    public static int? MonthNamed(string word) => word.Length >= 3 && Array.FindIndex(
        CultureInfo.InvariantCulture.DateTimeFormat.MonthNames, name => name.StartsWith(word, StringComparison.OrdinalIgnoreCase))
        is >= 0 and int index ? index + 1 : null;

    public static RollingWindow? WindowIn(string text)
    {
        if (Rolling().Match(text) is not { Success: true } match)
            return null;
        int months = match.Groups["count"].Value.ToLowerInvariant() switch
        {
            "" or "twelve" => 12,
            "six" => 6,
            "three" => 3,
            var digits => int.Parse(digits, CultureInfo.InvariantCulture),
        };
        Match end = EndMonth().Match(text[(match.Index + match.Length)..]);
        return months == 0 ? null : new RollingWindow(months, end.Success ? MonthNamed(end.Groups[1].Value) : null);
    }

    public static string WithoutWindow(string text) => Rolling().Replace(text, " ");

    /// <summary>The month, if a heading says that figures are as of its first day.</summary>
    public static int? AsOfMonth(string heading) => AsOf().Match(heading) is { Success: true } match ? MonthNamed(match.Groups[1].Value) : null;

    /// <summary>Whether a note says that a period's figure is of only part of it. A date in another year is that of a release.</summary>
    public static bool TellsOfPart(string note, Period period) => Partial().IsMatch(note) || (period.Span == 1 && PartOfYear().IsMatch(note)
        && Year().Matches(note).All(year => int.Parse(year.Value, CultureInfo.InvariantCulture) == (int)period.Start));

    [GeneratedRegex(
        @"\b(partial|part[- ]year|incomplete (year|quarter|month)|(?<=\d\W+)incomplete|ytd|to[- ]date|so far|half[- ]year only)\b",
        RegexOptions.IgnoreCase)]
    public static partial Regex Partial();

    /// <summary>A remark such as "January to June" or "first 6 months", which tells of part of a year.</summary>
    [GeneratedRegex(
        @"\bjan(uary)?\b\.?( 1)? ?(-|–|to|through|thru) ?(?!dec)" + Month + @"|\b(first|only) (\w+ )?(months|quarters?|half)\b"
        + @"|\b(through|thru|until|up to) (\d\d? )?(?!dec)" + Month
        + @"|\b\w+ (months|quarters?) only\b|^\d{4}\W.*\b([1-9]|1[01]) months\b|^\d{4}\W.*\b(through|thru|until|to|as of)\b",
        RegexOptions.IgnoreCase)]
    public static partial Regex PartOfYear();

    /// <summary>A cell that says nothing but how complete its row is.</summary>
    [GeneratedRegex(
        @"^(\W*(provisional|preliminary|partial|part|incomplete|ytd|year|month|quarter|to|date|and|data|only)\b)+\W*$", RegexOptions.IgnoreCase)]
    public static partial Regex Status();

    [GeneratedRegex(@"\b(provisional|preliminary|incomplete)\b|\[p\]|\(p\)|\d ?[pᵖ]$", RegexOptions.IgnoreCase)]
    public static partial Regex Provisional();

    [GeneratedRegex(@"\b(fiscal|financial)\b|(?<![a-z])[sf]?fy(?![a-z])", RegexOptions.IgnoreCase)]
    public static partial Regex Fiscal();

    /// <summary>In the heading of a column of dates, a sign that each ends its period.</summary>
    [GeneratedRegex(@"(?<![a-z])(end|ending|ended)(?![a-z])|enddate|ending", RegexOptions.IgnoreCase)]
    public static partial Regex Ending();

    [GeneratedRegex(
        @"\b(" + Months + @"[- _]+(period[- ]|total[- ])?(end(ing|ed)?\b|rolling|moving|to(?=\s*$| " + Month + "))"
        + @"|(rolling|trailing|moving|running)[- _]+(" + Months + @"|annual|year|(four|4)[- ]quarter)"
        + @"|years?[- _]end(ing|ed)|year to(?= " + Month + @")|^ye\b)(?![- ]*(average|mean))",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Rolling();

    [GeneratedRegex(@"\b(19|20)[0-9]{2}\b")]
    private static partial Regex Year();

    [GeneratedRegex(@"^\W*(?:in |on )?(?:\d\d?\w* )?" + Month, RegexOptions.IgnoreCase)]
    private static partial Regex EndMonth();

    [GeneratedRegex(@"\bas (?:of|at) (?:1(?:st)? )?" + Month + @"(?! [23]\d\b| 1\d\b| [2-9]\b)(?!( 1,)? \d{4})", RegexOptions.IgnoreCase)]
    private static partial Regex AsOf();
}
