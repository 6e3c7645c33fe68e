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
    private const int MostStarts = 1000;

    // The problems are not convex, so a failure from one start is not believed until these have failed too.
    private const int StartsBeforeFailing = 3;

    /// <summary>Minimises the scenario's objective within its bounds, budgets, earmarks, commitments and constraints.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    /// <exception cref="NoAnswerException">The limits cannot be met, the model diverges, or the accuracy was not reached.</exception>
    public static Optimum Optimize(Scenario scenario, OptimizeOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new OptimizeOptions();
        Validate(options);
        long begun = Stopwatch.GetTimestamp();
        List<Solution> solutions = Solve(scenario, options, cancellation);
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
            OtherOptima = OtherOptima(solutions, options.Tolerance),
            FundsNothing = fundsNothing,
            BreakEvenValue = fundsNothing && scenario.Objective.Minimize == Goal.Net ? BreakEven.Value(best, TrySolve) : null,
            SolveSeconds = Stopwatch.GetElapsedTime(begun).TotalSeconds,
        };
        return scenario.Regions.Count == 0
            ? optimum with { Costates = costates[0] }
            : optimum with { RegionCostates = scenario.Regions.Zip(costates).ToDictionary(pair => pair.First.Name, pair => pair.Second) };

        Run? TrySolve(Scenario changed) => Attempt(changed, options with { Method = SweepMethod.Auto }, 0, cancellation).Solution?.Run;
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

    /// <summary>The answers from the starts that had one, best first.</summary>
    private static List<Solution> Solve(Scenario scenario, OptimizeOptions options, CancellationToken cancellation)
    {
        var attempts = new Outcome[options.Starts];
        Cores.For(attempts.Length, start => attempts[start] = Attempt(scenario, options, start, cancellation), cancellation);
        List<Solution> solutions = [.. attempts.Select(attempt => attempt.Solution).OfType<Solution>()];
        for (int start = attempts.Length; solutions.Count == 0 && start < StartsBeforeFailing && options.Method == SweepMethod.Auto; start++)
        {
            if (Attempt(scenario, options, start, cancellation).Solution is { } solution)
                solutions.Add(solution);
        }

        return solutions.Count switch
        {
            0 => throw attempts[0].Failure!,
            1 => solutions,
            _ => [.. solutions.OrderBy(solution => solution.Run.Objective)],
        };
    }

    private static Outcome Attempt(Scenario scenario, OptimizeOptions options, int start, CancellationToken cancellation)
    {
        try
        {
            var problem = new ControlProblem(scenario, options);
            return new Outcome(
                options.Method == SweepMethod.Textbook
                    ? TextbookSweep.Solve(problem, options.Tolerance, cancellation)
                    : new AdaptiveSolve(problem, options.Tolerance, start, cancellation).Solve(options.Progress),
                null);
        }
        catch (NoAnswerException failure)
        {
            return new Outcome(null, failure);
        }
    }

    private static bool FundsNothing(Transcription nlp) =>
        nlp.Slots.Length > 0 && Array.TrueForAll(nlp.Lows, low => low >= 0)
            && Array.TrueForAll(nlp.Variables(), share => share < Rounding.Relative);

    private static List<double> OtherOptima(List<Solution> solutions, double tolerance)
    {
        List<double> others = [];
        double last = solutions[0].Run.Objective, scale = solutions[0].Nlp.Problem.ObjectiveScale;
        foreach (Solution solution in solutions)
        {
            if (solution.Run.Objective - last > 5 * tolerance * scale * Accuracy.Reference(last / scale))
                others.Add(last = solution.Run.Objective);
        }

        return others;
    }

    private sealed record Outcome(Solution? Solution, NoAnswerException? Failure);
}
