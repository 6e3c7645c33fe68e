using DrugControl.Appraisal;
using DrugControl.Appraisal.Rivals;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Tests.Reports;
using DrugControl.Uncertainty;
using MathNet.Numerics.Distributions;

namespace DrugControl.Tests.Uncertainty;

public class RivalTests
{
    private const int Draws = 4000;

    /// <summary>For an increment of mean μ whose conditional mean has deviation σ: σ φ(μ/σ) − μ Φ(−μ/σ).</summary>
    private static double NormalLoss(double mean, double deviation) =>
        (deviation * Normal.PDF(0, 1, mean / deviation)) - (mean * Normal.CDF(0, 1, -mean / deviation));

    private static double[] Normals(int seed) => [.. Normal.Samples(new Random(seed), 0, 1).Take(Draws)];

    [Fact]
    public void The_value_of_learning_an_input_or_a_group_is_that_of_the_normal_loss_integral()
    {
        (double[] x, double[] y, double[] z, double[] idle) = (Normals(1), Normals(2), Normals(3), Normals(4));
        var information = new PartialInformation([new double[Draws], [.. x.Select((_, d) => 1 + (3 * x[d]) + (4 * y[d]) + z[d])]]);

        Assert.Equal(NormalLoss(1, 3), information.ValueOf([x]), 0.08);
        Assert.Equal(NormalLoss(1, 4), information.ValueOf([y]), 0.08);
        Assert.Equal(NormalLoss(1, 5), information.ValueOf([x, y]), 0.08);
        Assert.Equal(0, information.ValueOf([idle]), 0.005);
    }

    [Fact]
    public void An_input_whose_effect_its_correlate_cancels_is_worth_little()
    {
        // A tornado would give x a bar of ±20. With y = 0.99 x + noise, knowing x moves the mean of 10 (x − y) by only 0.1 x.
        (double[] x, double[] noise) = (Normals(5), Normals(6));
        double[] y = [.. x.Select((own, d) => (0.99 * own) + (Math.Sqrt(1 - (0.99 * 0.99)) * noise[d]))];
        var information = new PartialInformation([new double[Draws], [.. x.Select((own, d) => 0.5 + (10 * (own - y[d])))]]);

        Assert.Equal(0, information.ValueOf([x]), 0.01);
        Assert.Equal(NormalLoss(0.5, Math.Sqrt(2)), information.ValueOf([x, y]), 0.04);
    }

    [Fact]
    public void A_curved_response_is_followed()
    {
        // For u uniform on (−1, 1), the mean of max(0, u² − 1/2) is (√2 − 1) / 6.
        double[] u = [.. ContinuousUniform.Samples(new Random(7), -1, 1).Take(Draws)];
        var information = new PartialInformation([new double[Draws], [.. u.Select(own => (own * own) - 0.5)]]);
        Assert.Equal((Math.Sqrt(2) - 1) / 6, information.ValueOf([u]), 0.005);
    }

    [Theory]
    [InlineData("grants: {}")]
    [InlineData("strategies:")]
    public void Each_programme_is_worth_funding_as_often_as_it_is_the_better_buy(string terms)
    {
        // The budget buys all of either. Outreach wins where cure < 50, a quarter of the time, and then by 8 × 25 on average.
        PlanConfidence confidence = ConfidenceOf(
            "strategies:",
            terms,
            "budget: {per_period: 10000}",
            "objective: {burden: U, minimize: burden}",
            "parameters: {cure: {value: 100, range: [0, 200]}, wage: 10000}");

        Assert.Equal(0.75, confidence.WorthFunding[0].Chance.Share, 0.04);
        Assert.Equal(0.25, confidence.WorthFunding[1].Chance.Share, 0.04);
        Assert.Equal(50, confidence.Loss.Mean, 3 * confidence.Loss.StandardError);
        Assert.Equal(confidence.Loss.Mean, confidence.Inputs.Single().Value, 1.0);
    }

    [Fact]
    public void Rivals_include_mixes_that_no_option_compared_has()
    {
        // With no budget, each pays where it averts over 100 or 80 a year, whatever the other does: half the time.
        PlanConfidence confidence = ConfidenceOf(
            "strategies:",
            "grants: {}",
            "periods: 1",
            "objective: {burden: U, value: 50}",
            "parameters: {cure: {value: 110, range: [0, 200]}, help: {value: 90, range: [0, 160]}}");

        Assert.All(confidence.WorthFunding, entry => Assert.Equal(0.5, entry.Chance.Share, 0.05));
        Assert.Equal(400 * (25 + 20), confidence.Loss.Mean, 3 * confidence.Loss.StandardError);
        Assert.Equal(InputGroup.Effects, confidence.Inputs[0].Group);
    }

    [Fact]
    public void The_loss_is_nearly_that_of_planning_afresh_for_each_draw()
    {
        const int Count = 24;
        Scenario scenario = ScenarioFile.Load("us-opioids");
        AppraisalReport appraisal = Appraiser.Run(scenario, new AppraisalOptions { Draws = Count });
        var draws = DrawSet.Sample(scenario, Count, 1);
        DrawOutcomes own = Replay.Over(draws, appraisal.Funded!.Run!);

        double loss = Enumerable.Range(0, Count).Average(d =>
        {
            Parameter[] drawn = [.. scenario.Model.Parameters.Select((p, i) => p with { Value = draws[d][i] })];
            Scenario world = scenario with { Model = scenario.Model with { Parameters = drawn } };
            return own.Objective(d) - Planner.Plan(world, new PlanOptions().Near(appraisal.Funded.Run!)).Run.Objective;
        });
        Assert.InRange(appraisal.Confidence!.Loss.Mean / loss, 0.8, 1.02);
    }

    private static PlanConfidence ConfidenceOf(params string[] changes) =>
        Appraiser.Run(ScenarioFile.Parse(Briefed.Yaml(changes)), new AppraisalOptions()).Confidence!;
}
