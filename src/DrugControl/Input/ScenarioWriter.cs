using DrugControl.Input.Sections;
using DrugControl.Input.Writing;
using DrugControl.Modeling;
using static DrugControl.Input.Writing.YamlText;

namespace DrugControl.Input;

/// <summary>Writes a scenario as one file that reads back equal: its model, regions and observations are all inline.</summary>
internal static class ScenarioWriter
{
    public static string Write(Scenario scenario)
    {
        var yaml = new YamlText();
        yaml.Add("format", "1");
        yaml.Add("title", Optional(scenario.Title));
        WriteDetails(yaml, scenario.Details);
        yaml.Add("currency", Optional(scenario.Currency));
        yaml.Add("start_year", Optional(scenario.HasFiscalYears ? Math.Floor(scenario.StartYear!.Value) : scenario.StartYear));
        yaml.Add("fiscal_year", StartYearReader.MonthOf(scenario));
        yaml.Add("start_time", Optional(scenario.StartTime, 0));
        yaml.Add("horizon", Number(scenario.Horizon));
        yaml.Add("periods", Number(scenario.Periods));
        yaml.Add("follow_up", Optional(scenario.FollowUp, 0));
        yaml.Add("discount", scenario.Discount >= 1 ? $"{Number(scenario.Discount)} * 100%" : Optional(scenario.Discount, 0));
        yaml.Line("");
        WriteQuestion(yaml, scenario);
        yaml.Line("");
        yaml.Indented("model:", () => ModelWriter.Write(yaml, scenario.Model, scenario.Programmes));
        yaml.Section("regions", scenario.Regions.Select(region => (region.Name, (string?)Describe(region))));
        if (scenario.Calibration is { } calibration)
        {
            yaml.Line("");
            yaml.Indented("calibration:", () => CalibrationWriter.Write(yaml, calibration));
        }

        if (scenario.Correlations.Count > 0)
        {
            yaml.WrappedList(
                "correlations", scenario.Correlations.Select(c => List([Scalar(c.First), Scalar(c.Second), Number(c.Coefficient)])));
        }

        if (scenario.PastFit is { } fit)
            yaml.Indented("past_fit:", () => CalibrationWriter.Write(yaml, fit));
        return yaml.ToString();
    }

    private static void WriteDetails(YamlText yaml, BriefDetails details)
    {
        yaml.Add("author", Optional(details.Author));
        yaml.Add("setting", Optional(details.Setting));
        yaml.Add("perspective", Optional(details.Perspective));
        yaml.Add("price_year", Optional(details.PriceYear));
        yaml.Add("funding", Optional(details.Funding));
        yaml.BlockList("notes", details.Notes.Select(Scalar));
    }

    private static void WriteQuestion(YamlText yaml, Scenario scenario)
    {
        (Objective objective, Budget budget) = (scenario.Objective, scenario.Budget);
        yaml.Section("controls", scenario.Programmes.Select(programme => (programme.Name, (string?)Describe(programme))));
        yaml.Add("max_active", Optional(scenario.MaxActive));
        yaml.Section(
            "objective",
            ("burden", NonZero(objective.Burden)),
            ("final_burden", NonZero(objective.FinalBurden)),
            ("other_cost", NonZero(objective.OtherCost)),
            ("unit", Optional(objective.Unit, new Objective().Unit)),
            ("value", Optional(objective.StatedValue)),
            ("minimize", Optional(ScenarioReader.Goals[(int)objective.Minimize], ScenarioReader.Goals[0])));
        yaml.Section(
            "budget",
            ("total", Optional(budget.Total)),
            ("per_period", budget.PerPeriod is null ? null : PerPeriod(budget.PerPeriod)),
            ("carry_over", budget.CarryOver ? "true" : null));
        yaml.Add("grants", scenario.Grants is { } terms ? Describe(terms) : null);
        yaml.Add("inflation", Optional(scenario.Grants?.Inflation ?? 0, 0));
        yaml.Section("constraints", scenario.Constraints.GroupBy(c => c.Kind)
            .Select(group => (ConstraintReader.Keys[(int)group.Key], (string?)List(group.Select(c => Scalar(c.Text)))))
            .Append((ConstraintReader.HoldKey, Optional(scenario.HoldFor))));
        yaml.Add("reference", scenario.Reference is { } reference ? Scalar(reference) : null);
        yaml.Section("outlooks", scenario.Outlooks.Select(outlook =>
            (outlook.Name, (string?)Map(outlook.Values.Select(value => (value.Key, (string?)Number(value.Value)))))));
        yaml.Section("strategies", scenario.Strategies.Select(strategy =>
            (strategy.Name, (string?)Map(strategy.Settings.Select(setting => (setting.Key, (string?)Describe(setting.Value)))))));
    }

    private static string Describe(Programme programme) => Map(
        ("cost", NonZero(programme.Cost)),
        ("reach", Formula(programme.Reach)),
        ("min_spend", Optional(programme.MinSpend)),
        ("max_spend", Optional(programme.MaxSpend)),
        ("fixed", programme.Commitments.Count == 0 ? null : List(programme.Commitments.Select(own => Optional(own) ?? ProgrammeReader.Planned))),
        ("levels", programme.StatedLevels is null ? null : List(programme.StatedLevels)),
        ("setup_cost", Optional(programme.SetupCost, 0)),
        ("min_grant", Optional(programme.MinGrant, 0)),
        ("min_run", Optional(programme.MinRun, 1)),
        ("max_change", Optional(programme.MaxChange, double.PositiveInfinity)),
        ("evidence", programme.Evidence is { } evidence ? EvidenceReader.Grades[(int)evidence.Grade] : null),
        ("finding", Optional(programme.Evidence?.Finding)));

    private static string Describe(GrantTerms terms) => Map(
        ("step", Optional(terms.Step)),
        ("max_change", double.IsFinite(terms.MaxChange) ? Optional(terms.MaxChange, GrantTerms.UsualMaxChange) : GrantReader.NoLimit),
        ("unbroken", terms.IsUnbroken ? null : "false"));

    private static string Describe(Region region) => Map(
    [
        .. region.Values.Select(value => (value.Key, (string?)Number(value.Value))),
        ("min_budget", Optional(region.MinBudget)),
        ("max_budget", Optional(region.MaxBudget)),
    ]);

    private static string Describe(Setting setting) =>
        setting.Kind switch { SettingKind.Optimal => "optimal", SettingKind.Planned => "planned", _ => PerPeriod(setting.Levels) };

    private static string PerPeriod(IReadOnlyList<double> values) =>
        values.All(value => value == values[0]) ? Number(values[0]) : List(values);
}
