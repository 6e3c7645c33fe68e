using System.Numerics;
using DrugControl.Numerics;

namespace DrugControl.Analysis;

/// <summary>
/// The equations of a steady state for some compartments, with the others empty and every conserved total as it is in
/// <see cref="Origin"/>. States are whole, in the model's order. They are solved by Newton's method.
/// </summary>
internal sealed class SteadySystem
{
    private const int MostIterations = 80, MostLogIterations = 30;

    // A size below this share of the largest is rounding, and becomes 0. The largest counts as at least a share of the scale.
    private const double EmptyShare = 1e-13, LeastScale = 1e-3;

    // Relative steps. Convergence is quadratic, so one at rounding ends the iteration, and so do two in a row near its square root.
    private const double RoundingStep = 1e-14, SmallStep = 1e-8;

    // The iteration in logs need only come near enough for the plain one to finish.
    private const double LogStep = 1e-4;

    // Shares of the Jacobian's size: rounding moves a double zero eigenvalue by about its own square root, and a simple one far less.
    private const double NearZeroEigenvalue = 1e-7, RealPartNoise = 1e-10;

    // In a steady state each net rate is below this share of its gross flows, and each conserved total within that share of the scale.
    private const double RateTolerance = 1e-10, LawTolerance = 1e-8;

    // Added to the diagonal, as a share of the fastest rate: just enough above rounding to make a singular matrix solvable.
    private const double Shift = 1e-13;

    // Steps are judged against a size of at least this many times that of an empty compartment, so that noise in one cannot stall it.
    private const double SmallSize = 1e6;

    // A root this many times the scale has run off towards infinity, where rates per head vanish.
    private const double Runaway = 1e11;

    private readonly int order;

    public SteadySystem(FrozenModel model, Conditions conditions, int[] free, double[] origin, double[][]? likelyLaws = null)
    {
        (Model, Constants, Free, order) = (model, conditions.Constants, free, free.Length);
        Origin = new double[model.Size];
        foreach (int i in free)
            Origin[i] = origin[i];
        Scale = Matrices.Largest(Origin) is > 0 and var largest ? largest : 1;
        Laws = ConservationLaws.Find(model, conditions, free, likelyLaws);
    }

    public FrozenModel Model { get; }

    public double[] Constants { get; }

    public int[] Free { get; }

    public double[] Origin { get; }

    public double Scale { get; }

    public double[][] Laws { get; }

    public bool AllowsNegative { get; init; }

    /// <summary>How far a conserved total is below its value at the origin.</summary>
    public double Shortfall(double[] law, double[] state)
    {
        double sum = 0;
        for (int k = 0; k < order; k++)
            sum += law[k] * (Origin[Free[k]] - state[Free[k]]);
        return sum;
    }

    /// <summary>Newton's method. Null unless it ends where every rate is 0 to rounding.</summary>
    public double[]? Solve(double[] start)
    {
        double[] state = [.. start];
        for (int iteration = 0, calm = 0; iteration < MostIterations && calm < 2 && order > 0; iteration++)
        {
            if (Step(state, perHead: false) is not { } step)
                return null;
            double floor = EmptyShare * Math.Max(Matrices.Largest(state), LeastScale * Scale), worst = 0;
            for (int k = 0; k < order; k++)
            {
                ref double x = ref state[Free[k]];
                worst = Math.Max(worst, Math.Abs(step[k]) / (Math.Abs(x) + (SmallSize * floor)));
                x = AllowsNegative ? x + step[k] : Math.Max(x + step[k], 0.01 * x);
                x = Math.Abs(x) < floor ? 0 : x;
            }

            calm = worst < RoundingStep ? 2 : worst < SmallStep ? calm + 1 : 0;
        }

        return IsSteady(state) ? state : null;
    }

    /// <summary>
    /// First solves for rates per head, in the logs of the sizes. A state with an empty compartment is no root of those, so this
    /// finds the unstable endemic states that the plain method slides past.
    /// </summary>
    public double[]? SolveInterior(double[] start)
    {
        double[] state = [.. start];
        for (int iteration = 0; iteration < MostLogIterations; iteration++)
        {
            if (Step(state, perHead: true) is not { } step)
                return null;
            double worst = 0;
            for (int k = 0; k < order; k++)
            {
                step[k] /= state[Free[k]];
                worst = Math.Max(worst, Math.Abs(step[k]));
            }

            if (!(worst > LogStep))
                break;

            // No size changes more than e² times, and one that is heading for 0 cannot hold the others still.
            double damping = Math.Clamp(2 / worst, 0.02, 1);
            for (int k = 0; k < order; k++)
                state[Free[k]] *= Math.Exp(Math.Clamp(damping * step[k], -2, 2));
        }

        return Solve(state);
    }

