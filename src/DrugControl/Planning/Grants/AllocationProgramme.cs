using DrugControl.Modeling;
using DrugControl.Numerics;
using DrugControl.Planning.Evaluation;
using Google.OrTools.LinearSolver;
using Constraint = Google.OrTools.LinearSolver.Constraint;

namespace DrugControl.Planning.Grants;

/// <summary>What an allocation is free to choose.</summary>
internal enum Freedom
{
    /// <summary>Any amounts, with no rules or set-up costs.</summary>
    Relaxed,

    /// <summary>Any amounts that keep the rules, in cells that are already chosen.</summary>
    SameRuns,

    /// <summary>Any cells, under all the rules but that on change, which would make the choice many times slower.</summary>
    Runs,

    /// <summary>Whole steps, in the cells that are already chosen, under all the rules.</summary>
    Steps,

    /// <summary>Whole steps, in any cells, under all the rules.</summary>
    Everything,
}

/// <summary>CP-SAT stops after this work, in its counted seconds, or this near to the best score.</summary>
internal sealed record SatLimits(double Work, double Gap);

/// <summary>
/// Allocating by response curves as a separable programme in its incremental form (Dantzig, Linear Programming and Extensions, 1963,
/// chapter 24): a cell's grant is its first knot plus a part of each segment. GLOP solves it in real numbers and CP-SAT in whole steps.
/// </summary>
internal sealed class AllocationProgramme : IDisposable
{
    // The objective and each constraint are scaled so that all the cells together can move them by this much.
    private const double Resolution = 1e5;

    // Where no allocation keeps the limits, passing one costs this many times the objective; and a limit on money, more again.
    private const double Fine = 1e2, MoneyFine = 1e2;

    // An amount this near to a whole number of steps is that, but for the solver's tolerance.
    private const double Whole = 1e-6;

    // Whole steps fall short of what the rule on change allows by about this many, so real amounts are not given them either.
    private const double LostInRounding = 0.35;

    // Ten times CP-SAT's relative tolerance on a limit.
    private const double BeyondTolerance = 1e-5;
    private const int MostTightenings = 8;

    // Far more than the simplex method needs, unless rounding makes it go round in circles.
    private const int PivotsForEachCell = 200;

    // One worker under a limit on counted work is repeatable. Ctrl-C is the caller's to handle.
    private const string SatSettings =
        "num_workers:1 catch_sigint_signal:false cp_model_presolve:false cp_model_probing_level:0 symmetry_level:0 linearization_level:2 "
        + "cut_level:0 add_lp_constraints_lazily:false search_branching:LP_SEARCH";

    private readonly ScheduleProblem problem;
    private readonly ScheduleSpace space;
    private readonly ResponseCurves curves;
    private readonly Freedom freedom;
    private readonly Solver solver;
    private readonly Variable[] amounts, funded;
    private readonly Variable?[] starts;
    private readonly Constraint?[] limits;
    private readonly double[] scales, most;
    private readonly double scoreScale;

    private AllocationProgramme(ScheduleProblem problem, ResponseCurves curves, Freedom freedom, Func<int, double> least, StepCosts extra)
    {
        (this.problem, space, this.curves, this.freedom) = (problem, problem.Space, curves, freedom);
        solver = Solver.CreateSolver(IsDiscrete ? "CP_SAT" : "GLOP");
        (amounts, funded, starts, most) =
            (new Variable[space.Cells], new Variable[space.Cells], new Variable[space.Cells], new double[space.Cells]);
        scales = [.. problem.Rows.All.Select((row, r) =>
            row.Spend is not null
                ? 1 / space.Grants!.Step
                : Resolution / (curves.Spread(r) is > 0 and var spread ? spread : problem.Accuracy.Sizes[r]))];
        scoreScale = problem.Target?.Min(r => scales[r]) ?? Math.Min(scales[0], Resolution / (extra.Thrift * space.Cells));
        double[] outcome = [.. curves.Centre.Outcome];
        Allocation.AddSetup(problem, curves.Centre.Steps, outcome, freedom == Freedom.Relaxed ? 0 : -1);
        limits = LimitsAbove(outcome);
        for (int cell = 0; cell < space.Cells; cell++)
            AddCell(cell, least(cell), extra, curves.Centre.Prices);
        for (int cell = 0; cell < space.Cells && freedom != Freedom.Relaxed; cell++)
            AddRules(cell, space.Programmes[cell / space.Periods], cell % space.Periods);
        for (int k = 0; IsDiscrete && space.MaxActive < space.Programmes.Length && k < space.Periods; k++)
            AtMost(space.MaxActive, [.. funded.Where((_, cell) => cell % space.Periods == k).Select(on => (on, 1.0))]);
    }

