using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Analysis;

/// <summary>
/// A whole power of something that is not a product. Equal bases have equal <see cref="Id"/>s within one
/// <see cref="Algebra"/>.
/// </summary>
internal sealed record Factor(int Id, Expr Base, int Power);

/// <summary>A number times factors, which keep the order in which they were written.</summary>
internal sealed record Monomial(double Coefficient, IReadOnlyList<Factor> Factors)
{
    // Coefficients that add up to less than this share of their sizes cancel, as 0.1 + 0.2 − 0.3 does.
    private const double Cancellation = 1e-14;

    /// <summary>The same for like terms.</summary>
    public string Key => string.Join(' ', Factors.OrderBy(f => f.Id).Select(f => (f.Id, f.Power)));

    public Monomial Times(Monomial other)
    {
        List<Factor> factors = [.. Factors];
        foreach (Factor factor in other.Factors)
        {
            int at = factors.FindIndex(f => f.Id == factor.Id);
            if (at < 0)
                factors.Add(factor);
            else
                factors[at] = factor with { Power = factors[at].Power + factor.Power };
        }

        return new(Coefficient * other.Coefficient, factors.FindAll(f => f.Power != 0));
    }

    public Monomial Raised(int power) => new(Math.Pow(Coefficient, power), [.. Factors.Select(f => f with { Power = f.Power * power })]);

    public Monomial Scaled(double factor) => this with { Coefficient = Coefficient * factor };

    /// <summary>The factors that depend on no compartment, with the coefficient; and those that do.</summary>
    public (Monomial Rate, Monomial Size) Split(Model model)
    {
        ILookup<bool, Factor> factors = Factors.ToLookup(f => f.Base.Symbols().Any(model.StateNames.Contains));
        return (new(Coefficient, [.. factors[false]]), new(1, [.. factors[true]]));
    }

    public Expr ToExpr() => Product(Coefficient, Factors.Where(f => f.Power > 0)) / Product(1, Factors.Where(f => f.Power < 0));

    /// <summary>Negative terms are subtracted.</summary>
    public static Expr Sum(IEnumerable<Monomial> terms) =>
        terms.Aggregate(Expr.Zero, (sum, term) => term.Coefficient < 0 ? sum - term.Scaled(-1).ToExpr() : sum + term.ToExpr());

    /// <summary>Adds like terms together, and drops those that cancel.</summary>
    public static List<Monomial> Combine(IEnumerable<Monomial> terms) =>
    [
        .. from term in terms
           group term by term.Key into like
           let total = like.Sum(t => t.Coefficient)
           where !(Math.Abs(total) < Cancellation * like.Sum(t => Math.Abs(t.Coefficient))) && total != 0
           select like.First() with { Coefficient = total },
    ];

    private static Expr Product(Expr first, IEnumerable<Factor> factors) =>
        factors.Aggregate(first, (product, f) => product * Expr.Apply(Op.Power, f.Base, Math.Abs(f.Power)));
}
