using System.Diagnostics;
using DrugControl.Control;
using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Planning.CpSat;
using DrugControl.Planning.Diagnosis;
using DrugControl.Planning.Evaluation;
using DrugControl.Planning.Regions;

namespace DrugControl.Planning;

/// <summary>Finds the best schedule of levels or table of grants, for one place or many.</summary>
public static class Planner
{
    private const double MostEffort = 1000;
    private const double MostChoices = 30_000;
    private const int MostGrants = 2000;
    private const double MostEffects = 8e6;

    /// <summary>Minimises the scenario's objective within its budgets, constraints and schedule rules.</summary>
    /// <exception cref="NoAnswerException">No schedule was found; the message names the limits that conflict.</exception>
    /// <exception cref="InputException">An option is out of range.</exception>
    public static Plan Plan(Scenario scenario, PlanOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new PlanOptions();
        long begun = Stopwatch.GetTimestamp();
        using CancellationTokenSource stop = Stopper(options, cancellation);
        if (RegionConflict.InArithmetic(scenario) is { } conflict)
            throw new NoAnswerException(NoAnswerReason.Infeasible, conflict);
        CheckSize(scenario);
        var space = new ScheduleSpace(scenario, options.Held);

        // One place starts from its relaxation. Regions gain little by that, and theirs is slow, so it waits until there is a plan.
        // A search for one place's grants finds its own.
        bool relaxes = options.WantsEvidence && (scenario.Grants is null || scenario.Regions.Count is > 0 and <= RegionPlanner.Few);
        bool relaxesFirst = relaxes && scenario.Regions.Count == 0 && !options.Skipped.HasFlag(PlanStages.Relaxation);
        (Optimum? relaxed, string? failure) = relaxesFirst ? Relax(scenario, options, null, stop.Token) : default;
        if (relaxed is not null)
            options = options with { Starts = [.. options.Starts, relaxed.Run.Policies] };

        (Plan? plan, Func<string> explain) = Search(space, options, stop.Token);
        if (plan is null || !options.KeepBestOnCancel)
            cancellation.ThrowIfCancellationRequested();
        if (plan is null)
            throw NoSchedule(explain, options, stop.Token, cancellation);
        if (plan.Status != PlanStatus.Proven)
            plan = plan with { Status = StatusAfter(stop.Token, cancellation) };
        if (relaxes && !relaxesFirst)
            (relaxed, failure) = Relax(scenario, options, null, stop.Token);

        // A schedule that beats the relaxation, or keeps limits that it could not, shows that it stopped in the wrong place.
        double bar = plan.Run.Objective + (new OptimizeOptions().Tolerance * Math.Abs(plan.Run.Objective));
        if (relaxes && !(relaxed?.Run.Objective <= bar) && !stop.IsCancellationRequested)
            (relaxed, failure) = Relax(scenario, options, plan.Run, stop.Token);
        if (relaxes)
            plan = plan with { RelaxedObjective = relaxed?.Run.Objective, RelaxationFailure = failure };
        else if (options.WantsEvidence && plan.RelaxedObjective is null)
            plan = plan with
            {
                RelaxationFailure =
                scenario.Regions.Count > 0 ? "It is not sought among so many regions." : "No amounts were free to vary."
            };
        if (options.WantsEvidence && !plan.IsCutShort)
            plan = WithYardsticks(plan, space, options, stop.Token);
        if (!options.KeepBestOnCancel)
            cancellation.ThrowIfCancellationRequested();
        return plan with { SolveSeconds = Stopwatch.GetElapsedTime(begun).TotalSeconds };
    }

    /// <summary>Null if there is no answer, or none yet when the search is cancelled and the best so far is wanted.</summary>
    internal static Plan? TryPlan(Scenario scenario, PlanOptions options, CancellationToken cancellation)
    {
        try
        {
            return Plan(scenario, options, cancellation);
        }
        catch (Exception failure) when (failure is NoAnswerException || (failure is OperationCanceledException && options.KeepBestOnCancel))
        {
            return null;
        }
    }

    /// <summary>Checks the options, and gives a token that ends the search on cancelling or at the time limit.</summary>
    internal static CancellationTokenSource Stopper(PlanOptions options, CancellationToken cancellation)
    {
        if (options.Effort is not (> 0 and <= MostEffort))
            throw new InputException(
                $"The effort is {Numbers.Text(options.Effort)}.", $"Give a number above 0 and at most {Numbers.Text(MostEffort)}.");
        if (options.TimeLimit < TimeSpan.Zero || options.TimeLimit > TimeSpan.FromDays(30))
            throw new InputException("The time limit is out of range.", "Give one between 0 and 30 days.");
        var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (options.TimeLimit == TimeSpan.Zero)
            stop.Cancel();
        else if (options.TimeLimit is { } limit)
            stop.CancelAfter(limit);
        return stop;
    }

