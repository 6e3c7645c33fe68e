using DrugControl.Appraisal;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Reports.Charts;
using DrugControl.Reports.Documents;
using static DrugControl.Tests.Reports.FrontPageTests;

namespace DrugControl.Tests.Reports;

/// <summary>What a reviewer would send a brief back for. The figures follow from the closed forms here and in <see cref="Briefed"/>.</summary>
public class ReviewTests
{
    private const string Committed = "controls: {treatment: {cost: price * treatment, fixed: [1, 1, 1, 1]}, outreach: {cost: wage * outreach}}";

    /// <summary>100 die a year, of whom full naloxone saves 20 and full outreach saves 5. Nothing else changes.</summary>
    private const string Deaths = """
        model:
          compartments: {U: {initial: 1000}}
          parameters: {price: {value: 10000, source: Accounts}, wage: {value: 8000, source: Accounts}}
          controls: {treatment: {label: Naloxone}, outreach: {label: Outreach}}
          define: {prevalence: U, deaths: dying}
          flows:
            starting: -> U; 100
            dying: U -> ; 100 - 20 * treatment - 5 * outreach
        """;

    private const string FewestDeaths = "objective: {burden: deaths, unit: overdose deaths, minimize: burden}";

    [Fact]
    public void Only_the_new_money_is_credited()
    {
        Document brief = Briefed.Of("strategies:", Committed, "budget: {per_period: 18000}");

        Says(brief, "Spend $32,000 more on outreach", "Existing commitments take $40,000.", "400 person-years of use averted", "$80 per");
        Assert.Equal("Above existing commitments | 8,000 | 8,000 | 8,000 | 8,000 | 32,000", brief.Lines("funding")[^1]);
    }

    [Fact]
    public void The_running_total_of_deaths_averted_follows_a_reference_that_jumps()
    {
        Document brief = Briefed.Of(Deaths, FewestDeaths, "strategies:", Committed, "budget: {per_period: 18000}", "follow_up: 2");
        var chart = (XyChart)brief.Blocks.OfType<Figure>().First().Chart;
        Assert.Equal(20, chart.Marks.Single(mark => mark.Label == "This plan").Y[^1], 1e-6);
    }

    [Fact]
    public void Commitments_alone_are_not_told_as_advice_to_spend() => Says(
        Briefed.Of("strategies:", Committed, "budget: {per_period: 18000}", "objective: {burden: U, value: 20}"),
        "Fund nothing beyond the existing commitments.");

    [Fact]
    public void Gains_are_measured_from_a_named_reference_which_alone_does_not_replace_the_usual_options() => Says(
        Briefed.Of("strategies: {Today: {outreach: 1}}", "reference: today", "budget: {per_period: 10000}"),
        "Spend $40,000 on treatment", "$8,000 more than “Today”", "400 person-years of use averted", "$20 per", "Against “Today”.");

    [Fact]
    public void The_same_money_better_spent_is_said_to_cost_nothing() => Says(
        Briefed.Of("strategies: {Today: {outreach: 1}}", "reference: Today", "parameters: {wage: 10000}", "budget: {per_period: 10000}"),
        "$0 more than “Today”");

    [Theory]
    [InlineData("overdose deaths", "deaths")]
    [InlineData("fatal overdoses", "2 * dying / 2")]
    public void People_are_counted_whole_and_once_and_the_figures_divide(string unit, string burden)
    {
        Document brief = Briefed.Of(Deaths, "discount: 20%", $"objective: {{burden: {burden}, unit: {unit}, minimize: burden}}");

        Assert.Equal(["$40,000", "80", "$500"], brief.Front.OfType<KeyFigures>().Single().Items.Select(figure => figure.Value));
        Says(brief, "a fall of 20%", "80 (8%) more people use drugs, because more survive.");
        Assert.Contains($"projects 400 {unit}.", brief.BodyText());
    }

    [Fact]
    public void A_discounted_effect_stands_beside_the_discounted_cost_that_it_divides()
    {
        // At a continuous rate of 0.25: the cost is 40,000 (1 - 1/e), and the effect 1,600 (1 - 2/e).
        Document brief = Briefed.Of(FormattableString.Invariant($"discount: {100 * (Math.Exp(0.25) - 1)}%"));
        Says(brief, "$25,300 cost, discounted", "420 person-years of use averted, discounted", "$60 per");
    }

    [Fact]
    public void A_rise_in_use_is_not_put_down_to_survival_when_nobody_is_saved()
    {
        Document brief = Briefed.Of(
            Deaths.Replace("-> U; 100", "-> U; 100 + 50 * treatment", StringComparison.Ordinal), FewestDeaths);
        Says(brief, "280 (28%) more people use drugs.");
    }

    [Theory]
    [InlineData("strategies:")]
    [InlineData("grants: {step: 1500}")]
    public void Coarse_levels_are_told_with_what_finer_ones_achieve(string terms)
    {
        // All of $2,000 a year on naloxone saves 4 a year. No level on offer is that low, and a step is three quarters of it.
        Document brief = Briefed.Of(Deaths, FewestDeaths, "strategies:", terms, "budget: {per_period: 2000}");
        Says(brief, "would do better. Within the same limits, they would avert 16 overdose deaths, not ");
    }

    [Theory]
    [InlineData("at_end: [U <= 500]", "600")]
    [InlineData("total: [U <= 3000]", "3,200")]
    [InlineData("at_end: [recovery >= 120]", "100")]
    public void The_closest_option_is_the_closest_that_the_budget_allows(string target, string reached)
    {
        Document brief = Briefed.Of("strategies:", "budget: {per_period: 10000}", $"constraints: {{{target}}}");
        Assert.EndsWith($"| {reached}", brief.Lines("shortfalls").Single());
    }

