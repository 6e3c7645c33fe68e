using System.Text.Json.Nodes;
using DrugControl.Calibration;
using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Tests.Support;
using static DrugControl.Tests.Calibration.Cases;

namespace DrugControl.Tests.Calibration;

public class FitTests
{
    [Fact]
    public void Matches_the_independent_answer()
    {
        JsonNode expected =
            Repository.Expected("calibrate.yaml", "calibrate"), actual = Tool.Json("calibrate", Repository.Case("calibrate.yaml"));
        Near.Equal((double)expected["chi_square"], (double)actual["chi_square"], 1e-7);
        foreach (string key in new[] { "fitted", "standard_errors" })
        {
            foreach ((string name, JsonNode value) in expected[key].AsObject())
                Near.Equal((double)value, (double)actual[key][name], 1e-4);
        }
    }

    [Fact]
    public void A_straight_line_is_fitted_as_regression_would() => RandomModels.ForAll(10, random =>
    {
        double[] times = [.. Enumerable.Range(0, random.Next(3, 12)).Select(i => i + (0.9 * random.NextDouble()))];
        double[] values = [.. times.Select(t => 100 + (10 * t) + (6 * random.NextDouble()))];
        (double intercept, double slope, double spread) = Regression(times, values);
        double centre = times.Average(), interceptVariance = (1.0 / times.Length) + (centre * centre / spread);

        Fit fit = FitOf(Text(Growth, "stock: X, error: 2", "a: [-50, 50], X: [1, 1000]", times, values));

        Near.Equal(slope, fit.Fitted["a"], 1e-5);
        Near.Equal(intercept, fit.Fitted["X"], 1e-5);
        Near.Equal(2 / Math.Sqrt(spread), fit.StandardErrors["a"], 1e-7);
        Near.Equal(2 * Math.Sqrt(interceptVariance), fit.StandardErrors["X"], 1e-7);
        Near.Equal(-centre / spread / Math.Sqrt(interceptVariance / spread), fit.Covariance.Correlation(0, 1), 1e-7);
        Assert.Equal(times.Length - 2, fit.DegreesOfFreedom);
    });

    [Theory]
    [InlineData("year", 1)]
    [InlineData("month", 12)]
    [InlineData("day", 365.25)]
    public void Calendar_years_and_overlapping_totals_suit_any_time_unit(string unit, double perYear)
    {
        // Those present at a time, and again those who leave in the next two years.
        double[] values = [.. Times.Select(t => 800 * Math.Exp(-0.3 * t) * (2 - Math.Exp(-0.6)))];
        Fit fit = FitOf(Text(
            $"time_unit: {unit}, {Decay}", "stock: X, total: leaving, over: 2, error: 5%", "k: [0, 1], X: [1, 5000]",
            Times.Select(t => 2010 + t), values, "start_year: 2010"));

        Near.Equal(0.3 / perYear, fit.Fitted["k"], 1e-6);
        Near.Equal(800, fit.Fitted["X"], 1e-6);
        Scenario next = Written(fit);
        Assert.Equal(2017, next.StartYear);
        Near.Equal(7 * perYear, next.StartTime, 1e-12);
        Near.Equal(800 * Math.Exp(-2.1), Place.AllOf(next)[0].Initial[0], 1e-6);
    }

    [Fact]
    public void Slopes_pass_through_starting_sizes_and_controls_stay_off()
    {
        const string Model =
            "compartments: {X: size^2}, parameters: {k: 0.1, size: 3}, controls: {u: {min: 0.5}}, flows: {leaving: X -> ; (k + u) * X}";
        Scenario scenario = ScenarioFile.Parse(Text(Model, "stock: X, error: 1", "k: [0, 1], size: [1, 50]", Times, NearlyStraight));
        Prediction at = new Predictor(scenario, scenario.Calibration.Series, scenario.Calibration.Fit, default).Slopes([0.4, 20]);
        foreach ((int i, double t) in Times.Index())
        {
            Near.Equal(-t * 400 * Math.Exp(-0.4 * t), at.ResidualSlopes[0][i], 1e-8);
            Near.Equal(40 * Math.Exp(-0.4 * t), at.ResidualSlopes[1][i], 1e-8);
        }
    }

