using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Numerics;
using DrugControl.Planning.Evaluation;

namespace DrugControl.Planning.Diagnosis;

/// <summary>
/// Finds what holds a plan back. Whole levels seldom use a limit up exactly, so a limit binds when it is what forbids a small
/// change for the better, and a rule binds when exchanges do better without it.
/// </summary>
internal static class BindingLimits
{
    // Shares of their sizes: what rounding may add to money, and the least fall in the objective that counts as better.
    private const double MoneyRounding = 1e-10, LeastGain = 1e-7;

    public static Plan AddTo(Plan plan, ScheduleSpace space, PlanOptions options)
    {
        var system = ScenarioSystem.Of(space.Scenario);
        var rules = ScheduleRules.Stated(space.Scenario)
            .Select(rule => (rule.Name, Space: new ScheduleSpace(rule.Drop(space.Scenario), options.Held))).ToList();
        var slack = plan.Run.Limits.Where(limit => limit.Spend is not null).DistinctBy(limit => limit.Name)
            .ToDictionary(limit => limit.Name, limit => Math.Max(0, -limit.Breach * limit.Scale));
        var found = new List<string>[system.Places.Count];
        Cores.For(found.Length, place =>
        {
            Policy policy = plan.Run.Policies[place];
            ScheduleProblem problem = ScheduleProblem.Of(space, new GridChooser(system, place, space).Accuracy, CancellationToken.None);
            Candidate planned = problem.Evaluate(problem.NewEvaluator(), space.Nearest(policy))[0];
            double[] upper = [.. problem.Rows.All.Select((row, r) => row.Spend is null ? problem.UpperBounds[r]
                : planned.Outcome[r] + slack[row.Name] + (MoneyRounding * problem.Accuracy.Sizes[r]))];
            double bar = planned.Score - (LeastGain * Math.Abs(planned.Score));
            found[place] =
            [
                .. Blockers(problem with { UpperBounds = upper }, planned, bar),
                .. rules.Where(
                    rule => CanBeat(ScheduleProblem.Of(rule.Space, problem.Accuracy, default) with { UpperBounds = upper }, policy, bar))
                    .Select(rule => rule.Name),
            ];
        });

        HashSet<string> names = [.. found.SelectMany(place => place)];
        return plan with
        {
            Binding = [.. plan.Run.Limits.Where(limit => names.Contains(limit.Name))],
            BindingRules = [.. rules.Select(rule => rule.Name).Where(names.Contains)],
        };
    }

    /// <summary>Of the limits on money that one change would pass, only the one with least left is to blame.</summary>
    private static IEnumerable<string> Blockers(ScheduleProblem problem, Candidate planned, double bar)
    {
        ConstraintRow[] rows = problem.Rows.All;
        Candidate[] neighbours = problem.Evaluate(problem.NewEvaluator(), [.. Neighbours(problem.Space, planned.Choice)]);
        foreach (Candidate better in neighbours.Where(neighbour => neighbour.Score < bar))
        {
            int[] passed = [.. Enumerable.Range(1, problem.Width - 1).Where(r => better.Outcome[r] > problem.UpperBounds[r])];
            IEnumerable<int> tightest = passed.Where(r => rows[r].Spend is not null)
                .OrderBy(r => problem.UpperBounds[r] - planned.Outcome[r]).Take(1);
            foreach (int r in passed.Where(r => rows[r].Spend is null).Concat(tightest))
                yield return rows[r].Name;
        }
    }

    /// <summary>One level up or down in one period or, where rules or set-up costs make that pointless, from then to the end.</summary>
    private static IEnumerable<int[]> Neighbours(ScheduleSpace space, int[] choice) =>
        from cell in space.Free
        from direction in (int[])[-1, 1]
        let programme = space.Programmes[cell / space.Periods]
        from length in HasRuns(programme) ? (int[])[1, space.Periods - (cell % space.Periods)] : [1]
        let run = choice[cell..(cell + length)].Select(level => Math.Clamp(level + direction, 0, space.Levels[cell].Length - 1))
        let moved = (int[])[.. choice[..cell], .. run, .. choice[(cell + length)..]]
        where space.Keeps(moved)
        select moved;

    private static bool HasRuns(Programme programme) => programme.SetupCost > 0 || programme.MinRun > 1;

    private static bool CanBeat(ScheduleProblem problem, Policy policy, double bar)
    {
        int[] choice = problem.Space.Nearest(policy);
        return problem.Space.Keeps(choice) && new PlaceSearch(problem, effort: 1).Descend(choice) is { Violation: 0 } best
            && best.Score < bar;
    }
}
