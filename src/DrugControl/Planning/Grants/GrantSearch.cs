using DrugControl.Planning.Evaluation;

namespace DrugControl.Planning.Grants;

/// <summary>
/// The search for one place's grants: sequential separable programming. A sweep measures response curves around the present amounts,
/// OR-Tools allocates the money by them, and the true dynamics judge the result. Not for sharing between threads.
/// </summary>
internal sealed class GrantSearch
{
    // Knots lie on each side of the centre at its radius, and then so many times nearer, this many in all.
    private const double KnotRatio = 3;
    private const int KnotsEachSide = 4;

    private const int MostDescents = 40, MostRoundings = 6, MostChoices = 3;

    // Shares of the gain so far: a promise that is not worth another move, and what CP-SAT may leave unproven.
    private const double Settled = 2e-5, ChoiceGap = 3e-4, RoundingGap = 2e-5;

    // In CP-SAT's counted seconds.
    private const double ChoiceWork = 0.1, RoundingWork = 0.02;

    // Whole steps are sought this near to tuned amounts.
    private const double RoundingRadius = 3;

    private readonly ScheduleProblem problem;
    private readonly ScheduleSpace space;
    private readonly GrantLadder ladder;
    private readonly CostateSweep sweep;
    private readonly double effort, scale, idleScore;
    private readonly StepCosts thrift;
    private readonly HashSet<string> tunedRuns = [];
    private Allocation? best;

    public GrantSearch(ScheduleProblem problem, double effort)
    {
        (this.problem, space, ladder, this.effort) = (problem, problem.Space, problem.Space.Grants!, effort);
        (sweep, scale, thrift) = (new CostateSweep(problem), ladder.ScaleIn(problem.Accuracy.Grid.PlaceIndex), StepCosts.For(problem));
        idleScore = problem.Score(sweep.Judge(Allocation.StepsOf(space, space.Idle())).Outcome);
        Prices = [.. Enumerable.Range(0, problem.Width).Select(r => problem.Target?.Count(row => row == r) ?? problem.Prices.ElementAtOrDefault(r))];
    }

    /// <summary>The best whole grants that keep the rules or, while none keeps the limits, those that pass them least.</summary>
    public Candidate Best => problem.Rate(Allocation.ChoiceOf(space, best!.Steps), best.Outcome);

    /// <summary>The best amounts with no rules, where they were sought.</summary>
    public Allocation? Relaxed { get; private set; }

    /// <summary>What a unit of each row was last found to be worth.</summary>
    public double[] Prices { get; private set; }

    /// <summary>The starts must keep the rules, and there must be one.</summary>
    public GrantSearch Run(IEnumerable<int[]> starts)
    {
        foreach (int[] start in starts)
            Offer(Allocation.StepsOf(space, start));
        if (space.Free.Length == 0)
            return this;

        Allocation centre = best!;
        if (Runs(PlanStages.Relaxation))
            centre = Relaxed = RelaxedStarts().Select(steps => Descend(sweep.Judge(steps, paysSetup: false), Freedom.Relaxed, 2 * scale)).MinBy(Rank)!;
        for (int round = 0; round < MostChoices * Math.Max(1, effort) && ChooseRuns(sweep.Judge(centre.Steps)); round++)
            centre = best!;
        return this;
    }

    /// <summary>For a start that keeps the rules and needs only a small change.</summary>
    public GrantSearch Mend(int[] start)
    {
        Offer(Allocation.StepsOf(space, start));
        Round(best!);
        return this;
    }

    private bool Runs(PlanStages stage) => !problem.Skipped.HasFlag(stage) && !problem.Stop.IsCancellationRequested;

    private IEnumerable<double[]> RelaxedStarts()
    {
        yield return [.. best!.Steps.Select((steps, cell) => space.Levels[cell].Length > 1 ? scale : steps)];
    }

