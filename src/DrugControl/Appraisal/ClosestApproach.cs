using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Appraisal;

/// <summary>
/// Where no option keeps the constraints, finds the plan that comes closest within the budgets and rules. The constraints that are
/// missed become the objective, as a penalty on their relative excess.
/// </summary>
internal static class ClosestApproach
{
    public const string Name = "Closest plan";

    // The higher the power of the excess, the more its worst moment decides, and the harder the problem is to solve.
    private const int Power = 4;

    // The new plan joins the comparison if it takes this share off the shortfall.
    private const double LeastGain = 1e-3;

    /// <summary>Of those that keep the budgets and rules, if any does.</summary>
    public static ComparedStrategy Among(IEnumerable<ComparedStrategy> options) => options
        .OrderBy(option => option.Resolved!.BrokenRules.Count > 0 || BreaksBudget(option.Run!))
        .ThenBy(option => Shortfall(option.Run!)).ThenBy(option => option.Run!.Objective).First();

    /// <summary>The comparison with the closest plan as one more option, where that is closer than the rest.</summary>
    public static Comparison AddTo(Comparison comparison, CancellationToken cancellation)
    {
        Scenario scenario = comparison.Scenario!;
        if (comparison.Recommended is not null || scenario.Programmes.Count == 0 || comparison.Strategies.Any(s => s.Name == Name))
            return comparison;
        Run nearest = Among(comparison.Strategies.Where(option => option.Run is not null)).Run!;
        LimitStatus[] missed = [.. nearest.Limits.Where(limit => !limit.IsKept && limit.Constraint < scenario.Constraints.Count)
            .OrderByDescending(limit => limit.Breach).DistinctBy(limit => limit.Constraint)];
        if (missed.Length == 0 || !double.IsFinite(missed[0].Breach))
            return comparison;

        Setting best = scenario.HasScheduleRules ? Setting.Planned : StrategyList.BestSetting(scenario);
        var strategy = new Strategy(Name, scenario.ControlNames.ToDictionary(name => name, _ => best));
        Run? found = StrategyResolver.TryResolve(Penalised(scenario, missed), strategy, null, cancellation).Run;
        Run? run = found is null ? null : Replanner.TrySimulate(scenario, found.Policies, cancellation);

        // A plan that keeps everything is for the best schedule to report: this one took no heed of the objective.
        if (run is null || run.IsWithinLimits || !(Shortfall(run) < (1 - LeastGain) * Shortfall(nearest)))
            return comparison;
        return StrategyComparer.Rank(scenario, [.. comparison.Strategies.Select(option => option.Resolved!), new(strategy, run)]);
    }

    private static bool BreaksBudget(Run run) => run.Limits.Any(limit => limit is { Spend: not null, IsKept: false });

    private static double Shortfall(Run run) => run.Limits.Sum(limit => Math.Max(0, limit.Breach));

    private static Scenario Penalised(Scenario scenario, LimitStatus[] missed)
    {
        (Expr running, Expr final) = (Expr.Zero, Expr.Zero);
        foreach (LimitStatus limit in missed)
        {
            Constraint constraint = scenario.Constraints[limit.Constraint!.Value].AsEnforced(scenario);
            double perUnit = Math.Sign(limit.Value - limit.Bound) / (limit.Scale * missed[0].Breach);
            Expr excess = perUnit * (constraint.Left - constraint.Right);
            Expr penalty = Expr.Apply(Op.Power, constraint.Relation == Relation.Exactly ? excess : Expr.Apply(Op.Max, excess, 0), Power);
            if (constraint.Kind == ConstraintKind.AtEnd)
                final += penalty;
            else if (constraint.Kind == ConstraintKind.Always)
                running += penalty / (constraint.Holding?.Length ?? scenario.Horizon);
            else // A total is known only at the end, so it takes the penalty's slope at its present excess.
                running += Power * Math.Pow(limit.Breach / missed[0].Breach, Power - 1) * perUnit * constraint.Left;
        }

        return scenario with
        {
            Objective = new Objective { Burden = running, FinalBurden = final, Minimize = Goal.Burden },
            Constraints = [.. scenario.Constraints.Where((_, c) => !missed.Any(limit => limit.Constraint == c))],
            Strategies = [],
            FollowUp = 0,
            Discount = 0,
        };
    }
}
