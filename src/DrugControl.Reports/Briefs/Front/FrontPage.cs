using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Reports.Briefs.Sections;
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
            [.. new Gains(appraisal).Paragraphs(), .. OutlookSection.Summary(appraisal), UncertaintyStatement.Of(appraisal)],
            new Figure(new CourseCharts(appraisal).Headline(), Glossary(appraisal)));
        yield return appraisal.Funded is not null
            ? new FundingTable(appraisal.YearlyViews[appraisal.Funded.Run!]) { Reference = ReferenceRow(appraisal) }
                .Build("funding", "What to fund, and when")
            : appraisal.Recommended is null && appraisal.Broken.Count > 0 ? Shortfalls(appraisal)
            : Alternatives(appraisal);
        yield return new Caution(BadNews.Of(appraisal));
    }

    /// <summary>The last is the first divided by the one before it.</summary>
    public static IEnumerable<KeyFigure> KeyFigures(AppraisalReport appraisal, Run run)
    {
        (Scenario scenario, Run reference, Increment added) = (appraisal.Scenario, appraisal.Reference.Run!, appraisal.Over(run));
        string discounted = scenario.Discount == 0 || added.CountsPeople ? "" : ", discounted";
        string net = scenario.Objective.OtherCost.IsZero ? "" : "net ";
        if (added.Cost != 0 || (reference.Spend != 0 && added.Effect != 0))
            yield return new(scenario.Money(Math.Abs(added.Cost)), CostInWords(appraisal, added, net, discounted));
        if (added.DeathsAverted is { } deaths && IsPlural(deaths) && !BurdenKind.IsDeaths(scenario))
            yield return new(People(Math.Abs(deaths)), $"{(deaths > 0 ? "fewer" : "more")} deaths{Span(deaths, reference.Deaths!.Value)}");
        if (added.Effect != 0)
        {
            yield return new(
                Amount(Math.Abs(added.Effect)),
                scenario.Outcome().Of(added.Effect) + (added.CountsPeople ? Span(added.Effect, added.Before) : discounted));
        }

        string per = net.Length == 0 ? "per" : "net cost per";
        if (added is { Cost: > 0, Effect: > 0 })
            yield return new(scenario.Money(added.Cost / added.Effect, 2), $"{per} {scenario.Outcome().Each}");

        string Span(double fall, double before) =>
            $" over {scenario.Window()}{(before > 0 ? $", a {(fall > 0 ? "fall" : "rise")} of {Percent(Math.Abs(fall) / before)}" : "")}";
    }

    private static string CostInWords(AppraisalReport appraisal, Increment added, string net, string discounted)
    {
        bool isAdded = appraisal.Reference.Run!.Spend != 0;
        if (appraisal.Scenario.Money(added.Cost) != appraisal.Scenario.Money(added.Spend))
            return added.Cost < 0 ? $"saved overall{discounted}" : $"{(isAdded ? "extra " : "")}{net}cost{discounted}";
        return !isAdded ? "to spend in all" : $"{(added.Cost >= 0 ? "more" : "less")} than {appraisal.ReferenceInWords()}";
    }

    private static IEnumerable<KeyFigure> KeyFigures(AppraisalReport appraisal, ComparedStrategy funded) =>
        KeyFigures(appraisal, funded.Run!).DefaultIfEmpty(new KeyFigure("No change", "in burden or cost"));

    private static (string, Run)? ReferenceRow(AppraisalReport appraisal) =>
        appraisal.Reference.Run is { Spend: not 0 } run && appraisal.Over(appraisal.Funded!.Run!).Spend != 0
            ? ($"Above {appraisal.ReferenceInWords()}", appraisal.YearlyViews[run].Run)
            : null;

    private static string Glossary(AppraisalReport appraisal)
    {
        Scenario scenario = appraisal.Scenario;
        string rate = $"{Numbers.Percent(scenario.Discount, 3)} a year";
        return Sentences(
            scenario.Outcome().Gloss,
            scenario.Discount == 0 ? null
                : !BurdenKind.CountsPeople(scenario) ? $"Discounting is at {rate}."
                : $"People and cash are not discounted; the ranking is, at {rate}.");
    }

    private static Table Shortfalls(AppraisalReport appraisal) =>
        new TableBuilder<LimitStatus>(appraisal.Scenario, appraisal.Broken.Take(MostRows))
            .Column("Limit", limit => limit.InWords(appraisal.Scenario))
            .Column("Set at", limit => ColumnUnit.Worded(limit.Bound))
            .Column("Reached", limit => ColumnUnit.Worded(limit.Value))
            .Build("shortfalls", $"Where the closest option, {Quoted(appraisal.Featured.Label)}, falls short");

    private static Table Alternatives(AppraisalReport appraisal)
    {
        Scenario scenario = appraisal.Scenario;
        IEnumerable<ComparedStrategy> best =
            appraisal.Comparison.Strategies.Where(s => s.Run is not null).OrderBy(s => s.Run!.Objective).Take(MostRows);
        return appraisal.Rows(best)
            .Money("Spend", s => s.Run!.Spend)
            .Number(Upper(scenario.Outcome().Effect), s => appraisal.Change(s, option => appraisal.Over(option.Run!).Effect))
            .Money("Net benefit", s => scenario.LacksValue ? null : appraisal.Change(s, option => option.NetBenefit))
            .Column("Standing", appraisal.StandingOf)
            .Build("alternatives", $"The leading options, against {appraisal.ReferenceInWords()}");
    }
}
