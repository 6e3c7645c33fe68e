using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Reports.Briefs.Front;
using DrugControl.Reports.Charts;
using DrugControl.Reports.Documents;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs.Sections;

/// <summary>The options side by side: their costs, effects and standing, and then their outcomes over time.</summary>
internal sealed class OptionsSection(AppraisalReport appraisal)
{
    private readonly Scenario scenario = appraisal.Scenario;
    private readonly IReadOnlyList<ComparedStrategy> options = appraisal.Comparison.Strategies;

    public IEnumerable<Block> Compared()
    {
        yield return new Heading("The options compared");
        yield return new Paragraph(Sentences(Question(), Rule()));
        yield return appraisal.Rows(options)
            .Money("Spend", s => s.Run?.Spend)
            .Money("Net cost", s => appraisal.Change(s, option => option.Cost))
            .Number(scenario.Outcome().Heading, s => appraisal.Change(s, option => option.Effect))
            .Money("Net benefit", s => appraisal.Change(s, option => option.NetBenefit))
            .Column(ColumnUnit.For([]).MoneyHeading($"Cost per extra {scenario.Outcome().Each}", scenario), s => ColumnUnit.Plain(s.Icer))
            .Column("Standing", appraisal.StandingOf)
            .Build("options", $"Costs and effects against {appraisal.ReferenceInWords()}", Key());
        if (scenario.Outcome().Exists && options.Any(option => appraisal.Change(option, other => other.Cost) is not (null or 0)))
        {
            yield return new Figure(
                Plane(),
                "Further right is more effective, and lower is cheaper. The line joins the efficient options: those that no other, "
                    + "nor any mix of others, beats on both.");
        }

        yield return new Heading("What each option is", 2);
        yield return new Bullets(
            [.. options.Select(option => new Paragraph(Sentences(Describe(option), Why(option)), option.Label + "."))]);
    }

    public IEnumerable<Block> OverTime()
    {
        yield return new Heading("What changes over time");
        yield return new Paragraph(new Gains(appraisal).Outlook(appraisal.Reference.Run!), appraisal.Reference.Label + ".")
        {
            KeepsWithNext = true,
        };
        foreach ((int i, Chart chart) in new CourseCharts(appraisal).OverTime().Index())
            yield return new Figure(chart, i == 0 ? Counted() : "");
        Table outcomes = appraisal.Rows(options.Where(option => option.Run is not null))
            .Number($"People using drugs after {scenario.Duration(scenario.Horizon)}", s => appraisal.PrevalenceAtHorizon(s.Run!))
            .Number($"People using drugs after {scenario.Window()}", s => scenario.FollowUp > 0 ? s.Run!.FinalPrevalence : null)
            .Number("Most using drugs at one time", s => s.Run!.PeakPrevalence)
            .Number("People who start", s => s.Run!.NewUsers)
            .Number("Deaths", s => s.Run!.Deaths)
            .Number("Deaths averted", s => appraisal.Change(s, option => -option.Run!.Deaths))
            .Build("outcomes", $"Outcomes over {scenario.Window()}",
                $"Not discounted. Deaths averted are against {appraisal.ReferenceInWords()}.");
        if (outcomes.Headings.Count > 1)
            yield return outcomes;

        int sign = scenario.Outcome().IsGood ? -1 : 1;
        string? allowance = scenario.Objective.FinalBurden.IsZero
            ? null
            : "The burden includes the allowance for what remains at the end.";
        bool discounts = scenario.Discount != 0;
        string burden = Upper(scenario.Objective.Unit);
        string note = discounts ? $"Discounted at {Numbers.Percent(scenario.Discount, 3)} a year." : "The scenario does not discount.";
        yield return appraisal.Rows(options.Where(option => option.Run is not null))
            .Money("Cost, discounted", s => discounts ? s.Run!.Cost : null)
            .Money("Cost, undiscounted", s => s.Run!.UndiscountedCost)
            .Number($"{burden}, discounted", s => discounts ? sign * s.Run!.Burden : null)
            .Number($"{burden}, undiscounted", s => sign * s.Run!.UndiscountedBurden)
            .Build("totals", $"Totals over {scenario.Window()}", Sentences(note, allowance));
    }

    private XyChart Plane()
    {
        ComparedStrategy most = options.Where(option => option.Run is not null).MaxBy(option => option.Effect)!;
        return PlaneChart.Of(appraisal.Comparison) with
        {
            AltText = $"Scatter chart of cost against effect. The most effective option is {Quoted(most.Label)}, which would "
                + $"{scenario.Outcome().Achieve(most.Effect)} for an extra cost of {scenario.Money(most.ExtraCost)}.",
            X = new Axis(scenario.Outcome().Heading),
            Y = new Axis(ColumnUnit.For([]).MoneyHeading("Cost above no intervention", scenario)),
        };
    }

