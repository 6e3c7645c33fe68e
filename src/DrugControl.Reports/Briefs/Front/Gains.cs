using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Reports.Documents;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs.Front;

/// <summary>What the recommendation achieves, against doing nothing and against the next best option.</summary>
internal sealed class Gains(AppraisalReport appraisal)
{
    private readonly Scenario scenario = appraisal.Scenario;
    private readonly Run baseline = appraisal.Baseline.Run!;

    public IEnumerable<Paragraph> Paragraphs()
    {
        if (appraisal.Funded is { } funded)
            return [new(AgainstNothing(funded), "Against doing nothing."), new(AgainstRunnerUp(funded), "Against the next best option.")];
        var outlook = new Paragraph(Outlook(), "If nothing is done.");
        if (appraisal.Featured == appraisal.Baseline)
            return BreakEven() is { } text ? [outlook, new(text, "What would change this.")] : [outlook];
        string lead = appraisal.Recommended is null ? "The closest option." : "The best alternative.";
        return [outlook, new(Alternative(appraisal.Featured), lead)];
    }

    /// <summary>"gains 120 more QALYs and costs $3,000 less".</summary>
    public static string Difference(Scenario scenario, Run run, Run than)
    {
        (double effect, double cost) = (NoiseFloor.Minus(than.Burden, run.Burden), NoiseFloor.Minus(run.Cost, than.Cost));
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

    private string AgainstNothing(ComparedStrategy funded)
    {
        Run run = funded.Run!;
        string? prevalence = Prevalence(run);
        string? starts = baseline.NewUsers - run.NewUsers is { } fall && IsPlural(fall)
            ? $"{People(Math.Abs(fall))} {Way(fall)} people start{(prevalence is null ? " to use drugs" : "")}"
            : null;
        string changes = string.Join(", and ", new[] { starts, Burden(run) }.OfType<string>());
        return Sentences(prevalence, changes.Length == 0 ? null : $"{Meanwhile(prevalence)}, {changes}.", Worth(funded));
    }

    private string? Burden(Run run)
    {
        Outcome outcome = scenario.Outcome();
        double effect = NoiseFloor.Minus(baseline.Burden, run.Burden);
        string size = baseline.Burden > 0 ? Percent(Math.Abs(effect) / baseline.Burden) : Amount(Math.Abs(effect));
        string change = effect == 0 ? "stay the same" : $"{(effect > 0 != outcome.IsGood ? "fall" : "rise")} by {size}";
        return !outcome.Exists ? null
            : scenario.Objective.Burden.IsZero ? $"{scenario.Objective.Unit} at the end {change}"
            : scenario.Objective.FinalBurden.IsZero ? $"{scenario.Objective.Unit} {change}"
            : $"{scenario.Objective.Unit} {change}, with an allowance for what remains at the end";
    }

    private string? Prevalence(Run run)
    {
        double without =
            appraisal.PrevalenceAtHorizon(baseline) ?? 0, gap = NoiseFloor.Minus(without, appraisal.PrevalenceAtHorizon(run) ?? 0);
        if (without <= 0 || gap == 0)
            return null;
        string share = Percent(Math.Abs(gap) / without), count = IsPlural(gap) ? $"{People(Math.Abs(gap))} ({share})" : share;
        string later = (gap < 0 ? 1 : (baseline.FinalPrevalence - run.FinalPrevalence) / gap) switch
        {
            < -0.05 => ", though the gap reverses later",
            < 0.5 => ", though most of that gap closes later",
            _ => "",
        };
        return $"After {scenario.Duration(scenario.Horizon)}, {count} {Way(gap)} people use drugs{later}.";
    }

    private string Meanwhile(string? before) =>
        before is not null && scenario.FollowUp == 0 ? "In that time" : $"Over {scenario.Window()}";

    private string? Worth(ComparedStrategy funded)
    {
        string? forced = !appraisal.Baseline.CanBeRecommended ? "Doing nothing would break the scenario’s limits." : null;
        if (funded.NetBenefit is not { } net || funded.ExtraCost == 0 || funded.Effect <= 0)
            return forced;
        string balance = net >= 0 ? "the benefit exceeds the cost" : "the cost exceeds the benefit";
        string price = $"{scenario.Money(scenario.Objective.Value)} per {scenario.Outcome().Each}";
        return Sentences($"At {price}, {balance} by {scenario.Money(Math.Abs(net), 2)}.", net < 0 ? forced : null);
    }

    private string AgainstRunnerUp(ComparedStrategy funded)
    {
        Comparison comparison = appraisal.Comparison;
        string plan = $"This plan, {Quoted(funded.Name)},";
        string[] rivals = [.. comparison.Ties.Where(tie => !appraisal.IsSamePlan(tie.Run!, funded.Run!)).Select(tie => Quoted(tie.Name))];
        string only = comparison.Ties.Count > 0 ? "the only distinct option" : "the only option";
        if (rivals.Length > 0)
            return $"{plan} ties with {List(rivals, 3)}. The model cannot choose between them, so other grounds may decide.";
        if (comparison.RunnerUp is not { } next)
            return $"{plan} is {only} compared that keeps within the limits.";
        if (!appraisal.Funds(next.Run!))
            return $"{plan} is {only} within the limits that does better than no intervention.";

        double lead = next.Run!.Objective - funded.Run!.Objective;
        int allowed = comparison.Strategies.Count(s => s.CanBeRecommended);
        bool isTradeOff = (funded.Effect > next.Effect) == (funded.Cost > next.Cost) && funded.Cost != next.Cost;
        return Sentences(
            $"{plan} is the {(allowed == 2 ? "better" : "best")} of the {Count(allowed)} options "
                + $"{(allowed < comparison.Strategies.Count ? "within the limits" : "compared")}.",
            $"Next is {Quoted(next.Name)}, which {Difference(scenario, next.Run, funded.Run)}"
                + (isTradeOff && scenario.Objective.Minimize == Goal.Net ? $", a net loss of {scenario.Money(lead, 2)}." : "."),
            appraisal.IsCloseCall ? "The two are too close to call." : null,
            Yardstick(funded.Run, next.Run));
    }

    /// <summary>Where only the schedule rules keep even effort from second place, leaving it out would flatter the plan.</summary>
    private string? Yardstick(Run plan, Run next) => appraisal.Comparison.Strategies
        .FirstOrDefault(s => s.Status.IsRanked() && !s.CanBeRecommended && s.Run!.Objective < next.Objective)?.Run is { } even
            ? $"Spreading effort evenly, which is not an allowed option, {Difference(scenario, even, plan)}."
            : null;

    public string Outlook()
    {
        string? prevalence = appraisal.PrevalenceAtHorizon(baseline) is { } end
            ? $"The number of people who use drugs is {Amount(baseline.Indicators[Indicator.Prevalence][0])} at the start and "
                + $"{Amount(end)} after {scenario.Duration(scenario.Horizon)}."
            : null;

        // A projection is of what happens, so it is not discounted, and a burden that includes a final allowance is left out.
        Outcome outcome = scenario.Outcome();
        string?[] totals =
        [
            baseline.Deaths is { } count ? $"{People(count)} deaths" : null,
            outcome.Exists && scenario.Objective.FinalBurden.IsZero
                ? $"{Amount(outcome.IsGood ? -baseline.UndiscountedBurden : baseline.UndiscountedBurden)} {scenario.Objective.Unit}"
                : null,
        ];
        string projected = List(totals.OfType<string>());
        string text = Sentences(prevalence, projected.Length == 0 ? null : $"{Meanwhile(prevalence)}, the model projects {projected}.");
        return text.Length > 0 ? text : "The chart shows the course that the model projects.";
    }

    private string Alternative(ComparedStrategy option) => Sentences(
        $"{Quoted(option.Name)} would spend {scenario.Money(option.Run!.Spend)}"
            + (scenario.Outcome().Exists ? $" and {scenario.Outcome().Achieve(option.Effect)}." : "."),
        option.CanBeRecommended ? null
            : option.Status == StrategyStatus.OverLimit ? "It breaks a limit."
            : "It breaks the schedule rules.",
        appraisal.Recommended is null && appraisal.Comparison.Strategies.Any(other => other.Run is null)
            ? "A plan that aimed only to come close might come closer."
            : BreakEven());

    private string? BreakEven() =>
        scenario.Objective.Minimize == Goal.Net && appraisal.BreakEven?.Value is { } value && value >= scenario.Objective.Value
            ? $"The cheapest gain that we found would pay if each {scenario.Outcome().Each} were valued above {scenario.Money(value, 2)}."
            : null;
}
