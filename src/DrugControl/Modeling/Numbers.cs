using System.Globalization;

namespace DrugControl.Modeling;

/// <summary>Writes numbers for people, the same in every locale.</summary>
internal static class Numbers
{
    /// <summary>With digit grouping and at least this many significant digits; whole digits are never dropped.</summary>
    public static string Text(double value, int digits = 4)
    {
        double size = Math.Abs(value);
        if (size == 0)
            return "0";
        if (!double.IsFinite(size) || size < 1e-4 || size >= 1e15)
            return value.ToString("0." + new string('#', digits - 1) + "e0", CultureInfo.InvariantCulture);
        int decimals = Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)));
        return value.ToString("#,0." + new string('#', decimals), CultureInfo.InvariantCulture);
    }

    /// <summary>Rounded to this many significant digits.</summary>
    public static double Round(double value, int digits) =>
        double.Parse(value.ToString("E" + (digits - 1), CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>With at most this many significant digits, so that whole digits beyond them become 0.</summary>
    public static string Rounded(double value, int digits = 3) => Text(Round(value, digits), digits);

    public static string Money(double amount, string currency, int digits = 4) =>
        currency.Length == 0 ? Text(amount, digits)
        : currency.Length == 1 && !char.IsLetter(currency[0]) ? (amount < 0 ? "-" : "") + currency + Text(Math.Abs(amount), digits)
        : $"{Text(amount, digits)} {currency}";

    public static string Percent(double share, int digits = 2) => Text(100 * share, digits) + "%";
}