    /// <summary>Whether new runs were found.</summary>
    private bool ChooseRuns(Allocation centre)
    {
        double radius = Math.Ceiling(Math.Max(scale, space.Free.Max(cell => centre.Steps[cell])));
        if (!double.IsFinite(centre.Outcome[0]))
            centre = sweep.Judge([.. centre.Steps.Select((steps, cell) => space.Levels[cell].Length > 1 ? Math.Round(scale) : steps)]);
        ResponseCurves curves = sweep.Measure(centre, Knots(centre, radius, Freedom.Whole));
        double[]? priced = Runs(PlanStages.PricedRuns) ? new PricedChoice(problem, curves).At(Prices, thrift) : null;
        double[]? chosen = Runs(PlanStages.Choice) ? Propose(curves, Freedom.Whole, radius, thrift, ChoiceWork * effort, ChoiceGap)?.Steps : null;
        Allocation before = best!;
        foreach (double[] steps in new[] { chosen, priced }.OfType<double[]>())
        {
            Allocation start = Offer(steps);
            if (!space.Keeps(Allocation.ChoiceOf(space, steps)) || !tunedRuns.Add(string.Concat(steps.Select(own => own > 0 ? '1' : '0'))))
                continue;
            Allocation tuned = Runs(PlanStages.Tuning) ? Descend(start, Freedom.SameRuns, radius / KnotRatio) : start;
            Trace(steps == chosen ? "chosen" : "priced", start); //TRACE
            Trace("tuned", tuned); //TRACE
            if (problem.Violation(best!.Outcome) > 0 || Score(tuned) < Score(best))
                Round(tuned);
            Trace("best", best!); //TRACE
        }

        return before != best;
    }

    private void Trace(string what, Allocation a) { if (Environment.GetEnvironmentVariable("TRACE") is not null) Console.Error.WriteLine($"{what}: gain {idleScore - problem.Score(a.Outcome)} viol {problem.Violation(a.Outcome)}"); } //TRACE

    /// <summary>Moves among real amounts while that helps, by an exact penalty on the limits (Han, 1977).</summary>
    private Allocation Descend(Allocation centre, Freedom freedom, double radius)
    {
        StepCosts extra = thrift;
        var weights = new double[problem.Width];
        ResponseCurves? curves = null;
        for (int i = 0; i < MostDescents && double.IsFinite(centre.Outcome[0]); i++)
        {
            curves ??= sweep.Measure(centre, Knots(centre, radius, freedom));
            if (Propose(curves, freedom, radius, extra) is not { } proposal)
                break;
            Prices = [.. proposal.Prices!.Select((price, r) => r == 0 ? price : price + problem.Prices.ElementAtOrDefault(r))];
            weights = [.. weights.Zip(proposal.Prices!, (old, price) => Math.Max(2 * price, old / 2))];
            double[] predicted = curves.Predict(proposal.Steps, freedom != Freedom.Relaxed);
            double now = Merit(centre), promised = now - Merit(new Allocation(proposal.Steps, predicted));
            double length = Allocation.SquaredDistance(centre.Steps, proposal.Steps), longest = proposal.Steps.Zip(centre.Steps, (a, b) => Math.Abs(a - b)).Max();
            bool isSettled = !(promised > Settled * GainOf(centre));
            Allocation next = sweep.Judge(proposal.Steps, freedom != Freedom.Relaxed);
            bool isTaken = Merit(next) < now;
            extra = length > 0 ? extra.After(isTaken, Merit(next) - now + promised, promised, length) : extra;
            Trace($"  r={radius:G3} long={longest:G3} k={extra.Curvature:G3} {isTaken} prom {promised:G4}", next); //TRACE
            centre = isTaken ? next : centre;
            if (isSettled && radius <= Math.Max(RoundingRadius, scale / KnotRatio))
                break;
            if (isTaken || isSettled || longest < radius / KnotRatio)
                (curves, radius) = (null, Math.Clamp(2 * longest, radius / KnotRatio, isSettled ? radius / KnotRatio : 2 * radius));
        }

        return centre;

        double Merit(Allocation allocation) =>
            Score(allocation) + Enumerable.Range(1, problem.Width - 1).Sum(r => weights[r] * Math.Max(0, allocation.Outcome[r] - problem.UpperBounds[r]));
    }

