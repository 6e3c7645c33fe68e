using DrugControl.Expressions;

namespace DrugControl.Analysis;

/// <summary>Rewrites formulas as sums of terms, so that like terms can be cancelled or collected.</summary>
internal sealed class Algebra
{
    private const int MostTerms = 4000, HighestPower = 64;

    private readonly Dictionary<(Op, int, int, double, string), int> shapes = [];
    private readonly Dictionary<Expr, int> ids = [];

    /// <summary>With brackets multiplied out, except in denominators, powers and functions.</summary>
    public List<Monomial> Expand(Expr formula) => Terms(formula, multipliesOut: true, (node, _) => Atom(node));

    /// <summary>With brackets kept; <paramref name="bracket"/> makes one term of each sum that is a factor.</summary>
    public List<Monomial> Flatten(Expr formula, Func<List<Monomial>, Monomial> bracket) =>
        Terms(formula, multipliesOut: false, (_, terms) => bracket(terms));

    /// <summary>The formula as a single factor.</summary>
    public Monomial Atom(Expr formula)
    {
        foreach (Expr node in ids.ContainsKey(formula) ? [] : ExprGraph.InOrder([formula]))
        {
            (int left, int right) = (node.Left is null ? -1 : ids[node.Left], node.Right is null ? -1 : ids[node.Right]);
            (Op, int, int, double, string) shape = (node.Op, left, right, node.Value, node.Name);
            shapes.TryAdd(shape, shapes.Count);
            ids[node] = shapes[shape];
        }

        return new(1, [new(ids[formula], formula, 1)]);
    }

    private List<Monomial> Terms(Expr formula, bool multipliesOut, Func<Expr, List<Monomial>, Monomial> bracket)
    {
        var sums = new Dictionary<Expr, List<Monomial>>();
        Monomial Whole(Expr node) => sums[node] is [Monomial only] ? only : sums[node].Count == 0 ? new(0, []) : bracket(node, sums[node]);
        List<Monomial> Parts(Expr node) => multipliesOut && sums[node].Count <= MostTerms ? sums[node] : [Whole(node)];

        foreach (Expr node in ExprGraph.InOrder([formula]))
        {
            Expr a = node.Left!, b = node.Right!;
            sums[node] = Monomial.Combine(node.Op switch
            {
                Op.Constant => [new(node.Value, [])],
                Op.Add => [.. sums[a], .. sums[b]],
                Op.Subtract => [.. sums[a], .. sums[b].Select(term => term.Scaled(-1))],
                Op.Negate => sums[a].Select(term => term.Scaled(-1)),
                Op.Multiply when sums[a].Count * sums[b].Count > MostTerms => [Whole(a).Times(Whole(b))],
                Op.Multiply => Parts(a).SelectMany(left => Parts(b).Select(left.Times)),
                Op.Divide => Parts(a).Select(term => term.Times(Whole(b).Raised(-1))),
                Op.Power when b.IsConstant && double.IsInteger(b.Value) && Math.Abs(b.Value) <= HighestPower =>
                    [Whole(a).Raised((int)b.Value)],
                _ => [Atom(node)],
            });
        }

        return sums[formula];
    }
}
