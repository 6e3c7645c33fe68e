using DrugControl.Appraisal;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Reports.Briefs;
using DrugControl.Reports.Charts;
using DrugControl.Reports.Documents;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Reports;

/// <summary>Every figure expected here follows from the closed form in <see cref="Briefed"/>.</summary>
public class FrontPageTests
{
    private const string Uncertain =
        "parameters: {cure: {value: 100, range: [0, 200], label: Recoveries from treatment, source: A trial}}";

    [Fact]
    public void It_says_what_to_fund_what_that_achieves_and_what_comes_next()
    {
        Document brief = Briefed.Of("budget: {total: 40000}");

        Says(
            brief,
            "Spend $40,000 on treatment from 2030 to 2033. This uses all of the $40,000 budget.",
            "800 person-years of use averted",
            "$50 per person-year averted",
            "After 4 years, 400 (40%) fewer people use drugs. In that time, person-years of use fall by 20%.",
            "the benefit exceeds the cost by $360,000.",
            "“Reach out” averts 400 fewer person-years of use but costs $8,000 less.",
            "Uncertainty was not assessed: the scenario gives no ranges for its inputs.",
            "These are projections.");
        Assert.Equal(
            ["Treatment | 10,000 | 10,000 | 10,000 | 10,000 | 40,000", "People reached | 300 | 300 | 300 | 300 | 1,200"],
            brief.Lines("funding")[..2]);
    }

    [Fact]
    public void It_gives_each_programmes_years() => Says(
        Briefed.Of("strategies: {Mix: {treatment: [1, 1, 0, 1], outreach: [0, 1, 0, 0]}}"),
        "Fund treatment (79%) in 2030 and 2031, and in 2033; outreach (21%) in 2031.");

    [Theory]
    [InlineData("[1, 0.5]", "11,000 | 10,000 | 5,000 | 5,000 | 31,000")]
    [InlineData("optimal", "10,000 | 10,000 | 10,000 | 10,000 | 40,000")]
    public void Periods_of_two_years_are_still_shown_year_by_year(string setting, string expected)
    {
        string setup = setting == "optimal" ? "" : ", setup_cost: 1000";
        Document brief = Briefed.Of(
            "periods: 2",
            "follow_up: 1",
            $"controls: {{treatment: {{cost: price * treatment{setup}}}, outreach: {{cost: wage * outreach}}}}",
            $"strategies: {{Treat: {{treatment: {setting}}}}}");
        Assert.Equal("Treatment | " + expected, brief.Lines("funding")[0]);
    }

    [Fact]
    public void A_scenario_that_has_yet_to_be_fitted_says_so() => Says(
        Briefed.Of(ScenarioFile.Load(Repository.Case("calibrate.yaml"))),
        "the scenario names no harm to reduce",
        "The model is not yet fitted.");

    [Fact]
    public void A_past_fit_is_shown_and_a_poor_one_reaches_page_one()
    {
        var series = new FittedSeries("Admissions", [new(2027, 100, 10, 150), new(2028, 200, 10, 180)]);
        Scenario scenario = ScenarioFile.Parse(Briefed.Yaml()) with { PastFit = new PastFit([series], 29, 1, ["A warning."]) };
        Document brief = Briefed.Of(scenario);

        Says(brief, "For “admissions” it misses past figures by 30% on average.");
        Assert.Contains("fitted to two observations from 2027 to 2028", brief.BodyText());
        Assert.Contains("A warning.", brief.BodyText());
    }

    [Fact]
    public void A_failed_calculation_is_not_taken_for_advice_to_fund_nothing() => Says(
        Briefed.Of("objective: {burden: U + sqrt(U - 900)}"), "No plan could be worked out", "The comparison is incomplete.");

    [Fact]
    public void A_continuous_plan_is_set_against_continuous_plans_for_other_budgets_and_a_late_start()
    {
        // At $10,000 u² a year the best level is u = 100 (4 - t) × $50 / $20,000, which spends $13,333 and averts 533.
        // Half the money scales u by 1/√2; a year's delay leaves (3/4)³ of the gain.
        Document brief = Briefed.Of(
            "strategies:",
            "controls: {treatment: {cost: price * treatment^2}, outreach: {max: 0, cost: wage * outreach}}",
            "objective: {burden: U, value: 50}");

        Assert.StartsWith("6,670 | 6,670 | 377 |", brief.Lines("budgets")[2]);
        Assert.StartsWith("26,700 | 13,300 | 533 |", brief.Lines("budgets")[^1]);
        Assert.EndsWith("| 225", brief.Lines("delay")[1]);
    }

