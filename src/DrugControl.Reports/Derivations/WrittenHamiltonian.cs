using System.Globalization;
using DrugControl.Analysis;
using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Reports.Derivations;

/// <summary>A limit's multiplier. <see cref="Excess"/> is what it multiplies: at most 0, or exactly 0, when a constraint is kept.</summary>
internal sealed record Multiplier(Expr Symbol, Constraint Constraint, Expr Excess);

/// <summary>
/// The present-value Hamiltonian of a scenario as a sum of weighted formulas, and its derivatives collected by weight. The weight
/// of a flow is the costate of where it leads less that of where it starts.
/// </summary>
internal sealed class WrittenHamiltonian
{
    private readonly WrittenModel written;
    private readonly Notation notation;
    private readonly Tidier tidier;
    private readonly List<(Expr Weight, Expr Formula)> running = [];
    private readonly List<(int From, int To, Expr Rate)> flows;

    // While terms are collected, each difference of two costates stands as one symbol, under a name that no model can have.
    private readonly Dictionary<string, Expr> differences = [];

    public WrittenHamiltonian(Scenario scenario, WrittenModel written, Notation notation)
    {
        (this.written, this.notation) = (written, notation);
        List<string> states = [.. scenario.Model.StateNames];
        flows =
        [
            .. scenario.Model.Flows.Select(f => (states.IndexOf(f.From ?? ""), states.IndexOf(f.To ?? ""), written.WithoutFlows(f.Rate))),
            .. scenario.Model.Equations.Select(equation => (-1, states.IndexOf(equation.Key), written.WithoutFlows(equation.Value))),
        ];

        IReadOnlyList<SpendLimit> limits = SpendLimits.Of(scenario);
        Discount = scenario.Discount == 0 ? Expr.One : Expr.Symbol(notation.Letter("d", "D", "discount"));
        Budget = limits.Any(limit => limit.Programme is null) ? Expr.Symbol(notation.Letter("mu", "nu", "kappa", "m")) : Expr.Zero;
        string earmark = limits.Any(limit => limit.Programme is not null) ? notation.Letter("nu", "kappa", "chi", "n") : "";
        Earmarks = [.. scenario.ControlNames.Select(
            (name, j) => limits.Any(l => l.Programme == j) ? notation.Subscripted(earmark, name) : Expr.Zero)];
        Multipliers = MultipliersOf(scenario);
        AddRunning(scenario);

        HashSet<string> costates = [.. notation.Costates.Select(costate => costate.Name)];
        HashSet<string> weights = [.. running.SelectMany(piece => piece.Weight.Symbols()), .. Multipliers.Select(m => m.Symbol.Name)];
        tidier = new(name => differences.ContainsKey(name) ? Role.Transfer : costates.Contains(name) ? Role.Costate
            : weights.Contains(name) ? Role.Weight : written.IsStateDependent(name) ? Role.State : Role.Constant);
    }

    /// <summary>A symbol, or 1 with no discounting.</summary>
    public Expr Discount { get; }

    /// <summary>The sum of the multipliers of the budgets that cover the time: a symbol, or 0 with none.</summary>
    public Expr Budget { get; }

    /// <summary>The same for each programme's own floor and cap.</summary>
    public IReadOnlyList<Expr> Earmarks { get; }

    public IReadOnlyList<Multiplier> Multipliers { get; }

    /// <summary>In full, given the compartments' rates.</summary>
    public Expr Formula(IReadOnlyList<Expr> rates) =>
        running.Select(Product).Concat(notation.Costates.Zip(rates, (costate, rate) => costate * rate)).Aggregate(Expr.Zero, Append);

