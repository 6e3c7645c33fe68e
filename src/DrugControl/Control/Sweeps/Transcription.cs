using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Control.Sweeps;

/// <summary>
/// A problem on one mesh. Its variables are the free controls at the mesh's points, each scaled to run from 0 to 1. Its rows
/// are the limits, scaled, and signed so that each must be at most 0, or exactly 0. A limit on the path has a row at every point.
/// One on the compartments alone has two runs of them, following its tangent a third of a stage forward and back: the cubic between
/// points then keeps the limit too, and the controls cannot gain by zigzagging.
/// </summary>
internal sealed class Transcription
{
    private readonly int m, block;

    public Transcription(ControlProblem problem, Mesh mesh)
    {
        (Problem, Mesh, m) = (problem, mesh, problem.Controls);
        block = mesh.Points * m;
        Controls = new double[problem.Places * block];
        ControlGradient = new double[Controls.Length];
        (Slots, Lows, Ranges, Weights) = FindVariables();

        FirstRows = new int[problem.Limits.Count + 1];
        for (int l = 0; l < problem.Limits.Count; l++)
            FirstRows[l + 1] = FirstRows[l]
                + (!problem.Limits[l].IsPath ? 1 : problem.Limits[l].RateSource is null ? mesh.HorizonPoint : 2 * mesh.HorizonPoint);
        int rows = FirstRows[^1];
        (Rows, Constants, Multipliers, RowWeights) = (new double[rows], new double[rows], new double[rows], new double[rows]);
        RowLimits = new Limit[rows];
        List<Term>[] terms = BuildTerms();
        Sweeps = new PlaceSweep[problem.Places];
        for (int r = 0; r < Sweeps.Length; r++)
            Sweeps[r] = new PlaceSweep(problem, mesh, r, terms[r]);
    }

    public ControlProblem Problem { get; }

    public Mesh Mesh { get; }

    public PlaceSweep[] Sweeps { get; }

    /// <summary>Every control's value, by place, point and control.</summary>
    public double[] Controls { get; }

    /// <summary>The last gradient, by <see cref="Controls"/> in their own units.</summary>
    public double[] ControlGradient { get; }

    /// <summary>Where each variable sits in <see cref="Controls"/>.</summary>
    public int[] Slots { get; }

    public double[] Lows { get; }

    public double[] Ranges { get; }

    /// <summary>The share of the horizon, and of the places, that each variable governs, times its point's relevance.</summary>
    public double[] Weights { get; }

    public int[] FirstRows { get; }

    public Limit[] RowLimits { get; }

    public double[] RowWeights { get; }

    /// <summary>Each row's value at the last <see cref="Evaluate"/>.</summary>
    public double[] Rows { get; }

    /// <summary>The part of each row that no control changes. Raising it tightens the limit.</summary>
    public double[] Constants { get; }

    public double[] Multipliers { get; }

    /// <summary>At the last <see cref="Evaluate"/>, in multiples of the problem's scale.</summary>
    public double Objective { get; private set; }

    public Span<double> Block(double[] byControl, int place) => byControl.AsSpan(place * block, block);

    /// <summary>The point at which a row of a limit on the path applies.</summary>
    public int PointOf(int limit, int row) => ((row - FirstRows[limit]) % Mesh.HorizonPoint) + 1;

    public (int Place, int Point, int Control) Locate(int variable) =>
        (Slots[variable] / block, Slots[variable] % block / m, Slots[variable] % m);

    public bool IsUnderRoot(int variable) => Problem.Formulas.IsUnderRoot[Slots[variable] % Problem.Controls];

    public double[] Variables()
    {
        var variables = new double[Slots.Length];
        for (int i = 0; i < variables.Length; i++)
            variables[i] = (Controls[Slots[i]] - Lows[i]) / Ranges[i];
        return variables;
    }

    public void SetVariables(ReadOnlySpan<double> variables)
    {
        for (int i = 0; i < Slots.Length; i++)
            Controls[Slots[i]] = Lows[i] + (Ranges[i] * variables[i]);
        for (int i = 0; i < Slots.Length && Problem.Formulas.HasRoots; i++)
            Controls[Slots[i]] = Problem.OffRoots(Slots[i] % m, Controls[Slots[i]]);
        for (int k = 0; k < Mesh.HorizonPoint && Problem.PerPeriod; k++)
        {
            for (int r = 0; r < Sweeps.Length && Mesh.Stages[k].Kind == StageKind.Hold; r++)
                Array.Copy(Controls, (r * block) + (k * m), Controls, (r * block) + ((k + 1) * m), m);
        }
    }

