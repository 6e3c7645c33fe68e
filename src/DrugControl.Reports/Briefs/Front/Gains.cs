using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Reports.Documents;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs.Front;

/// <summary>What the recommendation achieves, against doing nothing and against the next best option.</summary>
internal sealed class Gains(Evidence evidence)
{
    // A lead below this share of the whole gain is too small for any model of this kind to vouch for.
    private const double NarrowLead = 0.01;

    private readonly Scenario scenario = evidence.Scenario;
    private readonly Run baseline = evidence.Baseline.Run!;

    public IEnumerable<Paragraph> Paragraphs()
    {
        if (evidence.Funded is { } funded)
            return [new(AgainstNothing(funded), "Against doing nothing."), new(AgainstRunnerUp(funded), "Against the next best option.")];
        var outlook = new Paragraph(Outlook(), "If nothing is done.");
        return evidence.Featured == evidence.Baseline ? [outlook, .. BreakEven() is { } text ? [new Paragraph(text, "What would change this.")] : Array.Empty<Paragraph>()]
            : [outlook, new(Alternative(evidence.Featured), evidence.Recommended is null ? "The closest option." : "The best alternative.")];
    }

    /// <summary>"gains 120 more QALYs and costs $3,000 less".</summary>
    public static string Difference(Scenario scenario, Run run, Run than)
    {
        (double effect, double cost) = (than.Burden - run.Burden, run.Cost - than.Cost);
        Outcome outcome = scenario.Outcome();
        string averts = effect == 0 ? "has the same effect" : $"{outcome.Verb}s {Amount(Math.Abs(effect))} {(effect > 0 ? "more" : "fewer")} {outcome.Plural}";
        return cost == 0 ? averts : $"{averts} {(effect > 0 == cost > 0 ? "but" : "and")} costs {scenario.Money(Math.Abs(cost), 2)} {(cost > 0 ? "more" : "less")}";
    }

    private string AgainstNothing(ComparedStrategy funded)
    {
        Run run = funded.Run!;
        string? prevalence = Prevalence(run);
        string? starts = baseline.NewUsers - run.NewUsers is { } fewer && IsPlural(fewer)
            ? $"{People(Math.Abs(fewer))} {(fewer > 0 ? "fewer" : "more")} people start{(prevalence is null ? " to use drugs" : "")}"
            : null;
        string burden = funded.Effect == 0 ? $"the total of {scenario.Objective.Unit} is unchanged"
            : baseline.Burden > 0 ? $"{scenario.Objective.Unit} {(funded.Effect > 0 ? "fall" : "rise")} by {Percent(Math.Abs(funded.Effect) / baseline.Burden)}"
            : $"{scenario.Objective.Unit} {(funded.Effect > 0 ? "fall" : "rise")} by {Amount(Math.Abs(funded.Effect))}";
        return Sentences(prevalence, $"{Meanwhile(prevalence)}, {(starts is null ? "" : starts + ", and ")}{burden}.", Worth(funded));
    }

    private string? Prevalence(Run run)
    {
        if (evidence.PrevalenceAtHorizon(baseline) is not (> 0 and var without) || without - evidence.PrevalenceAtHorizon(run) is not ({ } gap and not 0))
            return null;
        string share = Percent(Math.Abs(gap) / without), way = gap > 0 ? "fewer" : "more";
        double lasting = gap < 0 ? 1 : (baseline.FinalPrevalence - run.FinalPrevalence)!.Value / gap;
        return $"After {scenario.Duration(scenario.Horizon)}, {(IsPlural(gap) ? $"{People(Math.Abs(gap))} ({share})" : share)} {way} people use drugs"
            + lasting switch
            {
                < -0.05 => ", though use rebounds past that of doing nothing after funding ends.",
                < 0.5 => ", though most of that gap closes after funding ends.",
                _ => ".",
            };
    }

    private string Meanwhile(string? before) => before is not null && scenario.FollowUp == 0 ? "In that time" : $"Over {scenario.Window()}";

    private string? Worth(ComparedStrategy funded)
    {
        string? forced = !evidence.Baseline.CanBeRecommended ? "Doing nothing would break the scenario’s limits." : null;
        if (funded.NetBenefit is not { } net || funded.ExtraCost == 0 || funded.Effect <= 0)
            return forced;
        string worth = $"At {scenario.Money(scenario.Objective.Value)} per {scenario.Outcome().Each}, "
            + (net >= 0 ? $"the benefit exceeds the cost by {scenario.Money(net, 2)}." : $"the cost exceeds the benefit by {scenario.Money(-net, 2)}.");
        return Sentences(worth, net < 0 ? forced : null);
    }

    private string AgainstRunnerUp(ComparedStrategy funded)
    {
        Comparison comparison = evidence.Comparison;
        string plan = $"This plan, {Quoted(funded.Name)},";
        ComparedStrategy[] rivals = [.. comparison.Ties.Where(tie => !evidence.IsSamePlan(tie.Run!, funded.Run!))];
        if (rivals.Length > 0)
            return $"{plan} ties with {List(rivals.Select(tie => Quoted(tie.Name)), 3)}. The model cannot choose between them, so other grounds may decide.";
        if (comparison.RunnerUp is not { } next)
            return $"{plan} is the only {(comparison.Ties.Count > 0 ? "distinct " : "")}option compared that keeps within the limits.";
        if (!evidence.Funds(next.Run!))
            return $"{plan} is the only {(comparison.Ties.Count > 0 ? "distinct " : "")}option within the limits that does better than no intervention.";

        double lead = next.Run!.Objective - funded.Run!.Objective, gain = Math.Abs(baseline.Objective - funded.Run.Objective);
        int allowed = comparison.Strategies.Count(s => s.CanBeRecommended);
        bool isTradeOff = (funded.Effect > next.Effect) == (funded.Cost > next.Cost) && funded.Cost != next.Cost;
        return Sentences(
            $"{plan} is the {(allowed == 2 ? "better" : "best")} of the {Count(allowed)} options {(allowed < comparison.Strategies.Count ? "within the limits" : "compared")}.",
            $"Next is {Quoted(next.Name)}, which {Difference(scenario, next.Run, funded.Run)}"
                + (isTradeOff && scenario.Objective.Minimize == Goal.Net ? $", a net loss of {scenario.Money(lead, 2)}." : "."),
            lead < NarrowLead * gain ? "The two are too close to call." : null);
    }

    public string Outlook()
    {
        string? prevalence = evidence.PrevalenceAtHorizon(baseline) is { } end
            ? $"The number of people who use drugs is {Amount(baseline.Indicators[Indicator.Prevalence][0])} at the start and {Amount(end)} after {scenario.Duration(scenario.Horizon)}."
            : null;
        string deaths = baseline.Deaths is { } count ? $"{People(count)} deaths and " : "";
        return Sentences(prevalence, $"{Meanwhile(prevalence)}, the model projects {deaths}{Amount(baseline.Burden)} {scenario.Objective.Unit}.");
    }

    private string Alternative(ComparedStrategy option) => Sentences(
        $"{Quoted(option.Name)} would spend {scenario.Money(option.Run!.Spend)} and {scenario.Outcome().Achieve(option.Effect)}.",
        !option.CanBeRecommended ? "It does not keep within the limits." : BreakEven());

    private string? BreakEven() => evidence.Recommended is not null && scenario.Objective.Minimize == Goal.Net && evidence.BreakEvenValue is { } value
        ? $"Some funding would be worth its cost if each {scenario.Outcome().Each} were valued above {scenario.Money(value, 2)}."
        : null;
}
