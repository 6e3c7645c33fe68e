using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Reports.Documents;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs.Front;

/// <summary>What to fund, when, and for how much.</summary>
internal sealed class Recommendation(AppraisalReport appraisal)
{
    private const int MostNamed = 4;

    // Whole programme levels seldom use a budget to the last coin. Less than this share left over counts as used up.
    private const double Remnant = 0.02;

    private readonly Scenario scenario = appraisal.Scenario;
    private readonly IReadOnlyList<PeriodRange> ranges = PeriodRange.Of(appraisal.Scenario);

    public Verdict Verdict() => appraisal.Funded is { } funded ? Fund(funded) : new NoFundingVerdict(appraisal).Verdict();

    private Verdict Fund(ComparedStrategy funded)
    {
        Run run = funded.Run!;
        bool isOnTop = appraisal.Reference == appraisal.Idle && appraisal.Idle != appraisal.Baseline;
        Funding[] used =
            [.. Funding.Of(scenario, run).Select(f => isOnTop ? f.Uncommitted : f).Where(f => f.IsUsed).OrderByDescending(f => f.Total)];
        double spend = isOnTop ? appraisal.Over(run).Spend : run.Spend;
        PeriodRange whole = PeriodRange.Join([.. ranges.Where(range => used.Any(range.Runs))]);
        string what = used.Length <= 2 ? List(used.Select(NameOf)) : Count(used.Length, "programme");
        string where = run.Regions.Count < 2 ? "" : $" across {Count(appraisal.FundedRegions(run), "region")}";
        string headline = spend <= 0 ? $"Run {what}{where} {whole.Phrase}."
            : $"Spend {scenario.Money(spend)}{(isOnTop ? " more" : "")} on {what}{where} {whole.Phrase}.";
        string? committed =
            isOnTop && appraisal.Idle.Run!.Spend is > 0 and var owed ? $"Existing commitments take {scenario.Money(owed)}." : null;
        return new Verdict("Recommendation", headline, Sentences(Timing(used), committed, Target(), Budget(funded), Robust()));
    }

    private static string NameOf(Funding funding) =>
        funding.Programme.Label == funding.Programme.Name ? Quoted(funding.Programme.Name) : Lower(funding.Programme.Label);

    private string? Timing(Funding[] used)
    {
        double spend = used.Sum(funding => funding.Total);
        if (used.Length == 1 && PeriodRange.Spells(used[0], ranges).Count == 1)
            return null;

        string When(Funding f) => PeriodRange.Spells(f, ranges) switch
        {
            [var only] when only == PeriodRange.Join(ranges) && only.From != only.To => "throughout",
            { Count: <= 2 } spells => List(spells.Select(spell => spell.Phrase)),
            var spells => $"on and off {PeriodRange.Join(spells).Phrase}",
        };
        string Named(Funding f) => NameOf(f)
            + (spend <= 0 || used.Length == 1 ? "" : $" ({Percent(f.Total / spend)})");
        int named = used.Length == MostNamed + 1 ? used.Length : MostNamed;
        IEnumerable<string> groups = used.Take(named).GroupBy(When).Select(group => $"{List(group.Select(Named))} {group.Key}");
        return Sentences(
            $"{(spend == 0 ? "Run" : "Fund")} {string.Join("; ", groups)}.",
            used.Length > named ? $"The rest goes to {Count(used.Length - named, "other programme")}." : null);
    }

    private string? Robust() => appraisal.Robust is null ? null : "It is chosen to do best on average over the inputs’ ranges.";

    private string? Target()
    {
        // A holding time is not in the words of the user's constraint, so it is stated.
        string? held = scenario.Constraints.FirstOrDefault(c => c.Holding is not null)?.Holding!.Phrase;
        return appraisal.SeeksTarget
            ? $"Of the options compared, this is the cheapest way to meet the target{(held is null ? "" : $" throughout {held}")}."
            : held is null ? null : $"It meets the target throughout {held}.";
    }

    private string? Budget(ComparedStrategy funded)
    {
        double spend = funded.Run!.Spend;
        if (scenario.Budget.Available is not { } budget)
        {
            return spend == 0 ? "No money is spent, on the costs that the scenario gives."
                : scenario.Regions.Any(r => r.MaxBudget is not null) ? null
                : "No budget was set.";
        }

        if (budget - spend <= Remnant * budget)
            return $"This uses {(spend >= 0.9999 * budget ? "all" : Percent(spend / budget))} of the {scenario.Money(budget)} budget.";

        string why = appraisal.SeeksTarget ? "the target does not need it"
            : appraisal.WithFinerLevels is { } finer && finer.Spend - spend > Remnant * budget
                ? $"the {(scenario.Grants is null ? "levels on offer" : "steps of the grants")} are too coarse to use it well"
            : appraisal.FundedAsBestOfAll is null ? "no option compared does better within the limits by spending more"
            : appraisal.Binding.Any(limit => limit.Spend?.Kind == SpendLimitKind.Period) ? "what one period leaves, another cannot use"
            : IsFlatOut(funded.Run) ? "every programme already runs at its highest level"
            : scenario.Objective.Minimize == Goal.Burden ? "no plan was found that gains over 1% more with it, within the limits"
            : "no use was found for it, within the limits, that is worth its cost";
        return $"This leaves {scenario.Money(budget - spend, 2)} of the {scenario.Money(budget)} budget unspent: {why}.";
    }

    private bool IsFlatOut(Run run) =>
        Funding.Of(scenario, run).All(funding => funding.Levels.All(level => level >= (1 - Remnant) * funding.Programme.Max));
}
