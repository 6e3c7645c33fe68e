using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Reports.Derivations;

/// <summary>Finds letters for costates and multipliers that the model has not taken, so that its own λ or μ is never in doubt.</summary>
internal sealed class Notation
{
    // These read as 0, 1, time, the discount factor or nu.
    private const string Misleading = "oOlItdv";

    private readonly HashSet<string> used;

    public Notation(Scenario scenario)
    {
        Model model = scenario.Model;
        used = [Expr.TimeName, .. model.StateNames, .. model.ParameterNames, .. scenario.ControlNames,
            .. model.Definitions.Select(d => d.Name), .. model.Inputs.Select(input => input.Name)];
        Latex = new LatexNames(used);
        used.UnionWith(model.Flows.Select(flow => flow.Name));
        Hamiltonian = used.Contains("H") ? "ℋ" : "H";
        CostateLetter = Letter("lambda", "psi", "xi", "zeta", "p");
        Abbreviate(scenario);
        Costates = [.. model.StateNames.Select(name => Subscripted(CostateLetter, name))];
    }

    public LatexNames Latex { get; }

    /// <summary>The names that LaTeX shows as a short symbol, which the document must explain.</summary>
    public List<string> Abbreviated { get; } = [];

    public string Hamiltonian { get; }

    public string CostateLetter { get; }

    /// <summary>One for each compartment.</summary>
    public IReadOnlyList<Expr> Costates { get; }

    /// <summary>Takes the first that is free, with any subscript.</summary>
    public string Letter(params string[] choices)
    {
        bool IsFree(string letter) =>
            !used.Any(name => name == letter || name.StartsWith(letter + "_", StringComparison.Ordinal))
                && !Latex.Uses(ExpressionPrinter.Latex(Expr.Symbol(letter)));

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

    // Papers number their controls. A parameter named after one, such as treatment_cost, takes a letter and the same number.
    private void Abbreviate(Scenario scenario)
    {
        void Shorten(string letters, IEnumerable<(string Name, string Subscript)> names)
        {
            (string Name, string Subscript)[] words =
                [.. names.Where(entry => Latex[entry.Name].StartsWith(@"\mathrm", StringComparison.Ordinal))];
            char letter = letters.FirstOrDefault(c => char.IsAsciiLetter(c) && !Misleading.Contains(c) && !Latex.Uses(c.ToString()));
            foreach ((string name, string subscript) in letter == default ? [] : words)
            {
                Latex[name] = letter + subscript;
                Abbreviated.Add(name);
            }
        }

        (string Name, string Subscript)[] controls =
            [.. scenario.ControlNames.Select((name, j) => (name, FormattableString.Invariant($"_{{{j + 1}}}")))];
        Shorten("uw", controls);
        var families = from parameter in scenario.Model.ParameterNames
                       from control in controls.Where(
                           c => Abbreviated.Contains(c.Name) && parameter.StartsWith(c.Name + "_", StringComparison.Ordinal)).Take(1)
                       group (parameter, control.Subscript) by parameter[(control.Name.Length + 1)..];
        foreach (var family in families.ToList())
            Shorten(family.Key[..Math.Min(1, family.Key.Length)] + "kbgh", family);
        if (scenario.Model.Definitions.Any(d => d.Name == Indicator.Population))
            Shorten("N", [(Indicator.Population, "")]);
    }
}