    internal static PlanStatus StatusAfter(CancellationToken stop, CancellationToken cancellation) =>
        cancellation.IsCancellationRequested
            ? PlanStatus.Interrupted
            : stop.IsCancellationRequested ? PlanStatus.TimeLimit : PlanStatus.BestFound;

    // Each walk keeps a table of the effect of every level on every limit.
    private static void CheckSize(Scenario scenario)
    {
        if (scenario.Grants is not null && scenario.Programmes.Count * scenario.Periods is > MostGrants and int grants)
            throw new InputException(
                $"Programmes × periods comes to {Numbers.Text(grants)}, which is too many grants to plan.", "Use fewer periods.");
        double choices = scenario.Programmes.Sum(p => (double)p.Levels.Count) * scenario.Periods;
        int perPeriod = (scenario.Budget.PerPeriod is null ? 0 : 1) + scenario.Constraints.Count(c => c.Kind == ConstraintKind.Always);
        double limits = 1 + (scenario.Periods * perPeriod);
        if (choices > MostChoices || choices * limits > MostEffects)
        {
            throw new InputException(
                $"Controls × levels × periods comes to {Numbers.Text(choices)}, which with these limits is too many to plan.",
                "Use fewer periods or levels, or use optimize, which needs no levels.");
        }
    }

    /// <summary>The plan, or else a way to find out why there is none.</summary>
    private static (Plan? Plan, Func<string> Explain) Search(ScheduleSpace space, PlanOptions options, CancellationToken stop)
    {
        Func<string> inOnePlace = () => new Conflict(space.Scenario, 0, options, stop).Explain();
        if (ScheduleModel.NearestAllowed(space, space.Idle(), options.RuleWork).Choice is not { } idle)
            return (null, inOnePlace);
        if (space.Scenario.Regions.Count == 0)
            return (PlacePlanner.Plan(space, idle, options, stop), inOnePlace);
        var regions = new RegionPlanner(space, idle, options, stop);
        return (regions.Plan(), () => RegionConflict.Explain(regions, space, options, stop));
    }

    private static NoAnswerException NoSchedule(
        Func<string> explain, PlanOptions options, CancellationToken stop, CancellationToken cancellation)
    {
        if (stop.IsCancellationRequested)
            return new(
                NoAnswerReason.NotConverged, "No schedule within the limits had been found when the time limit came. Allow more time.");
        options.Progress?.Invoke("Looking for the limits that conflict");
        string reason = options.ExplainsFailure ? explain() : "No schedule was found that keeps all the limits.";
        cancellation.ThrowIfCancellationRequested();
        return new(NoAnswerReason.Infeasible, reason);
    }

    /// <summary>
    /// The bounds are widened to take in every level, such as a 0 below <c>min</c>, so that no schedule lies outside them.
    /// </summary>
    internal static (Optimum? Optimum, string? Failure) Relax(Scenario scenario, PlanOptions options, Run? known, CancellationToken stop)
    {
        options.Progress?.Invoke("Solving with levels free to take any value");
        Programme[] widened =
            [.. scenario.Programmes.Select(p => p with { Min = Math.Min(p.Min, p.Levels[0]), Max = Math.Max(p.Max, p.Levels[^1]) })];
        var settings = new OptimizeOptions { PerPeriod = true, Held = options.Held, Starts = 1, Known = known is null ? [] : [known] };
        try
        {
            return (Optimizer.Solve(scenario with { Programmes = widened }, settings, stop), null);
        }
        catch (NoAnswerException failure)
        {
            return (null, failure.Message);
        }
        catch (OperationCanceledException)
        {
            return (null, "The search was stopped first.");
        }
    }

    private static Plan WithYardsticks(Plan plan, ScheduleSpace space, PlanOptions options, CancellationToken stop)
    {
        options.Progress?.Invoke("Weighing the evidence");
        try
        {
            plan = plan with { NoIntervention = GlobalSearch.Attempt(() => Simulator.Simulate(space.Scenario, stop), out _) };
            plan = plan with { EvenEffort = EvenEffort.Find(space.Scenario, stop) };
        }
        catch (Exception failure) when (failure is NoAnswerException or OperationCanceledException)
        {
            // A yardstick that diverges, or that there was no time for, is no reason to withhold the plan.
        }

        return space.Grants is null ? BindingLimits.AddTo(plan, space, options) : RuleCosts.AddTo(plan, space.Scenario, options, stop);
    }
}
