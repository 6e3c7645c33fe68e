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
        Funding[] used = [.. Funding.Of(scenario, run).Where(f => f.IsUsed).OrderByDescending(f => f.Total)];
        PeriodRange whole = PeriodRange.Join([.. ranges.Where(range => used.Any(range.Runs))]);
        string what = used.Length <= 2 ? List(used.Select(NameOf)) : Count(used.Length, "programme");
        string where = run.Regions.Count < 2 ? "" : $" across {Count(appraisal.FundedRegions(run), "region")}";
        string headline = run.Spend == 0 ? $"Run {what}{where} {whole.Phrase}."
            : $"Spend {scenario.Money(run.Spend)} on {what}{where} {whole.Phrase}"
                + (used.Length > 2 && used[0].Total > 1.1 * used[1].Total ? $", with the most for {NameOf(used[0])}." : ".");
        return new Verdict("Recommendation", headline, Sentences(Timing(used, run), Pace(run), Unused(run), Target(), Budget(funded), Robust()));
    }

    private static string NameOf(Funding funding) =>
        funding.Programme.Label == funding.Programme.Name ? Quoted(funding.Programme.Name) : Lower(funding.Programme.Label);

    private string? Timing(Funding[] used, Run run)
    {
        if (used.Length == 1 && PeriodRange.Spells(used[0], ranges).Count == 1)
            return null;

        string When(Funding f) => PeriodRange.Spells(f, ranges) switch
        {
            [var only] when only == PeriodRange.Join(ranges) && only.From != only.To => "throughout",
            { Count: <= 2 } spells => List(spells.Select(spell => spell.Phrase)),
            var spells => $"on and off {PeriodRange.Join(spells).Phrase}",
        };
        string Named(Funding f) => NameOf(f)
            + (run.Spend <= 0 || used.Length == 1 ? "" : $" ({Percent(f.Total / run.Spend)}{(f == used[0] ? " of the money" : "")})");
        IEnumerable<string> groups = used.Take(MostNamed).GroupBy(When).Select(group => $"{List(group.Select(Named))} {group.Key}");
        return Sentences(
            $"{(run.Spend == 0 ? "Run" : "Fund")} {string.Join("; ", groups)}.",
            used.Length > MostNamed ? $"The rest goes to {Count(used.Length - MostNamed, "other programme")}." : null);
    }

    /// <summary>Said where half of the money goes in the first third of the time, or the last.</summary>
    private string? Pace(Run run)
    {
        double Share(PeriodRange range) => range.Periods.Sum(k => run.SpendByPeriod[k]) / run.Spend;
        IEnumerable<PeriodRange> ends = Enumerable.Range(1, ranges.Count / 3)
            .SelectMany(count => new[] { PeriodRange.Join([.. ranges.Take(count)]), PeriodRange.Join([.. ranges.TakeLast(count)]) });
        return ends.FirstOrDefault(end => Share(end) > 0.5) is { } most && Share(most) < 0.995
            ? $"Most of the money ({Percent(Share(most))}) is spent {(most.First == 0 ? "early" : "late")}, {most.Phrase}."
            : null;
    }

    private string? Unused(Run run) => Funding.Of(scenario, run).Where(f => !f.IsUsed && f.Total == 0).ToArray() is { Length: > 0 } unused
        ? $"The plan leaves out {List(unused.Select(NameOf), 3)}."
        : null;

    private string? Robust() => appraisal.Robust is null ? null : "It is chosen to do best on average over the inputs’ ranges.";

    private string? Target() => appraisal.SeeksTarget ? "Of the options compared, this is the cheapest way to meet the target." : null;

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
            : appraisal.FundedAsBestOfAll is null ? "no option compared does better within the limits by spending more"
            : appraisal.Binding.Any(limit => limit.Spend?.Kind == SpendLimitKind.Period) ? "what one period leaves, another cannot use"
            : scenario.Objective.Minimize == Goal.Burden ? "no way was found to achieve more with it, within the limits"
            : "no use was found for it, within the limits, that is worth its cost";
        return $"This leaves {scenario.Money(budget - spend, 2)} of the {scenario.Money(budget)} budget unspent: {why}.";
    }
}