    /// <summary>
    /// The best allocation if the curves are right, with the outcome that they predict; where none keeps the limits, the one that passes
    /// them least. A cell may have its knots from <paramref name="least"/> up. With none, or by choice in whole steps, it has nothing.
    /// </summary>
    public static Allocation? Solve(
        ScheduleProblem problem, ResponseCurves curves, Freedom freedom, Func<int, double> least, StepCosts extra, SatLimits? sat = null)
    {
        return Try(isSoft: false) ?? (problem.UpperBounds.Any(double.IsFinite) ? Try(isSoft: true) : null);

        Allocation? Try(bool isSoft)
        {
            using var programme = new AllocationProgramme(problem, curves, freedom, least, extra);
            programme.Limit(sat);
            if (isSoft)
                programme.Loosen();
            using CancellationTokenRegistration stopping = problem.Stop.Register(() => programme.solver.InterruptSolve());
            Allocation? answer = programme.IsSolved() ? programme.Answer() : null;
            for (int i = 0; i < MostTightenings && !isSoft && answer is not null && programme.Tighten(answer); i++)
                answer = programme.IsSolved() ? programme.Answer() : null;
            return answer;
        }
    }

    public void Dispose() => solver.Dispose();

    private void Limit(SatLimits? sat)
    {
        solver.SetSolverSpecificParametersAsString(FormattableString.Invariant(sat is null
            ? (FormattableString)$"max_number_of_iterations:{PivotsForEachCell * (space.Cells + problem.Width)}"
            : $"{SatSettings} max_deterministic_time:{sat.Work:F4} absolute_gap_limit:{sat.Gap * scoreScale:F6}"));
    }

    private Allocation Answer()
    {
        double[] steps = [.. curves.Centre.Steps];
        foreach (int cell in space.Free)
            steps[cell] = Snapped(amounts[cell].SolutionValue());
        return new Allocation(steps, curves.Predict(steps, paysSetup: freedom != Freedom.Relaxed))
        {
            Prices = IsDiscrete ? curves.Centre.Prices : [.. limits.Select(PriceOf)],
        };

        // Adding 0 turns -0 into 0.
        static double Snapped(double value) => Math.Abs(value - Math.Round(value)) < Whole ? Math.Round(value) + 0.0 : value;

        double PriceOf(Constraint? limit, int r) => (problem.Target is null ? problem.Prices.ElementAtOrDefault(r) : 0)
            + (limit is null ? 0 : Math.Max(0, -limit.DualValue()) * scales[r] / scoreScale);
    }

    /// <summary>
    /// CP-SAT may pass a limit by its tolerance, as where a budget is a few dollars short of a whole step. Each limit on money that it
    /// passed is drawn in beyond that. False if there is none.
    /// </summary>
    private bool Tighten(Allocation answer)
    {
        int[] passed = [.. Enumerable.Range(0, limits.Length)
            .Where(r => IsDiscrete && problem.Rows.All[r].Spend is not null && answer.Outcome[r] > problem.UpperBounds[r])];
        foreach (int r in passed)
        {
            double bound = limits[r]!.Ub(), excess = (answer.Outcome[r] - problem.UpperBounds[r]) * scales[r];
            limits[r]!.SetUb(bound - excess - (BeyondTolerance * Math.Max(1, Math.Abs(bound))));
        }

        return passed.Length > 0;
    }

    private bool IsDiscrete => freedom >= Freedom.Runs;

