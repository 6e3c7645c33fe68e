using DrugControl.Analysis;
using DrugControl.Calibration;
using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Tests.Support;
using MathNet.Numerics.Statistics;
using static DrugControl.Tests.Calibration.Cases;

namespace DrugControl.Tests.Calibration;

public class CarryForwardTests
{
    [Theory]
    [InlineData("2", false)]
    [InlineData("0.5", true)]
    public void Forecasts_have_regressions_interval_widened_for_a_real_misfit(string error, bool isMisfit)
    {
        (double intercept, double slope, double spread) = Regression(Times, NearlyStraight);
        double scatter = Math.Sqrt(Times.Zip(NearlyStraight, (t, y) => Math.Pow(intercept + (slope * t) - y, 2)).Sum() / 4);
        Fit fit = FitOf(Line(error));

        double[] forecasts = Draws(Written(fit), value => value["X_start"] + (4 * value["a"]));

        Near.Equal(intercept + (9 * slope), forecasts.Mean(), 1e-3);
        Near.Equal((isMisfit ? scatter : 2) * Math.Sqrt((1.0 / 6) + (6.5 * 6.5 / spread)), forecasts.StandardDeviation(), 0.03);
        Assert.Equal(isMisfit, fit.Warnings.Any(warning => warning.Contains("times as wide")));
    }

    [Fact]
    public void A_fitted_value_makes_up_for_an_uncertain_one_that_was_not_fitted()
    {
        // The data fix a + b, so b's uncertainty must pass to a and leave the forecast alone.
        const string Model =
            "compartments: {X: 50}, parameters: {a: 1, b: {value: 3, distribution: normal, sd: 0.9}}, flows: {joining: -> X; a + b}";
        Scenario next = Written(FitOf(Line(model: Model)));
        double spread = Regression(Times, NearlyStraight).Spread;

        Near.Equal(0.9, Draws(next, value => value["b"]).StandardDeviation(), 0.03);
        Near.Equal(Math.Sqrt(0.81 + (4 / spread)), Draws(next, value => value["a"]).StandardDeviation(), 0.03);
        Near.Equal(2 / Math.Sqrt(spread), Draws(next, value => value["a"] + value["b"]).StandardDeviation(), 0.03);
    }

    [Fact]
    public void An_unobserved_state_keeps_the_uncertainty_of_its_parameters()
    {
        const string Model = "compartments: {X: 50, Y: y0}, flows: {joining: -> X; a, other: -> Y; c}, parameters: "
            + "{a: 1, y0: {value: 100, distribution: normal, sd: 10}, c: {value: 20, distribution: normal, sd: 2}, "
            + "price: {value: 5, distribution: normal, sd: 1}}";
        Scenario next = Written(FitOf(Line(model: Model, more: "correlations: [[y0, c, 0.5], [price, c, -0.4]]")));

        double[] sizes = Draws(next, value => value["Y_start"]);
        Near.Equal(Math.Sqrt(300), sizes.StandardDeviation(), 0.03);
        Near.Equal(
            -0.4 * 10 / Math.Sqrt(300), MathNet.Numerics.Statistics.Correlation.Pearson(sizes, Draws(next, value => value["price"])), 0.15);
        Assert.DoesNotContain("y0", next.Model.ParameterNames);
    }

    [Fact]
    public void A_value_on_its_bound_is_not_taken_as_known()
    {
        // The bound is at the line's own intercept, which is then half-normal, and the slope follows it by its regression on it.
        (double intercept, double slope, double spread) = Regression(Times, NearlyStraight);
        double variance = 4 / spread, followed = variance * 2.5 * 2.5 / ((spread / 6) + (2.5 * 2.5));
        Fit fit = FitOf(Line(fit: FormattableString.Invariant($"a: [0, 1000], X: [{intercept + 1e-4:R}, 10000]")));
        Scenario next = Written(fit);

        Assert.True(fit.Values[1].IsOnBound);
        Near.Equal(Math.Sqrt(variance), next.Model.Parameters[0].Distribution.StandardDeviation, 1e-3);
        Near.Equal(Math.Sqrt(2 * followed / Math.PI), slope - Draws(next, value => value["a"]).Mean(), 0.35);
    }

    [Fact]
    public void A_bound_that_the_data_press_hard_on_does_fix_its_value_and_a_warning_says_so()
    {
        Fit fit = FitOf(Line(fit: "a: [0, 1000], X: [120, 10000]"));
        PastFit record = Written(fit).PastFit;
        double conditional = fit.Widening * 2 / Math.Sqrt(Times.Sum(t => t * t));

        Assert.InRange(Written(fit).Model.Parameters[0].Distribution.StandardDeviation, conditional, 1.5 * conditional);
        Assert.Contains(record.Warnings, warning => warning.Contains("for a is narrower than the data alone allow"));
    }

    [Fact]
    public void Trends_in_time_carry_on()
    {
        double[] times = [.. Times.Select(t => t + 10)];
        Scenario next = Written(FitOf(Text(
            Growth.Replace("X; a", "X; a * t"), "stock: X, error: 1", "a: [0, 9]", times, times.Select(t => 50 + (t * t) - 100),
            "start_time: 10")));

        Assert.Equal(15, next.StartTime);
        Assert.Null(next.Calibration);
        Near.Equal(50 + (19 * 19) - 100, Simulator.Simulate(next).States["X"][^1], 1e-6);
    }

    [Fact]
    public void Sampled_forecasts_match_those_propagated_from_a_nonlinear_fit()
    {
        Scenario scenario = ScenarioFile.Load(Repository.Case("calibrate.yaml")) with { Horizon = 3 };
        Fit fit = Calibrator.Calibrate(scenario);
        Scenario next = Written(fit);

        // The fit's own covariance, passed through whole runs from 2010 by central differences.
        double[] effects = [.. fit.Values.Select(v => (End(v.Name, 0.01 * v.StandardError) - End(v.Name, -0.01 * v.StandardError)) / 0.02)];
        double variance =
            effects.SelectMany((first, j) => effects.Select((second, k) => first * second * fit.Covariance.Correlation(j, k))).Sum();
        var later = new Predictor(
            next, [scenario.Calibration.Series[0] with { Observations = [new(2025, 0, 1)] }],
            [.. next.Model.Parameters.Select(p => new FitBounds(p.Name, 0, 1))], default);
        double[] forecasts = Draws(next, value => later.Values([.. value.Values], Predictor.Rough).Modelled[0]);

        Assert.Equal(2022, next.StartYear);
        Near.Equal(End("A", 0), forecasts.Mean(), 0.005);
        Near.Equal(Math.Sqrt(variance), forecasts.StandardDeviation(), 0.05);

        double End(string name, double change)
        {
            var place = new Region("all", new Dictionary<string, double>(fit.Fitted) { [name] = fit.Fitted[name] + change });
            return Simulator.Simulate(scenario with { Horizon = 15, Regions = [place] }).States["A"][^1];
        }
    }

    private static double[] Draws(Scenario scenario, Func<Dictionary<string, double>, double> outcome)
    {
        var sampler = ParameterSampler.Of(scenario);
        double[] values = [.. scenario.Model.Parameters.Select(p => p.Value)];
        return [.. Enumerable.Range(0, 6000).Select(draw =>
        {
            sampler.Draw(7, draw, values);
            return outcome(scenario.Model.ParameterNames.Zip(values).ToDictionary());
        })];
    }
}
