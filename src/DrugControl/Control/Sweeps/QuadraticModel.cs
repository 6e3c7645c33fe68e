using System.Buffers;

namespace DrugControl.Control.Sweeps;

/// <summary>
/// One place's problem to second order, stage by stage. A point is its compartments, controls and accounts; a stage's variables
/// are its first point and the controls of its second. Each stage has the slopes of its second point, and the Hessian of the
/// Lagrangian, by those variables.
/// </summary>
internal sealed unsafe class QuadraticModel
{
    private readonly ControlProblem problem;
    private readonly Mesh mesh;
    private readonly PlaceSweep sweep;
    private readonly int n, m;
    private readonly double[] work;

    public QuadraticModel(ControlProblem problem, Mesh mesh, PlaceSweep sweep)
    {
        (this.problem, this.mesh, this.sweep) = (problem, mesh, sweep);
        ControlFormulas formulas = problem.Formulas;
        (n, m) = (formulas.States, formulas.Controls);
        PointSize = n + m + problem.Accounts.Count;
        Width = Dense.Padded(PointSize + m);
        Slopes = ArrayPool<double>.Shared.Rent(mesh.Stages.Length * PointSize * Width);
        Hessians = ArrayPool<double>.Shared.Rent(mesh.Points * StageSize * Width);
        Array.Clear(Slopes, 0, mesh.Stages.Length * PointSize * Width);
        TermSlopes = new double[sweep.Terms.Length * Width];
        work = new double[((2 * (n + m)) + (2 * formulas.Burden) + n) * Width];

        int mostSteps = 1;
        for (int k = 0; k < mesh.Stages.Length; k++)
        {
            mostSteps = Math.Max(mostSteps, mesh.Stages[k].Steps);
            SetFixedSlopes(k);
        }

        bool hasProbes = formulas.Pointwise.Count > 1 || !problem.System.FinalBurden.IsZero;
        NodeOutputs = new double[Math.Max(
            mostSteps * AdjointRungeKutta.Nodes * formulas.Running.SecondOrder.Kernel.OutputCount,
            hasProbes ? formulas.Pointwise.SecondOrder.Kernel.OutputCount : 0)];
        for (int i = 0; i < sweep.Terms.Length; i++)
        {
            if (sweep.Terms[i].IsAccount)
                TermSlopes[(i * Width) + n + m + sweep.Terms[i].Source] = sweep.Terms[i].Factor;
        }
    }

    public int PointSize { get; }

    public int StageSize => PointSize + m;

    /// <summary>The distance between the rows of every matrix.</summary>
    public int Width { get; }

    public double[] Slopes { get; }

    /// <summary>One for each stage and one for the last point. Each is half of a sum with its transpose.</summary>
    public double[] Hessians { get; }

    /// <summary>The gradient of each term by its point.</summary>
    public double[] TermSlopes { get; }

    /// <summary>Room for the second-order kernel's outputs at every node of a stage.</summary>
    public double[] NodeOutputs { get; }

    public void Reset() => Array.Clear(Hessians, 0, mesh.Points * StageSize * Width);

    /// <summary>Ends its use. Its large arrays are pooled, since fresh ones would cost a tenth of a solve in page faults.</summary>
    public void Release()
    {
        ArrayPool<double>.Shared.Return(Slopes);
        ArrayPool<double>.Shared.Return(Hessians);
    }