    [Fact]
    public void A_root_of_an_empty_compartment_does_not_stop_the_fit()
    {
        const string Model = "compartments: {X: 0, Y: 0}, parameters: {a: 1}, flows: {joining: -> X; a, passing: -> Y; sqrt(X)}";
        Fit fit = FitOf(Text(Model, "stock: Y, error: 0.1", "a: [0.1, 100]", Times, Times.Select(t => 2 * Math.Pow(t, 1.5))));
        Near.Equal(9, fit.Fitted["a"], 1e-5);
    }

    [Fact]
    public void A_value_on_its_bound_is_named_and_the_rest_adjust()
    {
        Fit fit = FitOf(Line(fit: "a: [1, 8], X: [0, 1000]"));
        Assert.Equal(8, fit.Fitted["a"]);
        Near.Equal(NearlyStraight.Average() - (8 * Times.Average()), fit.Fitted["X"], 1e-6);
        Assert.Contains(fit.Warnings, warning => warning.Contains("a on its upper bound, 8"));
    }

    [Fact]
    public void What_the_data_cannot_identify_has_no_standard_error()
    {
        const string Model =
            "compartments: {X: 50, Y: 1}, parameters: {a: 1, b: 2, c: 0.5}, flows: {joining: -> X; a * b, other: Y -> ; c * Y}";
        Fit fit = FitOf(Line(fit: "a: [0.1, 50], b: [0.1, 50], c: [0, 1], X: [0, 1000]", model: Model));
        (_, double slope, double spread) = Regression(Times, NearlyStraight);

        Near.Equal(slope, fit.Fitted["a"] * fit.Fitted["b"], 1e-5);
        Assert.Equal(["a", "b", "c"], fit.StandardErrors.Where(entry => double.IsNaN(entry.Value)).Select(entry => entry.Key));
        Near.Equal(2 * Math.Sqrt((1.0 / 6) + (6.25 / spread)), fit.StandardErrors["X"], 1e-6);
        Assert.Equal(4, fit.DegreesOfFreedom);
        Assert.Contains(fit.Warnings, warning => warning.Contains("cannot tell a and b apart"));
        Assert.Contains(fit.Warnings, warning => warning.Contains("say nothing about c"));
        Assert.All(Written(fit).Model.Parameters.Take(3), parameter => Assert.True(parameter is { IsAssumed: true, Distribution: not null }));
    }

    [Fact]
    public void Several_starts_find_what_one_misses()
    {
        double[] times = [.. Enumerable.Range(0, 40).Select(i => 0.37 * i)];
        string text = Text(
            "compartments: {X: 0}, parameters: {w: 0.3}, equations: {X: w * cos(w * t)}", "stock: X, error: 0.1", "w: [0.1, 6]", times,
            times.Select(t => Math.Sin(4.2 * t)));
        Assert.True(FitOf(text, new() { Starts = 1 }).ChiSquare > 1000);
        Near.Equal(4.2, FitOf(text).Fitted["w"], 1e-6);
    }

    [Fact]
    public void A_rival_optimum_is_reported()
    {
        Fit fit = FitOf(Line(fit: "a: [-9, 9], X: [0, 1000]", model: Growth.Replace("X; a", "X; a^2")));
        Assert.Contains(fit.Warnings, warning => warning.Contains("fit about as well: a = -3.1"));
    }

    [Fact]
    public void A_fit_that_stops_short_is_no_answer()
    {
        var failure = Assert.Throws<NoAnswerException>(() => Calibrator.Calibrate(
            ScenarioFile.Load(Repository.Case("calibrate.yaml")), new() { Starts = 1, MostIterations = 1 }));
        Assert.Equal(NoAnswerReason.NotConverged, failure.Reason);
    }

    [Fact]
    public void The_hold_out_is_unseen_and_scored_beside_a_line()
    {
        double[] values = [.. Times.Select(t => 800 * Math.Exp(-0.3 * t) * (t < 4 ? 1 : 1.25))];
        Fit fit = FitOf(Text(Decay, "stock: X, error: 5%", "k: [0, 1], X: [1, 5000]", Times, values), new() { HoldOut = 2 });
        (double intercept, double slope, _) = Regression(Times[..4], values[..4]);

        Near.Equal(0.3, fit.Fitted["k"], 1e-6);
        Near.Equal(0.2, fit.HoldOut.Forecasts[0].Model.MeanError.Value, 1e-5);
        Near.Equal(Times[4..].Zip(values[4..], (t, y) =>
            Math.Abs(intercept + (slope * t) - y) / y).Average(), fit.HoldOut.Forecasts[0].Trend.MeanError.Value, 1e-9);
    }
}
