using DrugControl.Planning.Evaluation;
using DrugControl.Planning.LocalSearch;

namespace DrugControl.Planning.Grants;

/// <summary>
/// The search for one place's grants: the optimum with no rules, then when each programme is funded, then whole steps.
/// Not for sharing between threads.
/// </summary>
internal sealed class GrantSearch
{
    private const int PassesForEachProgramme = 3, RunsTriedEachPass = 10, MostRoundings = 6, MostChoices = 4;

    // Shares of the gain so far: what other runs must promise, and what CP-SAT may leave unproven.
    private const double Worthwhile = 1e-4, Gap = 1e-4, ChoiceGap = 1e-3;

    // A share of the gain with no rules.
    private const double DearRules = 0.03;

    // Real amounts may pass a limit by this share of its size, which rounding then mends.
    private const double Allowance = 1e-5;

    // In CP-SAT's counted seconds.
    private const double ChoiceWork = 0.03, RoundingWork = 0.01;

    // Whole steps are sought this near to tuned amounts.
    private const double RoundingRadius = 2;

    // Less would leave CP-SAT with no answer at all.
    private const double LeastEffort = 0.5;

    // With fewer steps than this to an even share of the money, whole steps are lumps, and rounding is not enough.
    private const double FewSteps = 8;

    private const int MostStepsAnnealed = 20;
    private const double AnnealingWorkPerCell = 4e5;

    private readonly ScheduleProblem problem;
    private readonly ScheduleSpace space;
    private readonly Allocator allocator;
    private readonly double effort, choices;
    private readonly bool isHurried;
    private readonly HashSet<string> triedRuns = [];
    private Allocation best;
    private Allocation? tuned;

    /// <summary>
    /// The starts must keep the rules, and there must be one. With no effort, it settles for the first good runs that keep the limits.
    /// </summary>
    public GrantSearch(ScheduleProblem problem, double effort, params IEnumerable<int[]> starts)
    {
        (this.problem, space, allocator, this.effort) = (problem, problem.Space, new Allocator(problem), Math.Max(LeastEffort, effort));
        (isHurried, choices) = (effort == 0, Math.Max(1, MostChoices * effort));
        best = starts.Select(start => allocator.Judge(Allocation.StepsOf(space, start))).MinBy(own => allocator.Rank(own))!;
    }

    /// <summary>The best whole grants that keep the rules or, while none keeps the limits, those that pass them least.</summary>
    public Candidate Best => problem.Rate(Allocation.ChoiceOf(space, best.Steps), best.Outcome);

    /// <summary>The best amounts with no rules, where they were sought.</summary>
    public Allocation? Relaxed { get; private set; }

    /// <summary>What a unit of each row is worth to the best runs.</summary>
    public double[] Prices => (tuned ?? best).Prices;

    /// <summary>Whether prices alone can be far wrong about what to fund, since money must go in lumps.</summary>
    private bool IsLumpy => allocator.Scale < FewSteps || space.MaxActive < space.Programmes.Length
        || space.Programmes.Any(programme => programme.Fixed.Count < space.Periods && (programme.SetupCost > 0 || programme.MinGrant > 0));

    /// <summary>Whether the best runs so far gain much less than the optimum with no rules, so that quite other runs may do better.</summary>
    private bool AreRulesDear =>
        Relaxed is not null && allocator.Score(tuned!) - allocator.Score(Relaxed) > DearRules * allocator.GainOf(Relaxed);

    private bool PassesLimits => allocator.Rank(tuned!, Allowance).Violation > 0;

    public GrantSearch Run()
    {
        if (space.Free.Length == 0)
            return this;
        Allocation given = best;
        if (Runs(PlanStages.Relaxation))
        {
            Relaxed = RelaxedStarts().Select(
                steps => allocator.Descend(allocator.Judge(steps, paysSetup: false), Freedom.Relaxed, 2 * allocator.Scale))
                .MinBy(own => allocator.Rank(own, Allowance))!;
            FollowRelaxed(allocator.Judge(Relaxed.Steps) with { Prices = Relaxed.Prices });
        }

        if (tuned is null || given.Steps.Any(steps => steps > 0))
            Tune(given.Steps);
        if (!isHurried || PassesLimits)
            ChangeRuns();
        if (PassesLimits || (isHurried ? space.MaxActive < space.Programmes.Length : IsLumpy || AreRulesDear || effort > 1))
            ChooseRuns();
        if (Runs(PlanStages.Rounding))
            Round(tuned!);
        Offer(RoundedDown(tuned!.Steps));
        if (!isHurried && space.Grants!.Top <= MostStepsAnnealed && Runs(PlanStages.Annealing))
            Anneal(given);
        return this;
    }

