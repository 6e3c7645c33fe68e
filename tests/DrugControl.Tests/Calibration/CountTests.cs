using System.Text.Json.Nodes;
using DrugControl.Calibration;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Tests.Input;
using DrugControl.Tests.Input.Tables;
using DrugControl.Tests.Support;
using MathNet.Numerics.Distributions;
using static DrugControl.Tests.Input.Tables.Trial;

namespace DrugControl.Tests.Calibration;

/// <summary>Counts, errors that are formulas, and replicates.</summary>
public class CountTests
{
    private const string Counts = "y: {total: deaths, error: count}";

    // SciPy's Nelder-Mead on the exact likelihood, with the standard error from its Hessian.
    [Theory]
    [InlineData("3 0 4 6", "", 0.41961762, 125.191277, 0.266632)]
    [InlineData("Suppressed Suppressed Suppressed 11 Suppressed 12 15 14", "", 0.16269633, 459.673514, 0.0702846)]
    [InlineData("* [c] 1-9 11 <10 12 15 14", ", suppressed: [1, 9]", 0.16269633, 459.673514, 0.0702846)]
    public void Counts_are_fitted_by_their_Poisson_likelihood(string counts, string option, double growth, double size, double error)
    {
        Fit fit = Calibrator.Calibrate(Observed(Table(counts), series: $"y: {{total: deaths, error: count{option}}}"));

        Near.Equal(growth, fit.Fitted["g"], 1e-5);
        Near.Equal(size, fit.Fitted["U"], 1e-5);
        Near.Equal(error, fit.StandardErrors["g"], 1e-3);
    }

    [Theory]
    [InlineData("9 12 10 8 11", false)]
    [InlineData("2 25 10 1 30", true)]
    public void A_steady_rate_is_the_mean_with_quasi_Poisson_errors_where_the_data_show_the_need(string text, bool isOverdispersed)
    {
        double[] counts = [.. text.Split(' ').Select(double.Parse)];
        double mean = counts.Average(), dispersion = isOverdispersed ? counts.Sum(y => (y - mean) * (y - mean) / mean) / 4 : 1;
        Fit fit = Steady(text);

        Near.Equal(mean, fit.Fitted["U"], 1e-5);
        Near.Equal(Math.Sqrt(dispersion * mean / 5), fit.StandardErrors["U"], 1e-5);
        Assert.Equal(isOverdispersed, fit.Warnings.Any(warning => warning.Contains("times their mean")));
        Near.Equal(fit.StandardErrors["U"], Cases.Written(fit).Model.Parameters[^1].Distribution.StandardDeviation, 1e-3);
    }

    [Fact]
    public void Suppressed_counts_no_longer_raise_the_fit_and_intervals_cover_the_truth()
    {
        const int Trials = 60;
        var random = new Random(2);
        string[] tables = [.. Enumerable.Range(0, Trials).Select(_ => string.Join(' ', Enumerable.Range(0, 12)
            .Select(_ => Poisson.Sample(random, 9)).Select(y => y is >= 1 and <= 9 ? "Suppressed" : $"{y}")))];
        Fit[] fits = [.. tables.Select(table => Steady(table))];

        Near.Equal(9, fits.Average(fit => fit.Fitted["U"]), 0.04);
        Assert.InRange(fits.Count(fit => Math.Abs(fit.Fitted["U"] - 9) < 1.96 * fit.StandardErrors["U"]), 0.88 * Trials, Trials);
        Assert.True(Steady(tables[0], ", suppressed: omit").Fitted["U"] >= 10);
    }

    [Fact]
    public void Years_with_no_deaths_at_all_are_fitted_with_warnings()
    {
        Fit fit = Steady("0 0 0 0");
        Assert.True(fit.Values[0].IsOnBound);
        Near.Equal(1.0 / 4, fit.StandardErrors["U"], 1e-3);
        Assert.Contains(fit.Warnings, warning => warning.Contains("few events"));
    }

    [Fact]
    public void The_usual_rule_is_not_assumed_where_the_table_shows_smaller_counts()
    {
        Scenario scenario = Observed(Table("Suppressed 6 7"), series: Counts);
        Assert.Equal([6, 7], scenario.Values());
        scenario.Warns("suppressed: [LOW, HIGH]");
    }

    [Fact]
    public void A_code_can_stand_for_a_range() => Assert.Equal(
        new CountRange(1, 4),
        Assert.Single(Observed(Table("-1 -2"), "time: t, marks: [-1, -2]", "y: {total: deaths, error: count, suppressed: {-1: [1, 4]}}")
            .Calibration.Series[0].Observations).Between);

