using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Reports.Briefs.Front;
using DrugControl.Reports.Charts;
using DrugControl.Reports.Documents;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs.Sections;

/// <summary>How the money and the gains are shared among regions.</summary>
internal static class RegionsSection
{
    private const int MostBars = 15;

    // About six pages of schedules.
    private const int MostSchedules = 60;

    public static IEnumerable<Block> Of(AppraisalReport appraisal)
    {
        if (appraisal.Funded is not { Run: { Regions.Count: > 0 } run } funded)
            yield break;

        Scenario scenario = appraisal.Scenario;
        IReadOnlyDictionary<string, Run> without = appraisal.Reference.Run!.Regions;
        (string Name, Run Run, Run Baseline)[] regions =
            [.. scenario.Regions.Select(r => (r.Name, Run: run.Regions[r.Name], without[r.Name])).OrderByDescending(r => r.Run.Spend)];
        int unfunded = regions.Length - appraisal.FundedRegions(run);
        yield return new Heading("Regions");
        yield return new Paragraph(Sentences(
            run.Spend > 0
                ? $"The largest share of the money, {Percent(regions[0].Run.Spend / run.Spend)}, goes to {regions[0].Name}."
                : null,
            unfunded == 0
                ? "Every region runs some programme."
                : $"{Upper(Count(unfunded, "region"))} of {Count(regions.Length)} {(unfunded == 1 ? "gets" : "get")} nothing.",
            funded.Resolved!.Plan?.ByPopulation is { } shared
                ? $"Sharing the money by population instead {Gains.Difference(scenario, shared, run)}."
                : null,
            "The plan seeks the best total, not equal shares."));
        if (run.Spend > 0)
            yield return new Figure(Shares(scenario, [.. regions.Select(region => (region.Name, region.Run))]));
        yield return new TableBuilder<(string Name, Run Run, Run Baseline)>(scenario, regions)
            .Column("Region", r => r.Name)
            .Number("Population at the start", r => r.Run.Indicators.GetValueOrDefault(Indicator.Population)?[0])
            .Money("Spend", r => r.Run.Spend)
            .Money("Spend per person", r => r.Run.Spend / r.Run.Indicators.GetValueOrDefault(Indicator.Population)?[0])
            .Number(scenario.Outcome().Heading, r => r.Baseline.Burden - r.Run.Burden)
            .Number("Deaths averted", r => r.Baseline.Deaths - r.Run.Deaths)
            .Build("regions", $"Spend in each region, and results against {appraisal.ReferenceInWords()}");
        if (run.Spend > 0)
        {
            yield return new FundingTable(appraisal.YearlyViews[run]).ByRegion(
                [.. regions.Take(MostSchedules).Select(region => region.Name)],
                "region-schedules",
                "Each region’s schedule",
                regions.Length > MostSchedules ? $"The {MostSchedules} that get most. The data file schedule.csv has every region." : "");
        }
    }

    private static BarChart Shares(Scenario scenario, (string Name, Run Run)[] regions)
    {
        BarRow Row((string Name, Run Run) region)
        {
            double end = 0;
            Bar Stacked(Funding f) => new(end, end += f.Total, Swatches.OfProgramme(f.Index), f.Programme.Label);
            return new(region.Name, [.. Funding.Of(scenario, region.Run).Select(Stacked)]);
        }

        return new BarChart(
            "regions",
            regions.Length > MostBars
                ? $"Spend by programme in the {Count(MostBars)} regions that get most"
                : "Spend by programme in each region",
            $"Bar chart. Spend ranges from {scenario.Money(regions[0].Run.Spend)} in {regions[0].Name} to "
                + $"{scenario.Money(regions[^1].Run.Spend)} in {regions[^1].Name}.",
            new Axis(ColumnUnit.For([]).MoneyHeading("Spend", scenario)),
            [.. regions.Take(MostBars).Select(Row)]);
    }
}
