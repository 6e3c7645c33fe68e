using DrugControl.Appraisal;
using DrugControl.Modeling;
using DrugControl.Reports.Briefs.Front;
using DrugControl.Reports.Documents;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs.Sections;

/// <summary>What the analysis leaves out or takes on trust, and the author's own notes.</summary>
internal static class LimitationsSection
{
    public static IEnumerable<Block> Of(AppraisalReport appraisal)
    {
        Scenario scenario = appraisal.Scenario;
        yield return new Heading("Limitations");
        yield return new Bullets([.. Items(appraisal).OfType<Paragraph>()]);
        if (scenario.Details.Notes.Count == 0)
            yield break;
        yield return new Heading("Notes from the author", 2);
        yield return new Bullets([.. scenario.Details.Notes.Select(note => new Paragraph(note))]);
    }

    private static IEnumerable<Paragraph?> Items(AppraisalReport appraisal)
    {
        Scenario scenario = appraisal.Scenario;
        bool[] inputs = [.. scenario.Model.Parameters.Select(p => p.IsAssumed), .. scenario.Model.Inputs.Select(input => input.IsAssumed)];
        yield return PlanCaveats.Unsolved(appraisal);
        if (inputs.Count(isAssumed => isAssumed) is > 0 and var assumed)
        {
            string which = inputs.Length == 1 ? "The one input" : $"{Upper(Count(assumed))} of the {Count(inputs.Length, "input")}";
            yield return new(
                $"{which} {(assumed == 1 ? "is" : "are")} assumed, and a number typed straight into a formula has no recorded source.",
                "Evidence.");
        }

        yield return new(
            "The model follows groups, not individuals, and treats everyone in a group alike. It does not show who gains and who is "
                + "left out, beyond the groups and regions that it names.",
            "Fairness.");
        yield return new(
            "Programmes are taken to reach their planned level at once, and to work as the equations say. Staff, premises and "
                + "public consent are limits only where the scenario makes them so.",
            "Delivery.");
        yield return new(
            scenario.Objective.OtherCost.IsZero
                ? "Only the programmes’ own costs are counted. Any savings or costs in health care, justice or work are left out."
                : "The programmes’ costs and the other costs that the scenario names are counted, and no more.",
            "Costs.");
        string allowance = scenario.Objective.FinalBurden.IsZero ? "" : ", except an allowance for the state of things at that time";
        yield return PlanCaveats.TailOff(appraisal) ?? new(
            $"Nothing is counted after {scenario.Window()}{allowance}, so programmes that pay off slowly may be undervalued. "
                + "Shocks that the model does not describe, such as a new drug, would change the results.",
            "Time.");
        if (scenario.Regions.Count > 1)
            yield return new("People and drug markets do not cross between regions in the model.", "Regions.");
        if (appraisal.Uncertainty is null)
            yield return new(UncertaintyStatement.NotAssessed(appraisal), "Uncertainty.");
    }
}
