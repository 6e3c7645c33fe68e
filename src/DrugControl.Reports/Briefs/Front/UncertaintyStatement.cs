using DrugControl.Appraisal;
using DrugControl.Modeling;
using DrugControl.Reports.Documents;
using DrugControl.Uncertainty;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs.Front;

/// <summary>How sure we are, or a plain statement that nobody has checked.</summary>
internal static class UncertaintyStatement
{
    // A risk below this is left to the section on uncertainty.
    private const double NotableRisk = 0.05;

    public static Paragraph Of(AppraisalReport appraisal) =>
        new(appraisal.Uncertainty is { } report
            ? Sentences([Assessed(appraisal, report), .. Variation.Warnings(appraisal.Scenario)])
            : NotAssessed(appraisal), "How sure we are.");

    public static string NotAssessed(AppraisalReport appraisal) => "Uncertainty was not assessed: "
        + (appraisal.UncertaintyFailure is not null ? "the model failed for most values within the inputs’ ranges"
            : UncertaintyAnalysis.HasUncertainty(appraisal.Scenario) ? "it was turned off for this brief"
            : "the scenario gives no ranges for its inputs")
        + ". Each figure is a single estimate, and could be far out.";

    private static string Assessed(AppraisalReport appraisal, UncertaintyReport report)
    {
        string count = Numbers.Text(report.Draws - report.FailedDraws), runs = $"In {count} runs with the uncertain inputs varied";
        string? failed = report.FailedDraws > 0 ? $"Another {Numbers.Text(report.FailedDraws)} failed and are left out." : null;
        Outcome outcome = appraisal.Scenario.Outcome();
        StrategyOutcomes spread = report.Of((appraisal.Recommended ?? appraisal.Featured).Name)!;
        if (appraisal.Recommended is null)
        {
            return Sentences(
                spread.ChanceBreaksConstraint is { } missed ? $"{runs}, {Quoted(spread.Name)} missed the target in {Share(missed)}."
                    : outcome.Exists ? $"{runs}, {Quoted(spread.Name)} {Interval(outcome, spread.Effect)} in 95% of them."
                    : $"We made {count} runs, but there is no recommendation for them to test.",
                failed);
        }

        string own = spread.CopyOf ?? spread.Name, subject = appraisal.Funded is null ? "funding nothing" : "this plan";
        bool beatsNothing = appraisal.Funded is not null && appraisal.Baseline.CanBeRecommended && !appraisal.SeeksTarget;
        string?[] chances =
        [
            report.Contenders.Count > (beatsNothing ? 2 : 1) && report.Of(own)!.ChanceBest is { } best
                ? $"was the best option in {Share(best)}"
                : null,
            beatsNothing && spread.ChanceBeatsNoIntervention is { } beats
                && (report.Contenders.Count <= 2 || report.Of(own)!.ChanceBest?.Share != 1)
                    ? $"beat doing nothing in {Share(beats)}"
                    : null,
        ];
        return Sentences(
            chances.Any(chance => chance is not null) ? $"{runs}, {subject} {List(chances.OfType<string>())}."
                : $"We made {count} runs with the uncertain inputs varied, but had no other option to test {subject} against.",
            failed,
            appraisal.Funded is null || !outcome.Exists ? null : $"In 95% of runs it {Interval(outcome, spread.Effect)}.",
            report.BestOnAverage is { } leader && leader != own ? $"On average, {Quoted(leader)} did better." : null,
            Risks(appraisal, spread));
    }

    private static string Risks(AppraisalReport appraisal, StrategyOutcomes spread) => Sentences(
        spread.ChanceOverBudget is { Share: >= NotableRisk } over
            ? $"Left unadjusted, it overran a budget in {Percent(over.Share)} of runs, "
                + $"{(spread.Overrun!.High < 0.01 ? "seldom by over 1%" : $"sometimes by {Percent(spread.Overrun.High)} or more")}."
            : null,
        spread.ChanceBreaksConstraint is { Share: >= NotableRisk } broken
            ? $"It {(appraisal.SeeksTarget ? "missed the target" : "broke a constraint")} in {Percent(broken.Share)} of runs."
            : null);

    private static string Share(Chance chance) => chance.Share switch { 0 => "none", 1 => "every one", _ => Percent(chance.Share) };

    private static string Interval(Outcome outcome, Estimate effect) => (Amount(effect.Low), Amount(effect.High)) switch
    {
        var (low, high) when low == high => $"{outcome.Past} about {low} {outcome.Plural}",
        var (low, high) => $"{outcome.Past} between {low} and {high} {outcome.Plural}{(effect.Low < 0 ? ", so it could do harm" : "")}",
    };
}
