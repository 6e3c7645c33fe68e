using DrugControl.Expressions;

namespace DrugControl.Analysis;

/// <summary>
/// Establishes from the formulas whether they vary with <c>t</c>, and with what period. They are periodic only if <c>t</c> enters
/// through sines and cosines of linear functions of it, whose frequencies have a common period. Safe to share between threads.
/// </summary>
internal sealed class TimeDependence
{
    // Frequencies typed to nine digits are in a whole ratio to this share, and drift apart only over millions of cycles.
    private const double RatioTolerance = 1e-8;

    // Of the fastest cycle in one period: enough for weeks in a year, and few enough that a ratio cannot be whole by chance.
    private const int MostCycles = 64;

    private readonly List<Expr> order;
    private readonly (int Left, int Right, int Constant)[] operands;
    private readonly int[] roots;

    /// <summary><paramref name="positionOf"/> gives the place of a name among the constants, or -1 for a compartment.</summary>
    public TimeDependence(IReadOnlyList<Expr> formulas, Func<string, int> positionOf)
    {
        Expr[] timed = [.. formulas.Where(formula => formula.Symbols().Contains(Expr.TimeName))];
        order = ExprGraph.InOrder(timed);
        var places = order.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        int Place(Expr? node) => node is null ? -1 : places[node];
        operands = [.. order.Select(node => (Place(node.Left), Place(node.Right), node.Op == Op.Symbol ? positionOf(node.Name) : -1))];
        roots = Array.ConvertAll(timed, Place);
    }

    /// <summary>
    /// What kind of R0 the formulas have under these constants, and the period if they are periodic. A term that a control or a
    /// parameter at 0 switches off does not count.
    /// </summary>
    public (ReproductionKind Kind, double? Period) Under(double[] constants)
    {
        var shapes = new Shape[order.Count];
        for (int k = 0; k < shapes.Length; k++)
        {
            (Expr node, (int left, int right, int constant)) = (order[k], operands[k]);
            shapes[k] = node.Op switch
            {
                Op.Constant => Shape.Of(node.Value),
                Op.Symbol when node.Name == Expr.TimeName => new(null, 1, []),
                Op.Symbol => Shape.Of(constant < 0 ? null : constants[constant]),
                _ => Combine(node, shapes[left], right < 0 ? Shape.Of(0) : shapes[right]),
            };
        }

        if (Array.Exists(roots, root => shapes[root].Drift != 0))
            return (ReproductionKind.Snapshot, null);
        double[] frequencies = [.. roots.SelectMany(root => shapes[root].Frequencies)];
        return frequencies.Length == 0 ? (ReproductionKind.Constant, null)
            : CommonPeriod(frequencies) is { } period ? (ReproductionKind.Periodic, period)
            : (ReproductionKind.Snapshot, null);
    }

    private static Shape Combine(Expr node, Shape a, Shape b)
    {
        if (a.Value is { } x && b.Value is { } y)
            return Shape.Of(node.Compute(x, y));
        double[] both = b.Frequencies.Length == 0 ? a.Frequencies : [.. a.Frequencies.Union(b.Frequencies)];
        return node.Op switch
        {
            Op.Multiply when a.Value == 0 || b.Value == 0 => Shape.Of(0),
            Op.Divide when a.Value == 0 => Shape.Of(0),
            Op.When or Op.Unless when a.Value is { } holds => (holds != 0) == (node.Op == Op.When) ? b : Shape.Of(0),
            Op.Lookup when !node.Series!.Changes().Any() => Shape.Of(node.Series.Values[0]),
            Op.Add => new(null, a.Drift + b.Drift, both),
            Op.Either when a.Value == 0 || b.Value == 0 => a.Value == 0 ? b : a,
            Op.Subtract => new(null, a.Drift - b.Drift, both),
            Op.Negate => new(null, -a.Drift, both),
            Op.Multiply when a.Value is { } factor => new(null, factor * b.Drift, both),
            Op.Multiply when b.Value is { } factor => new(null, factor * a.Drift, both),
            Op.Divide when b.Value is { } divisor && divisor != 0 => new(null, a.Drift / divisor, both),
            Op.Sin or Op.Cos when a.Drift != 0 && double.IsFinite(a.Drift) => new(null, 0, [.. both, Math.Abs(a.Drift)]),
            _ => new(null, a.Drift == 0 && b.Drift == 0 ? 0 : double.NaN, both),
        };
    }

    private static double? CommonPeriod(double[] frequencies)
    {
        double fastest = frequencies.Max();
        for (int cycles = 1; cycles <= MostCycles; cycles++)
        {
            if (frequencies.Select(frequency => cycles * frequency / fastest).All(n => Math.Abs(n - Math.Round(n)) <= RatioTolerance * n))
                return cycles * Math.Tau / fastest;
        }

        return null;
    }

    /// <summary>
    /// Drift × t, plus something that repeats with these angular frequencies at fixed sizes of the compartments. The drift is NaN
    /// for any other function of <c>t</c>. A constant has its value.
    /// </summary>
    private readonly record struct Shape(double? Value, double Drift, double[] Frequencies)
    {
        public static Shape Of(double? value) => new(value, 0, []);
    }
}
