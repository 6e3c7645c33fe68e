using DrugControl.Control;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Planning;

namespace DrugControl.Appraisal;

/// <summary>Answers questions close to the scenario's own, by a light search from the recommended plan and of the same kind.</summary>
internal sealed class Replanner(AppraisalReport appraisal, CancellationToken cancellation)
{
    private readonly ComparedStrategy? freest = appraisal.Comparison.Strategies
        .Where(option => option.CanBeRecommended && appraisal.IsBestOfAll(option)).MinBy(option => option.Run!.Objective);

    /// <summary>Whether some option was free to choose among all the programmes. If none was, only those listed are on offer.</summary>
    public bool IsOpen => freest is not null && appraisal.Scenario.Programmes.Count > 0;

    /// <summary>Null if the model diverges.</summary>
    public static Run? TrySimulate(Scenario scenario, IReadOnlyList<Policy> policies, CancellationToken cancellation) =>
        GlobalSearch.Attempt(() => Simulator.Simulate(scenario, policies, cancellation), out _);

    /// <summary>The best plan found for the variant or, if only the listed options are on offer, each of those under it.</summary>
    public Run[] Rivals(Scenario variant)
    {
        IEnumerable<Run?> runs = IsOpen ? [Solve(variant)] : appraisal.Comparison.Strategies.Where(option => option.CanBeRecommended)
            .Select(option => TrySimulate(variant, option.Run!.Policies, cancellation));
        return [.. runs.OfType<Run>()];
    }

    /// <summary>The programmes that are left out keep their commitments. Null if no answer was found.</summary>
    public Run? Solve(Scenario variant, params IEnumerable<Programme> leftOut)
    {
        var held = leftOut.ToDictionary(p => p.Name, p => Setting.Committed(p, variant.Periods).Levels);
        if (held.Count == variant.Programmes.Count)
            return null;
        if (!freest!.Resolved!.Uses(SettingKind.Optimal))
            return Planner.TryPlan(variant, new PlanOptions { Held = held }.Near(freest.Run!), cancellation)?.Run;
        return GlobalSearch.Attempt(() => Optimizer.Solve(variant, new OptimizeOptions { Held = held, Starts = 1 }, cancellation).Run, out _);
    }
}
