using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Reports.Documents;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs.Front;

/// <summary>Page one, which must stand alone.</summary>
internal static class FrontPage
{
    private const int MostRows = 6;

    public static string Byline(Scenario scenario)
    {
        BriefDetails details = scenario.Details;
        string? prices = details.PriceYear is { } year ? FormattableString.Invariant($"{year} prices") : null;
        string? money = scenario.Currency.Length == 0 ? prices : $"{scenario.Currency}{(prices is null ? "" : " at " + prices)}";
        string?[] parts = [details.Setting, details.Author, money is null ? null : $"Costs in {money}"];
        return string.Join(" · ", parts.Where(part => !string.IsNullOrWhiteSpace(part)));
    }

    public static IEnumerable<Block> Of(AppraisalReport appraisal)
    {
        yield return new Recommendation(appraisal).Verdict();
        if (appraisal.Funded is { } funded)
            yield return new KeyFigures([.. KeyFigures(appraisal, funded)]);
        yield return new Beside(
            [.. new Gains(appraisal).Paragraphs(), UncertaintyStatement.Of(appraisal)],
            new Figure(new CourseCharts(appraisal).Headline(), Glossary(appraisal.Scenario)));
        yield return appraisal.Funded is not null
            ? new FundingTable(appraisal.YearlyViews[appraisal.Funded.Run!]).Build("funding", "What to fund, and when")
            : appraisal.Recommended is null && appraisal.Broken.Count > 0 ? Shortfalls(appraisal)
            : Alternatives(appraisal);
        yield return new Caution([.. new Caveats(appraisal).ForFrontPage()]);
    }

    public static IEnumerable<KeyFigure> KeyFigures(AppraisalReport appraisal, Run run)
    {
        Scenario scenario = appraisal.Scenario;
        Run baseline = appraisal.Baseline.Run!;
        (double effect, double cost) = (NoiseFloor.Minus(baseline.Burden, run.Burden), NoiseFloor.Minus(run.Cost, baseline.Cost));
        if (run.Spend != 0)
            yield return new(scenario.Money(run.Spend), "to spend in all");
        if (baseline.Deaths - run.Deaths is { } deaths && IsPlural(deaths))
        {
            string way = deaths > 0 ? "fall" : "rise";
            string share = baseline.Deaths > 0 ? $", a {way} of {Percent(Math.Abs(deaths) / baseline.Deaths.Value)}" : "";
            yield return new(People(Math.Abs(deaths)), $"{(deaths > 0 ? "fewer" : "more")} deaths over {scenario.Window()}{share}");
        }

        if (effect != 0)
            yield return new(Amount(Math.Abs(effect)), scenario.Outcome().Of(effect) + (scenario.Discount == 0 ? "" : ", discounted"));
        string net = scenario.Objective.OtherCost.IsZero ? "" : "net cost ";
        if (cost < 0)
            yield return new(scenario.Money(-cost, 2), "saved overall, since other costs fall");
        else if (cost > 0 && effect > 0)
            yield return new(scenario.Money(cost / effect, 2), $"{net}per {scenario.Outcome().Each}");
    }

    private static IEnumerable<KeyFigure> KeyFigures(AppraisalReport appraisal, ComparedStrategy funded) =>
        KeyFigures(appraisal, funded.Run!).DefaultIfEmpty(new KeyFigure("No change", "in burden or cost"));

    private static string Glossary(Scenario scenario) => Sentences(
        scenario.Outcome().Gloss,
        scenario.Discount == 0 ? null : $"{scenario.Outcome().Discounted} are discounted: later ones count for less, by "
            + $"{Numbers.Percent(scenario.Discount, 3)} a year.");

    private static Table Shortfalls(AppraisalReport appraisal) =>
        new TableBuilder<LimitStatus>(appraisal.Scenario, appraisal.Broken.Take(MostRows))
            .Column("Limit", limit => limit.InWords(appraisal.Scenario))
            .Column("Set at", limit => ColumnUnit.Worded(limit.Bound))
            .Column("Reached", limit => ColumnUnit.Worded(limit.Value))
            .Build("shortfalls", $"Where the closest option, {Quoted(appraisal.Featured.Name)}, falls short");

    private static Table Alternatives(AppraisalReport appraisal)
    {
        Scenario scenario = appraisal.Scenario;
        IEnumerable<ComparedStrategy> best =
            appraisal.Comparison.Strategies.Where(s => s.Run is not null).OrderBy(s => s.Run!.Objective).Take(MostRows);
        return appraisal.Rows(best)
            .Money("Spend", s => s.Run!.Spend)
            .Number(Upper(scenario.Outcome().Effect), s => appraisal.Change(s, s.Effect))
            .Money("Net benefit", s => appraisal.Change(s, s.NetBenefit))
            .Column("Standing", appraisal.StandingOf)
            .Build("alternatives", "How the leading options compare");
    }
}
