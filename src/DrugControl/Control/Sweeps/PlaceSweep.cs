using DrugControl.Expressions;

namespace DrugControl.Control.Sweeps;

/// <summary>
/// One place's part in a row: <see cref="Factor"/> times an account or a pointwise output at a point of the mesh,
/// plus <see cref="RateFactor"/> times another pointwise output.
/// </summary>
internal sealed record Term(int Row, int Point, int Source, bool IsAccount, double Factor, bool IsShared, int RateSource, double RateFactor);

/// <summary>
/// The two halves of a sweep for one place: compartments forward, and costates back. The backward pass is the exact adjoint
/// of the forward one, so its gradient matches the objective to rounding.
/// </summary>
internal sealed unsafe class PlaceSweep
{
    private readonly ControlProblem problem;
    private readonly ControlFormulas formulas;
    private readonly Mesh mesh;
    private readonly int n, m, inputs;
    private readonly double[] initial, nodes, values, accounts, scratch;
    private readonly bool[] isProbed;
    private readonly double finalDiscount;

    public PlaceSweep(ControlProblem problem, Mesh mesh, int place, List<Term> terms)
    {
        (this.problem, formulas, this.mesh, initial) = (problem, problem.Formulas, mesh, problem.Initial[place]);
        (n, m, inputs) = (formulas.States, formulas.Controls, formulas.Inputs);
        Stepper = new AdjointRungeKutta(problem, place);
        TermStarts = new int[mesh.Points + 1];
        isProbed = new bool[mesh.Points];
        isProbed[^1] = !problem.System.FinalBurden.IsZero;
        foreach (Term term in terms)
        {
            TermStarts[term.Point + 1]++;
            isProbed[term.Point] |= !term.IsAccount;
        }

        for (int k = 0; k < mesh.Points; k++)
            TermStarts[k + 1] += TermStarts[k];
        Terms = new Term[terms.Count];
        int[] next = [.. TermStarts];
        foreach (Term term in terms)
            Terms[next[term.Point]++] = term;

        long steps = 0;
        foreach (Stage stage in mesh.Stages)
            steps += stage.Steps;
        nodes = GC.AllocateUninitializedArray<double>(checked((int)(steps * AdjointRungeKutta.Nodes * inputs)));
        Points = new double[mesh.Points * inputs];
        Costates = new double[mesh.Points * formulas.Burden];
        TermValues = new double[Terms.Length];
        (values, accounts) = (new double[formulas.Running.Count], new double[problem.Accounts.Count]);
        scratch = new double[Math.Max(formulas.Pointwise.Count, n + (2 * m))];
        finalDiscount = problem.Scenario.DiscountFactor(mesh.Time(mesh.Points - 1));
    }

    public AdjointRungeKutta Stepper { get; }

    /// <summary>In order of their points.</summary>
    public Term[] Terms { get; }

    /// <summary>The first term of each point.</summary>
    public int[] TermStarts { get; }

    public double[] TermValues { get; }

    /// <summary>The kernels' inputs at each point: compartments, controls and time.</summary>
    public double[] Points { get; }

    /// <summary>On arriving at each point, the costates of the compartments and then of the limits' integrals.</summary>
    public double[] Costates { get; }

    public double Burden { get; private set; }

    public double Cost { get; private set; }

    public void Forward(Span<double> controls, Riccati? steering = null)
    {
        Array.Clear(values);
        Array.Clear(accounts);
        initial.CopyTo(values, 0);
        fixed (double* u = controls, y = values, allNodes = nodes, points = Points)
        {
            double* node = allNodes;
            for (int k = 0; k < mesh.Stages.Length; k++)
            {
                Stage stage = mesh.Stages[k];
                steering?.Correct(k, y, u);
                for (int i = n; i < formulas.Burden; i++)
                    y[i] = 0;
                if (stage.Kind != StageKind.Jump)
                    Stepper.Forward(stage, stage.Steps, y, u + (k * m), u + ((k + 1) * m), node, inputs);
                node += stage.Steps * AdjointRungeKutta.Nodes * inputs;
                for (int a = 0; a < accounts.Length; a++)
                {
                    Account account = problem.Accounts[a];
                    accounts[a] = stage.StartsPeriod && account.Resets ? 0 : accounts[a] + y[account.Output];
                }

                double* point = points + ((k + 1) * inputs);
                for (int i = 0; i < n; i++)
                    point[i] = y[i];
                for (int j = 0; j < m; j++)
                    point[n + j] = u[((k + 1) * m) + j];
                point[n + m] = mesh.FormulaTime(k + 1);
                Measure(k + 1, point);
            }
        }

        Burden = values[formulas.Burden] + (isProbed[^1] ? finalDiscount * scratch[0] : 0);
        Cost = values[formulas.OtherCost];
    }

