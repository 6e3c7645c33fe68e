using DrugControl.Numerics;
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

    // The simplex method's time grows with the square of the blocks, so beyond this many, regions share them.
    private const int MostBlocks = 500;

    private readonly Solver solver = Solver.CreateSolver("GLOP");
    private readonly SharedLimits limits;
    private readonly Constraint[] shared;
    private readonly Block[] blocks;
    private readonly double[] scales;
    private bool isSolved;

    public RestrictedMaster(IReadOnlyList<ColumnPool> pools, SharedLimits limits)
    {
        this.limits = limits;
        scales = [.. limits.Sizes.Select(size => pools.Count / size)];
        shared = [.. limits.UpperBounds.Select((upper, r) => solver.MakeConstraint(double.NegativeInfinity, upper * scales[r]))];
        blocks = [.. pools.Chunk((pools.Count + MostBlocks - 1) / MostBlocks).Select(own => new Block(own, solver.MakeConstraint(1, 1), []))];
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
        Solve(null);
    }

    /// <summary>With 1 first, for the objective.</summary>
    public double[] Prices { get; private set; }

    /// <summary>Each region's column of greatest weight. All but a few regions have only one.</summary>
    public Candidate[] Rounded { get; private set; }

    /// <summary>That of the best blend, with any fines.</summary>
    public double Objective { get; private set; } = double.PositiveInfinity;

    /// <summary>For each region with a blend of its own, its part of the objective and of each shared row; null for the others.</summary>
    public double[]?[] Blends() => [.. blocks.SelectMany(block =>
    {
        var used = block.Columns.FindAll(column => isSolved && block.Pools.Length == 1 && column.Weight.SolutionValue() > Rounding.Slack);
        double[]? blend = used.Count < 2 ? null
            : [.. Enumerable.Range(0, limits.Width).Select(r => used.Sum(part => part.Weight.SolutionValue() * part.Members[0].Outcome[r]))];
        return block.Pools.Select(_ => blend);
    })];

    /// <summary>
    /// Takes in the pools' new columns. Regions that share a block offer together their best at the prices just <paramref name="tried"/>.
    /// If the solver fails, the last prices stand.
    /// </summary>
    public void Solve(double[]? tried)
    {
        foreach (Block block in blocks)
        {
            if (block.Pools.Length > 1 && tried is not null)
                Add(block, Array.ConvertAll(block.Pools, pool => pool.BestAt(tried)));
            for (int i = block.Columns.Count; (block.Pools.Length == 1 || tried is null) && i < block.Pools.Max(pool => pool.Columns.Count); i++)
                Add(block, Array.ConvertAll(block.Pools, pool => pool.Columns[Math.Min(i, pool.Columns.Count - 1)]));
        }

        isSolved = solver.Solve() == Solver.ResultStatus.OPTIMAL;
        if (!isSolved)
            return;
        Objective = solver.Objective().Value() / scales[0];
        Prices = [1, .. shared.Select((limit, r) => Math.Max(0, -limit.DualValue()) * scales[r] / scales[0]).Skip(1)];
        Rounded = [.. blocks.SelectMany(block => block.Columns.MaxBy(column => column.Weight.SolutionValue()).Members)];
    }

    public void Dispose() => solver.Dispose();

    private void Add(Block block, Candidate[] members)
    {
        Variable weight = solver.MakeNumVar(0, double.PositiveInfinity, "");
        block.Columns.Add((weight, members));
        block.OneInAll.SetCoefficient(weight, 1);
        double[] sum = limits.Sum(members);
        solver.Objective().SetCoefficient(weight, sum[0] * scales[0]);
        for (int r = 1; r < limits.Width; r++)
            shared[r].SetCoefficient(weight, sum[r] * scales[r]);
    }

    /// <summary>One region, or a few that choose together, with a column of each for every weight.</summary>
    private sealed record Block(ColumnPool[] Pools, Constraint OneInAll, List<(Variable Weight, Candidate[] Members)> Columns);
}
