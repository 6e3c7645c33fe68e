using DrugControl.Appraisal;
using DrugControl.Modeling;
using DrugControl.Reports.Documents;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs.Front;

/// <summary>The verdict where nothing is to be funded: because nothing is worth it, or because no option keeps the limits.</summary>
internal sealed class NoFundingVerdict(AppraisalReport appraisal)
{
    private readonly Scenario scenario = appraisal.Scenario;

    public Verdict Verdict() => appraisal.Recommended is null ? Finding(NoneFits(), Mend()) : NoQuestion() ?? FundNothing();

    private static Verdict Finding(string headline, string text) => new("Finding", headline, text);

    private bool MissesTarget => appraisal.Broken.Any(limit => limit.Spend is null);

    /// <summary>Cases in which doing nothing wins only by default.</summary>
    private Verdict? NoQuestion()
    {
        bool hasAim = scenario.Objective is not { Burden.IsZero: true, FinalBurden.IsZero: true, OtherCost.IsZero: true };
        if (scenario.Programmes.Count == 0)
            return Finding("There is nothing to fund: the scenario has no programmes.", "This brief shows what happens without any.");
        if (!hasAim && scenario.Constraints.Count == 0)
            return Finding(
                "There is nothing to recommend: the scenario names no harm to reduce.", "Give it an objective, and ask again.");
        if (appraisal.AwaitsValue)
            return Finding("No recommendation can be made until a value is set.", EvidenceCaveats.DefaultValue(scenario));
        if (appraisal.Unlisted is { } better && appraisal.Funds(better))
            return Finding(
                "No option compared can be recommended, but a plan worth funding exists.", "Add a planned strategy, and ask again.");
        return appraisal.Unsolved.Count > 0 && appraisal.Comparison.RunnerUp is null
            ? Finding("No plan could be worked out, so none is recommended.", "That is no evidence against the programmes.")
            : null;
    }

    private Verdict FundNothing()
    {
        string headline = appraisal.Idle != appraisal.Baseline ? "Fund nothing beyond the existing commitments."
            : scenario.Programmes.Count == 1 ? "Do not fund this programme."
            : "Fund none of these programmes.";
        string? kept = appraisal.Recommended!.Run!.Spend == 0 && scenario.Budget.Available is > 0 and var budget
            ? $"The whole {scenario.Money(budget)} budget is left unspent."
            : null;
        return new Verdict("Recommendation", headline, Sentences(WhyNothing(), Barred(), kept));
    }

    private string? Barred() => appraisal.BreakEven is not { IsUnaffordable: true } && appraisal.Barred is { } better
        ? $"{Quoted(better.Label)} would do better than nothing, but the limits or rules bar it."
        : null;

    private string WhyNothing()
    {
        Outcome outcome = scenario.Outcome();
        if (scenario.Budget.Available == 0)
            return "The budget is zero.";
        if (appraisal.BreakEven is { IsUnaffordable: true })
            return $"The budget is too small for {(appraisal.Idle == appraisal.Baseline ? "any of them" : "more")}, "
                + $"{(scenario.Grants is null ? "at the levels and " : "")}under the rules that the scenario sets.";
        if (appraisal.SeeksTarget)
            return "The target is met without them.";
        if (appraisal.Comparison.Ties.Any(tie => appraisal.Funds(tie.Run!)))
            return "No option compared does better, within the limits.";
        return scenario.Objective.Minimize switch
        {
            Goal.Net => "No option compared within the limits is worth its cost, "
                + $"when each {outcome.Each} is valued at {scenario.Money(scenario.Objective.Value)}.",
            Goal.Burden => $"No option compared within the limits {outcome.Verb}s any more {outcome.Plural}.",
            _ => "The aim is the lowest cost, and no option within the limits saves more than it spends.",
        };
    }

    private string NoneFits()
    {
        string target = scenario.Budget.Available is null ? "the target" : "the target within the budget";
        return appraisal.Unsolved.Count > 0 ? "No option was found that keeps within the limits, so none is recommended."
            : $"None of the options compared {(MissesTarget ? $"reaches {target}" : "keeps within the limits")}, so none is recommended.";
    }

    private string Mend()
    {
        if (InitialStateChecks.BrokenConstraint(scenario) is not null)
            return "A limit that must hold at all times is already broken at the start, so no funding can keep it. Change it, "
                + "and ask again.";
        if (appraisal.Budgets?.Points.FirstOrDefault(point => point.Run is not null) is { Factor: > 1 } enough)
            return $"A budget of {scenario.Money(enough.Budget)} would be enough. The smaller ones that we tried were not.";
        string more = scenario.Budget.Available is null ? "stronger programmes" : "money or stronger programmes";
        return MissesTarget
            ? $"Ease the target, allow more time, or add {more}, and ask again."
            : "Check that the budgets, earmarks and commitments can all hold at once, and ask again.";
    }
}
