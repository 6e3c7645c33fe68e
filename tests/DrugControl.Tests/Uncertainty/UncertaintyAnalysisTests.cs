using DrugControl.Economics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Tests.Support;
using DrugControl.Uncertainty;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace DrugControl.Tests.Uncertainty;

public class UncertaintyAnalysisTests
{
    // Funding has an effect of N(10, 2) and costs N(900, 100), so its net benefit is normal at every value.
    private const string NormalGain = """
        format: 1
        model:
          compartments: {X: 100}
          parameters:
            gain: {value: 10, distribution: normal, sd: 2}
            price: {value: 900, distribution: normal, sd: 100}
            background: {value: 50, range: [40, 60]}
          controls: {u: {}}
          define: {prevalence: X, deaths: background - u}
          equations: {X: background - 50}
        horizon: 1
        controls: {u: {cost: price * u}}

        """;

    private const string Net = "objective: {burden: X - gain * u, other_cost: background, value: 100}\n";

    [Fact]
    public void A_parameter_that_is_given_a_value_is_no_longer_drawn()
    {
        // At a price of 800, the net benefit 100 × N(10, 2) − 800 is N(200, 200), and is positive with a chance of Φ(1).
        Scenario scenario = ScenarioFile.Parse(NormalGain + Net + "strategies: {Fund: {u: 1}}").WithParameter("price", 800);

        UncertaintyReport report = UncertaintyAnalysis.Run(StrategyComparer.Compare(scenario), 20_000);

        StrategyOutcomes funded = report.Strategies.Single(strategy => strategy.Name == "Fund");
        Assert.Equal(200, funded.NetBenefit.Mean, 4 * 200 / Math.Sqrt(20_000));
        Assert.Equal(200 - (1.96 * 200), funded.NetBenefit.Low, 15.0);
        Assert.Equal(200 + (1.96 * 200), funded.NetBenefit.High, 15.0);
        Assert.Equal(0.8413, funded.ChanceBeatsNoIntervention.Share, 0.01);
        Assert.Throws<NotSupportedException>(() => ((IList<StrategyOutcomes>)report.Strategies)[0] = funded);
    }

    [Fact]
    public void A_table_has_nothing_to_draw() =>
        Assert.Throws<InputException>(() => UncertaintyAnalysis.Run(StrategyComparer.CompareTable([("A", 1, 1), ("B", 2, 3)]), 100));

    [Fact]
    public void A_value_that_every_region_states_is_reported_as_not_varied()
    {
        var scenario = ScenarioFile.Parse(NormalGain + Net + "strategies: {Fund: {u: 1}}\nregions: {A: {gain: 12}, B: {gain: 11}}");

        UncertaintyReport report = UncertaintyAnalysis.Run(StrategyComparer.Compare(scenario), 1000, 1);

        Assert.Contains("“gain”, that value was not varied", Assert.Single(report.Warnings));
        Assert.Equal(2, report.Tornado.Bars.Count);
    }
    private const string Fund = "strategies: {Fund: {u: 1}}\n";

    private static readonly Lazy<UncertaintyReport> Shared = new(() => Analyse(Net + Fund + "budget: {total: 1000}", 20000));

    [Fact]
    public void Intervals_match_the_normal_distribution()
    {
        StrategyOutcomes fund = Shared.Value.Of("Fund");
        (Estimate, double, double)[] normals = [(fund.Effect, 10, 2), (fund.Spend, 900, 100), (fund.NetBenefit, 100, Sd(100))];
        foreach ((Estimate estimate, double mean, double sd) in normals)
        {
            Near.Equal(sd / Math.Sqrt(20000), estimate.StandardError, 0.02);
            Assert.Equal(mean, estimate.Mean, 4 * estimate.StandardError);
            Assert.Equal(mean - (1.96 * sd), estimate.Low, 0.08 * sd);
            Assert.Equal(mean + (1.96 * sd), estimate.High, 0.08 * sd);
        }
    }

    [Fact]
    public void Every_strategy_meets_the_same_draws()
    {
        Estimate averted = Shared.Value.Of("Fund").DeathsAverted;

        Near.Equal(1, averted.Low, 1e-6);
        Near.Equal(1, averted.High, 1e-6);
    }

    [Fact]
    public void Chances_and_the_value_of_information_match_the_closed_form_at_every_value()
    {
        UncertaintyReport report = Shared.Value;
        foreach (AcceptabilityPoint point in report.Acceptability)
        {
            double mean = (10 * point.Value) - 900, sd = Sd(point.Value), z = Math.Abs(mean) / sd;
            Assert.Equal(Normal.CDF(0, sd, mean), point.Chances[1], 0.015);
            Assert.Equal(1, point.Chances.Sum(), 1e-12);
            Assert.Equal(sd * (Normal.PDF(0, 1, z) - (z * Normal.CDF(0, 1, -z))), point.Evpi, 0.015 * sd);
            Assert.True(z < 0.05 || point.Best == (mean > 0 ? 1 : 0));
        }

        AcceptabilityPoint stated = report.Acceptability.Single(point => point.Value == 100);
        Assert.Equal(stated.Evpi, report.Evpi.Value.Mean);
        Assert.Equal(stated.Chances[1], report.Of("Fund").ChanceBest.Share);
        Assert.Equal(stated.Chances[1], report.Of("Fund").ChanceBeatsNoIntervention.Share);
        Assert.Equal(Normal.CDF(0, 1, -1), report.Of("Fund").ChanceOverBudget.Share, 0.01);
    }

