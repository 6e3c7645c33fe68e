namespace DrugControl.Expressions;

/// <summary>Walks over expression graphs. None recurses, so depth cannot overflow the stack, and a shared node is visited once.</summary>
internal static class ExprGraph
{
    /// <summary>Every node under the roots, each after its operands.</summary>
    public static List<Expr> InOrder(IEnumerable<Expr> roots)
    {
        var order = new List<Expr>();
        var done = new HashSet<Expr>();
        var path = new Stack<Expr>();
        foreach (Expr root in roots)
        {
            if (!done.Contains(root))
                path.Push(root);
            while (path.TryPeek(out Expr? node))
            {
                if (node.Left is { } left && !done.Contains(left))
                {
                    path.Push(left);
                }
                else if (node.Right is { } right && !done.Contains(right))
                {
                    path.Push(right);
                }
                else
                {
                    done.Add(path.Pop());
                    order.Add(node);
                }
            }
        }

        return order;
    }

    /// <summary>The names that an expression uses, in order of first use.</summary>
    public static IReadOnlyList<string> Symbols(this Expr expression) =>
        [.. InOrder([expression]).Where(node => node.Op == Op.Symbol).Select(node => node.Name).Distinct()];

    /// <summary>The nodes, among some in the order of <see cref="InOrder"/>, that depend on a name that passes the test.</summary>
    public static HashSet<Expr> Dependents(List<Expr> order, Func<string, bool> test)
    {
        var found = new HashSet<Expr>();
        foreach (Expr node in order)
        {
            if (node.Op == Op.Symbol ? test(node.Name) : found.Contains(node.Left!) || found.Contains(node.Right!))
                found.Add(node);
        }

        return found;
    }

    /// <summary>Rebuilds the graphs from the leaves up, passing each node, with its operands already rebuilt, through a rule.</summary>
    public static Expr[] Rewrite(IReadOnlyList<Expr> roots, Func<Expr, Expr> rule)
    {
        var rebuilt = new Dictionary<Expr, Expr>();
        foreach (Expr node in InOrder(roots))
        {
            Expr? left = node.Left is null ? null : rebuilt[node.Left];
            Expr? right = node.Right is null ? null : rebuilt[node.Right];
            rebuilt[node] = rule(left == node.Left && right == node.Right ? node : node.With(left!, right));
        }

        return [.. roots.Select(root => rebuilt[root])];
    }

    /// <summary>Replaces each symbol for which <paramref name="replacement"/> gives an expression.</summary>
    public static Expr Substitute(this Expr expression, Func<string, Expr?> replacement) =>
        Rewrite([expression], node => node.Op == Op.Symbol ? replacement(node.Name) ?? node : node)[0];

    /// <summary>Evaluates once, without compiling. For set-up and checks; loops use a <see cref="Kernel{T}"/>.</summary>
    public static double Evaluate(this Expr expression, Func<string, double> valueOf)
    {
        if (expression.IsConstant)
            return expression.Value;

        List<Expr> order = InOrder([expression]);
        var values = new double[order.Count];
        var position = new Dictionary<Expr, int>();
        foreach (Expr node in order)
        {
            values[position.Count] = node.Op switch
            {
                Op.Constant => node.Value,
                Op.Symbol => valueOf(node.Name),
                _ => node.Compute(values[position[node.Left!]], node.Right is null ? 0 : values[position[node.Right]]),
            };
            position[node] = position.Count;
        }

        return values[^1];
    }

    /// <summary>The names under a root or a power that may be fractional, whose slopes can be infinite.</summary>
    public static HashSet<string> NamesUnderRoots(IEnumerable<Expr> formulas) =>
        [.. InOrder(InOrder(formulas).Where(node => node.IsRoot).Select(root => root.Left!))
            .Where(node => node.Op == Op.Symbol).Select(node => node.Name)];
}
