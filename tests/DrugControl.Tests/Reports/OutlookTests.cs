using DrugControl.Appraisal;
using DrugControl.Reports.Documents;
using DrugControl.Tests.Places;
using static DrugControl.Tests.Reports.FrontPageTests;

namespace DrugControl.Tests.Reports;

/// <summary>Outlooks and grades of evidence in a brief. The figures follow from the closed form in <see cref="Briefed"/>.</summary>
public class OutlookTests
{
    // With a budget for one of them, treatment's net benefit is 4,000 × cure - 40,000, and that of outreach is 168,000.
    [Theory]
    [InlineData("{Cures fall: {cure: 80}, Cures rise: {cure: 150}}", "The plan holds if cures fall or rise.")]
    [InlineData("{Cures rise: {cure: 150}, Cures collapse: {cure: 31}}",
        "If cures collapse, it has only 50% of the gain of a plan made for that.")]
    [InlineData("{Cures end: {cure: 5}}", "If cures end, the plan is not worth its cost.")]
    [InlineData("{Prices rise: {price: 11000}}", "If prices rise, the plan breaks a limit.")]
    public void Page_one_says_in_which_outlooks_the_plan_holds(string outlooks, string sentence) =>
        Says(Briefed.Of("budget: {total: 40000}", $"outlooks: {outlooks}"), sentence);

    [Theory]
    [InlineData("evidence: assumed", "The effect of treatment is assumed.")]
    [InlineData("evidence: inconclusive", "Studies of funding more treatment are inconclusive.")]
    [InlineData("evidence: trials, effect: boost", "The effect of treatment is assumed.")]
    [InlineData("evidence: trials, effect: cure", null)]
    public void Page_one_says_when_new_money_rests_on_weak_evidence(string evidence, string? sentence)
    {
        Document brief = Briefed.Of(
            "parameters: {boost: 1}",
            $"controls: {{treatment: {{cost: boost * price * treatment, {evidence}}}, "
                + $"outreach: {{cost: wage * outreach, evidence: assumed, finding: None.}}}}");

        Assert.Equal(sentence is not null, brief.FrontText().Contains("Some evidence is weak. " + sentence));
        Assert.DoesNotContain("outreach is assumed", brief.FrontText());
        Assert.Equal("Outreach | Assumed | None.", brief.Lines("evidence")[1]);
    }

    [Fact]
    public void A_population_that_runs_away_is_on_page_one() => Says(
        Briefed.Of(
            "model: {compartments: {U: 1000}, parameters: {price: 1, wage: 1}, controls: {treatment: {}, outreach: {}}, "
                + "flows: {in: -> U; 5000}}"),
        "The population runs away. With no intervention, the population grows from 1,000 to 21,000 in 4 years.");

    [Fact]
    public void A_countys_brief_starts_from_its_deaths_and_tries_them_lower_and_higher()
    {
        Document brief = Briefed.Of(County.Of(), new AppraisalOptions { Draws = 0 });

        Says(brief, "deaths would stay near 210 a year, going by counts up to 2025.", "if deaths fall, stay level or rise");
        double[] deaths = [.. brief.Tables.Single(table => table.Name == "outlooks").Rows.Select(row => row.Cells[1].Value.Value)];
        Assert.InRange(deaths[1], 14 * 210, 14 * 212);
        Assert.InRange(deaths[0] / deaths[1], Math.Exp(-0.8), Math.Exp(-0.8 * (1 - Math.Exp(-0.5))));
        Assert.InRange(deaths[2] / deaths[1], Math.Exp(0.8 * (1 - Math.Exp(-0.5))), Math.Exp(0.8));
        Assert.Equal(9, brief.Lines("evidence").Length);
    }
}
