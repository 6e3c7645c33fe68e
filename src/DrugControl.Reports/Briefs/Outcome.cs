using System.Text.RegularExpressions;
using DrugControl.Appraisal;
using DrugControl.Modeling;

namespace DrugControl.Reports.Briefs;

/// <summary>
/// The scenario's unit of burden, as each kind of sentence needs it. Less of a burden in "QALYs lost" is QALYs gained;
/// any other burden is averted.
/// </summary>
internal sealed partial class Outcome(Scenario scenario)
{
    private const string Lost = " lost";

    private readonly bool isLoss = scenario.Objective.Unit.EndsWith(Lost, StringComparison.Ordinal);

    /// <summary>Whether the unit names something good, of which the burden is the negative.</summary>
    public bool IsGood { get; } = InitialStateChecks.BurdenIsNegative(scenario);

    /// <summary>False where the scenario has no burden at all.</summary>
    public bool Exists => scenario.HasBurden;

    /// <summary>"person-years of use" or "QALYs".</summary>
    public string Plural => isLoss ? scenario.Objective.Unit[..^Lost.Length] : scenario.Objective.Unit;

    /// <summary>"avert" or "gain".</summary>
    public string Verb => !(isLoss || IsGood) ? "avert" : Plural == "lives" ? "save" : "gain";

    /// <summary>"averted" or "gained".</summary>
    public string Past => Verb.TrimEnd('e') + "ed";

    /// <summary>"person-years of use averted" or "QALYs gained".</summary>
    public string Effect => $"{Plural} {Past}";

    /// <summary>For a column of the effect as the comparison ranks it, which may stand beside one of whole people.</summary>
    public string Heading => Words.Upper(Effect) + (scenario.Discount == 0 ? "" : ", discounted");

    /// <summary>"person-year averted" or "QALY gained"; "unit averted" where no plural noun is plain to see.</summary>
    public string Each => UpToPlural().Match(Plural) is { Success: true } noun
        ? $"{noun.Groups[1].Value}{noun.Groups[2].Value switch { "lives" => "life", "people" => "person", "ies" => "y", _ => "" }} {Past}"
        : $"unit {Past}";

    /// <summary>What discounting applies to.</summary>
    public string Discounted => Exists ? $"Costs and {Effect}" : "Costs";

    /// <summary>Explains the unit, if it is a well-known abbreviation.</summary>
    public string Gloss => Plural.Contains("QALY", StringComparison.Ordinal)
        ? "A QALY (quality-adjusted life year) is a year in full health."
        : Plural.Contains("DALY", StringComparison.Ordinal)
            ? "A DALY (disability-adjusted life year) is a year in full health lost."
        : "";

    /// <summary>The words that follow the size of an effect of either sign.</summary>
    public string Of(double effect) => effect >= 0 ? Effect : $"{Plural} {(isLoss || IsGood ? "lost" : "added")}";

    /// <summary>"avert 800 person-years of use" or "lose 20 QALYs".</summary>
    public string Achieve(double effect) => $"{VerbOf(effect)} {Words.Amount(Math.Abs(effect))} {Plural}";

    /// <summary>"averts 800 person-years of use".</summary>
    public string Achieves(double effect) => $"{VerbOf(effect)}s {Words.Amount(Math.Abs(effect))} {Plural}";

    private string VerbOf(double effect) => effect >= 0 ? Verb : isLoss || IsGood ? "lose" : "add";

    [GeneratedRegex(@"^((?:(?!of )\S+ )*?\S*?)(lives|people|(?<=\w\w)ies|(?<=\w\w)(?<![siu]|sse|xe|che)s)(?: |$)")]
    private static partial Regex UpToPlural();
}
