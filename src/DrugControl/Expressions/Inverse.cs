namespace DrugControl.Expressions;

/// <summary>
/// Solves <c>f(x) = y</c> for x, as a formula that can be compiled and differentiated like any other. f must not fall as x rises.
/// The answer is kept between 0 and a top, and is 0 where y is.
/// </summary>
internal static class Inverse
{
    // Keeps 0 / 0 at 0, and is lost beside any real amount.
    private const double Tiny = 1e-200;

    // Bisection covers this many factors of e below the top, which leaves an error of 0.1%. Each Newton step then doubles the digits.
    private const double LogRange = 60;
    private const int Bisections = 16, NewtonSteps = 3;

    /// <summary><paramref name="others"/> replaces other names in f. Its results may use the name of x, which they keep.</summary>
    public static Expr Of(Expr f, string x, Expr y, double top, Func<string, Expr?> others)
    {
        if (top <= 0)
            return Expr.Zero;
        if (Quadratic(f, x) is not { } terms)
            return ByIteration(f, x, y, top, others);

        (Expr c, Expr b, Expr a) = (terms[0].Substitute(others), terms[1].Substitute(others), terms[2].Substitute(others));
        Expr excess = c.IsZero ? y : Expr.Apply(Op.Max, y - c, 0), discriminant = (b * b) + (4 * a * excess);

        // The form of the root that loses no digits when a is small. The larger divisor holds it to the top.
        Expr divisor = a.IsZero ? b : 0.5 * (b + Expr.Apply(Op.Sqrt, discriminant * Step(discriminant)));
        return excess / Expr.Apply(Op.Max, divisor, (excess * (1 / top)) + Tiny);
    }

    private static Expr Step(Expr formula) => Expr.Apply(Op.Step, formula);

    /// <summary>Steps have no slope, so the slopes of the answer are those of the Newton steps, which are the true ones.</summary>
    private static Expr ByIteration(Expr f, string x, Expr y, double top, Func<string, Expr?> others)
    {
        Expr slope = f.Differentiate(x), high = top;
        double ratio = 1;
        for (int i = 1; i <= Bisections; i++)
        {
            ratio = Math.Exp(-LogRange / (1 << i));
            Expr isStillHigh = Step(At(f, high * ratio) - y);
            high *= (1 - isStillHigh) + (isStillHigh * ratio);
        }

        Expr answer = high, low = high * ratio, reachable = Expr.Apply(Op.Min, y, At(f, top));
        for (int i = 0; i < NewtonSteps; i++)
        {
            Expr next = answer - ((At(f, answer) - reachable) / (At(slope, answer) + Math.Sqrt(Tiny)));
            Expr isAbove = Step(next - high), isBelow = Step(low - next);
            answer = (isAbove * high) + (isBelow * low) + ((1 - isAbove - isBelow) * next);
        }

        return answer * Step(y - Tiny);

        Expr At(Expr formula, Expr value) => formula.Substitute(name => name == x ? value : others(name));
    }

    /// <summary>The coefficients of 1, x and x², or null if f is no such polynomial.</summary>
    private static Expr[]? Quadratic(Expr f, string x)
    {
        List<Expr> order = ExprGraph.InOrder([f]);
        HashSet<Expr> varying = ExprGraph.Dependents(order, name => name == x);
        var terms = new Dictionary<Expr, Expr[]>();
        foreach (Expr node in order)
        {
            Expr[]? own = !varying.Contains(node) ? [node, 0, 0] : node.Op switch
            {
                Op.Symbol => [0, 1, 0],
                Op.Negate => Array.ConvertAll(terms[node.Left!], term => -term),
                Op.Add or Op.Subtract or Op.Either => [.. terms[node.Left!].Zip(terms[node.Right!], node.With)],
                Op.When or Op.Unless => Array.ConvertAll(terms[node.Right!], term => node.With(node.Left!, term)),
                Op.Divide when !varying.Contains(node.Right!) => Array.ConvertAll(terms[node.Left!], term => term / node.Right!),
                Op.Multiply => Product(terms[node.Left!], terms[node.Right!]),
                Op.Power when node.Right!.Is(2) => Product(terms[node.Left!], terms[node.Left!]),
                _ => null,
            };
            if (own is null)
                return null;
            terms[node] = own;
        }

        return terms[f];
    }

    private static Expr[]? Product(Expr[] p, Expr[] q) => (p[1] * q[2]).IsZero && (p[2] * q[1]).IsZero && (p[2] * q[2]).IsZero
        ? [p[0] * q[0], (p[0] * q[1]) + (p[1] * q[0]), (p[0] * q[2]) + (p[1] * q[1]) + (p[2] * q[0])]
        : null;
}