    /// <summary>For a start that needs only a small change.</summary>
    public GrantSearch Mend()
    {
        Round(best);
        if (Best.Violation > 0)
            Round(allocator.Descend(best, Freedom.SameRuns, allocator.Scale));
        return this;
    }

    private bool Runs(PlanStages stage) => !problem.Skipped.HasFlag(stage) && !problem.Stop.IsCancellationRequested;

    /// <summary>An even share for each; and, since a tipping point can hide the optimum from there, a great deal early, and nothing.</summary>
    private IEnumerable<double[]> RelaxedStarts()
    {
        Func<int, double>[] shapes = [_ => 1, period => period < Math.Max(1, space.Periods / 3) ? space.Periods : 0, _ => 0];
        return shapes.Take(effort < 1 ? 1 : shapes.Length).Select(shape => best.Steps.Select((steps, cell) =>
            space.Levels[cell].Length > 1 ? Math.Min(space.Grants!.Top, allocator.Scale * shape(cell % space.Periods)) : steps).ToArray());
    }

    private double Radius(Allocation centre) => Math.Ceiling(Math.Max(allocator.Scale, space.Free.Max(cell => centre.Steps[cell])));

    private ResponseCurves MeasureWidely(Allocation centre)
    {
        double radius = Radius(centre);
        return allocator.MeasureWhole(centre, _ => radius);
    }

    /// <summary>The best real amounts in the cells that these runs fund, by the curves.</summary>
    private Allocation? Allocate(ResponseCurves curves, double[] runs) => AllocationProgramme.Solve(
        problem, curves, Freedom.SameRuns, cell => runs[cell] > 0 ? allocator.LeastOf(cell) : double.PositiveInfinity, allocator.Thrift);

    /// <summary>Tries the runs that are nearest to the optimum with no rules, and those that its prices favour.</summary>
    private void FollowRelaxed(Allocation relaxed)
    {
        if (FundingRuns.Nearest(space, Allocation.ChoiceOf(space, relaxed.Steps)) is { } nearest)
            Tune(Allocation.StepsOf(space, nearest));
        if (Runs(PlanStages.PricedRuns) && double.IsFinite(relaxed.Outcome[0]))
            Tune(new PricedChoice(problem, MeasureWidely(relaxed)).At(relaxed.Prices, allocator.Thrift));
    }

    /// <summary>Changes one programme's run at a time, while the prices point to one that the linear programme bears out.</summary>
    private void ChangeRuns()
    {
        for (int pass = 0; pass < PassesForEachProgramme * space.Programmes.Length * effort
            && Runs(PlanStages.PricedRuns) && double.IsFinite(tuned!.Outcome[0]); pass++)
        {
            ResponseCurves curves = MeasureWidely(tuned);
            double least = Worthwhile * allocator.GainOf(tuned);

            // Prices from the same curves make each promise an upper bound, by weak duality.
            if (Allocate(curves, tuned.Steps) is not { } present)
                return;
            (double Violation, double Score) bar = allocator.Rank(present, Allowance);
            IEnumerable<double[]> others = new PricedChoice(problem, curves).OtherRuns(present.Prices, allocator.Thrift, least)
                .Where(runs => space.KeepsMostActive(runs) && !triedRuns.Contains(Allocation.RunsOf(runs))).Take(RunsTriedEachPass);
            Allocation before = tuned;
            foreach (Allocation next in others.Select(runs => Allocate(curves, runs)).OfType<Allocation>())
            {
                if (allocator.Rank(next, Allowance).CompareTo((bar.Violation, bar.Score - least)) < 0
                    && Tune(next.Steps, keepsRules: true) == tuned)
                    break;
            }

            if (tuned == before)
                return;
        }
    }

    /// <summary>
    /// CP-SAT chooses every programme's run at once. Programmes change each other's worth, so it does so by the curves around the
    /// optimum with no rules, around the best runs, and then around each choice in turn.
    /// </summary>
    private void ChooseRuns()
    {
        var centres = new Queue<Allocation>(new[] { Relaxed, tuned }.OfType<Allocation>());
        for (int i = 0; i < choices && Runs(PlanStages.Choice) && centres.TryDequeue(out Allocation? centre); i++)
        {
            if (!double.IsFinite(centre.Outcome[0]))
                continue;
            ResponseCurves curves = MeasureWidely(allocator.Judge(centre.Steps) with { Prices = centre.Prices });
            var limits = new SatLimits(ChoiceWork * effort, ChoiceGap * allocator.GainOf(centre));
            Freedom freedom = allocator.Scale < FewSteps ? Freedom.Everything : Freedom.Runs;
            if (AllocationProgramme.Solve(problem, curves, freedom, allocator.LeastOf, allocator.Thrift, limits) is not { } chosen)
                continue;
            Offer(chosen.Steps);
            Allocation before = tuned!;
            if (Allocate(curves, chosen.Steps) is not { } start || Tune(start.Steps, keepsRules: true) is not { } found)
                continue;
            if (tuned != before)
                ChangeRuns();
            centres.Enqueue(tuned != before ? tuned! : found);
        }
    }

