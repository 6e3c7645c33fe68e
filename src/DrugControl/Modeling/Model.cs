using DrugControl.Expressions;

namespace DrugControl.Modeling;

/// <summary>A group of people. <see cref="Initial"/> depends on parameters alone.</summary>
internal sealed record Compartment(string Name, string Label, Expr Initial);

/// <summary>People moving at <see cref="Rate"/> per time unit. A null end is the outside world.</summary>
internal sealed record Flow(string Name, string? From, string? To, Expr Rate);

internal sealed record Definition(string Name, Expr Formula);

/// <summary>The compartments of people who use drugs or can relapse, and the part of each one's inflow that is new use.</summary>
internal sealed record Reproduction(IReadOnlyList<string> Compartments, IReadOnlyDictionary<string, Expr> NewUse);

/// <summary>
/// A compartmental model with its scenario's overrides applied. Formulas are kept as written, naming inputs, definitions
/// and flows; <see cref="Expand"/> reduces one to compartments, controls, parameters and time.
/// </summary>
internal sealed record Model
{
    private readonly Dictionary<string, Expr> expansions = [];

    /// <summary>Names must be distinct and known, and no formula may depend on itself.</summary>
    public Model(
        IReadOnlyList<Compartment> compartments,
        IReadOnlyList<Definition> definitions,
        IReadOnlyList<Flow> flows,
        IReadOnlyDictionary<string, Expr> equations,
        IReadOnlyList<TimeInput> inputs)
    {
        (Compartments, Definitions, Flows, Equations, Inputs) = (compartments, definitions, flows, equations, inputs);
        foreach (TimeInput input in inputs)
            expansions[input.Name] = Expr.Lookup(input.Name, input.Series, Expr.Time);
        StateNames = [.. compartments.Select(c => c.Name)];
        ExpandFormulas();

        var rates = StateNames.ToDictionary(name => name, name => equations.GetValueOrDefault(name, Expr.Zero));
        foreach (Flow flow in flows)
        {
            if (flow.To is not null)
                rates[flow.To] += Expr.Symbol(flow.Name);
            if (flow.From is not null)
                rates[flow.From] -= Expr.Symbol(flow.Name);
        }

        WrittenRates = [.. StateNames.Select(name => rates[name])];
        Rates = [.. WrittenRates.Select(Expand)];
    }

    public string Name { get; init; } = "";

    public string Title { get; init; } = "";

    public string? Source { get; init; }

    public TimeUnit TimeUnit { get; init; } = TimeUnit.Year;

    public IReadOnlyList<Parameter> Parameters { get; init; } = [];

    public Reproduction? Reproduction { get; init; }

    public IReadOnlyList<Compartment> Compartments { get; }

    public IReadOnlyList<TimeInput> Inputs { get; }

    public IReadOnlyList<Definition> Definitions { get; }

    public IReadOnlyList<Flow> Flows { get; }

    /// <summary>Terms typed directly for a compartment, added to its flows.</summary>
    public IReadOnlyDictionary<string, Expr> Equations { get; }

    public IReadOnlyList<string> StateNames { get; }

    /// <summary>Each compartment's rate of change, in terms of the flows' names.</summary>
    public IReadOnlyList<Expr> WrittenRates { get; }

    /// <summary>Each compartment's rate of change, expanded.</summary>
    public IReadOnlyList<Expr> Rates { get; }

    public IReadOnlyList<string> ParameterNames => [.. Parameters.Select(p => p.Name)];

    public Expr Expand(Expr formula) => formula.Substitute(expansions.GetValueOrDefault);

    /// <summary>The expanded sum of the flows that leave a compartment.</summary>
    public Expr Outflow(string compartment) => Expr.Sum(Flows.Where(flow => flow.From == compartment).Select(flow => expansions[flow.Name]));

    /// <summary>The expanded definition, flow or input of that name, or null if there is none.</summary>
    public Expr? Find(string name) => expansions.GetValueOrDefault(name);

    private void ExpandFormulas()
    {
        var written = Definitions.Concat(Flows.Select(f => new Definition(f.Name, f.Rate))).ToDictionary(d => d.Name, d => d.Formula);
        var started = new HashSet<string>();
        var pending = new Stack<string>(written.Keys);
        while (pending.TryPeek(out string? name))
        {
            if (started.Add(name))
            {
                foreach (string used in written[name].Symbols().Where(s => written.ContainsKey(s) && !expansions.ContainsKey(s)))
                    pending.Push(started.Contains(used) ? throw new ArgumentException($"'{used}' depends on itself.") : used);
            }
            else if (!expansions.ContainsKey(pending.Pop()))
            {
                expansions[name] = Expand(written[name]);
            }
        }
    }
}
