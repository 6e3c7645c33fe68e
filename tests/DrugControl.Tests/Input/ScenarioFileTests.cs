using System.Globalization;
using System.Text;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Input;

public class ScenarioFileTests
{
    [Fact]
    public void Every_key_reaches_its_place()
    {
        Scenario s = ScenarioFile.Parse(Samples.Full);
        Assert.Equal(
            ("Zürich: a \"test\" #1", "€", 2020, 2, 36, 3, 6, 0.035, 1),
            (s.Title, s.Currency, s.StartYear.Value, s.StartTime, s.Horizon, s.Periods, s.FollowUp, s.Discount, s.MaxActive.Value));
        Assert.Equal(
            ("An analyst", 2026, "Second, longer: note", "month"),
            (s.Details.Author, s.Details.PriceYear.Value, s.Details.Notes[1], s.Model.TimeUnit.Name));
        Assert.Equal([9000, 1000, -2], Place.Of(s.Model, "", new Dictionary<string, double>()).Initial);
        (Programme care, Programme talk) = (s.Programmes[0], s.Programmes[1]);
        Assert.Equal([0, 0.4, 0.8], care.StatedLevels);
        Assert.Equal((0.8, 10, 1e6, 0.4), (care.Max, care.MinSpend.Value, care.MaxSpend.Value, care.Fixed.Single()));
        Assert.Equal(("Talks", 0.1, 0.9, 100, 2, 0.5), (talk.Label, talk.Min, talk.Max, talk.SetupCost, talk.MinRun, talk.MaxChange));
        Assert.Equal((Goal.Burden, 70, "person-months"), (s.Objective.Minimize, s.Objective.Value, s.Objective.Unit));
        Assert.Equal([30000, 40000, 50000], s.Budget.PerPeriod);
        Assert.Equal((90000, true), (s.Budget.Total.Value, s.Budget.CarryOver));
        Assert.Equal(
            ["Always AtMost", "AtEnd AtLeast", "AtEnd Exactly", "Total AtMost"],
            s.Constraints.Select(c => $"{c.Kind} {c.Relation}"));
        Assert.Equal([0.4, 0.4, 0.4], s.Strategies[0].Settings["care"].Levels);
        Assert.Equal([SettingKind.Optimal, SettingKind.Planned], s.Strategies.Skip(1).Select(strategy => strategy.Settings["talk"].Kind));
        Assert.Equal(new Correlation("share", "β", -0.3), s.Correlations.Single());
        Assert.Equal(
            ("North, upper", 0.06, 2, 80000),
            (s.Regions[0].Name, s.Regions[0].Values["β"], s.Regions[0].Values.Count, s.Regions[0].MaxBudget.Value));
        Assert.Equal([new(2020, 1000, 40), new Observation(2021, 1100, 50)], s.Calibration.Series[0].Observations);
        Assert.Equal((0.5, new Observation(2020, 500, 50)), (s.Calibration.Series[1].Over, s.Calibration.Series[1].Observations.Single()));
        Assert.Equal(new FitBounds("I", 0, 5000), s.Calibration.Fit[1]);
        Assert.Equal(
            (2.5, 1, new FittedPoint(2019, 60, 6, 61)), (s.PastFit.ChiSquare, s.PastFit.DegreesOfFreedom, s.PastFit.Series[0].Points[1]));
    }

    [Fact]
    public void A_normal_with_a_positive_mean_stops_at_zero_unless_its_range_says_otherwise()
    {
        var byName = ScenarioFile.Parse(Samples.Full).Model.Parameters.ToDictionary(p => p.Name);
        Assert.Equal(new Distribution(DistributionKind.Normal, 0, double.PositiveInfinity, 0.01), byName["no"].Distribution);
        Assert.Equal(double.NegativeInfinity, byName["drift"].Distribution.Low);
        Assert.Equal(["no"], byName.Values.Where(p => !p.IsAssumed).Select(p => p.Name));
    }