    /// <summary>Takes in the derivatives of the pointwise functions at a point.</summary>
    public void SetPoint(int point, double* outputs)
    {
        (_, Sparsity jacobian, Sparsity hessian) = problem.Formulas.Pointwise.SecondOrder;
        for (int row = 0; row < hessian.Rows; row++)
        {
            for (int e = hessian.RowStarts[row]; e < hessian.RowStarts[row + 1]; e++)
                Hessians[(((point * StageSize) + row) * Width) + hessian.Columns[e]] += outputs[hessian.Offset + e];
        }

        for (int i = sweep.TermStarts[point]; i < sweep.TermStarts[point + 1]; i++)
        {
            Term term = sweep.Terms[i];
            if (term.IsAccount)
                continue;
            Array.Clear(TermSlopes, i * Width, Width);
            for (int e = jacobian.RowStarts[term.Source]; e < jacobian.RowStarts[term.Source + 1]; e++)
                TermSlopes[(i * Width) + jacobian.Columns[e]] = term.Factor * outputs[jacobian.Offset + e];
            for (int e = jacobian.RowStarts[term.RateSource]; term.RateFactor != 0 && e < jacobian.RowStarts[term.RateSource + 1]; e++)
                TermSlopes[(i * Width) + jacobian.Columns[e]] += term.RateFactor * outputs[jacobian.Offset + e];
        }
    }

    /// <summary>Carries sensitivities through the stage's steps, and gathers the curvature that each node adds.</summary>
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveOptimization)]
    public void SetStage(int k, double* outputs)
    {
        Stage stage = mesh.Stages[k];
        (var kernel, Sparsity jacobian, Sparsity hessian) = problem.Formulas.Running.SecondOrder;
        int n = this.n, m = this.m, w = Width, size = PointSize, rows = jacobian.Rows;
        double h = stage.Length / stage.Steps;
        fixed (double* node = work, allSlopes = Slopes, allHessians = Hessians)
        {
            double* bent = node + ((n + m) * w), rates = bent + ((n + m) * w), total = rates + (rows * w), start = total + (rows * w);
            double* curvature = allHessians + ((long)k * StageSize * w), slopes = allSlopes + ((long)k * size * w);
            Dense.Clear(node, work.Length);
            for (int i = 0; i < n; i++)
                total[(i * w) + i] = 1;
            for (int step = 0; step < stage.Steps; step++)
            {
                Dense.Copy(total, start, n * w);
                for (int s = 0; s < AdjointRungeKutta.Nodes; s++, outputs += kernel.OutputCount)
                {
                    double along = stage.Kind == StageKind.Hold ? 0 : (step + AdjointRungeKutta.Offsets[s]) / stage.Steps;
                    Dense.AddScaled(node, start, AdjointRungeKutta.Offsets[s] * h, rates, n * w);
                    for (int j = 0; j < m; j++)
                        (node[((n + j) * w) + n + j], node[((n + j) * w) + size + j]) = (1 - along, along);
                    Dense.Multiply(rates, jacobian, outputs, node, w);
                    Dense.AddScaled(total, total, AdjointRungeKutta.Shares[s] * h, rates, rows * w);

                    Dense.Multiply(bent, hessian, outputs, node, w);
                    Dense.Multiply(curvature, curvature, node, 1, w, bent, size + m, n, w);
                    for (int j = 0; j < m; j++)
                    {
                        double* own = curvature + ((n + j) * w), next = curvature + ((size + j) * w);
                        Dense.AddScaled(own, own, 1 - along, bent + ((n + j) * w), w);
                        Dense.AddScaled(next, next, along, bent + ((n + j) * w), w);
                    }
                }
            }

            Dense.Copy(total, slopes, n * w);
            for (int a = n + m; a < size; a++)
            {
                Dense.Copy(total + (problem.Accounts[a - n - m].Output * w), slopes + (a * w), w);
                slopes[(a * w) + a] = 1;
            }
        }
    }

    private void SetFixedSlopes(int k)
    {
        StageKind kind = mesh.Stages[k].Kind;
        for (int i = 0; i < PointSize; i++)
        {
            bool isControl = i >= n && i < n + m;
            bool isReset = i >= n + m && mesh.Stages[k].StartsPeriod && problem.Accounts[i - n - m].Resets;
            Slopes[(((k * PointSize) + i) * Width) + (isControl && kind != StageKind.Hold ? PointSize + i - n : i)] = isReset ? 0 : 1;
        }
    }
}