    /// <summary>
    /// The Jacobian's eigenvalues, without the zero that each conserved total gives, rightmost first. Null if it has none.
    /// </summary>
    public Complex[]? Eigenvalues(double[] state)
    {
        double[] jacobian = Jacobian(state);
        if (!Matrices.IsFinite(jacobian))
            return null;
        double[] restricted = Laws.Length == 0 ? jacobian : Restrict(jacobian, Matrices.NullSpace(Laws, order, 0.5));
        if (Matrices.Eigenvalues(restricted, order - Laws.Length) is not { } values)
            return null;

        // Rounding can move a zero eigenvalue far more than it moves a singular value, so the rank says how many there are.
        double small = NearZeroEigenvalue * Matrices.Largest(jacobian);
        int zeros = Array.Exists(values, z => z.Magnitude <= small) ? Matrices.Nullity(jacobian, order) - Laws.Length : 0;
        values = [.. values.OrderBy(Complex.Abs).Select((z, k) => k < zeros && z.Magnitude <= small ? 0 : z)];
        double noise = RealPartNoise * values.Select(Complex.Abs).DefaultIfEmpty().Max();
        return [.. values.Select(z => Math.Abs(z.Real) <= noise ? new Complex(0, z.Imaginary) : z).OrderBy(z => (-z.Real, -z.Imaginary))];
    }

    /// <summary>Whether small disturbances of an equilibrium are known to grow.</summary>
    public bool Repels(double[] state) =>
        Eigenvalues(state) is { } values ? values is [{ Real: > 0 }, ..] : SteepStability.Of(this, state) == Stability.Unstable;

    public double[] Jacobian(double[] state) => Matrices.Block(Model.Jacobian.At(state, Constants), Model.Size, Free);

    /// <summary>
    /// Whether two states agree to a share of each compartment, or for tiny ones to <paramref name="floor"/> of the largest.
    /// </summary>
    public bool AreNear(double[] a, double[] b, double share, double floor)
    {
        double slack = floor * (Matrices.Largest(b) is > 0 and var largest ? largest : Scale);
        return Array.TrueForAll(Free, i => Math.Abs(a[i] - b[i]) <= (share * Math.Abs(b[i])) + slack);
    }

    private double[] Restrict(double[] matrix, double[][] basis)
    {
        var restricted = new double[basis.Length * basis.Length];
        for (int i = 0; i < basis.Length; i++)
        {
            var row = new double[order];
            for (int c = 0; c < order; c++)
                row[c] = Matrices.Dot(basis[i], matrix.AsSpan(c * order, order));
            for (int j = 0; j < basis.Length; j++)
                restricted[i + (j * basis.Length)] = Matrices.Dot(row, basis[j]);
        }

        return restricted;
    }

    private bool IsSteady(double[] state)
    {
        var rates = new double[2 * Model.Size];
        Model.Rates(state, Constants, rates);
        return Array.TrueForAll(Free, i => double.IsFinite(rates[i]) && Math.Abs(rates[i]) <= RateTolerance * rates[Model.Size + i])
            && Array.TrueForAll(Laws, law => Math.Abs(Shortfall(law, state)) <= LawTolerance * Scale)
            && Matrices.Largest(state) < Runaway * Scale;
    }

    // An empty compartment with no finite slope gives Newton's method nothing to follow. Its column is cleared, so that with a
    // finite rate of decay in its place it stays empty unless something flows in.
    private List<int> SetAsideSteep(double[] jacobian, double[] state)
    {
        List<int> steep = [];
        for (int at = 0; at < jacobian.Length; at++)
        {
            if (double.IsFinite(jacobian[at]) || state[Free[at / order]] != 0)
                continue;
            steep.Add(at / order);
            Array.Clear(jacobian, at / order * order, order);
        }

        return steep;
    }

    // Solves (shift·I − J + fastest·WᵀW)·step = f + fastest·Wᵀ·shortfall. The laws W fill the directions in which J is singular
    // by conservation, and the tiny shift, an implicit Euler step of great length, copes with any others.
    private double[]? Step(double[] state, bool perHead)
    {
        double[] rates = new double[2 * Model.Size], matrix = Jacobian(state), step = new double[order];
        Model.Rates(state, Constants, rates);
        List<int> steep = SetAsideSteep(matrix, state);
        double fastest = Matrices.Largest(matrix) is not 0 and var largest ? largest : 1;
        foreach (int k in steep)
            matrix[k * (order + 1)] = -fastest;
        for (int k = 0; k < matrix.Length; k++)
            matrix[k] = -matrix[k];
        for (int k = 0; k < order; k++)
        {
            step[k] = rates[Free[k]];
            matrix[k * (order + 1)] += (Shift * fastest) + (perHead ? step[k] / state[Free[k]] : 0);
        }

        foreach (double[] law in Laws)
        {
            double shortfall = Shortfall(law, state);
            for (int j = 0; j < order; j++)
            {
                step[j] += fastest * law[j] * shortfall;
                for (int i = 0; i < order; i++)
                    matrix[i + (j * order)] += fastest * law[i] * law[j];
            }
        }

        return Matrices.Solve(matrix, order, step) ? step : null;
    }
}
