using DrugControl.Reports.Documents;

namespace DrugControl.Tests.Reports;

/// <summary>Cases in which the usual sentence would be false. The figures follow from the closed form in <see cref="Briefed"/>.</summary>
public class TruthTests
{
    [Fact]
    public void The_break_even_value_is_that_of_the_best_schedule_not_of_the_options_that_happen_to_spend()
    {
        // Treatment in the first year alone averts 350 for $10,000. Even effort's ratio is $60.
        string text = Briefed.Of("strategies:", "budget: {total: 50000}", "objective: {burden: U, value: 10}").FrontText();
        Assert.Contains("were valued above $29.", text);
    }

    [Fact]
    public void A_projection_is_neither_discounted_nor_padded_with_the_final_burden()
    {
        Assert.Contains("projects 4,000 years", Briefed.Of("discount: 0.2", "objective: {burden: U, unit: years}").BodyText());
        Document brief = Briefed.Of("objective: {burden: U, final_burden: 2 * U, unit: years, value: 500}");
        Assert.DoesNotContain("6,000 years", brief.BodyText());
        Assert.Contains("allowance", brief.FrontText());
        Assert.Contains("allowance", brief.Tables.Single(table => table.Name == "totals").Note);
    }

    [Fact]
    public void An_input_that_every_region_states_is_not_counted_as_varied()
    {
        Document brief = Briefed.Of(
            "parameters: {cure: {value: 100, range: [50, 150]}, price: {value: 10000, range: [9000, 11000]}}",
            "regions: {North: {cure: 90}, South: {cure: 110}}");
        Assert.Contains("drawing one of its four inputs", brief.BodyText());
        Assert.Contains("was not varied, so the intervals are too narrow", brief.FrontText());
    }

    [Fact]
    public void What_cannot_be_afforded_is_not_called_poor_value()
    {
        Document brief = Briefed.Of(
            "strategies:",
            "budget: {total: 5000}",
            "controls: {treatment: {cost: price * treatment, levels: [0, 1]}, outreach: {cost: wage * outreach, levels: [0, 1]}}");
        Assert.Contains("The budget is too small", brief.FrontText());
        Assert.DoesNotContain("worth its cost", brief.FrontText());
        Assert.Contains(
            brief.Lines("options"),
            row => row.StartsWith("Even effort", StringComparison.Ordinal) && row.EndsWith("Breaks the rules", StringComparison.Ordinal));
    }

    [Fact]
    public void An_option_that_the_rules_bar_is_not_called_poor_value()
    {
        string text = Briefed.Of(
            "strategies: {Best: {treatment: optimal}}",
            "controls: {treatment: {cost: price * treatment, min_run: 2}, outreach: {cost: wage * outreach}}").FrontText();
        Assert.Contains("but a plan worth funding exists", text);
        Assert.DoesNotContain("Fund none", text);
    }

    [Fact]
    public void A_negative_burden_is_told_as_a_gain()
    {
        string text = Briefed.Of("objective: {burden: 0.3 * U - 2000, unit: QALYs, value: 5000}").FrontText();
        Assert.Contains("240 QALYs gained", text);
        Assert.Contains("QALYs rise by 240", text);
        Assert.DoesNotContain("avert", text);
    }

    [Fact]
    public void Other_budgets_are_not_told_as_changes_to_a_recommendation_that_is_not_among_them()
    {
        string tiny = Briefed.Of("strategies:", "budget: {total: 400}").BodyText();
        Assert.Contains("The recommended option is not among them", tiny);
        Assert.DoesNotContain("Halving the budget", tiny);

        string floors = Briefed.Of(
            "strategies:",
            "budget: {total: 21000}",
            "controls: {treatment: {cost: price * treatment, min: 0.5}, outreach: {cost: 9 * wage * outreach, min: 0.5}}").BodyText();
        Assert.Contains("no plan that runs every programme at its minimum level or more", floors);
        Assert.Contains("No way was found to keep all the limits with it.", floors);
        Assert.DoesNotContain("Loosen", floors);
    }

    [Fact]
    public void No_money_is_advised_for_a_limit_that_is_broken_at_the_start()
    {
        string text = Briefed.Of("constraints: {always: [U <= 900]}").FrontText();
        Assert.Contains("is already broken at the start", text);
        Assert.DoesNotContain("stronger programmes", text);
    }

    [Fact]
    public void With_no_burden_nothing_is_said_of_one()
    {
        Document brief = Briefed.Of(
            "objective: {minimize: cost}", "constraints: {at_end: [U <= 850]}", "parameters: {cure: {value: 100, range: [90, 110]}}");
        Assert.Contains("“Treat” costs $8,000 more.", brief.FrontText());
        Assert.DoesNotContain("units of burden", brief.FrontText() + brief.BodyText());
    }
}
