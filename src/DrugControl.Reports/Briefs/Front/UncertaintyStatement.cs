using DrugControl.Appraisal;
using DrugControl.Appraisal.Rivals;
using DrugControl.Economics;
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

    // Of the funded programmes, the least sure are named. Another is named if it is worth funding this often.
    private const int MostNamed = 4;
    private const double NotableChance = 0.25;

    public static Paragraph Of(AppraisalReport appraisal) =>
        new(appraisal.Uncertainty is { } report
            ? Sentences([Assessed(appraisal, report), .. Variation.Warnings(appraisal.Scenario)])
            : NotAssessed(appraisal), "How sure we are.");

    public static string NotAssessed(AppraisalReport appraisal) => "Uncertainty was not assessed: "
        + (appraisal.UncertaintyFailure is not null ? "the model failed for most values within the inputs’ ranges"
            : UncertaintyAnalysis.HasUncertainty(appraisal.Scenario) ? "it was turned off for this brief"
            : "the scenario gives no ranges for its inputs")
        + ". Each figure is a single estimate, and could be far out.";

    /// <summary>In the objective's unit.</summary>
    public static string Worth(Scenario scenario, double amount) =>
        scenario.Objective.Minimize == Goal.Burden ? $"{Amount(amount)} {scenario.Outcome().Plural}" : scenario.Money(amount, 2);

    private static string Assessed(AppraisalReport appraisal, UncertaintyReport report)
    {
        string count = Numbers.Text(appraisal.Confidence?.Draws ?? report.Draws - report.FailedDraws);
        string runs = $"In {count} runs with the inputs varied";
        string? failed =
            report.FailedDraws > 0 ? $"Of all runs, {Percent((double)report.FailedDraws / report.Draws)} failed and are left out." : null;
        StrategyOutcomes spread = report.Of((appraisal.Recommended ?? appraisal.Featured).Name)!;
        string? interval = appraisal.Funds(spread.Strategy.Run!) ? Interval(appraisal, spread) : null;
        if (appraisal.Recommended is null)
        {
            string name = Quoted(spread.Strategy.Label);
            return Sentences(
                spread.ChanceBreaksConstraint is { } missed ? $"{runs}, {name} missed the target in {Share(missed)}."
                    : interval is not null ? $"{runs}, {name} {interval} in 95% of them."
                    : "There is no recommendation to test.",
                failed);
        }

        if (appraisal.AwaitsValue)
            return "There is no recommendation to test.";
        string subject = appraisal.Funded is null ? "funding nothing new" : "this plan";
        string? chances = appraisal.Confidence is { } confidence ? WorthFunding(appraisal, confidence) : null;
        return Sentences(
            chances is not null ? $"{runs}, {chances}."
                : interval is not null ? $"In 95% of {count} runs with the inputs varied, {subject} {interval}."
                : appraisal.Confidence is not null || appraisal.SeeksTarget ? $"We made {count} runs with the inputs varied."
                : "There was no rival to test this against with the inputs varied.",
            Loss(appraisal, subject),
            chances is null || interval is null ? null : $"In 95% of runs the plan {interval}.",
            failed,
            Risks(appraisal, spread));
    }

    private static string? WorthFunding(AppraisalReport appraisal, PlanConfidence confidence)
    {
        IEnumerable<Programme> funded = Funding.Of(appraisal.Scenario, appraisal.Recommended!.Run!).Where(f => f.IsNew).Select(f => f.Programme);
        var all = confidence.WorthFunding.OrderByDescending(entry => entry.Chance.Share).ToLookup(entry => funded.Contains(entry.Programme));
        var others = all[false].Take(1).Where(entry => entry.Chance.Share >= NotableChance || !all[true].Any());
        string Name(Programme programme) =>
            Lower(programme.Label) + (funded.Contains(programme) || appraisal.Funded is null ? "" : " (left out)");
        string[] parts =
        [
            .. all[true].TakeLast(MostNamed).Concat(others).GroupBy(entry => Share(entry.Chance), entry => Name(entry.Programme))
                .Select((names, i) => $"{List(names)}{(i > 0 ? "" : $" {(names.Count() > 1 ? "were" : "was")} worth funding")} in {names.Key}"),
        ];
        return parts.Length == 0 ? null : List(parts);
    }

    private static string? Loss(AppraisalReport appraisal, string subject) => appraisal.Confidence switch
    {
        null or { Loss.Mean: 0 } => null,
        { ShareLost: { } share } when appraisal.Funded is not null =>
            $"On average, {subject} gains {Percent(share)} less than the best found for each run.",
        var confidence => $"On average, {subject} loses {Worth(appraisal.Scenario, confidence.Loss.Mean)} against the best found for each run.",
    };

    private static string Risks(AppraisalReport appraisal, StrategyOutcomes spread) => Sentences(
        spread.ChanceOverBudget is { Share: >= NotableRisk } over
            ? $"Left unadjusted, it overran a budget in {Percent(over.Share)} of runs, "
                + $"{(spread.Overrun!.High < 0.01 ? "seldom by over 1%" : $"sometimes by {Percent(spread.Overrun.High)} or more")}."
            : null,
        spread.ChanceBreaksConstraint is { Share: >= NotableRisk } broken
            ? $"It {(appraisal.SeeksTarget ? "missed the target" : "broke a constraint")} in {Percent(broken.Share)} of runs."
            : null);

    private static string Share(Chance chance) => chance.Share switch { 0 => "none", 1 => "every one", _ => Percent(chance.Share) };

    /// <summary>Counted as the key figures are. Null where there is no gain to tell of.</summary>
    private static string? Interval(AppraisalReport appraisal, StrategyOutcomes spread)
    {
        Outcome outcome = appraisal.Scenario.Outcome();
        if (spread.Increments is not { } added || !outcome.Exists || appraisal.IsSamePlan(spread.Strategy.Run!, appraisal.Reference.Run!))
            return null;
        Estimate effect = appraisal.Over(spread.Strategy.Run!).CountsPeople ? added.UndiscountedEffect! : added.Effect;
        return (Amount(effect.Low), Amount(effect.High)) switch
        {
            var (low, high) when low == high => $"{outcome.Past} about {low} {outcome.Plural}",
            var (low, high) => $"{outcome.Past} {low} to {high} {outcome.Plural}{(effect.Low < 0 ? ", so it could do harm" : "")}",
        };
    }
}
