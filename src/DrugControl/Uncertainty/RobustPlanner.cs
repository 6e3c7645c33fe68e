using DrugControl.Dynamics;
using DrugControl.Dynamics.Steps;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Numerics;
using DrugControl.Planning;
using DrugControl.Planning.Evaluation;
using DrugControl.Planning.LocalSearch;

namespace DrugControl.Uncertainty;

/// <summary>
/// Plans under uncertainty. The ordinary planner, with money held in reserve, finds a safe schedule; a search over a few draws then
/// improves its mean. Whatever either finds counts only once it has been replayed over all the draws.
/// </summary>
internal sealed class RobustPlanner
{
    private const int MostDraws = 100_000;
    private const int SearchDraws = 128, LeastRegionDraws = 32;
    private const int TrialsPerSearch = 6;

    // The best of many schedules flatters the draws that chose it, so it must pass by this many standard errors.
    private const double Caution = 1.645;

    // A chance can be told from the draws only if several of them are allowed to overrun.
    private const int LeastDraws = 100, LeastOverruns = 5;

    // An annealing walk tries this many schedules, within this much work.
    private const double SchedulesTried = 3000, MostSearchWork = 6e8;

    // While no schedule is safe, the margin grows by this many standard deviations times the square of the round.
    private const double MarginGrowth = 0.03;

    private readonly Scenario scenario;
    private readonly PlanOptions options;
    private readonly CancellationToken stop;
    private readonly DrawSet draws;
    private readonly ScheduleSpace space;
    private readonly int required;
    private readonly List<RobustTrial> trials = [];

    private RobustPlanner(Scenario scenario, RobustOptions robust, PlanOptions options, CancellationToken stop)
    {
        (this.scenario, this.options, this.stop) = (scenario, options, stop);
        (draws, space) = (DrawSet.Sample(scenario, robust.Draws, robust.Seed), new ScheduleSpace(scenario, options.Held));
        double expected = robust.Chance * robust.Draws;
        required = (int)Math.Min(robust.Draws, Math.Ceiling(expected + (Caution * Math.Sqrt(expected * (1 - robust.Chance)))));
    }

    private RobustTrial? Best => trials.Where(trial => trial.IsSafe).MinBy(trial => trial.MeanObjective);

    /// <summary>Refuses what <see cref="Plan"/> would, before any time is spent on the ordinary plan.</summary>
    public static void Check(Scenario scenario, RobustOptions robust)
    {
        if (!UncertaintyAnalysis.HasUncertainty(scenario))
        {
            throw new InputException(
                "No parameter is uncertain, so the robust plan would be the ordinary one.",
                "Give some a range or a distribution, as in beta: {value: 1.5, range: [1, 2]}, or leave out --robust.");
        }

        if (robust.Chance is not (> 0 and < 1))
            throw new InputException(
                $"The chance of keeping the budgets is {Numbers.Text(robust.Chance)}.",
                "Give a share above 0 and below 1, such as 0.95.");
        double least = Math.Ceiling(Math.Max(LeastDraws, LeastOverruns / (1 - robust.Chance)) * (1 - Rounding.Slack));
        if (robust.Draws < least || robust.Draws > MostDraws)
        {
            throw new InputException(
                $"A chance of {Numbers.Percent(robust.Chance, 6)} cannot be planned for with {Numbers.Text(robust.Draws)} draws.",
                least > MostDraws ? "Ask for a lower chance." : $"Give --draws from {Numbers.Text(least)} to {Numbers.Text(MostDraws)}.");
        }
    }

    /// <exception cref="NoAnswerException">No schedule was found that is safe enough.</exception>
    public static RobustPlan Plan(
        Scenario scenario, Plan ordinary, RobustOptions robust, PlanOptions options, CancellationToken cancellation = default)
    {
        Check(scenario, robust);
        using CancellationTokenSource stop = Planner.Stopper(options, cancellation);
        var planner = new RobustPlanner(scenario, robust, options, stop.Token);
        RobustTrial first = planner.Try(ordinary.Run);
        if (scenario.Grants is not null)
            planner.GrantOverDraws(first);
        else
            planner.HoldReserves(first);
        if (scenario is { Grants: null, Regions.Count: 0 })
            planner.SearchOverDraws();
        if (planner.Best is null || !options.KeepBestOnCancel)
            cancellation.ThrowIfCancellationRequested();
        Run run = planner.Best?.Run ?? throw planner.NoneSafe(robust);
        var plan = new Plan(run, Planner.StatusAfter(stop.Token, cancellation))
        {
            RelaxedObjective = ordinary.RelaxedObjective,
            RelaxationFailure = ordinary.RelaxationFailure,
            EvenEffort = ordinary.EvenEffort,
            NoIntervention = ordinary.NoIntervention,
        };

        options.Progress?.Invoke("Judging both plans on fresh draws");
        DrawSet fresh = DrawSet.Sample(scenario, robust.Draws, robust.Seed, first: robust.Draws);
        DrawOutcomes ours = Replay.Over(fresh, run, CancellationToken.None);
        DrawOutcomes theirs = Replay.Over(fresh, ordinary.Run, CancellationToken.None);
        int[] sound = [.. Enumerable.Range(0, fresh.Count).Where(draw => !ours.Failed(draw) && !theirs.Failed(draw))];
        Estimate extra = RobustVerdict.Over(sound, draw => ours.Objective(draw) - theirs.Objective(draw));
        return new RobustPlan(robust, plan, RobustVerdict.Of(ours), ordinary, RobustVerdict.Of(theirs), extra);
    }

    private RobustTrial Try(Run run)
    {
        if (trials.Find(trial => trial.Run.Objective == run.Objective && trial.Run.Spend == run.Spend) is { } known)
            return known;
        trials.Add(new RobustTrial(run, Replay.Over(draws, run, CancellationToken.None), required));
        return trials[^1];
    }

