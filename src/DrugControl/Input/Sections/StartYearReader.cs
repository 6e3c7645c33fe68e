using System.Globalization;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;

namespace DrugControl.Input.Sections;

/// <summary>Reads when a scenario starts, from its <c>start_year</c> and the month in which its fiscal year begins.</summary>
internal static class StartYearReader
{
    public static readonly string[] Months = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames[..12];

    // Half a month, in years: a start written to two decimals still names its month.
    private const double SameMonth = 0.04;

    /// <summary>The calendar year with its fraction.</summary>
    public static double? Read(Node? root)
    {
        (Node? node, Node? fiscal) = (root?["start_year"], root?["fiscal_year"]);
        double? year = node.AsNumber();
        if (year is not null && (year is < 0 or > 9999 || node!.Text.Contains('/')))
            node!.Fault($"{Wording.Quote(node.Text)} is not a calendar year.", "Write 2027, or 2027.25 for the start of April.");
        if (fiscal.AsChoice(Months) is not { } month)
            return year;

        if (node is null)
            fiscal!.Fault("'fiscal_year' needs a 'start_year'.", "Add the calendar year in which the first fiscal year begins.");
        else if (year % 1 is > 0 and var part && Math.Abs(part - (month / 12.0)) > SameMonth)
            node.Fault($"The funding must start with a fiscal year, in {Months[month]}.", $"Write {(int)year!.Value}.");
        return year is null ? null : Math.Floor(year.Value) + (month / 12.0);
    }

    /// <summary>The month in which the scenario's fiscal years begin; null if it has none.</summary>
    public static string? MonthOf(Scenario scenario) =>
        scenario.HasFiscalYears ? Months[(int)Math.Round(scenario.StartYear!.Value % 1 * 12)] : null;
}
