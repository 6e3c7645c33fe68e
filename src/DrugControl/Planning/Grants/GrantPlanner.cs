using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Planning.Evaluation;

namespace DrugControl.Planning.Grants;

/// <summary>Plans the grants of a scenario with no regions. The adaptive simulator has the last word on the limits and on the grid.</summary>
internal static class GrantPlanner
{
    private const int MostCorrections = 6;

    /// <summary>The starts must keep the rules, and there must be one. Null if no plan was found.</summary>
    public static Plan? Plan(ScheduleSpace space, int[][] starts, PlanOptions options, CancellationToken stop)
    {
        options.Progress?.Invoke("Allocating the money");
        var chooser = new GridChooser(ScenarioSystem.Of(space.Scenario), 0, space);
        ScheduleProblem problem = OnGrid();
        GrantSearch whole = new GrantSearch(problem, options.Effort, starts).Run(), search = whole;
        if (!chooser.Confirms([search.Best.Choice]) && chooser.Refine(tightens: false))
            search = new GrantSearch(problem = OnGrid(), options.Effort, search.Best.Choice).Mend();

        Run? run = ScheduleVerifier.Simulate(space, search.Best.Choice);
        for (int i = 0; i < MostCorrections && run is not null && search.Best.Violation == 0
            && !ScheduleVerifier.Keeps(run, options.Reserves); i++)
        {
            problem = Tightened(problem, search.Best, run, i);
            search = new GrantSearch(problem, options.Effort, search.Best.Choice).Mend();
            run = ScheduleVerifier.Simulate(space, search.Best.Choice);
        }

        // Over draws, the objective at the stated values does not say which is better.
        IEnumerable<Run?> given = options.Draws is null ? starts.Select(start => ScheduleVerifier.Simulate(space, start)) : [];
        run = given.Prepend(run).Where(own => ScheduleVerifier.Keeps(own, options.Reserves)).MinBy(own => own!.Objective);
        if (run is null)
            return null;
        HashSet<string> priced = [.. problem.Rows.All.Where((_, r) => r > 0 && whole.Prices[r] > 0).Select(row => row.Name)];
        return new Plan(run, PlanStatus.BestFound)
        {
            RelaxedObjective = options.WantsEvidence ? RelaxedObjective(problem, whole.Relaxed) : null,
            Binding = [.. run.Limits.Where(limit => priced.Contains(limit.Name))],
        };

        ScheduleProblem OnGrid() => ScheduleProblem.Of(space, chooser.Accuracy, options, stop).WithoutMargins();
    }

    /// <summary>Each row that the simulator finds passed must come down by that much on the grid, and by more each time.</summary>
    private static ScheduleProblem Tightened(ScheduleProblem problem, Candidate found, Run run, int attempt)
    {
        double[] excess = [.. problem.Rows.OutcomeOf(run).Select((exact, r) => exact - problem.Rows.All[r].Bound)];
        return problem with
        {
            UpperBounds = [.. problem.UpperBounds.Select(
                (upper, r) => excess[r] > 0 ? found.Outcome[r] - ((1.5 + attempt) * excess[r]) : upper)],
        };
    }

    private static double? RelaxedObjective(ScheduleProblem problem, Allocation? relaxed)
    {
        if (relaxed is null)
            return null;
        Scenario scenario = problem.Space.Scenario;
        double[][] amounts = [.. relaxed.Steps.Select(steps => steps * problem.Space.Grants!.Step).Chunk(scenario.Periods)];

        // With no schedule, a policy pays no set-up costs.
        Policy policy = Policy.OfSchedule(scenario, amounts) with { Schedule = new IReadOnlyList<double>?[amounts.Length] };
        return Control.GlobalSearch.Attempt(() => Simulator.Simulate(scenario, policy), out _)?.Objective;
    }
}
