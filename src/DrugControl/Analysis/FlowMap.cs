using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Analysis;

/// <summary>
/// All movement between two compartments, by position, with -1 for the outside world. <see cref="Rate"/> is per head of the source
/// (or whole, for an inflow) with the controls at 0. <see cref="Controls"/> are the positions of those that act on it.
/// </summary>
internal sealed record Transfer(int From, int To, Expr Rate, IReadOnlyList<int> Controls);

/// <summary>Who moves where: the declared flows, and those that can be read from typed equations by matching gains to losses.</summary>
internal static class FlowMap
{
    // What the gains leave of a loss goes to the outside world, unless it is below this share of it, which is rounding.
    private const double Rounding = 1e-12;

    public static IReadOnlyList<Transfer> Of(Scenario scenario)
    {
        Model model = scenario.Model;
        List<string> names = [.. model.StateNames];
        IEnumerable<(int From, int To, Expr Rate)> declared =
            model.Flows.Select(f => (names.IndexOf(f.From ?? ""), names.IndexOf(f.To ?? ""), f.Rate));
        return
        [
            .. from flow in declared.Concat(Inferred(scenario))
               where flow.From != flow.To
               group flow.Rate by (flow.From, flow.To) into rates
               let whole = Expr.Sum(rates)
               let symbols = model.Expand(whole).Symbols()
               select new Transfer(
                   rates.Key.From,
                   rates.Key.To,
                   PerHead(scenario, whole, names.ElementAtOrDefault(rates.Key.From)),
                   [.. Enumerable.Range(0, scenario.Programmes.Count).Where(j => symbols.Contains(scenario.Programmes[j].Name))]),
        ];
    }

    private static Expr PerHead(Scenario scenario, Expr rate, string? source)
    {
        var algebra = new Algebra();
        Expr Off(Expr formula) => formula.Substitute(name => scenario.ControlNames.Contains(name) ? Expr.Zero : null);
        List<Monomial> Divided(Expr formula) => algebra.Flatten(Off(formula), terms => algebra.Atom(Monomial.Sum(terms)))
            .ConvertAll(term => source is null ? term : term.Times(algebra.Atom(Expr.Symbol(source)).Raised(-1)));

        // The source may be hidden in a definition.
        List<Monomial> written = Divided(rate);
        bool IsSource(Factor factor) => factor.Power < 0 && factor.Base.Name == source;
        return Monomial.Sum(written.Exists(term => term.Factors.Any(IsSource)) ? Divided(scenario.Model.Expand(rate)) : written);
    }

    private static IEnumerable<(int From, int To, Expr Rate)> Inferred(Scenario scenario)
    {
        Model model = scenario.Model;
        var algebra = new Algebra();
        double ValueOf(string name) =>
            model.Parameters.FirstOrDefault(p => p.Name == name)?.Value
            ?? (scenario.Programmes.FirstOrDefault(p => p.Name == name) is { } control ? double.Lerp(control.Min, control.Max, 0.6)
            : scenario.StartTime);
        double Size(IEnumerable<Monomial> terms) => terms.Sum(term => term.Split(model).Rate.ToExpr().Evaluate(ValueOf));

        var alike = from i in Enumerable.Range(0, model.StateNames.Count)
                    from term in algebra.Expand(model.Expand(model.Equations.GetValueOrDefault(model.StateNames[i], Expr.Zero)))
                    group (Compartment: i, Term: term) by term.Split(model).Size.Key;
        foreach (var entries in alike)
        {
            IGrouping<int, Monomial>[] parts = [.. entries.GroupBy(entry => entry.Compartment, entry => entry.Term)];
            IGrouping<int, Monomial>[] losers = [.. parts.Where(part => Size(part) < 0)];
            IGrouping<int, Monomial>[] gainers = [.. parts.Where(part => Size(part) > 0)];
            foreach (IGrouping<int, Monomial> gainer in gainers)
            {
                foreach (int from in losers.Select(loser => loser.Key).DefaultIfEmpty(-1))
                    yield return (from, gainer.Key, Monomial.Sum(gainer));
            }

            foreach (IGrouping<int, Monomial> loser in losers)
            {
                List<Monomial> rest = Monomial.Combine(loser.Concat(gainers.SelectMany(gainer => gainer)));
                if (Size(rest) < Rounding * Size(loser))
                    yield return (loser.Key, -1, Monomial.Sum(rest.Select(term => term.Scaled(-1))));
            }
        }
    }
}
