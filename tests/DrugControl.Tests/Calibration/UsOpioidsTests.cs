using System.Globalization;
using DrugControl.Calibration;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Calibration;

public class UsOpioidsTests
{
    private static readonly Scenario Source = ScenarioFile.Load("us-opioids-fit");
    private static readonly Fit Whole = Calibrator.Calibrate(Source, new() { Starts = 2 });

    [Fact]
    public void The_fit_meets_its_aims()
    {
        Assert.InRange(Whole.Series[0].MeanError.Value, 0, 0.10);
        Assert.All(Whole.Series, series => Assert.InRange(series.MeanError.Value, 0, 0.15));
        Assert.All(Whole.Values, value => Assert.True(value is { IsIdentified: true, IsOnBound: false, IsVague: false }, value.Name));
    }

    // To mend: drugcontrol calibrate us-opioids-fit --out scenarios/us-opioids.yaml --force
    [Fact]
    public void The_built_in_is_what_calibrate_writes()
    {
        Scenario shipped = ScenarioFile.Load("us-opioids"), fresh = Cases.Written(Whole);
        Assert.Equal(WithoutEstimates(fresh), WithoutEstimates(shipped));
        foreach ((Parameter expected, Parameter actual) in fresh.Model.Parameters.Zip(shipped.Model.Parameters))
        {
            Near.Equal(expected.Value, actual.Value, 1e-4);
            Near.Equal(expected.Distribution?.StandardDeviation ?? 0, actual.Distribution?.StandardDeviation ?? 0, 1e-3);
        }

        var coefficients = shipped.Correlations.ToDictionary(c => (c.First, c.Second), c => c.Coefficient);
        Assert.All(fresh.Correlations, c => Near.Equal(c.Coefficient, coefficients.GetValueOrDefault((c.First, c.Second)), 1e-3, floor: 1));
        Near.Equal(fresh.PastFit.ChiSquare, shipped.PastFit.ChiSquare, 1e-5);
    }

    [Fact]
    public void The_manual_and_the_notes_give_todays_errors()
    {
        string manual = File.ReadAllText(Path.Combine(Repository.Root, "docs", "us-opioids.md"));
        IReadOnlyList<Forecast> forecasts = Calibrator.Calibrate(Source, new() { Starts = 2, HoldOut = 3 }).HoldOut.Forecasts;
        foreach ((FittedSeries series, Forecast forecast) in Whole.Series.Zip(forecasts))
            Assert.Contains(
                $"| {series.Label} | {Percent(series, 1)} | {Percent(forecast.Model, 1)} | {Percent(forecast.Trend, 1)} |", manual);
        Assert.Contains(
            Source.Details.Notes, note => note.Contains(Percent(forecasts[0].Model, 0)) && note.Contains(Percent(forecasts[0].Trend, 0)));
    }

    private static string Percent(FittedSeries series, int decimals) =>
        (100 * series.MeanError.Value).ToString($"F{decimals}", CultureInfo.InvariantCulture) + "%";

    private static string WithoutEstimates(Scenario scenario) => ScenarioWriter.Write(scenario with
    {
        Correlations = [],
        PastFit = null,
        Model = scenario.Model with
        {
            Parameters = [.. scenario.Model.Parameters.Select(p => p.Source?.StartsWith("Fitted", StringComparison.Ordinal) == true
                ? p with { Value = 1, Distribution = p.Distribution with { StandardDeviation = 1 } }
                : p)],
        },
    });
}
