using DrugControl.Analysis;
using DrugControl.Expressions;

namespace DrugControl.Reports.Derivations;

/// <summary>What a factor depends on. Within a term, factors are written in this order.</summary>
internal enum Role
{
    Weight,
    Transfer,
    Constant,
    State,
    Costate,
}

/// <summary>Collects terms as an author would: like terms together, common factors outside, and the model's own brackets kept.</summary>
internal sealed class Tidier(Func<string, Role> roleOf)
{
    private readonly Algebra algebra = new();
    private readonly Dictionary<int, Role> roles = [];

    public List<Monomial> Terms(Expr formula) => algebra.Flatten(formula, Factored);

    /// <summary>One term: what all have in common, times a bracket of the rest.</summary>
    public Monomial Factored(List<Monomial> terms)
    {
        if (terms.Count <= 1)
            return terms.FirstOrDefault() ?? new(0, []);

        double size = terms.TrueForAll(t => Math.Abs(t.Coefficient) == Math.Abs(terms[0].Coefficient)) ? Math.Abs(terms[0].Coefficient) : 1;
        Factor[] shared = [.. CommonFactors(terms)];

        // A bracket reads best as 1 - x, not x - 1.
        bool isNegative = terms.TrueForAll(t => t.Coefficient < 0)
            || terms.Exists(t => t.Coefficient == -size && t.Key == new Monomial(1, shared).Key);
        var common = new Monomial(isNegative ? -size : size, shared);
        Monomial inverse = common.Raised(-1) with { Coefficient = 1 };
        List<Monomial> rest = terms.ConvertAll(t => t.Times(inverse) with { Coefficient = t.Coefficient / common.Coefficient });

        rest = [.. rest.OrderBy(term => term.Coefficient < 0)];

        // A bracket left standing alone joins the sum around it.
        if (rest.Exists(t => Math.Abs(t.Coefficient) == 1 && t.Factors is [{ Power: 1, Base.Op: Op.Add or Op.Subtract }]))
            return common.Times(Factored(Terms(Sum(rest))));
        return common.Times(algebra.Atom(Sum(rest)));
    }

    /// <summary>Joins the terms whose dependence on the compartments is the same.</summary>
    public List<Monomial> ByState(IEnumerable<Monomial> terms) =>
    [
        .. from term in Monomial.Combine(terms)
           group term by new Monomial(1, [.. term.Factors.Where(f => RoleOf(f) == Role.State)]).Key into alike
           from joined in alike.Key.Length == 0 ? [.. alike] : new[] { Factored([.. alike]) }
           select joined,
    ];

    public Expr Sum(IEnumerable<Monomial> terms) =>
        terms.Aggregate(Expr.Zero, (sum, term) => term.Coefficient < 0 ? sum - Product(term.Scaled(-1)) : sum + Product(term));

    private static IEnumerable<Factor> CommonFactors(List<Monomial> terms) =>
        from factor in terms[0].Factors
        let powers = terms.ConvertAll(term => term.Factors.FirstOrDefault(f => f.Id == factor.Id)?.Power ?? 0)
        where powers.TrueForAll(power => power * factor.Power > 0)
        select factor with { Power = powers.MinBy(Math.Abs) };

    // Only the short factors go above a fraction's bar, so that a long line can still be broken.
    private Expr Product(Monomial term)
    {
        Factor[] above =
            [.. term.Factors.Where(f => f.Power > 0).OrderBy(RoleOf).ThenBy(f => RoleOf(f) == Role.State && f.Base.Op != Op.Symbol)];
        Factor[] below = [.. term.Factors.Where(f => f.Power < 0)];
        double coefficient = Modeling.Numbers.Round(term.Coefficient, 15);
        if (below.Length == 0)
            return new Monomial(coefficient, above).ToExpr();

        Factor[] before = [.. above.TakeWhile(f => RoleOf(f) < Role.Constant)];
        Factor[] middle = [.. above.Skip(before.Length)
            .TakeWhile((f, k) => RoleOf(f) < Role.Costate && (k == 0 || RoleOf(f) == Role.Constant || f.Base.Op == Op.Symbol))];
        if (middle.Length == 0)
            return new Monomial(coefficient, [.. above, .. below]).ToExpr();
        Expr fraction = new Monomial(coefficient, [.. middle, .. below]).ToExpr();
        return above.Skip(before.Length + middle.Length)
            .Aggregate(new Monomial(1, before).ToExpr() * fraction, (product, f) => product * new Monomial(1, [f]).ToExpr());
    }

    private Role RoleOf(Factor factor)
    {
        if (!roles.TryGetValue(factor.Id, out Role role))
        {
            Role[] all = [.. factor.Base.Symbols().Select(roleOf).DefaultIfEmpty(Role.Constant)];
            roles[factor.Id] = role = factor.Base.Op != Op.Symbol && all.Contains(Role.Transfer) ? Role.Costate : all.Max();
        }

        return role;
    }
}
