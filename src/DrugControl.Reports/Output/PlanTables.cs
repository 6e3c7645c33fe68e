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
        ["period", "control", "level", "spend", "people_reached"],
        place => Enumerable.Range(0, scenario.Periods).SelectMany(k => Plan.ScheduleOf(place).Select(row => (object?[])
        [
            Calendar.PeriodName(scenario, k), row.Key, row.Value[k], place.SpendByControl[row.Key][k],
            place.ReachByControl.GetValueOrDefault(row.Key)?[k],
        ])));

    public static CsvTable Curve(BudgetCurve curve) => new(
        ["budget", "spend", "burden_averted", "marginal_cost", .. curve.Scenario.ControlNames.Select(name => $"spend on {name}")],
        curve.Points.Select((point, i) => (object?[])
        [
            point.Budget, point.Run?.Spend, curve.Averted(point), curve.MarginalCost(i),
            .. curve.Scenario.ControlNames.Select(name => (object?)point.Run?.SpendByControl[name].Sum()),
        ]));
}
