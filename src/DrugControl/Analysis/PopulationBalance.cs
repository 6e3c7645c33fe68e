using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Analysis;

/// <summary>
/// A term of the population's rate of change that no other cancels. <see cref="Formula"/> is without its sign. It is suspect when
/// it is a gain driven by other compartments that looks like half of a transfer and not like births.
/// </summary>
internal sealed record BalanceTerm(string Compartment, Expr Formula, bool IsGain, bool IsSuspect);

/// <summary>
/// Where people enter and leave, and what that proves. Where <see cref="Inflow"/> is known, the population N has
/// N′ ≤ Inflow − LeastExitRate·N so long as no compartment is negative.
/// </summary>
internal sealed record PopulationBalance(
    IReadOnlyList<BalanceTerm> Terms, double Start, bool IsConstant, double? Inflow, double LeastExitRate)
{
    /// <summary>The compartments that have the least exit rate.</summary>
    public IReadOnlyList<string> Slowest { get; init; } = [];

    /// <summary>A size that the population never passes, or null if none follows.</summary>
    public double? Bound =>
        Inflow is not { } inflow ? null
        : LeastExitRate > 0 ? Math.Max(Start, inflow / LeastExitRate)
        : LeastExitRate == 0 && inflow <= 0 ? Start
        : null;

    public static PopulationBalance Of(FrozenModel model)
    {
        var algebra = new Algebra();
        string[] people = People(model, algebra);
        List<(string Compartment, Monomial Term)> all =
            [.. people.SelectMany(name => algebra.Expand(Uncancelled(model.Model, name, people)).Select(term => (name, term)))];
        List<Monomial> net = Monomial.Combine(all.Select(entry => entry.Term));
        ILookup<string, (string Compartment, Monomial Term)> sources = all.ToLookup(entry => entry.Term.Key);

        BalanceTerm Describe(Monomial term)
        {
            int sign = term.Coefficient > 0 ? 1 : -1;
            string compartment = sources[term.Key].Last(entry => !(entry.Term.Coefficient * sign < 0)).Compartment;
            bool isSuspect = sign > 0 && model.Model.Equations.ContainsKey(compartment) && LooksLikeTransfer(model, term, compartment, all);
            return new(compartment, term.Scaled(sign).ToExpr(), sign > 0, isSuspect);
        }

        return Bounded(model, people, net) with { Terms = [.. net.Select(Describe)] };
    }

    /// <summary>Those that <c>population</c> adds up, or else all but the tallies.</summary>
    private static string[] People(FrozenModel model, Algebra algebra)
    {
        List<Monomial> terms = algebra.Expand(model.Model.Find(Indicator.Population) ?? Expr.Zero);
        return terms.Count > 0
            && terms.All(t => t is { Coefficient: 1, Factors: [{ Power: 1 } only] } && model.IndexOf(only.Base.Name) >= 0)
            ? [.. terms.Select(term => term.Factors[0].Base.Name)]
            : [.. model.Active.Select(i => model.Model.StateNames[i])];
    }

    // Flows between people cancel by construction, so they are never multiplied out.
    private static Expr Uncancelled(Model model, string compartment, string[] people) => model.Expand(
        model.Equations.GetValueOrDefault(compartment, Expr.Zero)
        + Expr.Sum(model.Flows.Where(f => f.To == compartment && !people.Contains(f.From)).Select(f => f.Rate))
        - Expr.Sum(model.Flows.Where(f => f.From == compartment && !people.Contains(f.To)).Select(f => f.Rate)));

    // Births depend on the compartment that they enter, or on several at one rate; a transfer depends on where people come from.
    private static bool LooksLikeTransfer(
        FrozenModel model, Monomial gain, string compartment, List<(string Compartment, Monomial Term)> all)
    {
        (Monomial rate, Monomial size) = gain.Split(model.Model);
        bool IsAlike(Monomial other) =>
            other.Coefficient > 0 && other.Split(model.Model) is (var otherRate, { Factors.Count: > 0 }) && otherRate.Key == rate.Key;
        return size.Factors.Any(f => f.Power > 0 && f.Base.Name != compartment)
            && all.Count(entry => entry.Compartment == compartment && IsAlike(entry.Term)) <= 1;
    }

    private static PopulationBalance Bounded(FrozenModel model, string[] people, List<Monomial> net)
    {
        double[] constants = model.Given.Constants;
        List<Monomial> bounded = [];
        bool varies = false;
        double inflow = 0;
        foreach (Monomial term in net)
        {
            // A rate that varies with time counts at its highest from the start on, which bounds the term if the rest is not negative.
            (Monomial rate, Monomial size) = term.Split(model.Model);
            Expr formula = rate.ToExpr();
            Interval range = formula.Symbols().Contains(Expr.TimeName) ? Interval.Of(formula, Range)
                : Interval.Exactly(model.Evaluate(formula, [], constants));
            varies |= range.Low != range.High;
            if (range.Low == range.High || (double.IsFinite(range.High) && Interval.Of(size.ToExpr(), Range).Low >= 0))
                bounded.Add(size.Scaled(range.High));
            else
                inflow += Interval.Of(term.ToExpr(), Range).High;
        }

        List<Monomial> numeric = Monomial.Combine(bounded);
        Dictionary<string, double> exits = people.ToDictionary(name => name, _ => 0.0);
        foreach (Monomial term in numeric)
        {
            if (term.Factors is [{ Power: 1 } only] && exits.ContainsKey(only.Base.Name))
                exits[only.Base.Name] = -term.Coefficient;
            else
                inflow += Interval.Of(term.ToExpr(), Range).High;
        }

        double least = exits.Values.Min(), start = people.Sum(name => model.Given.Initial[model.IndexOf(name)]);
        return new([], start, numeric.Count == 0 && !varies, double.IsFinite(inflow) ? inflow : null, least)
        {
            Slowest = [.. people.Where(name => exits[name] == least)],
        };

        Interval Range(string name) =>
            name == Expr.TimeName ? new(model.Scenario.StartTime, double.PositiveInfinity)
            : model.PositionOf(name) >= 0 ? Interval.Exactly(model.ValueOf(name))
            : Interval.NotNegative;
    }
}