    private bool IsSolved() =>
        !problem.Stop.IsCancellationRequested && solver.Solve() is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE;

    private Constraint?[] LimitsAbove(double[] outcome)
    {
        Constraint?[] made = [.. outcome.Select(
            (value, r) => double.IsFinite(problem.UpperBounds[r]) ? AtMost((problem.UpperBounds[r] - value) * scales[r]) : null)];
        if (problem.Target is not { } target)
            return made;

        // The score is the highest of the target's rows: a variable above them all.
        Variable score = solver.MakeNumVar(-Resolution, Resolution, "");
        solver.Objective().SetCoefficient(score, 1);
        foreach (int r in target)
        {
            scales[r] = scoreScale;
            made[r] = AtMost((problem.Score(outcome) - outcome[r]) * scoreScale, (score, -1));
        }

        return made;
    }

    private void Loosen()
    {
        foreach ((int r, Constraint? limit) in limits.Index().Where(
            entry => entry.Item is not null && problem.Target?.Contains(entry.Index) != true))
        {
            double reach = most.Sum() + Resolution + Math.Max(0, -limit!.Ub());
            Variable excess = solver.MakeNumVar(0, Math.Ceiling(reach), "");
            limit.SetCoefficient(excess, -1);
            solver.Objective().SetCoefficient(
                excess, Fine * (problem.Rows.All[r].Spend is null ? 1 : MoneyFine * Resolution / (1 + most.Sum())));
        }
    }

    private void AddCell(int cell, double least, StepCosts extra, double[] prices)
    {
        double[] knots = curves.Knots[cell];
        double centre = curves.Centre.Steps[cell];
        List<int> hull = space.Levels[cell].Length == 1 ? [] : LowerHull(cell, least, prices);
        bool mayStop = freedom is Freedom.Runs or Freedom.Everything && knots[0] == 0 && double.IsFinite(curves.Effect(cell, 0, 0));
        int off = mayStop || hull.Count == 0 ? 0 : hull[0];
        for (int r = 0; r < limits.Length; r++)
            limits[r]?.SetUb(limits[r]!.Ub() - (curves.Effect(cell, off, r) * scales[r]));
        if (hull.Count == 0)
        {
            // A committed amount need not be whole, so it is a multiple of its switch.
            most[cell] = knots[0];
            amounts[cell] = funded[cell] = solver.MakeVar(Math.Sign(knots[0]), Math.Sign(knots[0]), IsDiscrete, "");
            return;
        }

        most[cell] = knots[hull[^1]];
        funded[cell] = solver.MakeVar(mayStop ? 0 : 1, 1, IsDiscrete, "");
        amounts[cell] = solver.MakeVar(0, most[cell], IsDiscrete, "");
        Constraint sum = solver.MakeConstraint(0, 0);
        sum.SetCoefficient(amounts[cell], -1);
        sum.SetCoefficient(funded[cell], knots[hull[0]]);
        AddEffects(funded[cell], off, hull[0], 1);
        for (int i = 1; i < hull.Count; i++)
        {
            double length = knots[hull[i]] - knots[hull[i - 1]];
            Variable part = solver.MakeVar(0, length, IsDiscrete, "");
            sum.SetCoefficient(part, 1);
            AddEffects(part, hull[i - 1], hull[i], length);
            if (mayStop)
                AtMost(0, (part, 1), (funded[cell], -length));
        }

        void AddEffects(Variable variable, int from, int to, double length)
        {
            double own = problem.Target is null ? curves.Effect(cell, to, 0) - curves.Effect(cell, from, 0) : 0;
            for (int r = 1; r < problem.Prices.Length; r++)
                own += problem.Prices[r] * (curves.Effect(cell, to, r) - curves.Effect(cell, from, r));
            solver.Objective().SetCoefficient(
                variable, scoreScale * (own + extra.Of(knots[to], centre) - extra.Of(knots[from], centre)) / length);
            for (int r = 0; r < limits.Length; r++)
            {
                if (limits[r] is { } limit && (curves.Effect(cell, to, r) - curves.Effect(cell, from, r)) * scales[r] / length is var slope
                    && Math.Abs(slope) > Rounding.Slack)
                    limit.SetCoefficient(variable, slope);
            }
        }
    }

