using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Reports.Documents;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs.Front;

/// <summary>What the recommendation achieves, against the reference and against the next best option.</summary>
internal sealed class Gains(AppraisalReport appraisal)
{
    // A smaller change in the number who start is a side effect of others, and no news.
    private const double LeastShareStarting = 1e-3;

    private readonly Scenario scenario = appraisal.Scenario;
    private readonly Run reference = appraisal.Reference.Run!;

    public IEnumerable<Paragraph> Paragraphs()
    {
        if (appraisal.Funded is { } funded)
        {
            Paragraph[] both =
                [new(AgainstReference(funded), $"Against {appraisal.ReferenceInWords()}."), new(AgainstRunnerUp(funded), "Next best.")];
            return both.Where(paragraph => paragraph.Text.Length > 0);
        }

        var outlook = new Paragraph(Outlook(appraisal.Idle.Run!), $"If nothing {(appraisal.Idle == appraisal.Baseline ? "" : "more ")}is done.");
        if (appraisal.Featured == appraisal.Idle)
            return BreakEven() is { } text ? [outlook, new(text, "What would change this.")] : [outlook];
        string lead = appraisal.Recommended is null ? "The closest option." : "The best alternative.";
        return [outlook, new(Alternative(appraisal.Featured), lead)];
    }

    /// <summary>"gains 120 more QALYs and costs $3,000 less".</summary>
    public static string Difference(Scenario scenario, Run run, Run than)
    {
        var added = new Increment(scenario, run, than);
        (double effect, double cost) = (added.Effect, added.Cost);
        Outcome outcome = scenario.Outcome();
        string achieves = effect == 0
            ? "has the same effect"
            : $"{outcome.Verb}s {Amount(Math.Abs(effect))} {Way(-effect)} {outcome.Plural}";
        string costs = $"costs {scenario.Money(Math.Abs(cost), 2)} {(cost > 0 ? "more" : "less")}";
        if (!outcome.Exists)
            return cost == 0 ? "costs the same" : costs;
        return cost == 0 ? achieves : $"{achieves} {(effect > 0 == cost > 0 ? "but" : "and")} {costs}";
    }

    private static string Way(double fall) => fall > 0 ? "fewer" : "more";

    private string AgainstReference(ComparedStrategy funded)
    {
        Run run = funded.Run!;
        if (appraisal.IsSamePlan(run, reference))
            return "This plan is the same.";
        string? prevalence = Prevalence(run);
        string? starts = reference.NewUsers - run.NewUsers is { } fall && IsPlural(fall) && !BurdenKind.IsNewUsers(scenario)
            && Math.Abs(fall) >= LeastShareStarting * reference.NewUsers
            ? $"{People(Math.Abs(fall))} {Way(fall)} people start{(prevalence is null ? " to use drugs" : "")}"
            : null;
        string changes = string.Join(", and ", new[] { starts, Burden(appraisal.Over(run)) }.OfType<string>());
        return Sentences(prevalence, changes.Length == 0 ? null : $"{Meanwhile(prevalence)}, {changes}.", Worth(funded));
    }

    /// <summary>A count of people has its share among the key figures, and a discounted share would only vie with that of deaths.</summary>
    private string? Burden(Increment added)
    {
        (Outcome outcome, double effect) = (scenario.Outcome(), added.Effect);
        string size = added.Before > 0 ? Percent(Math.Abs(effect) / added.Before) : Amount(Math.Abs(effect));
        string change = effect == 0 ? "stay the same" : $"{(effect > 0 != outcome.IsGood ? "fall" : "rise")} by {size}";
        bool isTold = added.CountsPeople || (scenario.Discount != 0 && scenario.Objective.FinalBurden.IsZero && added.DeathsAverted is not null);
        return !outcome.Exists || (isTold && effect != 0) ? null
            : scenario.Objective.Burden.IsZero ? $"{scenario.Objective.Unit} at the end {change}"
            : scenario.Objective.FinalBurden.IsZero ? $"{scenario.Objective.Unit} {change}"
            : $"{scenario.Objective.Unit} {change}, with an allowance for what remains at the end";
    }

    private string? Prevalence(Run run)
    {
        double without =
            appraisal.PrevalenceAtHorizon(reference) ?? 0, gap = NoiseFloor.Minus(without, appraisal.PrevalenceAtHorizon(run) ?? 0);
        if (without <= 0 || gap == 0)
            return null;
        string share = Percent(Math.Abs(gap) / without), count = IsPlural(gap) ? $"{People(Math.Abs(gap))} ({share})" : share;
        string remark = (gap < 0 ? 1 : (reference.FinalPrevalence - run.FinalPrevalence) / gap) switch
        {
            < -0.05 => ", though the gap reverses later",
            < 0.5 => ", though most of that gap closes later",
            _ => appraisal.SurvivalExplainsRise(run) ? ", because more survive" : "",
        };
        return $"After {scenario.Duration(scenario.Horizon)}, {count} {Way(gap)} people use drugs{remark}.";
    }

