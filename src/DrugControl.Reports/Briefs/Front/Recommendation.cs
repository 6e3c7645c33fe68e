using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Reports.Documents;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs.Front;

/// <summary>What to fund, when, and for how much; or why there is nothing to fund.</summary>
internal sealed class Recommendation(Evidence evidence)
{
    private const int MostNamed = 4;

    // Whole programme levels seldom use a budget to the last coin. Less than this share left over counts as used up.
    private const double Remnant = 0.02;

    private readonly Scenario scenario = evidence.Scenario;
    private readonly IReadOnlyList<Stretch> stretches = Stretch.Of(evidence.Scenario);

    public Verdict Verdict() => evidence.Funded is { } funded ? Fund(funded) : evidence.Recommended is null ? NoneFits() : FundNothing();

    private Verdict Fund(ComparedStrategy funded)
    {
        Run run = funded.Run!;
        Funding[] used = [.. Funding.Of(scenario, run).Where(f => f.IsUsed).OrderByDescending(f => f.Total)];
        Stretch whole = Stretch.Join([.. stretches.Where(stretch => used.Any(f => f.IsOnIn(stretch)))]);
        string what = used.Length <= 2 ? List(used.Select(NameOf)) : Count(used.Length, "programme");
        string where = run.Regions.Count < 2 ? "" : $" across {Count(evidence.FundedRegions(run), "region")}";
        string headline = run.Spend == 0 ? $"Run {what}{where} {whole.Phrase}."
            : $"Spend {scenario.Money(run.Spend)} on {what}{where} {whole.Phrase}"
                + (used.Length > 2 && used[0].Total > 1.1 * used[1].Total ? $", with the most for {NameOf(used[0])}." : ".");
        return new Verdict("Recommendation", headline, Sentences(Timing(used, run), Pace(run), Unused(run), Target(), Budget(funded)));
    }

    private static string NameOf(Funding funding) => funding.Programme.Label == funding.Programme.Name ? Quoted(funding.Programme.Name) : Lower(funding.Programme.Label);

    private string? Timing(Funding[] used, Run run)
    {
        if (used.Length == 1 && used[0].Spells(stretches).Count == 1)
            return null;

        string When(Funding f) => f.Spells(stretches) switch
        {
            [var only] when only == Stretch.Join(stretches) && only.From != only.To => "throughout",
            { Count: <= 2 } spells => List(spells.Select(spell => spell.Phrase)),
            var spells => $"on and off {Stretch.Join(spells).Phrase}",
        };
        string Named(Funding f) => NameOf(f) + (run.Spend <= 0 || used.Length == 1 ? "" : $" ({Percent(f.Total / run.Spend)}{(f == used[0] ? " of the money" : "")})");
        IEnumerable<string> groups = used.Take(MostNamed).GroupBy(When).Select(group => $"{List(group.Select(Named))} {group.Key}");
        return Sentences(
            $"{(run.Spend == 0 ? "Run" : "Fund")} {string.Join("; ", groups)}.",
            used.Length > MostNamed ? $"The rest goes to {Count(used.Length - MostNamed, "other programme")}." : null);
    }

    /// <summary>Said where half of the money goes in the first third of the time, or the last.</summary>
    private string? Pace(Run run)
    {
        double Share(Stretch stretch) => stretch.Periods.Sum(k => run.SpendByPeriod[k]) / run.Spend;
        IEnumerable<Stretch> ends = Enumerable.Range(1, stretches.Count / 3)
            .SelectMany(count => new[] { Stretch.Join([.. stretches.Take(count)]), Stretch.Join([.. stretches.TakeLast(count)]) });
        return ends.FirstOrDefault(end => Share(end) > 0.5) is { } most && Share(most) < 0.995
            ? $"Most of the money ({Percent(Share(most))}) is spent {(most.First == 0 ? "early" : "late")}, {most.Phrase}."
            : null;
    }

    private string? Unused(Run run) => Funding.Of(scenario, run).Where(f => !f.IsUsed && f.Total == 0).ToArray() is { Length: > 0 } unused
        ? $"The plan leaves out {List(unused.Select(NameOf), 3)}."
        : null;