    [Theory]
    [InlineData("min_spend: 16000", "levels: [0, 0.5]", "yet money is earmarked for it")]
    [InlineData("fixed: [0.5, 0.5, 0.5, 0.5]", "max: 1", "yet it is committed")]
    public void A_programme_that_does_harm_is_on_page_one(string forced, string levels, string why) => Says(
        Briefed.Of(
            "strategies:",
            "parameters: {help: -50}",
            "budget: {per_period: 14000}",
            $"controls: {{treatment: {{cost: price * treatment}}, outreach: {{cost: wage * outreach, {forced}, {levels}}}}}"),
        $"One programme does harm. “Outreach” adds 200 person-years of use, {why}.");

    [Fact]
    public void A_value_left_at_one_gives_no_advice_and_a_warning()
    {
        string[] changes = [Deaths, "objective: {burden: deaths, unit: overdose deaths}"];

        Says(Briefed.Of(changes), "No recommendation can be made until a value is set. Each overdose death averted is valued at only $1");
        Says(Briefed.Of("objective: {burden: 1000 * U}"), "Spend $40,000", "No value was set.");
        Assert.Contains(Advice.OnScenario(ScenarioFile.Parse(Briefed.Yaml(changes))), line => line.Contains("no 'value'"));
    }

    [Theory]
    [InlineData(2029, 100, 108, PastFit.BeyondErrors, "The model fits the data poorly. For “deaths” it misses past figures by 4%")]
    [InlineData(2029, 100, 124, PastFit.BeyondChance, "by 12% on average. It puts them at 120 in 2029, where the data show 100.")]
    [InlineData(2029, 100, 124, "", "starts far from the data. It puts “deaths” at 120")]
    [InlineData(2021, 100, 100, "", "The data end in 2021")]
    [InlineData(2029, 100, 108, PastFit.BeyondChance, null)]
    public void A_failed_fit_or_a_false_start_is_on_page_one(double year, double observed, double modelled, string warning, string? expected)
    {
        var series = new FittedSeries("Deaths", [new(year - 1, 100, 5, 100), new(year, observed, 5, modelled)]);
        string text = Briefed.Of(ScenarioFile.Parse(Briefed.Yaml()) with { PastFit = new([series], 1, 1, [warning]) }).FrontText();
        Assert.Equal(expected is not null, text.Contains(expected ?? "the data", StringComparison.Ordinal));
    }

    [Fact]
    public void A_mix_that_rests_on_late_gains_says_so()
    {
        // Treatment in year k takes 100 people out of use from then on. Outreach spares 500 person-years at once, and no more.
        Document brief = Briefed.Of(
            "strategies:",
            "follow_up: 20",
            "budget: {per_period: 10000}",
            "parameters: {help: 0, wage: 10000}",
            "objective: {burden: U + 10000 - 500 * outreach, minimize: burden}");

        Says(brief, "The mix depends on the follow-up. Treatment gets $40,000 with 20 years, but nothing with none.");
        Assert.Equal(["Treatment | 40,000 | 40,000 | 0", "Outreach | 0 | 0 | 40,000"], brief.Lines("reframings"));
    }

    [Fact]
    public void A_plan_that_saves_fewer_lives_than_another_says_so()
    {
        string[] changes = [Deaths, "strategies:", "budget: {per_period: 10000}", "parameters: {wage: 10000}"];

        Says(
            Briefed.Of([.. changes, "objective: {burden: deaths + 50 * (1 - outreach), minimize: burden}"]),
            "A plan for deaths alone differs. It would give naloxone $40,000, and avert 60 more.");
        Assert.DoesNotContain("deaths alone", Briefed.Of([.. changes, "objective: {burden: deaths + 1, minimize: burden}"]).FrontText());
    }

    [Fact]
    public void Options_are_named_by_what_they_fund() => Assert.Contains(
        Briefed.Of("strategies:", "budget: {per_period: 10000}").Lines("options"),
        row => row.StartsWith("Best mix (Treatment only) |", StringComparison.Ordinal));

    [Fact]
    public void Each_regions_schedule_is_in_the_pages() => Assert.Equal(
        [
            "North | 10,000 | 10,000 | 10,000 | 10,000 | 40,000", "Treatment | 10,000 | 10,000 | 10,000 | 10,000 | 40,000",
            "South | 5,000 | 5,000 | 5,000 | 5,000 | 20,000", "Treatment | 5,000 | 5,000 | 5,000 | 5,000 | 20,000",
        ],
        Briefed.Of("regions: {North: {U: 900}, South: {price: 5000}}").Lines("region-schedules"));

    [Fact]
    public void No_chart_has_more_lines_than_can_be_followed()
    {
        Document brief = Briefed.Of(ScenarioFile.Load("us-opioids"), new AppraisalOptions { Draws = 200 });
        IEnumerable<XyChart> charts = brief.Blocks.OfType<Figure>()
            .SelectMany(figure => (figure.Chart as PanelChart)?.Panels ?? new[] { figure.Chart }.OfType<XyChart>());

        Assert.InRange(charts.Max(chart => chart.Marks.OfType<Line>().Count()), 3, 5);
        Assert.DoesNotMatch(@"\de-?\d", brief.FrontText() + string.Concat(brief.Lines("limits")) + string.Concat(brief.Lines("by-year")));
    }
}
