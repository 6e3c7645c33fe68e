using DrugControl.Dynamics.Steps;
using DrugControl.Expressions;

namespace DrugControl.Control.Sweeps;

/// <summary>The weights of burden and cost in the quantity that a sweep differentiates.</summary>
internal readonly record struct ObjectiveWeights(double Burden, double Cost);

/// <summary>
/// Classical Runge-Kutta steps across one stage for one place, and their exact adjoint (Hager, "Runge-Kutta methods in optimal
/// control and the transformed adjoint system", 2000).
/// </summary>
internal sealed unsafe class AdjointRungeKutta
{
    public const int Nodes = 4;

    private readonly ControlFormulas formulas;
    private readonly Timeline timeline;
    private readonly Kernel<double> rates;
    private readonly int n, m, periods;
    private readonly double startTime, discountRate;
    private readonly double[] work;

    public AdjointRungeKutta(ControlProblem problem, int place)
    {
        (formulas, timeline) = (problem.Formulas, problem.Timeline);
        (rates, n, m) = (formulas.Running.Values, formulas.States, formulas.Controls);
        (periods, startTime, discountRate) =
            (formulas.System.Scenario.Periods, formulas.System.Scenario.StartTime, formulas.System.Scenario.DiscountRate);
        Parameters = new double[formulas.ParameterCount + Math.Max(formulas.Running.Count, formulas.Pointwise.Count)];
        problem.Parameters[place].CopyTo(Parameters, 0);
        work = new double[(2 * formulas.Running.Count) + n];
    }

    /// <summary>The place's parameters, with room after them for a Hamiltonian's weights.</summary>
    public double[] Parameters { get; }

    /// <summary>How far through a step each node is.</summary>
    public static ReadOnlySpan<double> Offsets => [0, 0.5, 0.5, 1];

    public static ReadOnlySpan<double> Shares => [1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6];

    /// <summary>
    /// Advances <paramref name="values"/>: the compartments, then the integrals that limits apply to, then the discounted burden
    /// and cost. The kernel's inputs at each node go to <paramref name="nodes"/>, <paramref name="nodeStride"/> apart.
    /// </summary>
    public void Forward(Stage stage, int steps, double* values, double* from, double* to, double* nodes, int nodeStride)
    {
        int n = this.n, m = this.m, burden = formulas.Burden, other = formulas.OtherCost;
        double h = stage.Length / steps, discount = Math.Exp(-discountRate * stage.From), decay = Math.Exp(-discountRate * h / 2);
        Parameters[formulas.StepParameter] = h;
        bool isFunded = stage.Period < periods;
        double earliest = timeline.Inside(stage.From, stage.From, stage.To), latest = timeline.Inside(stage.To, stage.From, stage.To);
        fixed (double* parameters = Parameters, slope = work)
        {
            double* start = slope + other + 1;
            for (int step = 0; step < steps; step++)
            {
                for (int i = 0; i < n; i++)
                    (start[i], slope[i]) = (values[i], 0);
                for (int node = 0; node < Nodes; node++, nodes += nodeStride)
                {
                    double offset = Offsets[node], lead = offset * h, along = (step + offset) / steps, share = Shares[node] * h;
                    for (int i = 0; i < n; i++)
                        nodes[i] = start[i] + (lead * slope[i]);
                    for (int j = 0; j < m; j++)
                        nodes[n + j] = (from[j] * (1 - along)) + (to[j] * along);
                    nodes[n + m] = startTime + double.MinNative(double.MaxNative(stage.From + (along * stage.Length), earliest), latest);
                    rates.EvaluateUnchecked(ref *nodes, ref *parameters, ref *slope);
                    if ((node & 1) == 1)
                        discount *= decay;
                    for (int i = 0; i < burden; i++)
                        values[i] += share * slope[i];
                    values[burden] += share * discount * slope[burden];
                    values[other] += share * discount * (slope[other] + (isFunded ? slope[n] : 0));
                }
            }
        }
    }

    /// <summary>
    /// Carries <paramref name="costates"/> (for the compartments, then the limits' integrals) back across the stage, and adds to
    /// the gradients by the controls at its two ends. Each node's outputs go to <paramref name="outputs"/>, <paramref name="stride"/> apart.
    /// </summary>
    public void Backward(
        Stage stage, ObjectiveWeights aim, Kernel<double> kernel, double* nodes, double* costates, double* from, double* to, double* outputs,
            int stride)
    {
        int n = this.n, m = this.m, steps = stage.Steps, burden = formulas.Burden, inputs = formulas.Inputs;
        double h = stage.Length / steps, discount = Math.Exp(-discountRate * stage.To), growth = Math.Exp(discountRate * h / 2);
        Parameters[formulas.StepParameter] = h;
        double paid = stage.Period < periods ? aim.Cost : 0;
        fixed (double* parameters = Parameters, end = work)
        {
            double* weights = parameters + formulas.ParameterCount, later = end;
            for (int step = steps - 1; step >= 0; step--)
            {
                for (int i = 0; i < n; i++)
                    end[i] = costates[i];
                for (int node = Nodes - 1; node >= 0; node--)
                {
                    double share = Shares[node] * h, lead = node == Nodes - 1 ? 0 : Offsets[node + 1] * h,
                        along = (step + Offsets[node]) / steps;
                    if ((node & 1) == 0)
                        discount *= growth;
                    for (int i = 0; i < n; i++)
                        weights[i] = (share * end[i]) + (lead * later[i]);
                    for (int i = n; i < burden; i++)
                        weights[i] = share * costates[i];
                    weights[n] += share * discount * paid;
                    weights[burden] = share * discount * aim.Burden;
                    weights[burden + 1] = share * discount * aim.Cost;

                    long index = ((long)step * Nodes) + node;
                    later = outputs + (index * stride);
                    kernel.EvaluateUnchecked(ref nodes[index * inputs], ref *parameters, ref *later);
                    for (int i = 0; i < n; i++)
                        costates[i] += later[i];
                    for (int j = 0; j < m; j++)
                    {
                        from[j] += (1 - along) * later[n + j];
                        to[j] += along * later[n + j];
                    }
                }
            }
        }
    }
}