    private string Meanwhile(string? before) =>
        before is not null && scenario.FollowUp == 0 ? "In that time" : $"Over {scenario.Window()}";

    private string? Worth(ComparedStrategy funded)
    {
        ComparedStrategy against = appraisal.Reference;
        string? forced = against.CanBeRecommended || appraisal.SeeksTarget ? null
            : $"{Upper(appraisal.ReferenceInWords())} would break the scenario’s limits.";
        if (funded.NetBenefit - against.NetBenefit is not { } net || funded.CostPerEffectOver(against) is null || scenario.LacksValue)
            return funded.Effect > against.Effect ? null : forced;
        string balance = net >= 0 ? "the benefit exceeds the cost" : "the cost exceeds the benefit";
        string price = $"{scenario.Money(scenario.Objective.Value)} per {scenario.Outcome().Each}";
        string discounted = scenario.Discount != 0 && appraisal.Over(funded.Run!).CountsPeople ? ", after discounting" : "";
        return Sentences($"At {price}, {balance} by {scenario.Money(Math.Abs(net), 2)}{discounted}.", net < 0 ? forced : null);
    }

    private string AgainstRunnerUp(ComparedStrategy funded)
    {
        Comparison comparison = appraisal.Comparison;
        string[] rivals = [.. comparison.Ties.Where(tie => !appraisal.IsSamePlan(tie.Run!, funded.Run!)).Select(tie => Quoted(tie.Label))];
        if (rivals.Length > 0)
            return $"This plan ties with {List(rivals, 3)}. The model cannot choose between them, so other grounds may decide.";

        // Where there are stronger rivals than the options compared, the next of those would only flatter the plan.
        if ((appraisal.Confidence is not null || appraisal.WithFinerLevels is not null) && !appraisal.IsCloseCall)
            return "";
        if (comparison.RunnerUp is not { } next)
            return "No other plan that was compared keeps within the limits.";
        if (!appraisal.Funds(next.Run!))
            return "No other plan that was compared, and is allowed, beats spending nothing new.";
        return Sentences(
            $"Of the options compared, {Quoted(next.Label)} {Difference(scenario, next.Run!, funded.Run!)}.",
            appraisal.IsCloseCall ? "The two are too close to call." : null,
            Yardstick(funded.Run!, next.Run!));
    }

    /// <summary>Where only the schedule rules keep even effort from second place, leaving it out would flatter the plan.</summary>
    private string? Yardstick(Run plan, Run next) => appraisal.Comparison.Strategies
        .FirstOrDefault(s => s.Status.IsRanked() && !s.CanBeRecommended && s.Run!.Objective < next.Objective)?.Run is { } even
            ? $"Spreading effort evenly, which is not an allowed option, {Difference(scenario, even, plan)}."
            : null;

    public string Outlook(Run run)
    {
        string? prevalence = appraisal.PrevalenceAtHorizon(run) is { } end
            ? $"The number of people who use drugs is {Amount(run.Indicators[Indicator.Prevalence][0], 3)} at the start and "
                + $"{Amount(end, 3)} after {scenario.Duration(scenario.Horizon)}."
            : null;

        // A projection is of what happens, so it is not discounted, and a burden that includes a final allowance is left out.
        Outcome outcome = scenario.Outcome();
        string?[] totals =
        [
            run.Deaths is { } count && !BurdenKind.IsDeaths(scenario) ? $"{People(count)} deaths" : null,
            outcome.Exists && scenario.Objective.FinalBurden.IsZero
                ? $"{Amount(outcome.IsGood ? -run.UndiscountedBurden : run.UndiscountedBurden)} {scenario.Objective.Unit}"
                : null,
        ];
        string projected = List(totals.OfType<string>());
        string text = Sentences(prevalence, projected.Length == 0 ? null : $"{Meanwhile(prevalence)}, the model projects {projected}.");
        return text.Length > 0 ? text : "The chart shows the course that the model projects.";
    }

    private string Alternative(ComparedStrategy option)
    {
        Increment added = appraisal.Over(option.Run!);
        string spends = scenario.Money(Math.Abs(added.Spend))
            + (reference.Spend == 0 ? "" : $" {(added.Spend < 0 ? "less" : "more")} than {appraisal.ReferenceInWords()}");
        string achieves = scenario.Outcome().Exists ? $" and {scenario.Outcome().Achieve(added.Effect)}" : "";
        return Sentences(
            $"{Quoted(option.Label)} would spend {spends}{achieves}.",
            option.CanBeRecommended || appraisal.Recommended is null ? null
                : option.Status == StrategyStatus.OverLimit ? "It breaks a limit."
                : "It breaks the schedule rules.",
            BreakEven());
    }

    private string? BreakEven() =>
        scenario.Objective.Minimize == Goal.Net && appraisal.BreakEven?.Value is { } value && value >= scenario.Objective.Value
            ? $"The cheapest gain that we found would pay if each {scenario.Outcome().Each} were valued above {scenario.Money(value, 2)}."
            : null;
}
