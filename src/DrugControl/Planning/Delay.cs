using DrugControl.Dynamics;
using DrugControl.Modeling;

namespace DrugControl.Planning;

/// <summary>
/// The cost of starting one period late. <see cref="Late"/> is the best plan found that funds nothing in the first period but what
/// is committed, under the same limits and horizon; it is null if no such plan was found.
/// </summary>
internal sealed record Delay(Run OnTime, Run? Late)
{
    // The answer is a difference between two plans, so this one gets twice the effort of a point of a curve.
    private const double EffortShare = 0.4;

    public bool IsCutShort { get; init; }

    public double? ExtraBurden => Late?.Burden - OnTime.Burden;

    public double? ExtraCost => Late?.Cost - OnTime.Cost;

    public double? ExtraObjective => Late?.Objective - OnTime.Objective;

    public static Delay Of(Scenario scenario, Plan plan, PlanOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new PlanOptions();
        options.Progress?.Invoke("Planning a start one period late");
        var deadline = new Deadline(options.TimeLimit);
        IReadOnlyList<Policy> shifted = [.. plan.Run.Policies.Select(policy => Shifted(scenario, policy))];

        PlanOptions near =
            options.Near() with { Effort = options.Effort * EffortShare, Starts = [shifted, plan.Run.Policies], Progress = null };
        return new Delay(plan.Run, Planner.TryPlan(Postponed(scenario), near, cancellation)?.Run)
        {
            IsCutShort = cancellation.IsCancellationRequested || deadline.HasPassed,
        };
    }

    /// <summary>The scenario with nothing funded in its first period but what is committed.</summary>
    public static Scenario Postponed(Scenario scenario) =>
        scenario with { Programmes = [.. scenario.Programmes.Select(p => p.Committed([p.FixedAt(0) ?? 0, .. p.Commitments.Skip(1)]))] };

    private static Policy Shifted(Scenario scenario, Policy policy) =>
        Policy.OfSchedule(scenario, [.. policy.Schedule.Select(row => row!.SkipLast(1).Prepend(0).ToArray())]);
}