    /// <summary>The forward pass. False if the objective or a row is not a finite number.</summary>
    public bool Evaluate()
    {
        Cores.For(Sweeps.Length, r => Sweeps[r].Forward(Block(Controls, r)));
        return Total();
    }

    /// <summary>The same, with the controls corrected on the way: see <see cref="Riccati.Steer"/>.</summary>
    public bool Steer(Riccati[] places, double length)
    {
        Cores.For(Sweeps.Length, r => places[r].Steer(Block(Controls, r), length));
        return Total();
    }

    private bool Total()
    {
        Constants.CopyTo(Rows, 0);
        ObjectiveWeights aim = Problem.Weights;
        double objective = aim.Cost * Problem.SetupCost, sum = 0;
        foreach (PlaceSweep sweep in Sweeps)
        {
            objective += (aim.Burden * sweep.Burden) + (aim.Cost * sweep.Cost);
            for (int t = 0; t < sweep.Terms.Length; t++)
                sum += Rows[sweep.Terms[t].Row] += sweep.TermValues[t];
        }

        Objective = objective;
        return double.IsFinite(objective + sum);
    }

    /// <summary>The sum over the limits of how far each one's worst row is passed, at the last <see cref="Evaluate"/>.</summary>
    public double Breach()
    {
        double sum = 0;
        for (int l = 0; l < Problem.Limits.Count; l++)
        {
            double worst = 0;
            for (int row = FirstRows[l]; row < FirstRows[l + 1]; row++)
                worst = Math.Max(worst, Problem.Limits[l].Breach(Rows[row]));
            sum += worst;
        }

        return sum;
    }

    /// <summary>The backward pass, which leaves the costates and <see cref="ControlGradient"/>, with second derivatives if asked.</summary>
    public void SweepBack(ObjectiveWeights aim, Riccati[]? secondOrder = null) => Cores.For(Sweeps.Length, r =>
    {
        secondOrder?[r].Model.Reset();
        Sweeps[r].Backward(aim, Multipliers, Block(ControlGradient, r), secondOrder?[r].Model);
    });

    /// <summary>Sweeps back, and gives the gradient of the Lagrangian by the variables.</summary>
    public void Differentiate(ObjectiveWeights aim, double[] gradient, Riccati[]? secondOrder = null)
    {
        SweepBack(aim, secondOrder);
        for (int i = 0; i < Slots.Length; i++)
            gradient[i] = ControlGradient[Slots[i]] * Ranges[i];
    }

    /// <summary>The same controls and multipliers on a mesh made by cutting each stage into parts.</summary>
    public Transcription Split(int[] parts)
    {
        var split = new Transcription(Problem, Mesh.Split(parts));
        for (int r = 0; r < Sweeps.Length; r++)
            Mesh.Interpolate(Block(Controls, r), m, parts).CopyTo(split.Block(split.Controls, r));
        for (int l = 0; l < Problem.Limits.Count; l++)
        {
            int first = FirstRows[l], splitFirst = split.FirstRows[l];
            if (!Problem.Limits[l].IsPath)
            {
                split.Multipliers[splitFirst] = Multipliers[first];
                continue;
            }

            // Multipliers along the path are carried over as densities in time.
            var density = new double[Mesh.HorizonPoint];
            for (int row = first; row < FirstRows[l + 1]; row++)
                density[PointOf(l, row) - 1] += Multipliers[row] / PathWeight(Problem.Limits[l], PointOf(l, row));
            density = Mesh.Interpolate(density, 1, parts.AsSpan(1, density.Length - 1));
            for (int row = splitFirst; row < split.FirstRows[l + 1]; row++)
            {
                int point = split.PointOf(l, row);
                split.Multipliers[row] = density[point - 1] * split.RowWeights[row] / split.Mesh.Relevance(point) * Problem.Places;
            }
        }

        return split;
    }

    /// <summary>The controls of each place, for the simulator.</summary>
    public Policy[] Policies()
    {
        var policies = new Policy[Sweeps.Length];
        for (int r = 0; r < policies.Length; r++)
        {
            var pieces = new List<PolicyPiece>();
            for (int k = 0; k < Mesh.HorizonPoint; k++)
            {
                if (Mesh.Stages[k] is { Kind: not StageKind.Jump } stage)
                    pieces.Add(new PolicyPiece(stage.Period, stage.From, stage.To, Levels(r, k, stage.Period), Levels(r, k + 1, stage.Period)));
            }

            policies[r] = new Policy(pieces, Problem.Held[r]);
        }

        return policies;
    }

