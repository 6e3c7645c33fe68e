using DrugControl.Control.Solvers;
using DrugControl.Control.Starts;
using DrugControl.Control.Sweeps;
using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Control;

/// <summary>
/// Looks for every local optimum that matters: a multistart with clustering (Rinnooy Kan and Timmer, 1987). Each start is solved on
/// the first mesh only, and one of each group that ends alike is then solved in full. It alone decides that limits cannot be met.
/// </summary>
internal sealed class GlobalSearch(Scenario scenario, OptimizeOptions options, CancellationToken cancellation)
{
    // At the usual number of starts, no more groups than this are solved in full unless some fail.
    private const int MostFinished = 4;

    // Before limits are said to be out of reach, schedules are searched this many times as long as for a start.
    private const int LastResortEffort = 100;

    // A known policy shows an answer to be only local if it is better by this many times the tolerance.
    private const double Beaten = 2;

    private readonly List<Solution> solutions = [];
    private readonly List<Survey> surveyed = [], finished = [];
    private NoAnswerException? failure;
    private double breachAtFailure = double.PositiveInfinity;

    /// <summary>
    /// The answers found, best first. <paramref name="known"/> are runs within the bounds and limits, which the best must match.
    /// </summary>
    /// <exception cref="NoAnswerException">There is none.</exception>
    public List<Solution> Run(IEnumerable<Run> known)
    {
        IEnumerable<Start> starts = Start.InOrder(scenario);
        Explore([.. starts.Take(options.Starts)]);
        if (failure is { IsCertain: true })
            throw failure;
        if (solutions.Count == 0 && options.Starts < OptimizeOptions.UsualStarts)
            Explore([.. starts.Take(OptimizeOptions.UsualStarts).Skip(options.Starts)]);
        if (solutions.Count == 0 && failure?.Reason == NoAnswerReason.Infeasible)
            Explore([new Start { ScheduleEffort = LastResortEffort }]);

        if (solutions.Count > 1 && scenario.Regions.Count > 1)
            Explore([.. Mixtures()], force: true);

        Run? rival = known.Concat(solutions.Count > 0 ? surveyed.Select(survey => survey.Solver.BestRun).OfType<Run>() : [])
            .MinBy(run => run.Objective);
        if (rival is not null && Beats(rival))
        {
            failure = null;
            Explore([new Start { Policies = rival.Policies }], force: true);
            if (Beats(rival))
            {
                throw failure is { Reason: NoAnswerReason.NotConverged } ? failure : new NoAnswerException(
                    NoAnswerReason.NotConverged,
                    $"The optimiser did not converge: a known policy keeps the limits with an objective of {Numbers.Text(rival.Objective, 6)}, "
                    + $"and no optimum as good was found. {AdaptiveSolve.Advice(ScenarioSystem.Of(scenario))}");
            }
        }

        if (solutions.Count > 0)
            return [.. solutions.OrderBy(solution => solution.Run.Objective)];
        throw failure!.Reason != NoAnswerReason.Infeasible ? failure : new NoAnswerException(
            NoAnswerReason.Infeasible,
            $"{failure.Message} That comes from {Math.Max(options.Starts, OptimizeOptions.UsualStarts)} starts and a search of schedules, "
            + "and is not a proof. Loosen a limit or widen a bound.");
    }

    /// <summary>
    /// Regions tip one by one. Each takes the policy that did best for it, with money free and then at the price that the best
    /// answer's budgets put on it.
    /// </summary>
    private IEnumerable<Start> Mixtures()
    {
        Solution best = solutions.MinBy(solution => solution.Run.Objective)!;
        double price = ShadowPrices.Of(best).Where(shadow => shadow.Limit.Spend is not null).Select(shadow => -shadow.Price).Append(0).Max();
        List<Policy[]> tried = [.. solutions.Select(solution => solution.Run.Policies.ToArray())];
        foreach (double charge in (double[])[0, price])
        {
            Policy[] mixture = [.. scenario.Regions.Select((region, r) => solutions
                .MinBy(solution => solution.Run.Regions[region.Name] is var own ? own.Objective + (charge * own.Spend) : 0)!.Run.Policies[r])];
            if (tried.Exists(mixture.SequenceEqual))
                continue;
            tried.Add(mixture);
            yield return new Start { Policies = mixture };
        }
    }

    private bool Beats(Run run) => solutions.TrueForAll(solution =>
        run.Objective < solution.Run.Objective - (Beaten * options.Tolerance * solution.Reference));

    private void Explore(Start[] starts, bool force = false)
    {
        var surveys = new Survey?[starts.Length];
        var failures = new NoAnswerException?[starts.Length];
        Cores.For(starts.Length, i => surveys[i] = Attempt(() => Begin(starts[i], isAlone: starts.Length == 1), out failures[i]), cancellation);
        foreach (NoAnswerException? next in failures)
            Note(next, double.PositiveInfinity);

        // An earlier start stands for its group, so that more starts leave a lone optimum exactly as it was.
        surveyed.AddRange(surveys.OfType<Survey>());
        var groups = new List<Survey>();
        foreach (Survey survey in surveys.OfType<Survey>().OrderBy(survey => !survey.IsSound))
        {
            if (force || !groups.Concat(finished).Any(survey.IsLike))
                groups.Add(survey);
        }

        int most = options.Starts > OptimizeOptions.UsualStarts ? groups.Count : MostFinished;
        Finish([.. groups.Where(survey => survey.IsSound).OrderBy(survey => survey.Objective).Take(most)]);

        // One that did not settle, or passes a limit, is worth more work only if nothing better is in hand.
        foreach (Survey survey in groups.Except(finished).OrderBy(survey => survey.Breach).ThenBy(survey => survey.Objective).Take(MostFinished))
        {
            if (solutions.Count == 0 || (survey.Breach == 0 && solutions.TrueForAll(solution => survey.Objective < solution.Run.Objective)))
                Finish([survey]);
        }
    }

    private Survey Begin(Start start, bool isAlone) =>
        new AdaptiveSolve(new ControlProblem(scenario, options), options.Tolerance, start, cancellation).Survey(isAlone);

    private void Finish(Survey[] surveys)
    {
        finished.AddRange(surveys);
        var found = new Solution?[surveys.Length];
        var failures = new NoAnswerException?[surveys.Length];
        Cores.For(surveys.Length, i => found[i] = Attempt(() => surveys[i].Solver.Solve(options.Progress), out failures[i]), cancellation);
        solutions.AddRange(found.OfType<Solution>());
        foreach ((NoAnswerException? next, Survey survey) in failures.Zip(surveys))
            Note(next, survey.Breach);
    }

    // The failure that is reported is that of the start that came nearest to keeping the limits.
    private void Note(NoAnswerException? next, double breach)
    {
        if (next is not null && (failure is null || breach < breachAtFailure))
            (failure, breachAtFailure) = (next, breach);
    }

    /// <summary>Null, with the cause, for work that has no answer.</summary>
    public static T? Attempt<T>(Func<T> work, out NoAnswerException? failure)
        where T : class
    {
        failure = null;
        try
        {
            return work();
        }
        catch (NoAnswerException caught)
        {
            failure = caught;
            return null;
        }
    }
}