    private string? Target() => evidence.SeeksTarget ? "Of the options compared, this is the cheapest way to meet the target." : null;

    private string? Budget(ComparedStrategy funded)
    {
        double spend = funded.Run!.Spend;
        if (scenario.Budget.Available is not { } budget)
            return spend == 0 ? "No money is spent, on the costs that the scenario gives." : scenario.Regions.Any(r => r.MaxBudget is not null) ? null : "No budget was set.";
        if (budget - spend <= Remnant * budget)
            return $"This uses {(budget - spend <= 1e-4 * budget ? "all" : Percent(spend / budget))} of the {scenario.Money(budget)} budget.";

        string why = evidence.SeeksTarget ? "the target does not need it"
            : !evidence.IsBestOfAll(funded) ? "no option compared does better within the limits by spending more"
            : evidence.Binding.Any(limit => limit.Spend?.Kind is SpendLimitKind.Period or SpendLimitKind.CarryOver)
                ? "it cannot be moved to the periods that could use it"
            : scenario.Objective.Minimize == Goal.Burden ? "no way was found to achieve more with it, within the limits"
            : "no use was found for it, within the limits, that is worth its cost";
        return $"This leaves {scenario.Money(budget - spend, 2)} of the {scenario.Money(budget)} budget unspent: {why}.";
    }

    private Verdict FundNothing()
    {
        if (scenario.Programmes.Count == 0)
            return new Verdict("Finding", "There is nothing to fund: the scenario has no programmes.", "This brief shows what the model projects without any.");
        if (scenario.Objective is { Burden.IsZero: true, FinalBurden.IsZero: true, OtherCost.IsZero: true } && scenario.Constraints.Count == 0)
            return new Verdict("Finding", "There is nothing to recommend: the scenario names no harm to reduce.", "Give it an objective, and ask again.");
        if (evidence.Unsolved.Count > 0 && evidence.Comparison.RunnerUp is null)
            return new Verdict("Finding", "No plan could be worked out, so none is recommended.", "This is a failure of the calculation, not evidence against the programmes.");

        string why = scenario.Budget.Available == 0 ? "The budget is zero."
            : evidence.SeeksTarget ? "The target is met without them."
            : evidence.Comparison.Ties.Any(tie => evidence.Funds(tie.Run!)) ? "No option within the limits does better than no intervention."
            : scenario.Objective.Minimize switch
            {
                Goal.Net => $"No option within the limits is worth its cost, when each {scenario.Outcome().Each} is valued at {scenario.Money(scenario.Objective.Value)}.",
                Goal.Burden => $"No option within the limits {scenario.Outcome().Verb}s any {scenario.Outcome().Plural}.",
                _ => "The aim is the lowest cost, and no option within the limits saves more than it spends.",
            };
        double spend = evidence.Recommended!.Run!.Spend;
        string? kept = spend == 0 && scenario.Budget.Available is > 0 and var budget ? $"The whole {scenario.Money(budget)} budget is left unspent." : null;
        return new Verdict("Recommendation", scenario.Programmes.Count == 1 ? "Do not fund this programme." : "Fund none of these programmes.", Sentences(why, kept));
    }

    private Verdict NoneFits()
    {
        bool missesTarget = scenario.Constraints.Count > 0 && evidence.Broken.Any(limit => limit.Spend is null);
        string headline = evidence.Unsolved.Count > 0 ? "No option was found that keeps within the limits, so none is recommended."
            : missesTarget ? $"None of the options compared reaches the target{(scenario.Budget.Available is null ? "" : " within the budget")}, so none is recommended."
            : "None of the options compared keeps within the limits, so none is recommended.";
        string mend = evidence.Budgets?.Points.FirstOrDefault(point => point.Run is not null) is { Factor: > 1 } enough
            ? $"A budget of {scenario.Money(enough.Budget)} would be enough. It is the smallest of those tried that is."
            : missesTarget ? $"Ease the target, allow more time, or {(scenario.Budget.Available is null ? "add" : "add money or")} stronger programmes, and ask again."
            : "Check that the budgets, earmarks and commitments can all hold at once, and ask again.";
        return new Verdict("Finding", headline, mend);
    }
}
