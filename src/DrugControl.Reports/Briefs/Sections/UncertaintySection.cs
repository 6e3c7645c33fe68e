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
    // More lines than this overlap too much to be followed in print.
    private const int MostCurves = 4;

    public static IEnumerable<Block> Of(AppraisalReport appraisal)
    {
        yield return new Heading("How sure we are");
        if (appraisal.Uncertainty is not { } report)
        {
            yield return new Paragraph(Sentences(UncertaintyStatement.NotAssessed(appraisal), appraisal.UncertaintyFailure));
            yield break;
        }

        yield return new Paragraph(Sentences([Method(appraisal.Scenario, report), .. report.Warnings]));
        foreach (Block block in appraisal.Confidence is { } confidence ? RivalsSection.Of(appraisal, confidence) : [])
            yield return block;
        yield return Chances(appraisal, report);
        if (report.Of(appraisal.Featured.Name) is { Increments: { } added })
            yield return Intervals(appraisal, added);

        (Chart? Chart, string Note)[] figures =
        [
            (UncertaintyCharts.Bands(report), ""),
            (UncertaintyCharts.Tornado(report), Decisive(report)),
            (UncertaintyCharts.Acceptability(report, MostCurves), "Each option is held as planned for the value used; at another value, a "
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
            .Column("Best of these options", Share(s => appraisal.Confidence is null ? s.ChanceBest : null))
            .Column($"Beats {appraisal.ReferenceInWords()}", Share(s => appraisal.SeeksTarget ? null : s.Increments?.ChanceBetter))
            .Column("Overruns a budget", Share(s => s.ChanceOverBudget))
            .Column(appraisal.SeeksTarget ? "Misses the target" : "Breaks a constraint", Share(s => s.ChanceBreaksConstraint))
            .Build("chances", "How each option fares over the runs", Sentences(
                "An overrun counts however small it is.",
                report.Strategies.Any(spread => spread.CopyOf is not null)
                    ? "An option that merely repeats another is left out."
                    : null));
    }

    private static Table Intervals(AppraisalReport appraisal, IncrementOutcomes spread)
    {
        Scenario scenario = appraisal.Scenario;
        (string Label, Estimate? Estimate, bool IsMoney)[] outcomes =
        [
            (scenario.Outcome().Heading, spread.Effect, false), ("Deaths averted", spread.DeathsAverted, false),
            ("Fewer people who start", spread.NewUsersAverted, false), ("Spend", spread.Spend, true),
            ("Net cost", spread.Cost, true),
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
            "intervals", $"The range of results for {Quoted(appraisal.Featured.Label)}, against {appraisal.ReferenceInWords()}",
            ["Result", "Average", "Low", "High"], [.. rows],
            "95% of runs lie between low and high. The average over runs can differ from the main result, which uses each input’s "
                + "stated value.");
    }

    private static string Decisive(UncertaintyReport report)
    {
        TornadoBar[] bars = [.. report.Tornado?.Bars.Where(bar => bar.ChangesRecommendation) ?? []];
        string Change(TornadoBar bar) =>
            Lower(bar.Parameter.Label) + (bar.ChangesTo is null ? "" : $" (to {Quoted(report.Of(bar.ChangesTo)!.Strategy.Label)})");
        return Sentences(
            bars.Length == 0
                ? "No input on its own makes another of the options compared the best."
                : $"Able on its own to make another of the options compared the best: {List(bars.Select(Change), 5)}.",
            report.Comparison.Scenario!.Correlations.Count == 0 ? null : "Moving one input at a time overstates those that are correlated.");
    }
}
