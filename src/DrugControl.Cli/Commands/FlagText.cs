using System.Globalization;

namespace DrugControl.Cli.Commands;

/// <summary>Reads the pieces of options whose values are lists.</summary>
internal static class FlagText
{
    public static string[] Items(string? list) => list?.Split(',', StringSplitOptions.TrimEntries) ?? [];

    /// <summary>Null unless it is a finite number.</summary>
    public static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;
}