    /// <summary>Segments must be worth taking in their order, or a later one would be had without paying for those before it.</summary>
    private List<int> LowerHull(int cell, double least, double[] prices)
    {
        double[] knots = curves.Knots[cell], values = [.. knots.Select((_, knot) => curves.Priced(cell, knot, prices))];
        double noise = Rounding.Slack * values.Where(double.IsFinite).Max(Math.Abs);
        List<int> hull = [];
        for (int knot = 0; knot < knots.Length; knot++)
        {
            if (knots[knot] < least || !double.IsFinite(curves.Effect(cell, knot, 0) + values[knot]))
                continue;
            while (hull is [.., int a, int b]
                && values[b] - noise > double.Lerp(values[a], values[knot], (knots[b] - knots[a]) / (knots[knot] - knots[a])))
                hull.RemoveAt(hull.Count - 1);
            hull.Add(knot);
        }

        return hull;
    }

    private void AddRules(int cell, Programme programme, int period)
    {
        GrantLadder ladder = space.Grants!;
        bool isFree = programme.FixedAt(period) is null;
        if (freedom != Freedom.Runs && isFree && period > 0 && double.IsFinite(ladder.Growth(programme)))
        {
            AddSteadiness(cell, cell - 1);
            AddSteadiness(cell - 1, cell);
        }

        // A start is 1 exactly where a programme is funded and was not before.
        Variable start = starts[cell] = solver.MakeVar(0, 1, IsDiscrete, "");
        (Variable, double)[] before = period == 0 ? [] : [(funded[cell - 1], 1)];
        AtMost(0, [(funded[cell], 1), (start, -1), .. before.Select(term => (term.Item1, -1.0))]);
        if (problem.Rows.Setup[cell] is { } due)
        {
            AtMost(0, (start, 1), (funded[cell], -1));
            AtMost(1, [(start, 1), .. before]);
            solver.Objective().SetCoefficient(start, problem.Target is null ? scoreScale * problem.Score(due) : 0);
            for (int r = 0; r < limits.Length; r++)
                limits[r]?.SetCoefficient(start, due[r] * scales[r]);
        }

        for (int back = 1; isFree && back < programme.MinRun && back <= period; back++)
            AtMost(0, (starts[cell - back]!, 1), (funded[cell], -1));
        if (period == space.Periods - 1 && ladder.IsUnbroken)
            AddUnbroken(programme, cell - period);

        // The limit is lifted where the smaller is not funded.
        void AddSteadiness(int larger, int smaller)
        {
            bool isExact = IsDiscrete || programme.FixedAt(period - 1) is not null;
            AtMost(
                ladder.Slack - (isExact ? 0 : LostInRounding) + most[larger],
                [Amount(larger, 1), Amount(smaller, -ladder.Growth(programme)), (funded[smaller], most[larger])]);
        }

        (Variable, double) Amount(int of, double times) => (amounts[of], amounts[of] == funded[of] ? times * most[of] : times);
    }

    /// <summary>The plan may start one run before the first committed grant, and none after it.</summary>
    private void AddUnbroken(Programme programme, int firstCell)
    {
        int owedFrom = programme.FixedOr(0, space.Periods).TakeWhile(amount => amount <= 0).Count();
        IEnumerable<int> planned = Enumerable.Range(0, space.Periods).Where(k => programme.FixedAt(k) is null);
        foreach (IGrouping<bool, int> free in planned.GroupBy(k => k < owedFrom))
            AtMost(free.Key ? 1 : 0, [.. free.Select(k => (starts[firstCell + k]!, 1.0))]);
    }

    private Constraint AtMost(double bound, params (Variable Variable, double Weight)[] terms)
    {
        Constraint constraint = solver.MakeConstraint(double.NegativeInfinity, bound);
        foreach ((Variable variable, double weight) in terms)
            constraint.SetCoefficient(variable, constraint.GetCoefficient(variable) + weight);
        return constraint;
    }
}