    [Fact]
    public void A_small_gain_is_charted_as_the_gap_itself()
    {
        Document brief = Briefed.Of("initial: {U: 100000}");
        var chart = (XyChart)brief.Blocks.OfType<Figure>().First().Chart;

        Assert.Equal("Fewer people using drugs", chart.Title);
        Near.Equal(400, chart.Marks.Single(mark => mark.Label == "This plan").Y[^1], 1e-6);
    }

    [Fact]
    public void Nothing_is_worth_funding() => Says(
        // The first year's treatment averts 350 for $10,000.
        Briefed.Of("objective: {burden: U, unit: person-years of use, value: 10}", "budget: {total: 50000}"),
        "Fund none of these programmes. No option compared within the limits is worth its cost",
        "The whole $50,000 budget is left unspent.",
        "were valued above $29.");

    [Fact]
    public void Two_options_tie() => Says(
        Briefed.Of("parameters: {help: 100, wage: 10000}"), "This plan ties with “Reach out”. The model cannot choose between them");

    [Fact]
    public void A_copy_of_the_plan_is_not_called_a_tie()
    {
        string text = Briefed.Of("strategies: {Treat: {treatment: 1}, Again: {treatment: 1}, Half: {treatment: 0.5}}").FrontText();
        Assert.DoesNotContain("ties", text);
        Assert.Contains("“Half” averts 400 fewer", text);
    }

    [Fact]
    public void A_narrow_lead_is_too_close_to_call() =>
        Says(Briefed.Of("parameters: {help: 99.9, wage: 10000}"), "The two are too close to call.");

    [Fact]
    public void The_budget_is_not_used_up() => Says(
        Briefed.Of("strategies:", "budget: {total: 100000}", "follow_up: 2"),
        "Spend $72,000 on treatment and outreach from 2030 to 2033.",
        "This leaves $28,000 of the $100,000 budget unspent: every programme already runs at its highest level");

    [Fact]
    public void Even_effort_is_not_hidden_when_only_the_rules_keep_it_from_second_place() => Says(
        // The plan trims a quarter of the last year's outreach, for 1,200 − 6.25; even effort gets 70/72 of 1,200.
        Briefed.Of(
            "strategies:",
            "budget: {total: 70000}",
            "controls: {treatment: {cost: price * treatment, levels: [0, 1]}, outreach: {cost: wage * outreach}}"),
        "compared, “Treatment alone”",
        "Spreading effort evenly, which is not an allowed option, averts 27 fewer");

    [Fact]
    public void The_target_cannot_be_reached()
    {
        Document brief = Briefed.Of("constraints: {at_end: [U <= 100]}", "objective: {burden: U, minimize: cost}");

        Says(
            brief, "None of the options compared reaches the target, so none is recommended.",
            "The closest option. “Closest plan” would spend $72,000");
        Assert.Equal(["People using drugs: at most 100 at the end | 100 | 400"], brief.Lines("shortfalls"));
        Assert.DoesNotContain("Spend $", brief.FrontText());
    }

    [Fact]
    public void The_target_needs_a_larger_budget()
    {
        Document brief = Briefed.Of(
            "strategies:", "budget: {total: 20000}", "constraints: {at_end: [U <= 710]}", "objective: {burden: U, minimize: cost}");

        Says(brief, "None of the options compared reaches the target within the budget", "A budget of $30,000 would be enough.");
        Assert.Contains("The smallest of them that keeps within the limits is $30,000.", brief.BodyText());
    }

    [Fact]
    public void The_target_is_met_anyway() => Says(
        Briefed.Of("constraints: {at_end: [U <= 2000]}", "objective: {burden: U, minimize: cost}"),
        "Fund none of these programmes. The target is met without them.");

    [Fact]
    public void A_plan_that_an_earmark_forces_is_not_called_worthwhile() => Says(
        Briefed.Of(
            "objective: {burden: U, value: 10}",
            "controls: {treatment: {cost: price * treatment, min_spend: 40000}, outreach: {cost: wage * outreach}}"),
        "the cost exceeds the benefit by $32,000. Doing nothing would break the scenario’s limits.");

    [Fact]
    public void A_better_plan_than_those_listed_is_pointed_out() => Says(
        Briefed.Of("strategies: {Half: {treatment: 0.5}}", "budget: {total: 40000}"), "A better plan exists.");

