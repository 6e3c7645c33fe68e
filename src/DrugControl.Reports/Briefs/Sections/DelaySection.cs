using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Reports.Briefs.Front;
using DrugControl.Reports.Documents;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs.Sections;

/// <summary>What starting one budget period late would cost.</summary>
internal static class DelaySection
{
    public static IEnumerable<Block> Of(AppraisalReport appraisal)
    {
        if (appraisal.Delay is not { OnTime: var onTime } delay)
            yield break;

        Scenario scenario = appraisal.Scenario;
        string start = $"If nothing new is funded in the first budget period ({Calendar.PeriodName(scenario, 0)})";
        yield return new Heading("The cost of delay");
        if (delay.Late is not { } late)
        {
            yield return new Paragraph($"{start}, we found no plan that keeps within the limits.");
            yield break;
        }

        if (appraisal.IsSamePlan(onTime, late))
        {
            yield return new Paragraph($"{start}, nothing is lost: the best plan starts nothing new then.");
            yield break;
        }

        yield return new Paragraph(Sentences(
            $"{start}, the best plan that remains {Gains.Difference(scenario, late, onTime)}, against the best that starts on time.",
            late.Deaths - onTime.Deaths is { } deaths && IsPlural(deaths) && !BurdenKind.IsDeaths(scenario)
                ? $"There are {People(Math.Abs(deaths))} {(deaths > 0 ? "more" : "fewer")} deaths."
                : null,
            scenario.Objective.Minimize == Goal.Net && delay.ExtraObjective is > 0 and var loss
                ? $"The net loss is {scenario.Money(loss, 2)}."
                : null));

        Run baseline = appraisal.Reference.Run!;
        yield return new TableBuilder<(string Name, Run Run)>(scenario, [("On time", onTime), ("One period late", late)])
            .Column("Start", row => row.Name)
            .Money("Spend", row => row.Run.Spend)
            .Money("Net cost", row => row.Run.Cost - baseline.Cost)
            .Number(scenario.Outcome().Heading, row => baseline.Burden - row.Run.Burden)
            .Number("Deaths averted", row => baseline.Deaths - row.Run.Deaths)
            .Build("delay", $"Starting on time and late, against {appraisal.ReferenceInWords()}", Sentences(
                "The budgets and the end date stay the same.",
                appraisal.IsFunded(onTime) ? null : "Both are planned afresh, and differ from the recommended option."));
    }
}