    private double[] Levels(int place, int point, int period)
    {
        double[] levels = Block(Controls, place).Slice(point * m, m).ToArray();
        for (int j = 0; j < m; j++)
        {
            (double low, double high) = (Problem.Low(place, period, j), Problem.High(place, period, j));
            levels[j] = levels[j] == Problem.OffZero(0) ? 0
                : levels[j] <= Problem.OffRoots(j, low) ? low : levels[j] >= Problem.OffRoots(j, high) ? high : levels[j];
        }

        return levels;
    }

    /// <summary>Finds the free controls, and sets the others for good.</summary>
    private (int[] Slots, double[] Lows, double[] Ranges, double[] Weights) FindVariables()
    {
        List<int> slots = new(Controls.Length);
        List<double> lows = new(Controls.Length), ranges = new(Controls.Length), weights = new(Controls.Length);
        for (int r = 0; r < Problem.Places; r++)
        {
            for (int k = 1; k < Mesh.Points; k++)
            {
                Stage stage = Mesh.Stages[k - 1];
                for (int j = 0; j < m; j++)
                {
                    double low = Problem.Low(r, stage.Period, j), range = Problem.High(r, stage.Period, j) - low;
                    Controls[(r * block) + (k * m) + j] =
                        low < Problem.Scenario.Programmes[j].Min ? Problem.OffZero(low) : Problem.OffRoots(j, low);
                    if (range == 0 || stage.Kind == StageKind.Hold)
                        continue;
                    slots.Add((r * block) + (k * m) + j);
                    lows.Add(low);
                    ranges.Add(range);
                    weights.Add((Problem.PerPeriod ? 1.0 / Problem.Scenario.Periods : Mesh.Weights[k]) * Mesh.Relevance(k) / Problem.Places);
                }
            }
        }

        return ([.. slots], [.. lows], [.. ranges], [.. weights]);
    }

    /// <summary>
    /// Where the controls are at their bounds, a held target binds only at the first or the last moment of its time. Its multiplier is
    /// then an impulse and no density, so those two rows weigh as much as a limit at one moment, however fine the mesh.
    /// </summary>
    private double PathWeight(Limit limit, int point)
    {
        Stage before = Mesh.Stages[point - 1];
        bool isFirst = before.Kind == StageKind.Jump && Math.Abs(before.To - limit.HeldFrom ?? 1) <= Rounding.Slack * Problem.Scenario.Horizon;
        return limit.HeldFrom is not null && (isFirst || point == Mesh.HorizonPoint) ? 1 : Mesh.Weights[point];
    }

    private List<Term>[] BuildTerms()
    {
        var terms = new List<Term>[Problem.Places];
        for (int r = 0; r < terms.Length; r++)
            terms[r] = [];
        var periodEnds = new int[Problem.Scenario.Periods + 1];
        for (int k = 0; k < Mesh.Stages.Length; k++)
            periodEnds[Mesh.Stages[k].Period] = k + 1;

        int budgets = Problem.System.SpendLimits.Count(limit => limit.Region is null);
        for (int l = 0; l < Problem.Limits.Count; l++)
        {
            Limit limit = Problem.Limits[l];
            double factor = limit.Sign / (limit.Scale > 0 ? limit.Scale : 1);
            double share = limit.IsMoney && Problem.System.SpendLimits[l].Region is null
                ? 1.0 / budgets
                : (limit.RateSource is null ? 1 : 0.5) / Problem.Places;
            for (int row = FirstRows[l]; row < FirstRows[l + 1]; row++)
            {
                int point = limit.IsPath ? PointOf(l, row) : periodEnds[limit.Period];
                double relevance = limit.IsAccount ? 1 : Mesh.Relevance(point);
                (RowLimits[row], RowWeights[row], Constants[row]) =
                    (limit, share * (limit.IsPath ? PathWeight(limit, point) : 1) * relevance, -factor * limit.Bound);
                if (limit.IsPath && point == 1 && !limit.HasControls)
                {
                    // Nothing can change the starting state, so its row is left with nothing to ask.
                    Constants[row] = limit.Relation == Relation.Exactly ? 0 : -1;
                    continue;
                }

                bool looksBack = row - FirstRows[l] >= Mesh.HorizonPoint;
                double lead = limit.RateSource is null ? 0
                    : looksBack ? -Mesh.Stages[point - 1].Length / 3
                    : point < Mesh.HorizonPoint ? Mesh.Stages[point].Length / 3 : 0;
                for (int r = limit.Place ?? 0; r <= (limit.Place ?? (Problem.Places - 1)); r++)
                    terms[r].Add(new Term(
                        row, point, limit.Source, limit.IsAccount, factor, limit.Place is null, limit.RateSource ?? 0, factor * lead));
            }
        }

        return terms;
    }
}