    [Fact]
    public void An_assumed_input_makes_it_an_illustration_only_if_it_drives_the_result()
    {
        Says(Briefed.Of("parameters: {cure: 100}"), "This is an illustration", "assumed values for “recoveries from treatment”.");
        Says(
            Briefed.Of("controls: {treatment: {cost: 10000 * treatment}, outreach: {cost: (wage + price) * outreach}}"),
            "assumed values for programme costs");
        Assert.DoesNotContain("illustration", Briefed.Of("parameters: {help: 50}").FrontText());
    }

    [Fact]
    public void It_warns_of_a_tail_off_only_where_the_horizon_causes_it()
    {
        // At $100 a person-year, the last year's treatment gains 100 × 0.5 × $100, half its price, unless later years count.
        string[] planned = ["strategies: {Best: {treatment: planned}}", "objective: {burden: U, value: 100}"];
        const string Warning = "Funding tails off because the analysis ends.";

        Says(Briefed.Of(planned), Warning, "from $0 to $10,000");
        Assert.DoesNotContain(Warning, Briefed.Of([.. planned, "follow_up: 4"]).FrontText());
        Assert.DoesNotContain(Warning, Briefed.Of([.. planned, "budget: {per_period: [10000, 10000, 10000, 0]}"]).FrontText());
    }

    [Fact]
    public void Ranges_bring_a_statement_of_how_sure_we_are_unless_it_is_turned_off()
    {
        // Treatment beats outreach where cure > 52, which is 74% of the time; it averts 8 × cure, so 40 to 1,560.
        string text = Briefed.Of(new AppraisalOptions { Draws = 40_000 }, Uncertain).FrontText();

        Assert.Matches("treatment was worth funding in 7[1-7]%", text);
        Assert.Matches(@"averted (3[89]|4[012]) to 1,600 person-years of use", text);
        Says(Briefed.Of(Uncertain), "In 1,000 runs");
        Says(Briefed.Of(new AppraisalOptions { Draws = 0 }, Uncertain), "Uncertainty was not assessed: it was turned off");
    }

    [Theory]
    [InlineData("2030|2031|2032|2033", "periods: 12")]
    [InlineData("2030–31|2032–33", "periods: 2")]
    [InlineData("Period 1|Period 2|Period 3", "periods: 3")]
    [InlineData("Year 1|Year 2|Year 3|Year 4", "start_year:")]
    [InlineData("2030–31|2032–33|2034–35|2036–37|2038–39|2040", "horizon: 11", "periods: 11")]
    public void Funding_is_shown_by_calendar_year_where_periods_allow(string expected, params string[] changes) =>
        Assert.Equal(
            expected, string.Join('|', PeriodRange.AtMost(10, ScenarioFile.Parse(Briefed.Yaml(changes))).Select(stretch => stretch.Name)));

    [Theory]
    [InlineData(0.004, "under 1%")]
    [InlineData(0.996, "over 99%")]
    [InlineData(1, "100%")]
    public void A_chance_never_rounds_to_certainty(double share, string expected) => Assert.Equal(expected, Words.Percent(share));

    [Theory]
    [InlineData(999_999, "1 million")]
    [InlineData(-1_234_567_890, "−1.2 billion")]
    [InlineData(3449, "3,400")]
    [InlineData(0.04321, "0.043")]
    public void Outcomes_are_rounded_to_two_digits(double value, string expected) => Assert.Equal(expected, Words.Amount(value));

    [Theory]
    [InlineData("weighted person-years of drug use", "weighted person-years of drug use averted", "weighted person-year averted")]
    [InlineData("QALYs lost", "QALYs gained", "QALY gained")]
    [InlineData("lives lost", "lives saved", "life saved")]
    [InlineData("serious injuries", "serious injuries averted", "serious injury averted")]
    [InlineData("people using drugs", "people using drugs averted", "person averted")]
    [InlineData("illnesses", "illnesses averted", "unit averted")]
    [InlineData("harm of drugs", "harm of drugs averted", "unit averted")]
    public void The_unit_of_burden_reads_as_english(string unit, string effect, string each)
    {
        Outcome outcome = ScenarioFile.Parse(Briefed.Yaml($"objective: {{burden: U, unit: {unit}}}")).Outcome();
        Assert.Equal((effect, each), (outcome.Effect, outcome.Each));
    }

    internal static void Says(Document brief, params string[] sentences)
    {
        string text = brief.FrontText();
        Assert.All(sentences, sentence => Assert.True(text.Contains(sentence, StringComparison.Ordinal), $"No '{sentence}' in:\n{text}"));
    }
}
