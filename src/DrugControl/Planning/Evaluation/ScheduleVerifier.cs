using DrugControl.Dynamics;
using Reserves = System.Collections.Generic.IReadOnlyDictionary<string, double>;

namespace DrugControl.Planning.Evaluation;

/// <summary>The last word on a schedule, from the accurate simulation. Reserves are as in <see cref="PlanOptions.Reserves"/>.</summary>
internal static class ScheduleVerifier
{
    // Shares of a limit's scale: the simulator's error in a compartment, and in a sum of money.
    private const double ConstraintRounding = 1e-8, MoneyRounding = 1e-10;

    public static double Excess(LimitStatus limit, Reserves reserves) =>
        (limit.Breach * limit.Scale) + reserves.GetValueOrDefault(limit.Name);

    /// <summary>A schedule need not settle on a limit as a continuous optimum does, so it may pass one by rounding only.</summary>
    public static bool Keeps(LimitStatus limit, Reserves reserves) =>
        Excess(limit, reserves) <= limit.Scale * (limit.Spend is null ? ConstraintRounding : MoneyRounding);

    public static bool Keeps(Run? run, Reserves reserves) => run is not null && run.Limits.All(limit => Keeps(limit, reserves));

    /// <summary>Takes a choice for each place. Null if the model diverges.</summary>
    public static Run? Simulate(ScheduleSpace space, params IEnumerable<int[]> choices)
    {
        try
        {
            return Simulator.Simulate(space.Scenario, [.. choices.Select(space.PolicyOf)]);
        }
        catch (NoAnswerException)
        {
            return null;
        }
    }
}
