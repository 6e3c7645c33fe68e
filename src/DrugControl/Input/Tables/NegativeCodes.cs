using DrugControl.Modeling;

namespace DrugControl.Input.Tables;

/// <summary>Tells codes for a missing value, such as -1 or -999, from numbers that are really below 0.</summary>
internal static class NegativeCodes
{
    // A series that really passes below 0 has other values within this many times a one-digit code's size.
    private const double Reach = 3;

    /// <summary>Throws if the column seems to hold codes. <paramref name="mayBeNegative"/> is about what it measures.</summary>
    public static void Refuse(TableColumn column, TableOptions options, bool mayBeNegative)
    {
        double[] values = column.Numbers();
        double[] negative = [.. values.Where(value => value < 0).Distinct().OrderDescending()], others = [.. values.Where(value => value >= 0)];
        double[] codes = Array.FindAll(negative, LooksLikeCode);
        if (codes.Length == 0 || options.Marks is [])
            return;
        if (mayBeNegative && (codes.Length < negative.Length || others.Length == 0
            || (codes[0] > -10 && others.Min() <= -Reach * codes[0])))
            return;
        throw column.Fault(
            Array.FindIndex(values, codes.Contains),
            "looks like a code for a missing value.",
            $"If it is, add {options.SpellMarks(codes.Select(code => Numbers.Text(code).Replace(",", "", StringComparison.Ordinal)))}. "
            + "If the number is meant, add marks: []");
    }

    /// <summary>-1 to -9, or a run of one digit that may end in another: -88, -999, -9998.</summary>
    private static bool LooksLikeCode(double value)
    {
        string digits = FormattableString.Invariant($"{-value:0}");
        return double.IsInteger(value) && (digits.Length == 1 || (digits[^1] >= '5' && digits[..^1].All(d => d == digits[0] && d >= '6')
            && (digits[0] == '9' || digits[0] == digits[^1])));
    }
}
