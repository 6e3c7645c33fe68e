using DrugControl.Dynamics;

namespace DrugControl.Planning.Judging;

/// <summary>The last word on a schedule, from the accurate simulation.</summary>
internal static class Exactly
{
    /// <summary>A schedule need not settle on a limit as a continuous optimum does, so it may pass one by rounding only.</summary>
    public static bool Keeps(LimitStatus limit) => limit.Breach <= (limit.Spend is null ? 1e-8 : 1e-10);

    /// <summary>Null if the schedule diverges or passes a limit.</summary>
    public static Run? RunOf(Menu menu, int[] choice)
    {
        try
        {
            Run run = Simulator.Simulate(menu.Scenario, menu.PolicyOf(choice));
            return run.Limits.All(Keeps) ? run : null;
        }
        catch (NoAnswerException)
        {
            return null;
        }
    }
}
