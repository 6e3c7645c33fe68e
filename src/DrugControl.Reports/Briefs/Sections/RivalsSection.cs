using DrugControl.Appraisal;
using DrugControl.Appraisal.Rivals;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Reports.Briefs.Front;
using DrugControl.Reports.Charts;
using DrugControl.Reports.Documents;
using DrugControl.Uncertainty;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs.Sections;

/// <summary>The part of "How sure we are" that sets the plan against the best for each run, and says what is worth learning.</summary>
internal static class RivalsSection
{
    private const int MostInputs = 10;

    public static IEnumerable<Block> Of(AppraisalReport appraisal, PlanConfidence confidence)
    {
        Scenario scenario = appraisal.Scenario;
        string discounted = scenario.Discount == 0 ? "" : ", discounted";
        yield return new Paragraph(
            $"We set the recommendation against {Count(confidence.Plans - 1, "other plan")} that keep the same limits and rules, in "
                + $"{Numbers.Text(confidence.Draws)} runs. " + (confidence.Loss.Mean == 0
                    ? "None did better in any run."
                    : $"Taking the best of them in each run would add {UncertaintyStatement.Worth(scenario, confidence.Loss.Mean)} on "
                        + $"average{discounted}. Still better plans may exist, so the true loss is at least that."),
            "Against the best plan for each run.");
        if (confidence.WorthFunding.Count > 0)
            yield return Programmes(appraisal, confidence);
        if (confidence.WorthLearning.Any())
            yield return Inputs(scenario, confidence);
    }

    private static Table Programmes(AppraisalReport appraisal, PlanConfidence confidence)
    {
        Scenario scenario = appraisal.Scenario;
        var funding = Funding.Of(scenario, appraisal.Recommended!.Run!).ToDictionary(own => own.Programme.Name);
        return new TableBuilder<(Programme Programme, Chance Chance)>(scenario, confidence.WorthFunding)
        {
            Colour = row => Swatches.OfProgramme(funding[row.Programme.Name].Index).Colour,
        }
            .Column("Programme", row => row.Programme.Label)
            .Money("New money in the plan", row => funding[row.Programme.Name].NewMoney)
            .Column("Worth funding in", row => ColumnUnit.Percent(row.Chance.Share))
            .Build("worth-funding", "How often each programme is worth funding", Sentences(
                "The share of runs whose best plan gives it new money.",
                scenario is { Grants: null, Objective.Minimize: Goal.Burden }
                    ? "Plans keep their levels whatever they turn out to cost, so uncertain costs show as overruns, and not here."
                    : null,
                confidence.WorthFunding.Count < scenario.Programmes.Count ? "Programmes that must be funded anyway are left out." : null));
    }

    private static Table Inputs(Scenario scenario, PlanConfidence confidence)
    {
        var table = new TableBuilder<InputValue>(scenario, confidence.WorthLearning.Take(MostInputs)).Column("Input", input => NameOf(input));
        table = scenario.Objective.Minimize == Goal.Burden
            ? table.Number(scenario.Outcome().Heading, input => Numbers.Round(input.Value, 2))
            : table.Money("Worth", input => Numbers.Round(input.Value, 2));
        return table.Build(
            "worth-learning",
            "What learning an input before choosing would be worth",
            "The expected value of partial perfect information, estimated by regression. It allows for correlations, and the values do "
                + "not add up.");
    }

    private static string NameOf(InputValue input) => input.Group switch
    {
        null => input.Parameters[0].Label,
        InputGroup.Effects => $"The programmes’ effects together ({Count(input.Parameters.Count, "input")})",
        InputGroup.Costs => $"The programmes’ costs together ({Count(input.Parameters.Count, "input")})",
        _ => $"Correlated inputs together: {List(input.Parameters.Select(p => Lower(p.Label)), 2)}",
    };
}
