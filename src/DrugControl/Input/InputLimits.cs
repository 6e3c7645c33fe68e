using DrugControl.Modeling;

namespace DrugControl.Input;

/// <summary>The most that is accepted of each thing: far above real use, and low enough that a refusal is quick.</summary>
internal static class InputLimits
{
    public const int YamlBytes = 4_000_000;
    public const int YamlNesting = 32;
    public const int YamlAliases = 10_000;

    /// <summary>Keys and values in one file, counting an alias as all that it stands for.</summary>
    public const int YamlNodes = 500_000;

    public const int FormulaLength = 50_000;
    public const int Compartments = 1_000;
    public const int Controls = 100;
    public const int Parameters = 10_000;

    public const int TimeInputs = 1_000;

    /// <summary>In one input.</summary>
    public const int TimeInputValues = 20_000;

    /// <summary>Definitions, and flows, each.</summary>
    public const int Formulas = 20_000;

    public const int CorrelatedParameters = 500;
    public const int Periods = 5_000;
    public const int Levels = 1_001;
    public const int Constraints = 1_000;
    public const int Strategies = 1_000;
    public const int Regions = 10_000;
    public const int Draws = 10_000_000;

    public const int TableBytes = 500_000_000;
    public const int TableColumns = 16_384;

    /// <summary>The header is looked for in this many rows at the top of a table.</summary>
    public const int TitleRows = 100;

    /// <summary>The size of a workbook's parts once unpacked.</summary>
    public const int WorkbookBytes = 200_000_000;

    /// <summary>Rows times columns, over the sheets that are read.</summary>
    public const int WorkbookCells = 50_000_000;

    /// <summary>Reading stops after this many faults.</summary>
    public const int Faults = 100;

    public static string Exceeded(string things, double count, int limit) =>
        $"There are {Numbers.Text(count)} {things}, and the limit is {Numbers.Text(limit)}.";
}
