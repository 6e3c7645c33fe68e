using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;

namespace DrugControl.Planning;

/// <summary>One total budget, and the best plan found for it.</summary>
public sealed record BudgetPoint
{
    internal BudgetPoint(double budget, double? factor, Run? run) => (Budget, Factor, Run) = (budget, factor, run);

    /// <summary>The most that may be spent over the horizon.</summary>
    public double Budget { get; }

    /// <summary>Null where no schedule was found that keeps the limits on this budget.</summary>
    public Plan? Plan { get; internal init; }

    /// <summary>The total over the scenario's own, or null if it has none.</summary>
    internal double? Factor { get; }

    /// <summary>The plan's run or, on an appraisal's curve of continuous controls, which has no plans, the optimum's.</summary>
    internal Run? Run { get; }
}

/// <summary>What more or less money would buy.</summary>
public sealed record BudgetCurve
{
    internal const int MostBudgets = 200;

    private static readonly double[] UsualFactors = [0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2];

    internal BudgetCurve(Scenario scenario, Run noIntervention, IEnumerable<BudgetPoint> points) =>
        (Scenario, NoIntervention, Points) = (scenario, noIntervention, [.. points]);

    /// <summary>One for each distinct total, in rising order. The objective never rises along them.</summary>
    public IReadOnlyList<BudgetPoint> Points { get; }

    /// <summary>The run to measure each plan's gain from.</summary>
    public Run NoIntervention { get; }

    /// <summary>False if the time limit or cancelling ended the work, in which case the larger budgets are missing.</summary>
    public bool IsComplete => CutShort is null;

    internal Scenario Scenario { get; }

    /// <summary>Set if the time limit or Ctrl-C ended the work, in which case the larger budgets are missing.</summary>
    internal PlanStatus? CutShort { get; init; }

    /// <summary>
    /// The budget beyond which more money averts less than it costs at the scenario's <c>value</c>. Null where no value is
    /// stated, or the largest budget tried still pays.
    /// </summary>
    internal double? ReturnsFallBelowValueAt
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

    /// <summary>
    /// Plans the scenario as it stands, and then each total with a lighter search that starts from its neighbours. Per-period budgets
    /// scale with the total; earmarks and regions' floors and caps stay as they are.
    /// </summary>
    /// <param name="scenario">The scenario, with or without a budget of its own.</param>
    /// <param name="totals">From 1 to 200 amounts, in any order.</param>
    /// <param name="options">A time limit is for the whole curve.</param>
    /// <param name="cancellation">Throws or, with <see cref="PlanOptions.KeepBestOnCancel"/>, gives the points so far.</param>
    /// <exception cref="InputException">A total or an option is out of range, or the per-period budgets are all 0.</exception>
    /// <exception cref="NoAnswerException">The model diverges with no intervention.</exception>
    public static BudgetCurve Trace(
        Scenario scenario, IEnumerable<double> totals, PlanOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentNullException.ThrowIfNull(totals);
        double[] amounts = [.. totals.Select(ScenarioChanges.CheckedBudget).Distinct().Take(MostBudgets + 1)];
        if (amounts.Length is 0 or > MostBudgets)
            throw new InputException($"There are {(amounts.Length == 0 ? "no" : "too many")} budgets.", $"Give from 1 to {MostBudgets}.");

        options ??= new PlanOptions();
        var deadline = new Deadline(options.TimeLimit);
        Plan? own = Planner.TryPlan(scenario, options, cancellation);
        BudgetCurve curve = Trace(scenario, amounts, own, options with { TimeLimit = deadline.Left }, cancellation);
        if (!options.KeepBestOnCancel)
            cancellation.ThrowIfCancellationRequested();
        return curve;
    }

    /// <summary>From nothing to twice the scenario's budget or, where it has none, twice what the plan spends.</summary>
    internal static IReadOnlyList<double> UsualTotals(Scenario scenario, Run planned) =>
        [.. UsualFactors.Select(factor => factor * (scenario.Budget.Available ?? planned.Spend)).Distinct()];

    /// <summary><paramref name="plan"/> answers the scenario as it stands.</summary>
    internal static BudgetCurve Trace(
        Scenario scenario, IEnumerable<double> totals, Plan? plan, PlanOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new PlanOptions();
        var deadline = new Deadline(options.TimeLimit);
        var points = new List<BudgetPoint>();
        Run baseline = Simulator.Simulate(scenario, CancellationToken.None);
        Run? smaller = null;
        foreach (double total in totals.Distinct().Order())
        {
            options.Progress?.Invoke($"Planning for a budget of {Numbers.Money(total, scenario.Currency)}");
            double? factor = scenario.Budget.Available is { } own and > 0 ? total / own : null;
            PlanOptions near = options.Near(new[] { smaller, plan?.Run }.OfType<Run>()) with { TimeLimit = deadline.Left, Progress = null };
            bool isKnown = factor == 1 && plan is not null && !(smaller?.Objective < plan.Run.Objective);
            Plan? found = isKnown ? plan : Planner.TryPlan(WithTotal(scenario, total), near, cancellation);
            if (cancellation.IsCancellationRequested || deadline.HasPassed)
            {
                PlanStatus cause = cancellation.IsCancellationRequested ? PlanStatus.Interrupted : PlanStatus.TimeLimit;
                return new BudgetCurve(scenario, baseline, points) { CutShort = cause };
            }

            points.Add(new BudgetPoint(total, factor, found?.Run) { Plan = found });
            smaller = found?.Run ?? smaller;
        }

        return new BudgetCurve(scenario, baseline, points);
    }

    internal double? Averted(BudgetPoint point) => NoIntervention.Burden - point.Run?.Burden;

    internal double? NetBenefit(BudgetPoint point) => (Scenario.Objective.Value * Averted(point)) - (point.Run?.Cost - NoIntervention.Cost);

    /// <summary>The extra cost of each extra unit of burden averted since the point before; null if no more is averted.</summary>
    internal double? MarginalCost(int index) =>
        index > 0 && Points[index].Run is { } run && Points[index - 1].Run is { } before && run.Burden < before.Burden
            ? (run.Cost - before.Cost) / (before.Burden - run.Burden)
            : null;

    private static Scenario WithTotal(Scenario scenario, double total) => scenario with
    {
        // One step for every total, so that each plan is open to the next.
        Grants = scenario.Grants is { } terms ? terms with { Step = GrantSizes.StepOf(scenario) } : null,
        Budget = scenario.Budget.Available switch
        {
            > 0 and var own => scenario.Budget.Scaled(total / own),
            _ when scenario.Budget.PerPeriod is null => new Budget(total),
            _ => throw new InputException("A budget of 0 cannot be scaled to other totals.", "Give the scenario a budget above 0."),
        },
    };
}
