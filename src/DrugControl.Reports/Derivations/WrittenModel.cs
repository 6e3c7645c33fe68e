using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Reports.Derivations;

/// <summary>A model as a paper sets it out: flows are written in place, and definitions keep their names, in derivatives too.</summary>
internal sealed class WrittenModel
{
    private readonly Model model;
    private readonly Dictionary<string, Expr> flows, definitions;
    private readonly Dictionary<string, HashSet<string>> uses;
    private readonly Dictionary<(string Definition, string Variable), Expr> slopes = [];

    public WrittenModel(Model model)
    {
        this.model = model;
        flows = model.Flows.ToDictionary(flow => flow.Name, flow => flow.Rate);
        definitions = model.Definitions.ToDictionary(d => d.Name, d => WithoutFlows(d.Formula));
        uses = definitions.Keys.ToDictionary(name => name, name => model.Find(name)!.Symbols().ToHashSet());
    }

    public Expr WithoutFlows(Expr formula) =>
        formula.Substitute(name => flows.TryGetValue(name, out Expr? rate) ? WithoutFlows(rate) : null);

    /// <summary>With the definitions that depend on a variable written out, so that every use of it shows.</summary>
    public Expr Showing(Expr formula, string variable) =>
        formula.Substitute(name => uses.GetValueOrDefault(name)?.Contains(variable) == true ? Showing(definitions[name], variable) : null);

    public bool IsStateDependent(string name) =>
        model.StateNames.Contains(name) || uses.GetValueOrDefault(name)?.Overlaps(model.StateNames) == true;

    /// <summary>The derivative, through the definitions, of a formula without flows.</summary>
    public Expr Slope(Expr formula, string variable) => Derivatives.Along(
        [formula], name =>
            name == variable ? Expr.One : uses.GetValueOrDefault(name)?.Contains(variable) == true ? SlopeOf(name, variable) : null)[0];

    /// <summary>Each compartment's rate of change, with its gains first.</summary>
    public IReadOnlyList<Expr> Rates()
    {
        var tidier = new Tidier(name => IsStateDependent(name) ? Role.State : Role.Constant);
        return [.. model.WrittenRates.Select(
            rate => tidier.Sum(tidier.ByState(tidier.Terms(WithoutFlows(rate))).OrderBy(t => t.Coefficient < 0)))];
    }

    /// <summary>The definitions that these formulas need, directly or not, in the model's order.</summary>
    public IReadOnlyList<Definition> DefinitionsFor(IEnumerable<Expr> formulas)
    {
        var needed = new HashSet<string>();
        var pending = new Stack<Expr>(formulas);
        while (pending.TryPop(out Expr? formula))
        {
            foreach (string name in formula.Symbols().Where(name => definitions.ContainsKey(name) && needed.Add(name)))
                pending.Push(definitions[name]);
        }

        return [.. model.Definitions.Where(d => needed.Contains(d.Name)).Select(d => d with { Formula = definitions[d.Name] })];
    }

    // The derivative of a quotient or an exponential holds the formula itself, for which the name is shorter.
    private Expr SlopeOf(string definition, string variable)
    {
        if (slopes.TryGetValue((definition, variable), out Expr? known))
            return known;
        Expr formula = definitions[definition];
        return slopes[(definition, variable)] =
            ExprGraph.Rewrite(
                [Slope(formula, variable)], node => node == formula && node.Left is not null ? Expr.Symbol(definition) : node)[0];
    }
}