    /// <summary>
    /// What a linear operation, such as a derivative, makes of the Hamiltonian: as a sum, or with common factors taken out.
    /// </summary>
    public Expr Apply(Func<Expr, Expr> operation, bool factored = false)
    {
        IEnumerable<Monomial> transfers =
            from flow in flows
            let part = operation(flow.Rate)
            where !part.IsZero && flow.From != flow.To
            group flow.To > flow.From ? part : -part by (Low: Math.Min(flow.From, flow.To), High: Math.Max(flow.From, flow.To)) into parts
            from term in Weighted(parts.Key.Low, parts.Key.High, tidier.Factored(tidier.Terms(Expr.Sum(parts))))
            select term;
        List<Monomial> terms = [.. Collect(running, operation), .. tidier.ByState(transfers)];
        return tidier.Sum(factored ? [tidier.Factored(terms)] : terms).Substitute(differences.GetValueOrDefault);
    }

    /// <summary>The same for some other weighted formulas.</summary>
    public Expr Apply(IEnumerable<(Expr Weight, Expr Formula)> pieces, Func<Expr, Expr> operation) =>
        tidier.Sum(Collect(pieces, operation));

    private List<Monomial> Collect(IEnumerable<(Expr Weight, Expr Formula)> pieces, Func<Expr, Expr> operation) =>
        [.. pieces.SelectMany(piece => tidier.Terms(piece.Weight * operation(piece.Formula)))];

    // A negative term turns its difference round, as authors do.
    private List<Monomial> Weighted(int low, int high, Monomial part)
    {
        if (low < 0)
            return [.. tidier.Terms(notation.Costates[high]).Select(part.Times)];
        (int first, int second) = part.Coefficient < 0 ? (low, high) : (high, low);
        string name = FormattableString.Invariant($"{first}-{second}");
        differences[name] = notation.Costates[first] - notation.Costates[second];
        return [.. tidier.Terms(Expr.Symbol(name)).Select((part with { Coefficient = Math.Abs(part.Coefficient) }).Times)];
    }

    private void AddRunning(Scenario scenario)
    {
        Objective objective = scenario.Objective;
        IEnumerable<(Expr Weight, Expr Formula)> pieces =
        [
            (Discount, objective.BurdenWeight * objective.Burden),
            (Discount, objective.CostWeight * objective.OtherCost),
            .. scenario.Programmes.Select((p, j) => ((objective.CostWeight * Discount) + Budget + Earmarks[j], p.Cost)),
            .. Multipliers.Where(m => m.Constraint.Kind != ConstraintKind.AtEnd).Select(m => (m.Symbol, m.Excess)),
        ];
        running.AddRange(
            from piece in pieces
            where !piece.Weight.IsZero && !piece.Formula.IsZero
            group piece by ExpressionPrinter.Text(piece.Weight) into alike
            select (alike.First().Weight, alike.Select(piece => written.WithoutFlows(piece.Formula)).Aggregate(Append)));
    }

    private static Expr Product((Expr Weight, Expr Formula) piece) => piece.Formula is { Op: Op.Multiply, Left.IsConstant: true } scaled
        ? scaled.Left * piece.Weight * scaled.Right!
        : piece.Weight * piece.Formula;

    /// <summary>The sum, without brackets round the second part.</summary>
    private static Expr Append(Expr sum, Expr more) =>
        more.Op is Op.Add or Op.Subtract ? Expr.Apply(more.Op, Append(sum, more.Left!), more.Right) : sum + more;

    private List<Multiplier> MultipliersOf(Scenario scenario)
    {
        IEnumerable<Constraint> stated = scenario.Constraints.Select(constraint => constraint.AsEnforced(scenario));
        Constraint[] constraints = [.. stated, .. ScenarioSystem.Of(scenario).Constraints.Skip(scenario.Constraints.Count)];
        string letter = constraints.Length == 0 ? "" : notation.Letter("eta", "zeta", "xi", "chi", "q");
        return
        [
            .. from entry in constraints.Index()
               let left = written.WithoutFlows(entry.Item.Left)
               let right = entry.Item.Kind == ConstraintKind.Total ? Expr.Zero : written.WithoutFlows(entry.Item.Right)
               select new Multiplier(
                   notation.Subscripted(letter, (entry.Index + 1).ToString(CultureInfo.InvariantCulture)),
                   entry.Item,
                   entry.Item.Relation == Relation.AtLeast ? right - left : left - right),
        ];
    }
}
