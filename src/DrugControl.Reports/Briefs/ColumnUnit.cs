using System.Globalization;
using DrugControl.Modeling;
using DrugControl.Reports.Documents;

namespace DrugControl.Reports.Briefs;

/// <summary>One unit and one rounding for a set of numbers, so that they line up and can be compared by eye.</summary>
internal sealed record ColumnUnit(double Size, string Name, int Decimals)
{
    public const string None = "–";

    /// <summary>The largest value gets three significant digits. <paramref name="total"/> is a larger number that must fit too.</summary>
    public static ColumnUnit For(IEnumerable<double?> values, double total = 0)
    {
        double largest = values.OfType<double>().Where(double.IsFinite).Select(Math.Abs).Append(0).Max();
        (double size, string name) = Words.Magnitude(Math.Max(largest, Math.Abs(total) / 5));
        int decimals = largest == 0 ? 0 : 2 - (int)Math.Floor(Math.Log10(largest / size));
        return new(size, name, size > 1 ? Math.Min(decimals, 2) : decimals);
    }

    /// <summary>For a number that shares no scale with its neighbours.</summary>
    public static Cell Plain(double? value, int digits = 3) =>
        value is { } number && double.IsFinite(number)
            ? new Cell(Numbers.Text(Numbers.Round(number, digits), digits).Replace('-', '−'), number)
            : None;

    /// <summary>With millions and billions in words, and digits enough to tell a limit from what nearly meets it.</summary>
    public static Cell Worded(double value) => new(Words.Amount(value, 4), value);

    public static Cell Percent(double? share) =>
        share is { } value && double.IsFinite(value) ? new Cell(Words.Percent(value), value) : None;

    public Cell Cell(double? value)
    {
        if (value is not { } number || !double.IsFinite(number))
            return None;
        double scaled = number / Size;
        if (scaled == 0 || Decimals > 6 || Math.Abs(scaled) >= 1e15)
            return Plain(scaled);

        int decimals = Math.Max(0, Decimals);
        double step = Math.Pow(10, -decimals);
        string Text(double shown) =>
            shown.ToString("N" + decimals.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture).Replace('-', '−');
        if (Math.Abs(scaled) < step / 2)
            return new(scaled > 0 ? "<" + Text(step) : Text(0), scaled);
        return new(Text(decimals == 0 ? Numbers.Round(scaled, 3) : scaled), scaled);
    }

    /// <summary>"Deaths" or "Deaths (million)".</summary>
    public string Heading(string label) => Name.Length == 0 ? label : $"{label} ({Name})";

    /// <summary>"Spend ($ million)".</summary>
    public string MoneyHeading(string label, Scenario scenario) =>
        $"{scenario.CurrencySign() ?? scenario.Currency} {Name}".Trim() is { Length: > 0 } unit ? $"{label} ({unit})" : label;
}