    [Theory]
    [InlineData("t,y / 2011,2.5", Counts, "is not a count")]
    [InlineData("t,y / 2011,0", "y: {total: deaths, error: 5%}", "error: count")]
    [InlineData("t,y / 2011,5", "y: {total: deaths, error: 1, suppressed: [1, 9]}", "not of counts")]
    [InlineData("t,y / 2011,5", "y: {total: deaths, error: count, suppressed: [0.5, 9]}", "whole numbers")]
    [InlineData("t,y,a,b / 2011,5,7,3", "y: {stock: U, error: b - a}", "must be above 0")]
    [InlineData("t,y,a / 2011,5,7", "y: {stock: U, error: (b - a) / 2}", "no column 'b'")]
    [InlineData("t,y / 2011,5 / 2011,6", Counts, "two rows")]
    [InlineData("t,y,se / 2011,50,9 / 2011,50,9", "y: {stock: U, error: se}", "a copy")]
    [InlineData("t,y,se / 2011,50,2 / 2011,90,2", "y: {stock: U, error: se}", "different groups")]
    [InlineData("t,sex,y,se / 2011,M,50,9 / 2011,F,52,9", "y: {stock: U, error: se}", "where: {sex: M}")]
    [InlineData("t,age,y,se / 2011,1,50,9 / 2011,2,52,9", "y: {stock: U, error: se}", "differ in age")]
    [InlineData("t,sex,y,se / 2011,Men,50,9 / 2011,Women,NA,NA", "y: {stock: U, error: se}", "differ in sex")]
    public void What_cannot_be_fitted_is_refused(string table, string series, string words) =>
        Refuses(words, () => Observed(table, series: series));

    [Theory]
    [InlineData("t,y,count / 2011,5,2", "count")]
    [InlineData("t,y,std-err / 2011,5,2", "std-err")]
    [InlineData("t,y,SE (95%) / 2011,5,2", "SE (95%)")]
    [InlineData("t,y,Lower CI,Upper CI / 2011,5,1.08,8.92", "(upper_ci - lower_ci) / 3.92")]
    [InlineData("t,y,95% low,95% high / 2011,5,1.08,8.92", "('95% high' - '95% low') / 3.92")]
    [InlineData("t,y / 2011,4", "sqrt(y)")]
    [InlineData("t,y,rse / 2011,8,25", "y * rse / 100")]
    public void An_error_is_a_column_or_else_a_formula_of_columns(string table, string error) =>
        Near.Equal(2, Observed(table, series: $"y: {{stock: U, error: \"{error}\"}}").Calibration.Series[0].Observations[0].Error, 1e-12);

    [Theory]
    [InlineData("t,y,se / 2011,90,10 / 2011,120,20")]
    [InlineData("t,replicate,y,se / 2011,a,90,10 / 2011,b,120,20")]
    public void Replicates_give_their_weighted_mean(string table)
    {
        Fit fit = Calibrator.Calibrate(Load(
            table, "parameters: {g: 0}\ncalibration: {data: t, time: t, series: {y: {stock: U, error: se}}, fit: {U: [1, 1000]}}"));

        Near.Equal(96, fit.Fitted["U"], 1e-7);
        Near.Equal(Math.Sqrt(80), fit.StandardErrors["U"], 1e-6);
        Assert.Equal(2, Cases.Written(fit).PastFit.Series[0].Points.Count);
    }

    [Fact]
    public void Months_of_exact_growth_give_it_back_and_the_plan_starts_where_they_end()
    {
        double growth = Math.Log(1.1);
        string rows = string.Concat(Enumerable.Range(0, 24).Select(m => FormattableString.Invariant(
            $" / {2010 + (m / 12)}{(m % 12) + 1:00},{50 * Math.Exp(growth * m / 12) * (Math.Exp(growth / 12) - 1) / growth:R}")));
        Fit fit = Calibrator.Calibrate(Observed("t,y" + rows));

        Near.Equal(growth, fit.Fitted["g"], 1e-6);
        Assert.Equal(2012, Cases.Written(fit).StartYear);
    }

    [Fact]
    public void Counts_with_ranges_replicates_and_unequal_lengths_are_written_and_read_back()
    {
        Scenario scenario = Observed(
            "t,rep,y,count / 2011,1,<5,3 / 2011,2,7,4 / 2012 (Jan to Jun),1,0,1",
            series: "y: {total: deaths, error: poisson}, count: {stock: U, error: poisson}");
        Assert.Equal(Dump.Of(scenario), Dump.Of(ScenarioFile.Parse(ScenarioWriter.Write(scenario))));
    }

    [Fact]
    public void A_suppressed_count_is_never_reported_as_observed()
    {
        using var folder = new TempFolder();
        folder.Write("t", Table("Suppressed 12 15 14 20").Replace(" / ", "\n"));
        string file = folder.Write("s.yaml", Trial.Model + $"calibration: {{data: t, time: t, series: {{{Counts}}}, fit: {{U: [1, 1e4]}}}}");
        JsonNode series = Tool.Json("calibrate", file, "--hold-out", "1")["series"]["y"];

        Assert.Equal(("[null,12,15,14]", "[[1,9],null,null,null]"), (series["observed"].ToJsonString(), series["between"].ToJsonString()));
        Assert.Equal(new CountRange(1, 9), Cases.Written(Calibrator.Calibrate(ScenarioFile.Load(file))).PastFit.Series[0].Points[0].Between);
    }

    private static string Table(string counts) => "t,y" + string.Concat(counts.Split(' ').Select((count, i) => $" / {2010 + i},{count}"));

    /// <summary>U events a year.</summary>
    private static Fit Steady(string counts, string option = "") => Calibrator.Calibrate(
        Load(
            Table(counts),
            $"parameters: {{g: 0}}\ncalibration: {{data: t, time: t, series: {{y: {{total: U, error: count{option}}}}}, fit: {{U: [0, 1e4]}}}}"),
        new CalibrateOptions { Starts = 1 });
}