    /// <summary>
    /// The gradient by the controls at each point, of the aim plus the rows weighted by their multipliers, along the last forward
    /// pass. Second derivatives go to <paramref name="model"/> if one is given.
    /// </summary>
    public void Backward(ObjectiveWeights aim, double[] multipliers, Span<double> gradient, QuadraticModel? model)
    {
        Kernel<double> kernel = model is null ? formulas.Running.Slopes : formulas.Running.SecondOrder.Kernel;
        gradient.Clear();
        Array.Clear(values);
        Array.Clear(accounts);
        fixed (double* g = gradient, costates = values, allNodes = nodes, outputs = model?.NodeOutputs ?? scratch, kept = Costates)
        {
            double* node = allNodes + nodes.Length;
            for (int k = mesh.Stages.Length - 1; k >= 0; k--)
            {
                Stage stage = mesh.Stages[k];
                double* from = g + (k * m), to = from + m;
                Price(k + 1, aim, multipliers, to, outputs, model);
                Dense.Copy(costates, kept + ((k + 1) * formulas.Burden), formulas.Burden);
                if (stage.Kind == StageKind.Jump)
                {
                    for (int a = 0; a < accounts.Length; a++)
                        accounts[a] = stage.StartsPeriod && problem.Accounts[a].Resets ? 0 : accounts[a];
                    continue;
                }

                node -= stage.Steps * AdjointRungeKutta.Nodes * inputs;
                Stepper.Backward(stage, aim, kernel, node, costates, from, to, outputs, model is null ? 0 : kernel.OutputCount);
                model?.SetStage(k, outputs);
                for (int j = 0; j < m && stage.Kind == StageKind.Hold; j++)
                    (from[j], to[j]) = (from[j] + to[j], 0);
            }
        }
    }

    private void Measure(int k, double* point)
    {
        if (isProbed[k])
            formulas.Pointwise.Values.EvaluateUnchecked(ref *point, ref Stepper.Parameters[0], ref scratch[0]);
        for (int i = TermStarts[k]; i < TermStarts[k + 1]; i++)
        {
            Term term = Terms[i];
            TermValues[i] = term.Factor * (term.IsAccount ? accounts : scratch)[term.Source];
            if (term.RateFactor != 0)
                TermValues[i] += term.RateFactor * scratch[term.RateSource];
        }
    }

    /// <summary>Adds to the costates what the rows at a point, and the final burden, charge for the compartments and accounts there.</summary>
    private void Price(int k, ObjectiveWeights aim, double[] multipliers, double* gradient, double* outputs, QuadraticModel? model)
    {
        Span<double> weights = Stepper.Parameters.AsSpan(formulas.ParameterCount);
        if (isProbed[k])
        {
            weights.Clear();
            weights[0] = k == mesh.Points - 1 ? aim.Burden * finalDiscount : 0;
        }

        for (int i = TermStarts[k]; i < TermStarts[k + 1]; i++)
        {
            Term term = Terms[i];
            (term.IsAccount ? accounts : weights)[term.Source] += term.Factor * multipliers[term.Row];
            weights[term.RateSource] += term.RateFactor * multipliers[term.Row];
        }

        for (int i = n; i < formulas.Burden; i++)
            values[i] = 0;
        for (int a = 0; a < accounts.Length; a++)
            values[problem.Accounts[a].Output] += accounts[a];
        if (!isProbed[k])
            return;

        Kernel<double> kernel = model is null ? formulas.Pointwise.Slopes : formulas.Pointwise.SecondOrder.Kernel;
        kernel.EvaluateUnchecked(ref Points[k * inputs], ref Stepper.Parameters[0], ref *outputs);
        for (int i = 0; i < n; i++)
            values[i] += outputs[i];
        for (int j = 0; j < m; j++)
            gradient[j] += outputs[n + j];
        model?.SetPoint(k, outputs);
    }
}
