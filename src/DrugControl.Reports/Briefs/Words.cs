using DrugControl.Modeling;

namespace DrugControl.Reports.Briefs;

/// <summary>
/// Numbers and lists as a sentence needs them. Outcomes get two significant digits, which is all that a model supports.
/// </summary>
internal static class Words
{
    private static readonly string[] SmallNumbers = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];

    /// <summary>"0.43", "3,400" or "1.2 million".</summary>
    public static string Amount(double value, int digits = 2)
    {
        double rounded = Numbers.Round(value, digits);
        (double size, string name) = Magnitude(Math.Abs(rounded));
        return Numbers.Text(rounded / size, digits).Replace('-', '−') + (name.Length == 0 ? "" : " " + name);
    }

    /// <summary>Whole people, unless there are fewer than one, as in a model of shares.</summary>
    public static string People(double count) => Amount(Math.Abs(count) >= 1 ? Math.Round(count) : count);

    /// <summary>Whether a change in a number of people is large enough to be told in people.</summary>
    public static bool IsPlural(double change) => Math.Abs(change) >= 1.5;

    public static Outcome Outcome(this Scenario scenario) => new(scenario);

    public static (double Size, string Name) Magnitude(double size) => size switch
    {
        < 1e6 or >= 1e15 => (1, ""),
        < 1e9 => (1e6, "million"),
        < 1e12 => (1e9, "billion"),
        _ => (1e12, "trillion"),
    };

    public static string Money(this Scenario scenario, double amount, int digits = 3) => scenario.CurrencySign() is { } sign
        ? (amount < 0 ? "−" : "") + sign + Amount(Math.Abs(amount), digits)
        : $"{Amount(amount, digits)} {scenario.Currency}".TrimEnd();

    public static string? CurrencySign(this Scenario scenario) =>
        scenario.Currency switch { "USD" => "$", "GBP" => "£", "EUR" => "€", [var sign] when !char.IsLetter(sign) => $"{sign}", _ => null };

    /// <summary>A whole percentage that never rounds to all or nothing.</summary>
    public static string Percent(double share) => share switch
    {
        > 0 and < 0.005 => "under 1%",
        >= 0.995 and < 1 => "over 99%",
        _ => Numbers.Text(Math.Round(100 * share), 1) + "%",
    };

    public static string Count(int count) => count < SmallNumbers.Length ? SmallNumbers[count] : Numbers.Text(count);

    public static string Count(int count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Duration(this Scenario scenario, double length) => scenario.Model.TimeUnit.Text(length, 3);

    /// <summary>The time over which outcomes count.</summary>
    public static string Window(this Scenario scenario) => scenario.Duration(scenario.Horizon + scenario.FollowUp);

    /// <summary>"a", "a and b" or "a, b and c". Past <paramref name="most"/>, the rest are counted.</summary>
    public static string List(IEnumerable<string> items, int most = int.MaxValue)
    {
        string[] all = [.. items];
        if (all.Length > most)
            all = [.. all[..most], Count(all.Length - most, "other")];
        string last = all.Any(item => item.Contains(" and ", StringComparison.Ordinal)) ? ", and " : " and ";
        return all.Length < 2 ? string.Concat(all) : string.Join(", ", all[..^1]) + last + all[^1];
    }

    /// <summary>A label as it stands within a sentence. One with other capitals is taken for a name, and left alone.</summary>
    public static string Lower(string label) =>
        label.Length > 2 && char.IsLower(label[1]) && !label.Skip(1).Any(char.IsUpper)
            ? char.ToLowerInvariant(label[0]) + label[1..]
            : label;

    public static string Upper(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    public static string Quoted(string name) => $"“{name}”";

    /// <summary>Joins those sentences that there are.</summary>
    public static string Sentences(params IEnumerable<string?> sentences) =>
        string.Join(' ', sentences.Where(s => !string.IsNullOrEmpty(s)));

    public static string FullStop(string text) => text.Length == 0 || text[^1] is '.' or '?' or '!' ? text : text + ".";
}
