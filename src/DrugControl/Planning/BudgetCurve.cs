using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;

namespace DrugControl.Planning;

/// <summary>
/// The best plan found for one total. <see cref="Factor"/> is the total over the scenario's own, or null if it has none;
/// <see cref="Run"/> is null where no schedule was found.
/// </summary>
internal sealed record BudgetPoint(double Budget, double? Factor, Run? Run);

/// <summary>What more or less money would buy. Points are in rising order of budget, and the objective never rises along them.</summary>
internal sealed record BudgetCurve(Scenario Scenario, Run NoIntervention, IReadOnlyList<BudgetPoint> Points)
{
    private static readonly double[] UsualFactors = [0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2];

    /// <summary>Set if the time limit or Ctrl-C ended the work, in which case the larger budgets are missing.</summary>
    public PlanStatus? CutShort { get; init; }

    /// <summary>
    /// The budget beyond which more money averts less than it costs at the scenario's <c>value</c>. Null where no value is
    /// stated, or the largest budget tried still pays.
    /// </summary>
    public double? ReturnsFallBelowValueAt
    {
        get
        {
            BudgetPoint[] planned = [.. Points.Where(point => point.Run is not null)];
            if (!Scenario.Objective.ShowsNetBenefit || Scenario.Objective.Minimize == Goal.Cost)
                return null;
            BudgetPoint? best = planned.MaxBy(NetBenefit);
            return best is null || best == planned[^1] ? null : best.Budget;
        }
    }

    /// <summary>From nothing to twice the scenario's budget or, where it has none, twice what the plan spends.</summary>
    public static IReadOnlyList<double> UsualTotals(Scenario scenario, Run planned) =>
        [.. UsualFactors.Select(factor => factor * (scenario.Budget.Available ?? planned.Spend)).Distinct()];

    /// <summary>
    /// Plans each total with a lighter search that starts from its neighbours. The total and per-period budgets scale
    /// together; earmarks and regions' floors and caps stay as they are. <paramref name="plan"/> answers the scenario as it stands.
    /// </summary>
    public static BudgetCurve Trace(
        Scenario scenario, IEnumerable<double> totals, Plan? plan, PlanOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new PlanOptions();
        var deadline = new Deadline(options.TimeLimit);
        var points = new List<BudgetPoint>();
        var curve = new BudgetCurve(scenario, Simulator.Simulate(scenario, CancellationToken.None), points);
        Run? smaller = null;
        foreach (double total in totals.Distinct().Order())
        {
            options.Progress?.Invoke($"Planning for a budget of {Numbers.Money(total, scenario.Currency)}");
            double? factor = scenario.Budget.Available is { } own and > 0 ? total / own : null;
            PlanOptions near = options.Near(new[] { smaller, plan?.Run }.OfType<Run>()) with { TimeLimit = deadline.Left, Progress = null };
            bool isKnown = factor == 1 && plan is not null && !(smaller?.Objective < plan.Run.Objective);
            Plan? found = isKnown ? plan : Planner.TryPlan(WithTotal(scenario, total), near, cancellation);
            if (cancellation.IsCancellationRequested || deadline.HasPassed)
                return curve with { CutShort = cancellation.IsCancellationRequested ? PlanStatus.Interrupted : PlanStatus.TimeLimit };
            points.Add(new BudgetPoint(total, factor, found?.Run));
            smaller = found?.Run ?? smaller;
        }

        return curve;
    }

    public double? Averted(BudgetPoint point) => NoIntervention.Burden - point.Run?.Burden;

    public double? NetBenefit(BudgetPoint point) => (Scenario.Objective.Value * Averted(point)) - (point.Run?.Cost - NoIntervention.Cost);

    /// <summary>The extra cost of each extra unit of burden averted since the point before; null if no more is averted.</summary>
    public double? MarginalCost(int index) =>
        index > 0 && Points[index].Run is { } run && Points[index - 1].Run is { } before && run.Burden < before.Burden
            ? (run.Cost - before.Cost) / (before.Burden - run.Burden)
            : null;

    private static Scenario WithTotal(Scenario scenario, double total) => scenario with
    {
        Budget = scenario.Budget.Available switch
        {
            > 0 and var own => scenario.Budget.Scaled(total / own),
            _ when scenario.Budget.PerPeriod is null => new Budget(total),
            _ => throw new InputException("A budget of 0 cannot be scaled to other totals.", "Give the scenario a budget above 0."),
        },
    };
}
