namespace DrugControl.Expressions;

/// <summary>Symbolic differentiation. Results share nodes with their source, so they cost a small multiple of it.</summary>
internal static class Derivatives
{
    public static Expr Differentiate(this Expr expression, string variable) =>
        Along([expression], name => name == variable ? Expr.One : null)[0];

    /// <summary>
    /// Forward mode: how each expression changes when every symbol moves at its <paramref name="velocity"/> (null: not at all).
    /// </summary>
    public static Expr[] Along(IReadOnlyList<Expr> expressions, Func<string, Expr?> velocity)
    {
        var change = new Dictionary<Expr, Expr>();
        foreach (Expr node in ExprGraph.InOrder(expressions))
        {
            Expr total = node.Op == Op.Symbol ? velocity(node.Name) ?? Expr.Zero : Expr.Zero;
            if (node.Left is { } left && !change[left].IsZero)
                total = ThroughLeft(node, change[left]);
            if (node.Right is { } right && !change[right].IsZero)
                total = Expr.Apply(node.Op == Op.Either ? Op.Either : Op.Add, total, ThroughRight(node, change[right]));
            change[node] = total;
        }

        return [.. expressions.Select(expression => change[expression])];
    }

    /// <summary>Reverse mode: the derivative by every variable in one pass.</summary>
    public static Expr[] Gradient(this Expr expression, IReadOnlyList<string> variables)
    {
        var byName = variables.ToDictionary(name => name, _ => Expr.Zero);
        List<Expr> order = ExprGraph.InOrder([expression]);
        HashSet<Expr> varies = ExprGraph.Dependents(order, byName.ContainsKey);
        var weights = new Dictionary<Expr, Expr> { [expression] = Expr.One };
        for (int i = order.Count - 1; i >= 0; i--)
        {
            Expr node = order[i];
            if (!varies.Contains(node) || !weights.TryGetValue(node, out Expr? weight))
                continue;
            if (node.Op is Op.When or Op.Unless or Op.Either)
            {
                // A weight of 0 would not silence the slope of a branch that is undefined where it is not taken. Forward mode does.
                foreach (string name in node.Symbols().Where(byName.ContainsKey))
                    byName[name] += weight * node.Differentiate(name);
                continue;
            }

            if (node.Op == Op.Symbol)
                byName[node.Name] += weight;
            if (Varies(node.Left))
                Accumulate(node.Left!, ThroughLeft(node, weight));
            if (Varies(node.Right))
                Accumulate(node.Right!, ThroughRight(node, weight));
        }

        return [.. variables.Select(name => byName[name])];

        bool Varies(Expr? node) => node is not null && varies.Contains(node);

        void Accumulate(Expr node, Expr term) => weights[node] = weights.GetValueOrDefault(node, Expr.Zero) + term;
    }

    private static Expr ThroughLeft(Expr node, Expr factor)
    {
        Expr a = node.Left!, b = node.Right!;
        return node.Op switch
        {
            Op.Add or Op.Either or Op.Subtract => factor,
            Op.Multiply => factor * b,
            Op.Divide => factor / b,
            Op.Power => factor * (b * Expr.Apply(Op.Power, a, b - 1)),
            Op.Min => factor * Expr.Apply(Op.Step, b - a),
            Op.Max => factor * Expr.Apply(Op.Step, a - b),
            Op.Negate => -factor,
            Op.Exp => factor * node,
            Op.Log => factor / a,
            Op.Sqrt => factor / (2 * node),
            Op.Sin => factor * Expr.Apply(Op.Cos, a),
            Op.Cos => -(factor * Expr.Apply(Op.Sin, a)),
            Op.Tanh => factor * (1 - node * node),
            Op.Abs => factor * (2 * Expr.Apply(Op.Step, a) - 1),
            Op.Lookup when !node.Series!.IsStepped => factor * Expr.Lookup($"slope of {node.Name}", node.Series.Slope(), a),
            _ => Expr.Zero,
        };
    }

    private static Expr ThroughRight(Expr node, Expr factor)
    {
        Expr a = node.Left!, b = node.Right!;
        return node.Op switch
        {
            Op.Add or Op.Either => factor,
            Op.When or Op.Unless => Expr.Apply(node.Op, a, factor),
            Op.Subtract => -factor,
            Op.Multiply => a * factor,
            Op.Divide => -(factor * node / b),
            // a^b·log a tends to 0 with a; the floor keeps it from being 0·∞ there.
            Op.Power => factor * (node * Expr.Apply(Op.Log, Expr.Apply(Op.Max, a, double.Epsilon))),
            Op.Min => factor * Expr.Apply(Op.Step, a - b),
            Op.Max => factor * Expr.Apply(Op.Step, b - a),
            _ => Expr.Zero,
        };
    }
}
