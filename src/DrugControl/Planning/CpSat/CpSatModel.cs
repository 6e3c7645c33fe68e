using Google.OrTools.Sat;

namespace DrugControl.Planning.CpSat;

/// <summary>
/// A CP-SAT model over yes-or-no variables, with real coefficients scaled to whole numbers. It runs on one worker under a
/// deterministic limit, so the same model always gives the same answer.
/// </summary>
internal sealed class CpSatModel
{
    // The largest coefficient becomes this whole number: fine enough for money, and far from overflow in any sum.
    private const double Resolution = 1e7;

    // These models are small and solved often, so preparing them costs more than it saves. Ctrl-C is the caller's to handle.
    private const string Settings =
        "num_workers:1 catch_sigint_signal:false cp_model_presolve:false cp_model_probing_level:0 symmetry_level:0";

    // Keeps the scale finite where every weight is 0.
    private const double LeastWeight = 1e-200;

    private readonly CpModel model = new();
    private readonly List<BoolVar> variables = [];
    private readonly LinearExprBuilder objective = LinearExpr.NewBuilder();

    /// <summary>Whether the last solve proved that there is no answer. Running out of work, or any other status, proves nothing.</summary>
    public bool IsInfeasible { get; private set; }

    public int NewVariable()
    {
        variables.Add(model.NewBoolVar(""));
        return variables.Count - 1;
    }

    public void ExactlyOne(IEnumerable<int> among) => model.AddExactlyOne(among.Select(ILiteral (v) => variables[v]));

    public void Hint(int variable, bool value) => model.AddHint(variables[variable], value);

    /// <summary>For small whole coefficients.</summary>
    public void AtMost(IEnumerable<(int Variable, double Weight)> terms, int bound) => model.Add(Sum(terms, 1) <= bound);

    /// <summary>
    /// Rounding never shuts out a choice that meets the bound, so the caller checks the answer. A soft bound may be passed, at a
    /// cost that outweighs the objective.
    /// </summary>
    public void AtMost(IReadOnlyList<(int Variable, double Weight)> terms, double bound, int mostChosen, bool isSoft)
    {
        if (terms.Sum(term => Math.Max(0, term.Weight)) <= bound)
            return;
        double scale = ScaleOf(terms), reach = Resolution * (terms.Count + 1);
        LinearExprBuilder sum = Sum(terms, scale);
        if (isSoft)
        {
            IntVar excess = model.NewIntVar(0, (long)(2 * reach), "");
            sum.AddTerm(excess, -1);
            objective.AddTerm(excess, 100);
        }

        model.Add(sum <= (long)Math.Clamp((bound * scale) + (mostChosen / 2.0), -reach, reach));
    }

    public void Minimise(IReadOnlyList<(int Variable, double Weight)> terms) => objective.Add(Sum(terms, ScaleOf(terms)));

    /// <summary>The value of each variable, or null if no answer was found within the work, in CP-SAT's deterministic seconds.</summary>
    public bool[]? Solve(double work, CancellationToken stop)
    {
        if (stop.IsCancellationRequested)
            return null;
        model.Minimize(objective);
        using var solver = new CpSolver { StringParameters = FormattableString.Invariant($"{Settings} max_deterministic_time:{work:F4}") };
        using CancellationTokenRegistration stopping = stop.Register(solver.StopSearch);
        CpSolverStatus status = solver.Solve(model);
        IsInfeasible = status == CpSolverStatus.Infeasible;
        return status is CpSolverStatus.Optimal or CpSolverStatus.Feasible ? [.. variables.Select(solver.BooleanValue)] : null;
    }

    private static double ScaleOf(IReadOnlyList<(int Variable, double Weight)> terms) =>
        Resolution / Math.Max(LeastWeight, terms.Select(term => Math.Abs(term.Weight)).DefaultIfEmpty().Max());

    private LinearExprBuilder Sum(IEnumerable<(int Variable, double Weight)> terms, double scale)
    {
        LinearExprBuilder sum = LinearExpr.NewBuilder();
        foreach ((int variable, double weight) in terms)
        {
            if ((long)Math.Round(weight * scale) is not 0 and var whole)
                sum.AddTerm(variables[variable], whole);
        }

        return sum;
    }
}
