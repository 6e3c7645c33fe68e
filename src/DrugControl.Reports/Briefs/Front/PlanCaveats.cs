using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Reports.Documents;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs.Front;

/// <summary>The <see cref="BadNews"/> about the plan itself: that a better one exists, or that it hangs on how the question is put.</summary>
internal static class PlanCaveats
{
    // Coarse levels are news if finer ones would add this share to the gain.
    private const double NotableForgone = 0.05;

    private const int MostHarmful = 3;

    public static Paragraph? Unsolved(AppraisalReport appraisal) => appraisal.Unsolved.Count == 0 ? null : new(
        $"The calculation failed for {List(appraisal.Unsolved.Select(option => Quoted(option.Label)), 3)}, so a better option may have "
            + "been missed.",
        "The comparison is incomplete.");

    public static Paragraph? Unlisted(AppraisalReport appraisal) => appraisal.Unlisted is not { } run ? null : new(
        (appraisal.Recommended is { } chosen
            ? $"A schedule that was not among the options {Gains.Difference(appraisal.Scenario, run, chosen.Run!)}."
            : $"A schedule that was not among the options keeps within the limits, for {appraisal.Scenario.Money(run.Spend)}.")
            + " Ask for it to be compared before deciding.",
        "A better plan exists.");

    public static Paragraph? Harm(AppraisalReport appraisal)
    {
        if (appraisal.Harmful is not [_, ..] all)
            return null;
        (Scenario scenario, Run plan) = (appraisal.Scenario, appraisal.Recommended!.Run!);
        string What(HarmfulProgramme one) =>
            $"{Quoted(one.Programme.Label)} {scenario.Outcome().Achieves(appraisal.Over(plan, one.Without).Effect)}"
            + (one.Programme.MinSpend > 0 ? ", yet money is earmarked for it." : one.Programme.Fixed.Count > 0 ? ", yet it is committed." : ".");
        string lead = $"{Upper(Count(all.Count, "programme"))} {(all.Count == 1 ? "does" : "do")} harm.";
        return new(Sentences(all.Take(MostHarmful).Select(What)), lead);
    }

    public static Paragraph? CoarseLevels(AppraisalReport appraisal)
    {
        if (appraisal.WithFinerLevels is not { } finer)
            return null;
        Scenario scenario = appraisal.Scenario;
        string lead = scenario.Grants is null ? "Finer levels would do better." : "Grants in smaller steps would do better.";
        if (appraisal.Recommended?.Run is not { } own)
            return new($"With them a plan keeps within the limits, for {scenario.Money(finer.Spend)}.", lead);
        if (own.Objective - finer.Objective < NotableForgone * Math.Abs(appraisal.Idle.Run!.Objective - own.Objective))
            return null;
        (Increment with, Increment now) = (appraisal.Over(finer), appraisal.Over(own));
        string sameLimits = "Within the same limits, they would";
        return scenario.Objective.Minimize == Goal.Cost || with.Effect <= 0 || Amount(with.Effect) == Amount(now.Effect)
            ? new($"{sameLimits} give a plan that {Gains.Difference(scenario, finer, own)}.", lead)
            : new(
                $"{sameLimits} {scenario.Outcome().Achieve(with.Effect)}{(now.Effect > 0 ? $", not {Amount(now.Effect)}," : "")} "
                    + $"for {scenario.Money(with.Spend)}{(appraisal.Reference.Run!.Spend == 0 ? "" : " more")}.",
                lead);
    }

    public static Paragraph? OtherFollowUp(AppraisalReport appraisal)
    {
        Reframing[] changed = [.. appraisal.Reframings.Where(other => other is { ChangesMix: true, IsDeathsAlone: false })];
        if (changed.Length == 0)
            return null;
        Scenario scenario = appraisal.Scenario;
        // What a shorter follow-up cuts is told first; a longer one is about what it adds.
        Reframing[] shorter = Array.FindAll(changed, other => other.Scenario.FollowUp < scenario.FollowUp);
        int j = shorter.Length > 0 ? MostCut(shorter[^1]) : changed[0].Shifts.Index().MaxBy(shift => shift.Item).Index;
        string Under(Reframing other) =>
            $"{Gets(other, j)} with {(other.Scenario.FollowUp == 0 ? "none" : scenario.Duration(other.Scenario.FollowUp))}";
        return new(
            $"{Upper(scenario.Programmes[j].Label)} gets {MoneyOf(scenario, appraisal.Funded!.Run!, j)} with "
                + $"{scenario.Duration(scenario.FollowUp)}, but {List(changed.Select(Under))}.",
            "The mix depends on the follow-up.");
    }

    public static Paragraph? DeathsAlone(AppraisalReport appraisal)
    {
        if (appraisal.Reframings.FirstOrDefault(other => other is { ChangesMix: true, IsDeathsAlone: true }) is not { } other
            || other.Own.Deaths - other.Best.Deaths is not (>= 1 and var more))
            return null;
        int j = other.Shifts.Index().MaxBy(shift => shift.Item).Index;
        return new(
            $"It would give {Lower(appraisal.Scenario.Programmes[j].Label)} {Gets(other, j)}, and avert {People(more)} more.",
            "A plan for deaths alone differs.");
    }

    public static Paragraph? TailOff(AppraisalReport appraisal)
    {
        if (appraisal.WithLongerFollowUp is not { } longer)
            return null;
        (Scenario scenario, Run run) = (appraisal.Scenario, appraisal.Funded!.Run!);
        return new(
            $"Counting {scenario.Duration(scenario.Horizon)} beyond the last budget period raises its spend from "
                + $"{scenario.Money(run.SpendByPeriod[^1], 2)} to {scenario.Money(longer.SpendByPeriod[^1], 2)}. It is not advice to "
                + "wind down.",
            "Funding tails off because the analysis ends.");
    }

    /// <summary>The programme that loses most or, if none loses, that gains most.</summary>
    private static int MostCut(Reframing other) =>
        other.Shifts.Index().OrderBy(shift => shift.Item >= 0).ThenByDescending(shift => Math.Abs(shift.Item)).First().Index;

    private static string Gets(Reframing other, int programme) => MoneyOf(other.Scenario, other.Best, programme);

    private static string MoneyOf(Scenario scenario, Run run, int programme) =>
        Funding.Of(scenario, run)[programme] is { IsNew: true } funding ? scenario.Money(funding.NewMoney) : "nothing";
}
