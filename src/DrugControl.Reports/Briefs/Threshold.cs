using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Planning;

namespace DrugControl.Reports.Briefs;

/// <summary>
/// Why nothing is funded. <see cref="BreakEven"/> is the lowest cost per unit of effect found among the plans that the limits allow.
/// <see cref="IsUnaffordable"/> means that no plan within the budget achieves anything, though one beyond it would.
/// </summary>
internal sealed record Threshold(double? BreakEven, bool IsUnaffordable)
{
    private const int MostRounds = 10;

    public static Threshold Of(Evidence evidence, CancellationToken cancellation)
    {
        Scenario scenario = evidence.Scenario;
        Run baseline = evidence.Baseline.Run!;
        var options = new PlanOptions { Effort = 0.15, WantsEvidence = false, ExplainsFailure = false };
        double? Ratio(Run? run) =>
            run is not null && Evidence.Minus(baseline.Burden, run.Burden) is > 0 and var effect
                ? (run.Cost - baseline.Cost) / effect
                : null;
        double? RatioOfBest(Scenario variant, Objective objective) =>
            Ratio(Planner.TryPlan(variant with { Objective = objective }, options, cancellation)?.Run);

        Objective mostEffect = scenario.Objective with { Minimize = Goal.Burden };
        double? least = evidence.Comparison.Strategies.Where(option => option.CanBeRecommended).Select(option => Ratio(option.Run))
            .Append(RatioOfBest(scenario, mostEffect)).Min();
        if (least is null && scenario.Budget.Available is not null)
            return new Threshold(null, RatioOfBest(scenario with { Budget = Budget.None }, mostEffect) is not null);

        // Dinkelbach's method: any plan that pays at a value just under the least ratio so far has a lower ratio still.
        for (int round = 0; round < MostRounds && least > 0; round++)
        {
            double? lower = RatioOfBest(scenario, scenario.Objective with { Minimize = Goal.Net, StatedValue = 0.995 * least });
            if (!(lower < least))
                break;
            least = lower;
        }

        // Where continuous controls can be recommended, they can do better than any schedule.
        IEnumerable<double?> continuous = evidence.Comparison.Strategies.Where(option => option.CanBeRecommended)
            .Select(option => option.Resolved!.Optimum?.BreakEvenValue);
        return new Threshold(continuous.Append(least).Min(), IsUnaffordable: false);
    }
}