    /// <summary>CP-SAT chooses whole steps nearby, and again from there while that helps or a limit is passed.</summary>
    private void Round(Allocation centre)
    {
        StepCosts extra = thrift;
        for (int i = 0; i < MostRoundings && double.IsFinite(centre.Outcome[0]); i++)
        {
            ResponseCurves curves = sweep.Measure(centre, Knots(centre, RoundingRadius, Freedom.Whole));
            if (Propose(curves, Freedom.Whole, RoundingRadius, extra, RoundingWork * effort, RoundingGap)?.Steps is not { } steps
                || steps.SequenceEqual(centre.Steps))
                return;
            Allocation next = Offer(steps);
            double miss = Score(next) - Score(new Allocation(steps, curves.Predict(steps, paysSetup: true)));
            Trace("  rounded", next); //TRACE
            if (problem.Violation(next.Outcome) == 0 && Math.Abs(miss) <= RoundingGap * GainOf(next) && Score(centre) - Score(next) <= ChoiceGap * GainOf(next))
                return;
            bool isTaken = i == 0 || next == best || problem.Violation(best!.Outcome) > 0 || problem.Violation(next.Outcome) > 0;
            extra = extra.After(isTaken, miss, Math.Abs(miss), Allocation.SquaredDistance(centre.Steps, steps));
            centre = isTaken ? next : centre;
        }
    }

    private Proposal? Propose(ResponseCurves curves, Freedom freedom, double radius, StepCosts extra, double work = 0, double gap = 0)
    {
        using var programme = new AllocationProgramme(problem, curves, freedom, Least, extra, Prices);
        return programme.Solve(work, gap * GainOf(curves.Centre));

        double Least(int cell) => Lowest(curves.Centre, cell, radius, freedom);
    }

    private double Lowest(Allocation centre, int cell, double radius, Freedom freedom) => Math.Max(
        freedom == Freedom.Relaxed ? 0 : ladder.Least(space.Programmes[cell / space.Periods]),
        freedom == Freedom.Whole ? Math.Round(centre.Steps[cell] - radius) : centre.Steps[cell] - radius);

    private double[][] Knots(Allocation centre, double radius, Freedom freedom) => [.. centre.Steps.Select((steps, cell) =>
    {
        if (space.Levels[cell].Length == 1 || (freedom == Freedom.SameRuns && steps == 0))
            return [steps];
        double lowest = Lowest(centre, cell, radius, freedom);
        IEnumerable<double> around = Enumerable.Range(0, KnotsEachSide).Select(i => radius / Math.Pow(KnotRatio, i))
            .SelectMany(offset => new[] { steps - offset, steps + offset }).Append(steps);
        around = freedom == Freedom.Whole ? around.Select(knot => Math.Round(knot)).Append(Math.Floor(steps)).Append(Math.Ceiling(steps)) : around;
        around = around.Select(knot => Math.Min(Math.Max(knot, lowest), ladder.Top));
        return (freedom == Freedom.Whole ? around.Append(0) : around).Distinct().Order().ToArray();
    })];

    private Allocation Offer(double[] steps)
    {
        Allocation judged = sweep.Judge(steps);
        if (best is null || (Rank(judged).CompareTo(Rank(best)) < 0 && space.Keeps(Allocation.ChoiceOf(space, steps))))
            best = judged;
        return judged;
    }

    private (double Violation, double Score) Rank(Allocation allocation) => (problem.Violation(allocation.Outcome), Score(allocation));

    private double Score(Allocation allocation) => problem.Score(allocation.Outcome) + (thrift.Thrift * allocation.Steps.Sum());

    private double GainOf(Allocation allocation) =>
        Math.Abs(idleScore - problem.Score(allocation.Outcome)) is var gain && double.IsFinite(gain) ? gain + (thrift.Thrift * scale) : problem.Accuracy.Gain;
}
