using System.Globalization;

namespace DrugControl.Input;

/// <summary>Reads amounts as people type them outside a file: 24m, 600k, 1.5 billion, $24,000,000.</summary>
internal static class Amounts
{
    private const double Largest = 1e100;

    /// <summary>Null unless it is an amount of 0 or more. Commas and underscores may only group digits in threes.</summary>
    public static double? Parse(string text)
    {
        string brief = text.Replace("million", "m", StringComparison.OrdinalIgnoreCase)
            .Replace("billion", "b", StringComparison.OrdinalIgnoreCase);
        string[] groups = brief.Trim().TrimStart('$').Split(',', '_');
        if (groups.Length > 1 && (groups[0].Length is 0 or > 3 || groups.Skip(1).Any(group => group.TakeWhile(char.IsAsciiDigit).Count() != 3)))
            return null;
        string plain = string.Concat(groups);
        double unit = plain.Length == 0 ? 1 : char.ToLowerInvariant(plain[^1]) switch { 'k' => 1e3, 'm' => 1e6, 'b' => 1e9, _ => 1 };
        return double.TryParse(unit == 1 ? plain : plain[..^1], NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && number * unit is >= 0 and < Largest
            ? Modeling.Numbers.Round(Math.Abs(number * unit), 15)
            : null;
    }
}