    [Fact]
    public void Bands_follow_the_percentiles_over_time()
    {
        UncertaintyReport report = Shared.Value;
        PercentileBand band = report.Strategies[0].Bands[Indicator.Prevalence];

        Assert.Equal(1000, report.BandDraws);
        foreach ((int i, double t) in report.BandTimes.Index())
        {
            Assert.Equal(100 - (9.5 * t), band.Low[i], 0.4 * t);
            Assert.Equal(100, band.Median[i], 1.2 * t);
            Assert.Equal(100 + (9.5 * t), band.High[i], 0.4 * t);
        }
    }

    [Fact]
    public void The_tornado_ranks_inputs_and_marks_those_that_change_the_choice()
    {
        Tornado tornado = Analyse(Net.Replace("100", "115") + Fund, 10).Tornado;

        Near.Equal(250, tornado.Gain, 1e-8);
        Assert.Equal(["gain", "price", "background"], tornado.Bars.Select(bar => bar.Parameter.Name));
        Near.Equal(250 - (115 * 2 * 1.959964), tornado.Bars[0].GainAtLow, 1e-4);
        Near.Equal(250 - 195.9964, tornado.Bars[1].GainAtHigh, 1e-4);
        Assert.Equal(["No intervention", null, null], tornado.Bars.Select(bar => bar.ChangesTo));
    }

    [Fact]
    public void Copies_and_strategies_over_a_limit_take_no_share_of_the_chance()
    {
        UncertaintyReport report = Analyse(Net + "budget: {total: 600}\nstrategies: {Half: {u: 0.5}, Again: {u: 0.5}, Whole: {u: 1}}", 4000);

        Assert.Equal(["No intervention", "Half"], report.Contenders);
        Assert.Equal("Half", report.Of("Again").CopyOf);
        Assert.Null(report.Of("Whole").ChanceBest);
        Assert.Equal(Normal.CDF(0, Sd(100), 100), report.Of("Half").ChanceBest.Share, 0.03);
    }

    [Fact]
    public void The_cheapest_way_to_a_target_wins_only_where_it_reaches_it()
    {
        UncertaintyReport report = Analyse(
            "objective: {minimize: cost}\nconstraints: {total: [gain * u >= 7]}\nstrategies: {Most: {u: 0.7}, Whole: {u: 1}}", 4000);

        Assert.Equal(0.5, report.Of("Most").ChanceBest.Share, 0.03);
        Assert.Equal(0.5 - Normal.CDF(10, 2, 7), report.Of("Whole").ChanceBest.Share, 0.03);
        Assert.Equal(Normal.CDF(10, 2, 7), report.Of("Whole").ChanceBreaksConstraint.Share, 0.02);
        Assert.Null(report.Evpi);
        Assert.Equal("Whole", report.Tornado.Bars.Single(bar => bar.ChangesRecommendation).ChangesTo);
    }

    [Fact]
    public void When_burden_alone_counts_cost_does_not_decide()
    {
        UncertaintyReport report = Analyse("objective: {burden: X - (gain - 8) * u, minimize: burden}\n" + Fund, 4000);

        Assert.Equal(Normal.CDF(0, 1, 1), report.Of("Fund").ChanceBest.Share, 0.025);
        Assert.Equal(2 * (Normal.PDF(0, 1, 1) - Normal.CDF(0, 1, -1)), report.Evpi.Value.Mean, 4 * report.Evpi.Value.StandardError);
        Assert.Null(report.Of("Fund").NetBenefit);
    }

    [Fact]
    public void Failed_draws_are_counted_and_reported()
    {
        var scenario = ReplayTests.OneState("k * X^2", initial: 1);
        var draws = DrawSet.Sample(scenario, 50, seed: 3);
        int expected = Enumerable.Range(0, 50).Count(d => draws[d][0] > 1);
        UncertaintyReport report = UncertaintyAnalysis.Run(StrategyComparer.Compare(scenario), 50, seed: 3);

        Assert.Equal(expected, report.FailedDraws);
        Assert.Contains(report.Warnings, warning => warning.StartsWith($"In {expected} of 50 draws", StringComparison.Ordinal));
        Assert.Equal(50 - expected, report.BandDraws);
    }

    [Fact]
    public void Percentiles_match_the_library_even_with_many_ties()
    {
        var random = new Random(1);
        for (int i = 0; i < 1000; i++)
        {
            double[] values = [.. Enumerable.Range(0, random.Next(1, 60)).Select(_ => (double)random.Next(-9, 10))];
            double share = random.Next(41) / 40.0;
            Assert.Equal(values.QuantileCustom(share, QuantileDefinition.R7), SampleStatistics.Percentile(values, share), 1e-9);
        }
    }

    private static double Sd(double value) => Math.Sqrt((4 * value * value) + (100 * 100));

    private static UncertaintyReport Analyse(string rest, int draws) =>
        UncertaintyAnalysis.Run(StrategyComparer.Compare(ScenarioFile.Parse(NormalGain + rest)), draws, seed: 1);
}