    private string Question() => Sentences(
        $"We used a model to compare {Count(options.Count, "option")} for {scenario.Duration(scenario.Horizon)} of funding"
            + (scenario.FollowUp > 0 ? $", and followed their effects for a further {scenario.Duration(scenario.FollowUp)}." : "."),
        scenario.Discount == 0
            ? null
            : $"{scenario.Outcome().Discounted} are discounted at {Numbers.Percent(scenario.Discount, 3)} a year, so that later "
                + "ones count for less.");

    private string Rule() => "The best option is the one, within the limits, that " + scenario.Objective.Minimize switch
    {
        Goal.Net => $"has the highest net benefit: the {scenario.Outcome().Effect}, valued at "
            + $"{scenario.Money(scenario.Objective.Value)} each, less its net cost.",
        Goal.Burden => $"{scenario.Outcome().Verb}s the most {scenario.Outcome().Plural}.",
        _ => "costs least.",
    };

    private string Key() => Sentences(
        options.Any(s => s.Run?.Spend is not (null or 0))
            ? $"Spend is all the cash. Net cost is the discounted cost above that of {appraisal.ReferenceInWords()}, after any change "
                + "in the other costs that the scenario counts."
            : null,
        options.Any(s => s.Icer is not null)
            ? $"The cost per extra {scenario.Outcome().Each} (the incremental cost-effectiveness ratio) is against the next less "
                + "effective efficient option."
            : null);

    private string Describe(ComparedStrategy option)
    {
        if (option == appraisal.Baseline)
            return "Things go on as they are, with none of the programmes added.";
        if (option == appraisal.Idle)
            return "What is already committed runs its course, and nothing is added.";
        if (option.Name == ClosestApproach.Name && !scenario.Strategies.Contains(option.Resolved!.Strategy))
            return "Planned to come as close to the target as the budgets and rules allow.";
        if (StrategyList.IsEvenEffort(option.Resolved!.Strategy))
            return "A yardstick: "
                + (scenario.Grants is null
                    ? "every programme at the same steady share of its range"
                    : "the same steady grant for every programme")
                + (option.Status == StrategyStatus.OverLimit ? "." : ", as high as the budgets allow.");

        IReadOnlyDictionary<string, Setting> settings = option.Resolved.Strategy.Settings;
        string How(Setting setting) => setting.Kind switch
        {
            SettingKind.Planned => option.Run is null ? "on a schedule to be found" : "on the best schedule found",
            SettingKind.Optimal => $"at {(option.Run is null ? "levels to be" : "the best levels")} found, changing continuously",
            _ when scenario.Grants is not null => setting.Levels.Distinct().Count() == 1
                ? $"on {scenario.Money(setting.Levels[0])} a period"
                : "on grants set for each period",
            _ when setting.Levels.Distinct().Count() == 1 => $"at level {Numbers.Text(setting.Levels[0], 3)}",
            _ => "at levels set for each period",
        };
        string Which(Programme[] some) =>
            some.Length > 2 && some.Length == scenario.Programmes.Count
                ? "all the programmes"
                : List(some.Select(p => Lower(p.Label)), 6);
        IEnumerable<Programme> included = scenario.Programmes.Where(p => settings.ContainsKey(p.Name));
        string[] parts = [.. included.GroupBy(p => How(settings[p.Name])).Select(group => $"{Which([.. group])} {group.Key}")];
        return parts.Length == 0 ? "No programme is run."
            : $"{(settings.Values.All(s => s.Kind == SettingKind.Given) ? "Runs" : "Free to run")} {string.Join("; ", parts)}.";
    }

    private static string? Why(ComparedStrategy option) => option.Reason.Length == 0 ? null : option.Status switch
    {
        var status when status.IsRanked() && !option.CanBeRecommended => "It breaks the schedule rules, so it cannot be recommended.",
        StrategyStatus.Frontier => FullStop($"It is {option.ReasonInLabels}"),
        StrategyStatus.OverLimit => FullStop($"It {option.ReasonInLabels}"),
        StrategyStatus.NoAnswer => option.Resolved!.FailureReason switch
        {
            NoAnswerReason.Infeasible => "No way was found to keep all the limits with it.",
            NoAnswerReason.Diverged => "The model breaks down under it.",
            _ => "The calculation did not finish.",
        },
        _ when option.SameAs is not null => FullStop($"It is {option.ReasonInLabels}"),
        StrategyStatus.Dominated => FullStop(option.ReasonInLabels),
        _ => FullStop(Upper(option.ReasonInLabels)),
    };

    private string Counted() => scenario.Model.Find(Indicator.Prevalence) is { } prevalence
        && scenario.Model.Compartments.Where(c => prevalence.Symbols().Contains(c.Name)).ToArray() is { Length: > 0 } groups
        ? $"People who use drugs are counted from these groups: {string.Join("; ", groups.Select(group => Lower(group.Label)))}."
        : "";
}
