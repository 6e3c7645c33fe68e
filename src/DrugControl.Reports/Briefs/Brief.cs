using DrugControl.Appraisal;
using DrugControl.Modeling;
using DrugControl.Reports.Briefs.Front;
using DrugControl.Reports.Briefs.Sections;
using DrugControl.Reports.Documents;

namespace DrugControl.Reports.Briefs;

/// <summary>Puts a brief's parts in order.</summary>
internal static class Brief
{
    public static Document Of(AppraisalReport appraisal, BriefOptions options)
    {
        Scenario scenario = appraisal.Scenario;
        var compared = new OptionsSection(appraisal);
        var plan = new PlanSection(appraisal);
        var inputs = new InputsSection(appraisal);
        Block[] body =
        [
            .. compared.Compared(),
            .. compared.OverTime(),
            .. plan.Blocks(),
            .. appraisal.Budgets is { } curve ? new BudgetSection(appraisal, curve).Blocks() : [],
            .. DelaySection.Of(appraisal),
            .. EvidenceSection.Of(appraisal),
            .. OutlookSection.Of(appraisal),
            .. ReframingSection.Of(appraisal),
            .. UncertaintySection.Of(appraisal),
            .. RegionsSection.Of(appraisal),
            .. FitSection.Of(scenario),
            .. inputs.Blocks(),
            .. LimitationsSection.Of(appraisal),
            .. new AnnexSection(appraisal, options).Blocks(),
        ];
        string title = scenario.Title.Trim().Length > 0 ? scenario.Title : scenario.Name;
        var document =
            new Document("Policy brief · Economic evaluation", title, FrontPage.Byline(scenario), [.. FrontPage.Of(appraisal)], body)
            {
                Author = scenario.Details.Author ?? "",
                Paper = options.Paper,
                Data = [.. plan.Data(), .. inputs.Data()],
            };
        return document.Numbered();
    }
}
