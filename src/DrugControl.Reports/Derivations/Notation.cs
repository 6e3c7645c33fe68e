using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Reports.Derivations;

/// <summary>Finds letters for costates and multipliers that the model has not taken, so that its own λ or μ is never in doubt.</summary>
internal sealed class Notation
{
    private readonly HashSet<string> used;

    public Notation(Scenario scenario)
    {
        Model model = scenario.Model;
        used = [Expr.TimeName, .. model.StateNames, .. model.ParameterNames, .. scenario.ControlNames, .. model.Definitions.Select(d => d.Name)];
        Latex = new LatexNames(used);
        used.UnionWith(model.Flows.Select(flow => flow.Name));
        Hamiltonian = used.Contains("H") ? "Hamiltonian" : "H";
        CostateLetter = Letter("lambda", "psi", "xi", "zeta", "p");
        Costates = [.. model.StateNames.Select(name => Subscripted(CostateLetter, name))];
    }

    public LatexNames Latex { get; }

    public string Hamiltonian { get; }

    public string CostateLetter { get; }

    /// <summary>One for each compartment.</summary>
    public IReadOnlyList<Expr> Costates { get; }

    /// <summary>Takes the first that is free, with any subscript.</summary>
    public string Letter(params string[] choices)
    {
        bool IsFree(string letter) =>
            !used.Any(name => name == letter || name.StartsWith(letter + "_", StringComparison.Ordinal)) && !Latex.Uses(ExpressionPrinter.Latex(Expr.Symbol(letter)));

        string chosen = choices.Concat(Enumerable.Range(2, 99).Select(count => new string('w', count))).First(IsFree);
        used.Add(chosen);
        _ = Latex[chosen];
        return chosen;
    }

    public Expr Subscripted(string letter, string subscript)
    {
        string name = $"{letter}_{subscript}";
        Latex[name] = $"{Latex[letter]}_{{{(subscript.All(char.IsAsciiDigit) ? subscript : Latex[subscript])}}}";
        return Expr.Symbol(name);
    }
}
