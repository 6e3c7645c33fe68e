using System.Diagnostics;
using DrugControl.Control.Solvers;
using DrugControl.Control.Sweeps;
using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Control;

/// <summary>Finds the best continuous controls by forward-backward sweeps on Pontryagin's conditions.</summary>
public static class Optimizer
{
    private const double LeastTolerance = 1e-9, MostTolerance = 0.1;

    // Beside a target that is held with the controls at their bounds, a linear cost makes the others chatter. Keeping the target
    // between the mesh's points then costs about this share of the objective on any mesh within reach.
    private const double HeldTargetTolerance = 2e-4;

    private const int MostStarts = 1000;

    // Of the file's strategies that leave controls to be optimised, this many are solved to set the answer against.
    private const int MostStrategiesSolved = 16;

    /// <summary>Minimises the scenario's objective within its bounds, budgets, earmarks, commitments and constraints.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    /// <exception cref="NoAnswerException">The limits cannot be met, the model diverges, or the accuracy was not reached.</exception>
    public static Optimum Optimize(Scenario scenario, OptimizeOptions? options = null, CancellationToken cancellation = default) =>
        Solve(GrantBounds.LevelsWillDo(scenario) ? scenario.InLevels() : scenario, options ?? new OptimizeOptions(), cancellation);

    /// <summary>With grants, the answer's policies are always in money, so that draws can hold that fixed.</summary>
    internal static Optimum Solve(Scenario scenario, OptimizeOptions options, CancellationToken cancellation)
    {
        Validate(options);
        if (options.Tolerance == OptimizeOptions.UsualTolerance && scenario.Constraints.Any(c => c.Holding is not null))
            options = options with { Tolerance = HeldTargetTolerance };
        long begun = Stopwatch.GetTimestamp();
        scenario = scenario.Grants is null ? scenario : GrantBounds.Of(scenario, options.Known, cancellation);
        var search = new GlobalSearch(scenario, options, cancellation);
        List<Solution> solutions = options.Method == SweepMethod.Textbook
            ? [TextbookSweep.Solve(new ControlProblem(scenario, options), options.Tolerance, cancellation)]
            : search.Run([.. options.Known, .. StrategyRuns(scenario, options, cancellation)]);
        Solution best = solutions[0];
        IReadOnlyDictionary<string, IReadOnlyList<double>>[] costates = Costates.Of(best);
        bool fundsNothing = FundsNothing(best.Nlp);
        var optimum = new Optimum(best.Run)
        {
            Iterations = best.Iterations,
            Residual = best.Residual,
            IsOnlyLocal = best.Residual > options.Tolerance,
            GridError = best.GridError,
            Intervals = best.Nlp.Mesh.Intervals,
            ShadowPrices = ShadowPrices.Of(best),
            Rivals = RivalOptimum.Among(solutions, options.Tolerance),
            FundsNothing = fundsNothing,
            BreakEvenValue = fundsNothing && scenario.Objective.Minimize == Goal.Net ? BreakEven.Value(best, TrySolve) : null,
            SolveSeconds = Stopwatch.GetElapsedTime(begun).TotalSeconds,
        };
        return scenario.Regions.Count == 0
            ? optimum with { Costates = costates[0] }
            : optimum with { RegionCostates = scenario.Regions.Zip(costates).ToDictionary(pair => pair.First.Name, pair => pair.Second) };

        Run? TrySolve(Scenario changed) => TryRun(changed, options with { Method = SweepMethod.Auto, Known = [] }, cancellation);
    }

    private static void Validate(OptimizeOptions options)
    {
        if (options.Tolerance is not (>= LeastTolerance and <= MostTolerance))
            throw new InputException(
                $"The tolerance {Numbers.Text(options.Tolerance)} is out of range.", "Give a relative accuracy from 1e-9 to 0.1.");
        if (options.Starts is < 1 or > MostStarts)
            throw new InputException($"The number of starts, {options.Starts}, is out of range.", $"Give a number from 1 to {MostStarts}.");
        if (options.Starts > 1 && options.Method == SweepMethod.Textbook)
            throw new InputException("The textbook sweep always starts from no control.", "Leave out either --starts or --method.");
    }

    private static Run? TryRun(Scenario scenario, OptimizeOptions options, CancellationToken cancellation) =>
        GlobalSearch.Attempt(() => new GlobalSearch(scenario, options, cancellation).Run([])[0].Run, out _);

    /// <summary>The runs of the file's strategies that keep the bounds, commitments and limits, with what they leave open optimised.</summary>
    private static IEnumerable<Run> StrategyRuns(Scenario scenario, OptimizeOptions options, CancellationToken cancellation)
    {
        if (options.Starts == 1 || options.PerPeriod || options.Held.Count + options.HeldByPlace.Count > 0)
            yield break;
        int solved = 0;
        foreach (Strategy strategy in scenario.Strategies)
        {
            Dictionary<string, IReadOnlyList<double>> held = strategy.Given(scenario);
            bool isGiven = held.Count == scenario.Programmes.Count;
            if (held.Count == 0 || !scenario.Programmes.All(p => !held.TryGetValue(p.Name, out var levels) || p.Allows(levels)))
                continue;
            solved += isGiven ? 0 : 1;
            Run? run = isGiven ? GlobalSearch.Attempt(() => Simulator.SimulateHeld(scenario, held, cancellation), out _)
                : solved <= MostStrategiesSolved ? TryRun(scenario, options with { Held = held, Starts = 1 }, cancellation) : null;
            if (run is { IsWithinLimits: true })
                yield return run;
        }
    }

    private static bool FundsNothing(Transcription nlp) =>
        nlp.Slots.Length > 0 && Array.TrueForAll(nlp.Lows, low => low >= 0)
            && Array.TrueForAll(nlp.Variables(), share => share < Rounding.Relative);
}