    /// <summary>Finds the best amounts for these runs, unless they have been tried.</summary>
    private Allocation? Tune(double[] steps, bool keepsRules = false)
    {
        if (!(keepsRules || KeepsRules(steps)) || !triedRuns.Add(Allocation.RunsOf(steps)))
            return null;
        Allocation start = keepsRules ? allocator.Judge(steps) : Offer(steps);
        Allocation found = Runs(PlanStages.Tuning) ? allocator.Descend(start, Freedom.SameRuns, Radius(start) / Allocator.KnotRatio) : start;
        if (tuned is null || allocator.Rank(found, Allowance).CompareTo(allocator.Rank(tuned, Allowance)) < 0)
            tuned = found;
        return found;
    }

    /// <summary>CP-SAT chooses whole steps nearby, and again from there while that helps or a limit is passed.</summary>
    private void Round(Allocation centre)
    {
        StepCosts extra = allocator.Thrift;
        for (int i = 0; i < MostRoundings && double.IsFinite(centre.Outcome[0]) && !problem.Stop.IsCancellationRequested; i++)
        {
            double radius = RoundingRadius + (Best.Violation > 0 ? i : 0), gain = allocator.GainOf(centre);
            ResponseCurves curves = allocator.MeasureWhole(centre, _ => radius);
            var limits = new SatLimits(RoundingWork * effort, Gap * gain);
            Freedom freedom = allocator.Scale < FewSteps || (i > 0 && Best.Violation > 0) ? Freedom.Everything : Freedom.Steps;
            double Least(int cell) =>
                centre.Steps[cell] > 0 || freedom == Freedom.Everything ? allocator.LeastOf(cell) : double.PositiveInfinity;
            if (AllocationProgramme.Solve(problem, curves, freedom, Least, extra, limits) is not { } proposal)
                return;
            Allocation next = Offer(proposal.Steps);
            if (proposal.Steps.SequenceEqual(centre.Steps))
                return;
            double miss = allocator.Score(next) - allocator.Score(proposal);
            bool isWithin = problem.Violation(next.Outcome) == 0;
            if (isWithin
                && (isHurried || Math.Max(Math.Abs(miss), Math.Abs(allocator.Score(centre) - allocator.Score(next))) <= ChoiceGap * gain))
                return;
            bool isTaken = i == 0 || next.Steps == best.Steps || Best.Violation > 0 || !isWithin;
            extra = extra.After(isTaken, miss, Math.Abs(miss), Allocation.SquaredDistance(centre.Steps, next.Steps));
            centre = next.Steps == best.Steps ? best : isTaken ? next : centre;
        }
    }

    /// <summary>Whole steps that keep the budgets and the rule on change, for when CP-SAT finds none in its time.</summary>
    private double[] RoundedDown(double[] amounts)
    {
        double[] steps = [.. amounts];
        foreach (int cell in space.Free)
            steps[cell] = Math.Floor(steps[cell]);
        foreach (int cell in space.Free.Concat(Enumerable.Reverse(space.Free)))
            steps[cell] = Math.Min(steps[cell], Math.Min(MostBeside(cell, -1), MostBeside(cell, 1)));
        return steps;

        double MostBeside(int cell, int side) => (cell % space.Periods) + side is var k && k >= 0 && k < space.Periods && steps[cell + side] > 0
            ? Math.Floor((space.Grants!.Growth(space.Programmes[cell / space.Periods]) * steps[cell + side]) + space.Grants.Slack)
            : double.PositiveInfinity;
    }

    /// <summary>Where a budget holds so few steps, each changes the worth of the others, and adding up curves misleads.</summary>
    private void Anneal(Allocation given)
    {
        var found = new Shortlist();
        double work = effort * AnnealingWorkPerCell * space.Free.Length;
        foreach ((int seed, Allocation from) in new[] { best, given }.Index())
        {
            Candidate start = problem.Rate(Allocation.ChoiceOf(space, from.Steps), from.Outcome);
            SimulatedAnnealing.Run(problem, start, found, SimulatedAnnealing.Hot, work, seed);
        }

        if (found.Best is { } walked)
            Offer(Allocation.StepsOf(space, walked.Choice));
    }

    private bool KeepsRules(double[] steps) => space.Keeps(Allocation.ChoiceOf(space, steps));

    private Allocation Offer(double[] steps)
    {
        Allocation judged = allocator.Judge(steps);
        if (allocator.Rank(judged).CompareTo(allocator.Rank(best)) < 0 && KeepsRules(steps))
            best = judged;
        return judged;
    }
}
