using DrugControl.Dynamics.Steps;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Dynamics;

/// <summary>Runs a scenario under given controls, choosing its own steps to be accurate to well within 1e-6.</summary>
public static class Simulator
{
    /// <summary>Runs with every control at 0.</summary>
    /// <exception cref="NoAnswerException">The model diverges.</exception>
    public static Run Simulate(Scenario scenario, CancellationToken cancellation = default) =>
        Simulate(scenario, Policy.NoIntervention(scenario), cancellation);

    /// <summary>Runs a schedule: for each named control, one level a period. Other controls stay at 0; all regions get the same.</summary>
    /// <exception cref="InputException">A control is unknown, or has the wrong number of levels.</exception>
    /// <exception cref="NoAnswerException">The model diverges.</exception>
    public static Run SimulateSchedule(
        Scenario scenario, IReadOnlyDictionary<string, IReadOnlyList<double>> schedule, CancellationToken cancellation = default) =>
        SimulateHeld(scenario.InLevels(), schedule, cancellation);

    /// <summary>Runs a table of grants: for each named programme, one amount a period. Others get nothing; all regions get the same.</summary>
    /// <exception cref="InputException">The scenario has no grants, a programme is unknown, or its amounts are not valid.</exception>
    /// <exception cref="NoAnswerException">The model diverges.</exception>
    public static Run SimulateGrants(
        Scenario scenario, IReadOnlyDictionary<string, IReadOnlyList<double>> grants, CancellationToken cancellation = default)
    {
        if (scenario.Grants is null)
            throw new InputException("The scenario is planned in levels.", "Add 'grants: {}' to it, or simulate a schedule.");
        if (grants.FirstOrDefault(row => !row.Value.All(amount => amount >= 0 && double.IsFinite(amount))).Key is { } name)
            throw new InputException($"A grant to '{name}' is negative or not a number.", "Give finite amounts, 0 or more.");
        return SimulateHeld(scenario, grants, cancellation);
    }

    /// <summary>Each control is held for a period at a time, at a level or an amount as the scenario has it.</summary>
    internal static Run SimulateHeld(
        Scenario scenario, IReadOnlyDictionary<string, IReadOnlyList<double>> schedule, CancellationToken cancellation)
    {
        foreach ((string name, IReadOnlyList<double> row) in schedule)
        {
            if (!scenario.ControlNames.Contains(name))
                throw new InputException($"There is no control '{name}'.", $"Use one of: {string.Join(", ", scenario.ControlNames)}.");
            if (row.Count != scenario.Periods)
            {
                throw new InputException(
                    $"'{name}' has {row.Count} {(scenario.Grants is null ? "levels" : "amounts")}.",
                    $"Give one for each of the {scenario.Periods} periods.");
            }
        }

        IReadOnlyList<double> off = new double[scenario.Periods];
        return Simulate(
            scenario, Policy.OfSchedule(scenario, [.. scenario.ControlNames.Select(n => schedule.GetValueOrDefault(n, off))]), cancellation);
    }

    /// <summary>The same policy in every place.</summary>
    internal static Run Simulate(Scenario scenario, Policy policy, CancellationToken cancellation = default) =>
        Simulate(scenario, [.. Enumerable.Repeat(policy, Math.Max(1, scenario.Regions.Count))], cancellation);

    /// <summary>One policy for each place; their pieces must cover the same times.</summary>
    internal static Run Simulate(Scenario scenario, IReadOnlyList<Policy> policies, CancellationToken cancellation = default)
    {
        var system = ScenarioSystem.Of(scenario);
        var kernels = RunKernels.Of(system);
        bool[] jumps = Jumps(policies);
        Timeline shared = system.SharedTimeline ?? Timeline.Autonomous;
        var runs = new Run[policies.Count];
        Cores.For(
            runs.Length,
            r => runs[r] = new PlaceSimulation(kernels, system.Places[r], policies[r], cancellation, shared).Run(jumps),
            cancellation);

        Run whole = scenario.Regions.Count == 0 ? runs[0] : RunSum.Of(scenario, runs);
        return whole with { Limits = [.. system.SpendLimits.Select(limit => Status(scenario, limit, whole, runs)), .. whole.Limits] };
    }

    /// <summary>Whether any control, anywhere, jumps at the start of each piece. Regions then share one list of times.</summary>
    private static bool[] Jumps(IReadOnlyList<Policy> policies)
    {
        var jumps = new bool[policies[0].Pieces.Count];
        foreach (Policy policy in policies)
        {
            for (int i = 1; i < jumps.Length; i++)
                jumps[i] |= policy.Pieces[i].JumpsFrom(policy.Pieces[i - 1]);
        }

        return jumps;
    }

    private static LimitStatus Status(Scenario scenario, SpendLimit limit, Run whole, Run[] regions)
    {
        Run run = limit.Region is { } r ? regions[r] : whole;
        IReadOnlyList<double> byPeriod = limit.Programme is { } j ? run.SpendByControl[scenario.Programmes[j].Name] : run.SpendByPeriod;
        double spent = 0;
        for (int k = limit.First; k <= limit.Last; k++)
            spent += byPeriod[k];
        double scale = limit.Amount > 0 ? limit.Amount : Math.Max(Math.Abs(whole.Spend), double.Epsilon);
        return new LimitStatus(limit.Name, limit.Relation, spent, limit.Amount, scale) { Spend = limit };
    }
}