    [Theory]
    [InlineData("0.6", 0.6, null, null)]
    [InlineData("{value: 0.6, source: Ours, range: [0.5, 0.9]}", 0.6, "Ours", 0.9)]
    [InlineData("{range: [0.4, 0.8]}", 0.5, "A survey", 0.8)]
    [InlineData("{source: assumed}", 0.5, null, 0.7)]
    public void An_override_keeps_the_label_and_only_what_is_still_true(string given, double value, string? source, double? high)
    {
        Parameter beta = ScenarioFile.Parse(Samples.Small + $"parameters: {{beta: {given}}}").Model.Parameters[0];
        Assert.Equal(
            ("Contact rate", value, source, source is null, high),
            (beta.Label, beta.Value, beta.Source, beta.IsAssumed, beta.Distribution?.High));
    }

    [Theory]
    [InlineData("0.03", "3%")]
    [InlineData("0.03", "3 %")]
    [InlineData("0.03", "\"3e−2\"")]
    [InlineData("5000", "5_000")]
    [InlineData("5000", "5 × 10^3")]
    [InlineData("S -> I; beta * S * I / N", "S → I; beta × S · I ÷ N")]
    [InlineData("horizon: 4", "horizon:\u00A04\t# years")]
    [InlineData("format: 1", "---\nformat: 1")]
    [InlineData("{cost: 50 * care * I}", "{<<: &usual {cost: 1}, cost: 50 * care * I}")]
    [InlineData("{burden: I}", "\n    burden: I\n    minimize: Net\nconstraints:\nstrategies: {}")]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    public void Other_spellings_give_the_same_scenario(string piece, string spelling) =>
        Assert.Equal(Dump.Of(ScenarioFile.Parse(Samples.Small)), Dump.Of(ScenarioFile.Parse(Samples.With(piece, spelling))));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Any_usual_encoding_is_read(string name, bool hasMark)
    {
        using var folder = new TempFolder();
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        File.WriteAllBytes(
            folder.PathOf("s.yaml"),
            [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Samples.Small + "title: Zürich – 5 €")]);
        Assert.Equal("Zürich – 5 €", ScenarioFile.Load(folder.PathOf("s.yaml")).Title);
    }

    [Fact]
    public void The_locale_changes_nothing()
    {
        string expected = ScenarioWriter.Write(ScenarioFile.Parse(Samples.Full));
        CultureInfo usual = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo("tr-TR");
            Assert.Equal(expected, ScenarioWriter.Write(ScenarioFile.Parse(Samples.Full)));
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Fact]
    public void A_list_without_spaces_is_a_list() =>
        Assert.Equal([100, 200], ScenarioFile.Parse(Samples.With("total: 5000", "per_period: [100,200]")).Budget.PerPeriod);

    [Fact]
    public void A_new_parameter_counts_as_used_though_it_folds_away() =>
        Assert.Equal(
            "k", ScenarioFile.Parse(Samples.With("burden: I", "burden: I + 0 * k") + "parameters: {k: 1}").Model.Parameters[^1].Name);

    [Fact]
    public void Zero_is_an_allowed_level_below_the_lower_bound()
    {
        Scenario scenario = ScenarioFile.Parse(
            Samples.With("care * I}", "care * I, min: 0.2, levels: [1, 0]}") + "strategies: {A: {care: [0, 1]}}");
        Assert.Equal([0, 1], scenario.Programmes[0].Levels);
    }

    [Fact]
    public void A_formula_that_fails_only_below_a_controls_bound_is_a_warning()
    {
        Scenario scenario = ScenarioFile.Parse(Samples.With("cost: 50 * care * I", "cost: -log(care), min: 0.1"));
        Assert.Contains("no run with every control at 0", Assert.Single(scenario.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Paths_are_relative_to_the_scenario_and_all_are_listed()
    {
        using var folder = new TempFolder();
        Directory.CreateDirectory(folder.PathOf("parts"));
        string model = folder.Write(Path.Combine("parts", "m.yaml"), "format: 1\ncompartments: {S: 1}\nflows: {out: S -> ; S}");
        string table = folder.Write("r.csv", "region,S\nNorth,2\n");
        string scenario = folder.Write("s.yaml", "format: 1\nmodel: parts\\m.yaml\nhorizon: 1\nregions: r.csv");
        Assert.Equal([scenario, model, table], ScenarioFile.Load(scenario).InputPaths);
        Assert.Empty(ScenarioFile.Load("light-heavy").InputPaths);
    }
}
