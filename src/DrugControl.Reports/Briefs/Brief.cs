using DrugControl.Modeling;
using DrugControl.Reports.Briefs.Front;
using DrugControl.Reports.Briefs.Sections;
using DrugControl.Reports.Documents;

namespace DrugControl.Reports.Briefs;

/// <summary>Puts a brief's parts in order.</summary>
internal static class Brief
{
    public static Document Of(Evidence evidence)
    {
        Scenario scenario = evidence.Scenario;
        var options = new OptionsSection(evidence);
        var plan = new PlanSection(evidence);
        var inputs = new InputsSection(evidence);
        Block[] body =
        [
            .. options.Compared(),
            .. options.OverTime(),
            .. plan.Blocks(),
            .. evidence.Budgets is { } curve ? new BudgetSection(evidence, curve).Blocks() : [],
            .. DelaySection.Of(evidence),
            .. UncertaintySection.Of(evidence),
            .. RegionsSection.Of(evidence),
            .. FitSection.Of(scenario),
            .. inputs.Blocks(),
            .. LimitationsSection.Of(evidence),
            .. new AnnexSection(evidence).Blocks(),
        ];
        string title = scenario.Title.Trim().Length > 0 ? scenario.Title : scenario.Name;
        var document =
            new Document("Policy brief · Economic evaluation", title, FrontPage.Byline(scenario), [.. FrontPage.Of(evidence)], body)
            {
                Author = scenario.Details.Author ?? "",
                Data = [.. plan.Data(), .. inputs.Data()],
            };
        return document.Numbered();
    }
}
