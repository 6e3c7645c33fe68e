using DrugControl.Appraisal;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Reports.Briefs.Front;
using DrugControl.Reports.Charts;
using DrugControl.Reports.Charts.Uncertainty;
using DrugControl.Reports.Documents;
using DrugControl.Uncertainty;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs.Sections;

/// <summary>Whether the recommendation survives what is not known.</summary>
internal static class UncertaintySection
{
    public static IEnumerable<Block> Of(AppraisalReport appraisal)
    {
        yield return new Heading("How sure we are");
        if (appraisal.Uncertainty is not { } report)
        {
            yield return new Paragraph(Sentences(UncertaintyStatement.NotAssessed(appraisal), appraisal.UncertaintyFailure));
            yield break;
        }

        yield return new Paragraph(Sentences([Method(appraisal.Scenario, report), .. report.Warnings]));
        yield return Chances(appraisal, report);
        if (report.Of(appraisal.Featured.Name) is { } spread && appraisal.Featured != appraisal.Baseline)
            yield return Intervals(appraisal, spread);
        if (Information(appraisal.Scenario, report) is { } worth)
            yield return worth;

        (Chart? Chart, string Note)[] figures =
        [
            (UncertaintyCharts.Bands(report), ""),
            (UncertaintyCharts.Tornado(report), Decisive(report)),
            (UncertaintyCharts.Acceptability(report), "Each option is held as planned for the value used; at another value, a "
                + "different plan might do better than any shown."),
        ];
        foreach ((Chart? chart, string note) in figures.Where(figure => figure.Chart is not null))
            yield return new Figure(chart!, note);
    }

    private static string Method(Scenario scenario, UncertaintyReport report)
    {
        IReadOnlyList<Parameter> all = scenario.Model.Parameters;
        int varied = all.Count(p => Variation.Varies(scenario, p));
        int fixedGuesses = all.Count(p => p.Distribution is null && p.IsAssumed);
        return Sentences(
            $"We ran the model {Numbers.Text(report.Draws)} times, drawing {Count(varied)} of its {Count(all.Count, "input")} from "
                + "their ranges.",
            $"Every option faced the same draws, and kept its {(scenario.Grants is null ? "programme levels" : "grants")} whatever was drawn.",
            fixedGuesses == 0 ? "The model’s structure was not varied, so the true uncertainty is wider."
                : $"The model’s structure and {Count(fixedGuesses, "assumed input")} with no range were not varied, so the true "
                    + "uncertainty is wider.");
    }

    private static Table Chances(AppraisalReport appraisal, UncertaintyReport report)
    {
        Func<ComparedStrategy, Cell> Share(Func<StrategyOutcomes, Chance?> chance) =>
            option => ColumnUnit.Percent(chance(report.Of(option.Name)!)?.Share);

        return appraisal.Rows(report.Strategies.Where(spread => spread.CopyOf is null).Select(spread => spread.Strategy))
            .Column("Is the best option", Share(s => s.ChanceBest))
            .Column("Beats doing nothing", Share(s => appraisal.SeeksTarget ? null : s.ChanceBeatsNoIntervention))
            .Column("Overruns a budget", Share(s => s.ChanceOverBudget))
            .Column(appraisal.SeeksTarget ? "Misses the target" : "Breaks a constraint", Share(s => s.ChanceBreaksConstraint))
            .Build("chances", "How often each option wins, and how often it passes a limit", Sentences(
                "Only options that could be recommended compete to be best. An overrun counts however small it is.",
                report.Strategies.Any(spread => spread.CopyOf is not null)
                    ? "An option that merely repeats another is left out."
                    : null));
    }

    private static Table Intervals(AppraisalReport appraisal, StrategyOutcomes spread)
    {
        Scenario scenario = appraisal.Scenario;
        (string Label, Estimate? Estimate, bool IsMoney)[] outcomes =
        [
            (Upper(scenario.Outcome().Effect), spread.Effect, false), ("Deaths averted", spread.DeathsAverted, false),
            ("Fewer people who start", spread.NewUsersAverted, false), ("Spend", spread.Spend, true),
            ("Net cost", spread.ExtraCost, true),
            ("Net benefit", spread.NetBenefit, true),
        ];
        IEnumerable<Row> rows =
            from outcome in outcomes
            where outcome.Estimate is not (null or { Low: 0, High: 0 })
            let values = new double?[] { outcome.Estimate.Mean, outcome.Estimate.Low, outcome.Estimate.High }
            let unit = ColumnUnit.For(values)
            select new Row(
                [outcome.IsMoney ? unit.MoneyHeading(outcome.Label, scenario) : unit.Heading(outcome.Label), .. values.Select(unit.Cell)]);
        return new Table(
            "intervals", $"The range of results for {Quoted(spread.Name)}", ["Result", "Average", "Low", "High"], [.. rows],
            "95% of runs lie between low and high. The average over runs can differ from the main result, which uses each input’s "
                + "stated value.");
    }

    private static Paragraph? Information(Scenario scenario, UncertaintyReport report)
    {
        if (report.Evpi is not var (worth, _) || report.Contenders.Count < 2)
            return null;
        string amount = scenario.Objective.Minimize == Goal.Burden
            ? $"{Amount(worth)} {scenario.Outcome().Plural}"
            : scenario.Money(worth, 2);
        return new Paragraph(
            worth == 0
                ? "The same option was best in every run, so knowing these inputs exactly would not change the choice among these "
                    + "options."
                : $"Knowing these inputs exactly before choosing among these options would be worth {amount} on average (the "
                    + "expected value of perfect information).",
            "What better evidence is worth.");
    }

    private static string Decisive(UncertaintyReport report) =>
        report.Tornado?.Bars.Where(bar => bar.ChangesRecommendation).ToArray() is { Length: > 0 } bars
        ? "Able to change the recommendation on its own: "
            + List(bars.Select(bar => Lower(bar.Parameter.Label) + (bar.ChangesTo is null ? "" : $" (to {Quoted(bar.ChangesTo)})")), 5)
            + "."
        : "No input changes the recommendation on its own, within its range.";
}
