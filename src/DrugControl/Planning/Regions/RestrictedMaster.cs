using DrugControl.Planning.Evaluation;
using Google.OrTools.LinearSolver;

namespace DrugControl.Planning.Regions;

/// <summary>
/// The restricted master problem of Dantzig-Wolfe decomposition (Dantzig and Wolfe, 1960). The linear programme in which each region may
/// blend its candidate schedules. Its duals are the prices of the shared limits: what a unit of each is worth to the region that would
/// use it best.
/// </summary>
internal sealed class RestrictedMaster : IDisposable
{
    // What passing a limit costs, relative to the objective. It keeps the programme feasible while the pools are poor.
    private const double Fine = 1e4;

    private readonly Solver solver = Solver.CreateSolver("GLOP");
    private readonly IReadOnlyList<ColumnPool> pools;
    private readonly SharedLimits limits;
    private readonly Constraint[] shared, oneEach;
    private readonly List<Variable>[] weights;
    private readonly double[] scales;

    public RestrictedMaster(IReadOnlyList<ColumnPool> pools, SharedLimits limits)
    {
        (this.pools, this.limits) = (pools, limits);
        scales = [.. limits.Sizes.Select(size => pools.Count / size)];
        shared = [.. limits.UpperBounds.Select((upper, r) => solver.MakeConstraint(double.NegativeInfinity, upper * scales[r]))];
        oneEach = [.. pools.Select(_ => solver.MakeConstraint(1, 1))];
        weights = [.. pools.Select(_ => new List<Variable>())];
        foreach (Constraint limit in shared.Skip(1))
        {
            Variable excess = solver.MakeNumVar(0, double.PositiveInfinity, "");
            limit.SetCoefficient(excess, -1);
            solver.Objective().SetCoefficient(excess, Fine);
        }

        // Without presolve each solve goes on from the last basis.
        solver.SetSolverSpecificParametersAsString("use_preprocessing:false");
        Prices = [1, .. new double[limits.Width - 1]];
        Rounded = [.. pools.Select(pool => pool.Columns[0])];
    }

    /// <summary>With 1 first, for the objective.</summary>
    public double[] Prices { get; private set; }

    /// <summary>Each region's column of greatest weight. All but a few regions have only one.</summary>
    public Candidate[] Rounded { get; private set; }

    /// <summary>Takes in the pools' new columns. If the solver fails, the last prices stand.</summary>
    public void Solve()
    {
        Objective objective = solver.Objective();
        for (int region = 0; region < pools.Count; region++)
        {
            foreach (Candidate column in pools[region].Columns.Skip(weights[region].Count))
            {
                Variable weight = solver.MakeNumVar(0, double.PositiveInfinity, "");
                weights[region].Add(weight);
                oneEach[region].SetCoefficient(weight, 1);
                objective.SetCoefficient(weight, column.Outcome[0] * scales[0]);
                for (int r = 1; r < limits.Width; r++)
                    shared[r].SetCoefficient(weight, column.Outcome[r] * scales[r]);
            }
        }

        if (solver.Solve() != Solver.ResultStatus.OPTIMAL)
            return;
        Prices = [1, .. shared.Select((limit, r) => Math.Max(0, -limit.DualValue()) * scales[r] / scales[0]).Skip(1)];
        Rounded = [.. pools.Select((pool, region) => pool.Columns[weights[region].Index().MaxBy(w => w.Item.SolutionValue()).Index])];
    }

    public void Dispose() => solver.Dispose();
}
