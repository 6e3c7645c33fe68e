using DrugControl.Expressions;

namespace DrugControl.Analysis;

/// <summary>The symbolic Jacobian of one formula for each compartment, compiled without its zeros.</summary>
internal sealed class JacobianKernel
{
    // A slope below this comes from the stand-in for 0 alone, even under a square root, and is really 0.
    private const double LeastSlope = 1e-50;

    private readonly Kernel<double> kernel;
    private readonly List<int> positions = [];
    private readonly int order;

    public JacobianKernel(IReadOnlyList<Expr> formulas, IReadOnlyList<string> states, IReadOnlyList<string> constants)
    {
        order = states.Count;
        var entries = new List<Expr>();
        for (int j = 0; j < order; j++)
        {
            Expr[] column = Derivatives.Along(formulas, name => name == states[j] ? Expr.One : null);
            for (int i = 0; i < order; i++)
            {
                if (column[i].IsZero)
                    continue;
                entries.Add(column[i]);
                positions.Add(i + (j * order));
            }
        }

        kernel = Kernel.Compile([.. Roots.WithStillBasesAtZero(entries), Expr.Zero], states, constants);
    }

    /// <summary>Whether any formula uses this compartment.</summary>
    public bool Uses(int compartment) => positions.Exists(position => position / order == compartment);

    /// <summary>
    /// Column-major. At an empty compartment the slope is the limit from above, where max(0, x) and the like have a corner. It is
    /// infinite for sqrt(x), and NaN if there is no one limit.
    /// </summary>
    public double[] At(double[] state, double[] constants)
    {
        var entries = new double[kernel.OutputCount];
        kernel.Evaluate(state, constants, entries);
        if (Array.IndexOf(state, 0) >= 0 && !IsContinuous(state, constants, entries))
            entries = LimitFromAbove.Of(kernel, state, constants);

        var matrix = new double[order * order];
        for (int k = 0; k < positions.Count; k++)
            matrix[positions[k]] = Math.Abs(entries[k]) < LeastSlope ? 0 : entries[k];
        return matrix;
    }

    private bool IsContinuous(double[] state, double[] constants, double[] entries)
    {
        var above = new double[entries.Length];
        kernel.Evaluate(Array.ConvertAll(state, x => x == 0 ? LimitFromAbove.Least : x), constants, above);
        for (int k = 0; k < entries.Length; k++)
        {
            if (!(Math.Abs(above[k] - entries[k]) < LeastSlope))
                return false;
        }

        return true;
    }
}
