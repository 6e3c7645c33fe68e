using DrugControl.Appraisal;
using DrugControl.Economics;
using DrugControl.Reports.Charts;
using DrugControl.Reports.Documents;

namespace DrugControl.Reports.Briefs;

/// <summary>How the options look wherever a brief lists them: their colours, and their standing in words.</summary>
internal static class OptionRows
{
    public static IReadOnlyDictionary<string, Swatch> OptionSwatches(this AppraisalReport appraisal) =>
        Swatches.OfStrategies(appraisal.Comparison.Strategies.Select(option => option.Name), appraisal.Scenario);

    /// <summary>A table with a row for each of these options, in its colour, and the recommended one stressed.</summary>
    public static TableBuilder<ComparedStrategy> Rows(this AppraisalReport appraisal, IEnumerable<ComparedStrategy> options)
    {
        IReadOnlyDictionary<string, Swatch> swatches = appraisal.OptionSwatches();
        return new TableBuilder<ComparedStrategy>(appraisal.Scenario, options)
        {
            IsStrong = option => option == appraisal.Recommended,
            Colour = option => swatches[option.Name].Colour,
        }.Column("Option", option => option.Label);
    }

    /// <summary>The reference as it stands within a sentence, after "against".</summary>
    public static string ReferenceInWords(this AppraisalReport appraisal) =>
        appraisal.Reference == appraisal.Baseline ? "doing nothing"
        : appraisal.Reference == appraisal.Idle ? "existing commitments"
        : Words.Quoted(appraisal.Reference.Label);

    public static Cell StandingOf(this AppraisalReport appraisal, ComparedStrategy option) =>
        option == appraisal.Recommended ? (appraisal.AwaitsValue ? "Best at the default value" : "Recommended")
        : option.Status.IsRanked() && !option.CanBeRecommended ? "Breaks the rules"
        : option != appraisal.Idle && option.Status.IsRanked() && !appraisal.Funds(option.Run!)
            ? (appraisal.Idle == appraisal.Baseline ? "Funds nothing" : "Adds nothing")
        : appraisal.Comparison.Ties.Contains(option)
            ? (appraisal.IsSamePlan(option.Run!, appraisal.Recommended!.Run!) ? "Same as recommended" : "Ties for best")
        : option.Status switch
        {
            StrategyStatus.Frontier => "Efficient",
            StrategyStatus.Dominated => "Beaten",
            StrategyStatus.ExtendedlyDominated => "Beaten by a mix",
            StrategyStatus.OverLimit => "Outside the limits",
            StrategyStatus.Ideal => "An ideal only",
            _ => appraisal.Unsolved.Contains(option) ? "Not solved" : "Cannot keep the limits",
        };
}
