using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Planning;

namespace DrugControl.Reports.Output;

/// <summary>A plan and its budget curve as tables for a spreadsheet.</summary>
internal static class PlanTables
{
    /// <summary>A row for each control in each period, and in each region where there are any.</summary>
    public static CsvTable Schedule(Scenario scenario, Run run) => ResultTables.ByPlace(
        run,
        ["period", "control", "level", "spend", "people_reached", .. scenario.Grants is null ? [] : (string[])["grant", "unused"]],
        place => Enumerable.Range(0, scenario.Periods).SelectMany(k => Plan.ScheduleOf(place).Select(row => (object?[])
        [
            Calendar.PeriodName(scenario, k), row.Key, row.Value[k], place.SpendByControl[row.Key][k],
            place.ReachByControl.GetValueOrDefault(row.Key)?[k],
            .. scenario.Grants is null ? [] : (object?[])[place.Grants[row.Key][k], place.UnusedGrants[row.Key][k]],
        ])));

    public static CsvTable Years(IEnumerable<AccountYear> years) => new(
        ["year", "budget", "spend", "unused", "left", "savings"],
        years.Select(year => (object?[])[year.Name, year.Budget, year.Spend, year.Unused, year.Left, year.Savings]));

    public static CsvTable Curve(BudgetCurve curve) => new(
        ["budget", "spend", "burden_averted", "marginal_cost", .. curve.Scenario.ControlNames.Select(name => $"spend on {name}")],
        curve.Points.Select((point, i) => (object?[])
        [
            point.Budget, point.Run?.Spend, curve.Averted(point), curve.MarginalCost(i),
            .. curve.Scenario.ControlNames.Select(name => (object?)point.Run?.SpendByControl[name].Sum()),
        ]));
}