    /// <summary>No draw overruns a grant, so only the mean is at stake. Among many regions, each is judged over fewer draws.</summary>
    private void GrantOverDraws(RobustTrial ordinary)
    {
        options.Progress?.Invoke("Improving the mean over draws");
        int[] few = [.. ordinary.SoundDraws.Take(Math.Max(LeastRegionDraws, SearchDraws / Math.Max(1, scenario.Regions.Count)))];
        PlanOptions overDraws = options.Near() with
        {
            Starts = scenario.Regions.Count == 0 ? [ordinary.Run.Policies] : [],
            Draws = place => [.. few.Select(draw => draws.PlaceOf(draw, place))],
            KeepBestOnCancel = true,
            TimeLimit = null,
            Progress = null,
        };
        if (few.Length > 0 && Planner.TryPlan(scenario, overDraws, stop) is { } plan)
            Try(plan.Run);
    }

    /// <summary>Each reserve is the share of its cap that the last schedule's high spend shows to be needed.</summary>
    private void HoldReserves(RobustTrial last)
    {
        for (int round = 0; round < (Best is null ? 10 : 3) && last.MarginNeeded is { } needed && !stop.IsCancellationRequested; round++)
        {
            options.Progress?.Invoke("Planning with money in reserve");
            double margin = needed + (Best is null ? MarginGrowth * round * round : 0);
            Dictionary<string, double> reserves = last.HighSpends(margin).Where(cap => cap.Spend > Math.Max(0, cap.Limit.Value))
                .ToDictionary(cap => cap.Limit.Name, cap => cap.Limit.Bound * (1 - (cap.Limit.Value / cap.Spend)));
            PlanOptions near = options.Near(last.Run) with
            {
                Reserves = reserves,
                KeepBestOnCancel = true,
                TimeLimit = null,
                Progress = null,
            };
            if (Planner.TryPlan(scenario, near, stop) is not { } plan)
                return;
            last = Try(plan.Run);
        }
    }

    /// <summary>Tries margins on both sides of the one that seems needed, since it differs a little from schedule to schedule.</summary>
    private void SearchOverDraws()
    {
        GridAccuracy accuracy = new GridChooser(ScenarioSystem.Of(scenario), 0, space).Accuracy;
        Place[] few = [.. trials[0].SoundDraws.Take(SearchDraws).Select(draw => draws.PlaceOf(draw, 0))];

        // A draw may move a jump or a pulse, so the grid keeps to the timelines of them all.
        Grid grid = accuracy.Grid.On(Timeline.Union(few.Select(accuracy.Grid.System.TimelineOf).Prepend(accuracy.Grid.Timeline)));
        foreach ((int seed, double shift) in new[] { 0, -0.1, 0.02 }.Index())
        {
            if (few.Length == 0 || stop.IsCancellationRequested)
                return;
            options.Progress?.Invoke("Improving the mean over draws");
            RobustTrial from = Best ?? trials.MaxBy(trial => trial.Kept)!;
            double margin = (from.MarginNeeded ?? 0) + shift;
            ScheduleProblem problem = ScheduleProblem.Of(space, accuracy, stop) with
            {
                NewEvaluator = () => new RobustEvaluator(space, grid, few, margin),
                Work = grid.ScheduleWork * few.Length,
            };
            foreach (Candidate candidate in Improve(problem, from, margin, seed).Entries)
            {
                if (!stop.IsCancellationRequested && ScheduleVerifier.Simulate(space, candidate.Choice) is { } run
                    && ScheduleVerifier.Keeps(run, options.Reserves))
                    Try(run);
            }
        }
    }

    private Shortlist Improve(ScheduleProblem problem, RobustTrial from, double margin, int seed)
    {
        // A few draws misjudge spending, but misjudge neighbouring schedules alike, so the difference is taken off the room.
        Candidate start = problem.Evaluate(problem.NewEvaluator(), space.Nearest(from.Run.Policies[0]))[0];
        int RowOf(LimitStatus limit) => Array.FindIndex(problem.Rows.All, row => row.Name == limit.Name);
        if (!double.IsFinite(start.Score))
            return new Shortlist();
        problem = problem.Less(
            from.HighSpends(margin).ToDictionary(cap => cap.Limit.Name, cap => cap.Spend - start.Outcome[RowOf(cap.Limit)]));
        start = problem.Rate(start.Choice, start.Outcome);

        double work = options.Effort * Math.Min(MostSearchWork, SchedulesTried * problem.Work);
        Shortlist[] found = [new(TrialsPerSearch), new(TrialsPerSearch)];
        Cores.For(2, part =>
        {
            if (part == 0)
                new ExchangeDescent(problem, found[0]).Descend(start);
            else
                SimulatedAnnealing.Run(problem, start, found[1], SimulatedAnnealing.Warm, work, seed, chainCount: 1);
        });
        found[0].Merge(found[1]);
        return found[0];
    }

    private NoAnswerException NoneSafe(RobustOptions robust) => new(
        stop.IsCancellationRequested ? NoAnswerReason.NotConverged : NoAnswerReason.Infeasible,
        $"No schedule was found{(stop.IsCancellationRequested ? " within the time limit" : "")} that surely keeps the budgets in "
        + $"{Numbers.Percent(robust.Chance, 6)} of draws and meets the other limits. "
        + $"The safest found keeps them in {Numbers.Percent((double)trials.Max(trial => trial.Kept) / draws.Count, 3)}"
        + (draws.Count - trials[0].SoundDraws.Length is > 0 and var failed ? $"; the model fails in {Numbers.Text(failed)} draws" : "")
        + ". Raise the budget, lower --chance, or loosen the floors and constraints that force spending.");
}
