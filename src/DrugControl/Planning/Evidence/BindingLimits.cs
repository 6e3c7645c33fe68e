using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Planning.Judging;
using DrugControl.Planning.Search;

namespace DrugControl.Planning.Evidence;

/// <summary>
/// Finds what holds a plan back. Whole levels seldom use a limit up exactly, so a limit binds when it is what forbids a small
/// change for the better, and a rule binds when exchanges do better without it.
/// </summary>
internal static class BindingLimits
{
    public static Plan AddTo(Plan plan, Menu menu, PlanOptions options)
    {
        var system = ScenarioSystem.Of(menu.Scenario);
        var rules = ScheduleRules.Stated(menu.Scenario)
            .Select(rule => (rule.Name, Menu: new Menu(rule.Drop(menu.Scenario), options.Held))).ToList();
        var slack = plan.Run.Limits.Where(limit => limit.Spend is not null).DistinctBy(limit => limit.Name)
            .ToDictionary(limit => limit.Name, limit => Math.Max(0, -limit.Breach * limit.Scale));
        var found = new List<string>[system.Places.Count];
        Cores.For(found.Length, place =>
        {
            Policy policy = plan.Run.Policies[place];
            Problem problem = Problem.Of(menu, GridChoice.For(system, place, menu), CancellationToken.None);
            Candidate planned = problem.Judge(problem.NewJudge(), menu.Nearest(policy))[0];
            double[] room = [.. problem.Ledger.Rows.Select((row, r) => row.Spend is null ? problem.Room[r]
                : planned.Outcome[r] + slack[row.Name] + (1e-10 * problem.Accuracy.Sizes[r]))];
            double bar = planned.Score - (1e-7 * Math.Abs(planned.Score));
            found[place] =
            [
                .. Blockers(problem with { Room = room }, planned, bar),
                .. rules.Where(rule => CanBeat(Problem.Of(rule.Menu, problem.Accuracy, default) with { Room = room }, policy, bar))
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
    private static IEnumerable<string> Blockers(Problem problem, Candidate planned, double bar)
    {
        LedgerRow[] rows = problem.Ledger.Rows;
        Candidate[] neighbours = problem.Judge(problem.NewJudge(), [.. Neighbours(problem.Menu, planned.Choice)]);
        foreach (Candidate better in neighbours.Where(neighbour => neighbour.Score < bar))
        {
            int[] passed = [.. Enumerable.Range(1, problem.Width - 1).Where(r => better.Outcome[r] > problem.Room[r])];
            IEnumerable<int> tightest = passed.Where(r => rows[r].Spend is not null)
                .OrderBy(r => problem.Room[r] - planned.Outcome[r]).Take(1);
            foreach (int r in passed.Where(r => rows[r].Spend is null).Concat(tightest))
                yield return rows[r].Name;
        }
    }

    /// <summary>One level up or down in one period or, where rules or set-up costs make that pointless, from then to the end.</summary>
    private static IEnumerable<int[]> Neighbours(Menu menu, int[] choice) =>
        from cell in menu.Free
        from direction in (int[])[-1, 1]
        let programme = menu.Programmes[cell / menu.Periods]
        from length in HasRuns(programme) ? (int[])[1, menu.Periods - (cell % menu.Periods)] : [1]
        let run = choice[cell..(cell + length)].Select(level => Math.Clamp(level + direction, 0, menu.Levels[cell].Length - 1))
        let moved = (int[])[.. choice[..cell], .. run, .. choice[(cell + length)..]]
        where menu.Keeps(moved)
        select moved;

    private static bool HasRuns(Programme programme) => programme.SetupCost > 0 || programme.MinRun > 1;

    private static bool CanBeat(Problem problem, Policy policy, double bar)
    {
        int[] choice = problem.Menu.Nearest(policy);
        return problem.Menu.Keeps(choice) && new PlaceSearch(problem, effort: 1).Descend(choice) is { Violation: 0 } best
            && best.Score < bar;
    }
}
