using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Uncertainty;

namespace DrugControl.Cli.Summaries;

/// <summary>The questions that follow from a plan: other budgets, a late start, and other parameter values.</summary>
internal static class WhatIfSummary
{
    public static string Of(BudgetCurve curve)
    {
        Scenario scenario = curve.Scenario;
        var table = new TextTable(
            [$"budget{RunSummary.InCurrency(scenario)}", "spend", "averted", "cost of each extra", .. scenario.ControlNames]);
        foreach ((int i, BudgetPoint point) in curve.Points.Index())
        {
            if (point.Run is not { } run)
            {
                table.Add(Numbers.Text(point.Budget), "no schedule");
                continue;
            }

            table.Add(
            [
                Numbers.Text(point.Budget),
                Numbers.Text(run.Spend),
                Numbers.Text(curve.Averted(point) ?? 0),
                curve.MarginalCost(i) is { } marginal ? Numbers.Text(marginal) : "-",
                .. run.SpendByControl.Values.Select(spend => run.Spend > 0 ? Numbers.Percent(Math.Round(spend.Sum() / run.Spend, 2)) : "-"),
            ]);
        }

        return $"\nWhat other budgets would buy, in {scenario.Objective.Unit} averted, with each programme's share of the spend\n{table}"
            + (curve.Points.Any(point => point.Run is null) && scenario.Programmes.Any(p => p.Levels[0] > 0)
                ? "Some programmes must run in every period. Add 0 to their levels to let a small budget leave them out.\n"
                : "")
            + (curve.CutShort is null ? Returns(curve) : "The search was stopped, so the larger budgets are missing.\n");
    }

    public static string Of(Scenario scenario, Delay delay)
    {
        if (delay.IsCutShort)
            return "\nThe search was stopped before the cost of a late start was known.\n";
        if (delay is not { ExtraBurden: { } burden, ExtraCost: { } cost, ExtraObjective: { } loss })
            return $"\nStarting one period late: no schedule was found that keeps the limits.\n";
        string net = scenario.Objective.Minimize == Goal.Net
            ? $", a {(loss < 0 ? "gain" : "loss")} of {PlanSummary.Amount(scenario, Math.Abs(loss))}"
            : "";
        return $"\nStarting one period late: {Numbers.Text(Math.Abs(burden))} {(burden < 0 ? "fewer" : "more")} {scenario.Objective.Unit} "
            + $"at {Numbers.Money(Math.Abs(cost), scenario.Currency)} {(cost < 0 ? "less" : "more")} cost{net}.\n";
    }

    public static string Of(Scenario scenario, RobustPlan robust)
    {
        var table = new TextTable("", "Robust plan", "Ordinary plan");
        Add("Keeps the budgets in", verdict => Numbers.Percent(verdict.KeepsBudgets.Share, 3));
        if (ScenarioSystem.Of(scenario).Constraints.Count > 0)
            Add("Keeps the constraints in", verdict => Numbers.Percent(verdict.KeepsConstraints.Share, 3));
        Add("Mean objective", verdict => Numbers.Text(verdict.Objective.Mean, 5));
        Add($"Mean burden ({scenario.Objective.Unit})", verdict => Numbers.Text(verdict.Burden.Mean, 5));
        Add($"Mean spend{RunSummary.InCurrency(scenario)}", verdict => Numbers.Text(verdict.Spend.Mean));
        Add("95% interval of spend", verdict => $"{Numbers.Text(verdict.Spend.Low)} to {Numbers.Text(verdict.Spend.High)}");
        if (robust.Verdict.Failed + robust.OrdinaryVerdict.Failed > 0)
            Add("Draws in which the model fails", verdict => Numbers.Text(verdict.Failed));

        Estimate extra = robust.ExtraObjective;
        string price = extra is { Mean: 0, StandardError: 0 } ? "The ordinary plan is also the robust one."
            : $"On average the robust plan does {(extra.Mean < 0 ? "better" : "worse")} by "
                + $"{PlanSummary.Amount(scenario, Math.Abs(extra.Mean))} (standard error {Numbers.Text(extra.StandardError, 2)}).";
        return $"\nOn {Numbers.Text(robust.Options.Draws)} fresh draws, "
            + $"against a target of {Numbers.Percent(robust.Options.Chance, 6)} within budget\n{table}{price}\n";

        void Add(string label, Func<RobustVerdict, string> cell) => table.Add(label, cell(robust.Verdict), cell(robust.OrdinaryVerdict));
    }

    private static string Returns(BudgetCurve curve)
    {
        Scenario scenario = curve.Scenario;
        if (scenario.Objective.Minimize == Goal.Cost || curve.Points.Count(point => point.Run is not null) < 2)
            return "";
        if (!scenario.Objective.ShowsNetBenefit)
            return "State a value in the objective to see where returns fall below it.\n";
        string value = Numbers.Money(scenario.Objective.Value, scenario.Currency);
        return curve.ReturnsFallBelowValueAt is { } budget
            ? $"Beyond a budget of {Numbers.Money(budget, scenario.Currency)}, more money buys nothing at the value of {value} each.\n"
            : $"Up to the largest budget tried, more money still pays at the value of {value} each.\n";
    }
}
