using DrugControl.Expressions;
using DrugControl.Numerics;

namespace DrugControl.Analysis;

/// <summary>The symbolic Jacobian of one formula for each compartment, compiled without its zeros.</summary>
internal sealed class JacobianKernel
{
    // Stands in for an empty compartment: above 0, with a square that does not underflow.
    private const double Offset = 1e-120;

    // A slope below this comes from the offset alone, even under a square root, and is really 0.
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

        kernel = Kernel.Compile([.. entries, Expr.Zero], states, constants);
    }

    /// <summary>Whether any formula uses this compartment.</summary>
    public bool Uses(int compartment) => positions.Exists(position => position / order == compartment);

    /// <summary>Column-major. At an empty compartment the slope is taken from above, where max(0, x) and the like have a corner.</summary>
    public double[] At(double[] state, double[] constants)
    {
        var entries = new double[kernel.OutputCount];
        kernel.Evaluate(state, constants, entries);
        if (Matrices.IsFinite(entries) && Array.IndexOf(state, 0) >= 0)
            kernel.Evaluate(Array.ConvertAll(state, x => x == 0 ? Offset : x), constants, entries);

        var matrix = new double[order * order];
        for (int k = 0; k < positions.Count; k++)
            matrix[positions[k]] = Math.Abs(entries[k]) < LeastSlope ? 0 : entries[k];
        return matrix;
    }
}
