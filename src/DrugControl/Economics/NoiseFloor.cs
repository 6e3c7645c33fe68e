using DrugControl.Dynamics;

namespace DrugControl.Economics;

/// <summary>How finely simulated strategies can be told apart, so that noise never makes an ICER or picks a winner.</summary>
internal static class NoiseFloor
{
    /// <summary>
    /// The objective is flat at an optimum, so two solves of one problem can trade this share of their cost for effect
    /// and still agree in the objective.
    /// </summary>
    public const double SameOptimum = 1e-3;

    // The relative error of an objective from the accurate simulator, and from the optimiser at its usual tolerance.
    private const double Simulation = 1e-9;
    private const double Solver = 1e-5;

    // Where the solver funds nothing, what it leaves behind is small beside the whole burden and the other strategies' costs.
    private const double SolverFloor = 1e-8;

    // A total of a run carries the integrator's error from every step, which stays below this share of it.
    private const double AccumulatedError = 1e-7;

    /// <summary>The difference between two runs' totals, or 0 where integration error could account for it.</summary>
    public static double Minus(double a, double b) => Math.Abs(a - b) <= AccumulatedError * Math.Max(Math.Abs(a), Math.Abs(b)) ? 0 : a - b;

    /// <summary>The relative error of a strategy's objective.</summary>
    public static double Of(ResolvedStrategy strategy) => strategy.Optimum is null ? Simulation : Solver;

    /// <summary>The point by which each row is judged. An optimum that repeats an earlier row takes that row's point.</summary>
    public static CostEffect[] Points(IReadOnlyList<ComparedStrategy> rows)
    {
        Run baseline = rows[0].Run!;
        double largestSpend = rows.Max(row => Math.Abs(row.Run?.Spend ?? 0));
        var points = new CostEffect[rows.Count];
        for (int i = 0; i < points.Length; i++)
        {
            ComparedStrategy row = rows[i];
            int twin = Enumerable.Range(0, i).FirstOrDefault(j => AreOneOptimum(rows[j], row), -1);
            double money = Math.Max(Math.Abs(row.Cost), Math.Abs(row.Run?.Spend ?? 0));
            double burden = Math.Max(Math.Abs(baseline.Burden), Math.Abs(row.Run?.Burden ?? 0));
            points[i] = twin >= 0 ? points[twin]
                : row.Resolved!.Optimum is null ? new CostEffect(row.Cost, row.Effect, Simulation * money, Simulation * burden)
                : new CostEffect(
                    row.Cost,
                    row.Effect,
                    (Solver * Math.Abs(row.ExtraCost)) + (SolverFloor * Math.Max(money, largestSpend)),
                    (Solver * Math.Abs(row.Effect)) + (SolverFloor * burden));
        }

        return points;
    }

    private static bool AreOneOptimum(ComparedStrategy a, ComparedStrategy b) =>
        a.Status.IsRanked() && b.Status.IsRanked() && (a.Resolved!.Optimum ?? b.Resolved!.Optimum) is not null
        && Near(a.Run!.Objective, b.Run!.Objective, 2 * Solver)
        && Near(a.Effect, b.Effect, SameOptimum)
        && Math.Abs(a.Cost - b.Cost) <= SameOptimum * Math.Max(Math.Abs(a.ExtraCost), Math.Abs(a.Run.Spend));

    private static bool Near(double a, double b, double share) => Math.Abs(a - b) <= share * Math.Max(Math.Abs(a), Math.Abs(b));
}
