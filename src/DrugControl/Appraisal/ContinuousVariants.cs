using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Planning;

namespace DrugControl.Appraisal;

/// <summary>
/// Other budgets and a late start for a recommendation with continuous controls. Schedules of set levels would not be
/// comparable with it, so these are continuous optima too.
/// </summary>
internal sealed class ContinuousVariants(AppraisalReport appraisal, Strategy strategy, CancellationToken cancellation)
{
    private readonly Scenario scenario = appraisal.Scenario;
    private readonly Run own = appraisal.Funded!.Run!;

    /// <summary>Null unless what is funded is the best continuous control of all the programmes.</summary>
    public static ContinuousVariants? Of(AppraisalReport appraisal, CancellationToken cancellation) =>
        appraisal.FundedAsBestOfAll?.Resolved is { Optimum: not null, Plan: null } resolved
            ? new ContinuousVariants(appraisal, resolved.Strategy, cancellation)
            : null;

    public BudgetCurve Budgets()
    {
        var points = new List<BudgetPoint>();
        foreach (double total in BudgetCurve.UsualTotals(scenario, own))
        {
            double? factor = total / scenario.Budget.Available;
            bool isOwn = factor is null ? total >= own.Spend : factor == 1;
            Budget budget = factor is null ? new Budget(total) : scenario.Budget.Scaled(factor.Value);
            Run? run = isOwn ? own : IsTooLittle(total) ? null : Solve(scenario with { Budget = budget }), smaller = points.LastOrDefault()?.Run;

            // What a smaller budget pays for, a larger one does too.
            points.Add(new BudgetPoint(total, factor, run is null || (!isOwn && smaller?.Objective < run.Objective) ? smaller : run));
        }

        return new BudgetCurve(scenario, appraisal.Baseline.Run!, points);
    }

    public Delay StartLate() => new(own, Solve(Delay.Postponed(scenario)));

    /// <summary>No plan costs more than its cash, so none meets a target on less than the least cost.</summary>
    private bool IsTooLittle(double total) => appraisal.SeeksTarget && scenario.Objective.OtherCost.IsZero
        && scenario.Discount >= 0 && !(scenario.Grants?.Inflation < 0) && total < own.Cost;

    private Run? Solve(Scenario variant) => StrategyResolver.TryResolve(variant, strategy, null, cancellation).Run;
}
