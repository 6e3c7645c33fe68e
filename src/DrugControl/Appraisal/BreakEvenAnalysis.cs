using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Planning;

namespace DrugControl.Appraisal;

/// <summary>
/// Why nothing is funded. <see cref="Value"/> is the lowest cost per unit of effect found among the plans that the limits allow.
/// <see cref="IsUnaffordable"/> means that no plan within the budget achieves anything, though one beyond it would.
/// The ratio is minimised by Dinkelbach's method ("On nonlinear fractional programming", Management Science, 1967).
/// </summary>
internal sealed record BreakEvenAnalysis(double? Value, bool IsUnaffordable)
{
    private const int MostRounds = 10;

    // Each round is a whole search, and the ratio is told to only two digits: so searches are light, and gains under 0.5% are let go.
    private const double Effort = 0.15, JustUnder = 0.995;

    public static BreakEvenAnalysis Of(AppraisalReport appraisal, CancellationToken cancellation)
    {
        Scenario scenario = appraisal.Scenario;
        Run baseline = appraisal.Idle.Run!;
        var options = new PlanOptions { Effort = Effort, WantsEvidence = false, ExplainsFailure = false };
        double? Ratio(Run? run) =>
            run is not null && NoiseFloor.Minus(baseline.Burden, run.Burden) is > 0 and var effect
                ? (run.Cost - baseline.Cost) / effect
                : null;
        double? RatioOfBest(Scenario variant, Objective objective) =>
            Ratio(Planner.TryPlan(variant with { Objective = objective }, options, cancellation)?.Run);

        Objective mostEffect = scenario.Objective with { Minimize = Goal.Burden };
        double? least = appraisal.Comparison.Strategies.Where(option => option.CanBeRecommended).Select(option => Ratio(option.Run))
            .Append(RatioOfBest(scenario, mostEffect)).Min();
        if (least is null && scenario.Budget.Available is not null)
            return new(null, RatioOfBest(scenario with { Budget = Budget.None }, mostEffect) is not null);

        // Any plan that pays at a value just under the least ratio so far has a lower ratio still.
        for (int round = 0; round < MostRounds && least > 0; round++)
        {
            double? lower = RatioOfBest(scenario, scenario.Objective with { Minimize = Goal.Net, StatedValue = JustUnder * least });
            if (!(lower < least))
                break;
            least = lower;
        }

        // Where continuous controls can be recommended, they can do better than any schedule.
        IEnumerable<double?> continuous = appraisal.Comparison.Strategies.Where(option => option.CanBeRecommended)
            .Select(option => option.Resolved!.Optimum?.BreakEvenValue);
        return new(continuous.Append(least).Min(), IsUnaffordable: false);
    }
}
