using DrugControl.Expressions;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;

namespace DrugControl.Input.Sections;

/// <summary>Reads a model, with the parameters and starting sizes that its scenario overrides.</summary>
internal sealed class ModelReader(Node root, Node? scenario, Scope scope)
{
    public static readonly string[] Keys =
    [
        "format", "name", "title", "source", "time_unit", "compartments", "parameters", "controls", "define", "flows", "equations",
        "reproduction", "inputs", "defaults", "place", "menu",
    ];

    private readonly Dictionary<string, Parameter> parameters = [];

    /// <summary>The controls with their labels and bounds.</summary>
    public List<Programme> Controls { get; } = [];

    /// <summary>Each compartment's starting size, where it was last given.</summary>
    public Dictionary<string, Formula> Initials { get; } = [];

    /// <summary>Gives a model even where there are faults, so that the scenario can be checked against it.</summary>
    public Model Read(string defaultName)
    {
        Node? listed = root.Required("compartments", "{S: 9000, I: 1000}").NotEmpty("Add at least one, as in S: 9000.");
        scope.IsComplete &= listed?.Kind == NodeKind.Mapping
            && !root.Entries.Exists(entry => entry.Key.IsSpoilt && entry.Value.Entries.Count > 0);

        List<Entry> compartments = Declare(listed, NameKind.Compartment, InputLimits.Compartments);
        List<Entry> ownInputs = (scenario?["inputs"]).AsEntries(InputLimits.TimeInputs);
        HashSet<string> replaced = [.. ownInputs.Select(entry => entry.Name)];
        var labels = new Dictionary<string, string?>();
        foreach (Entry entry in Declare(root["parameters"], NameKind.Parameter, InputLimits.Parameters, IsKept))
            parameters[entry.Name] = ParameterReader.Read(entry, null);
        List<Entry> inputs = Declare(root["inputs"], NameKind.Input, InputLimits.TimeInputs, IsKept);
        foreach (Entry entry in Declare(root["controls"], NameKind.Control, InputLimits.Controls))
            Controls.Add(ProgrammeReader.ReadControl(entry));
        List<Entry> definitions = Declare(root["define"], NameKind.Definition, InputLimits.Formulas);
        List<Entry> flows = Declare(root["flows"], NameKind.Flow, InputLimits.Formulas);
        inputs.AddRange(ownInputs.Where(entry => scope.Declare(entry.Key, NameKind.Input)));
        OverrideParameters();
        TimeUnit unit = ReadTimeUnit(root["time_unit"]);
        var inputReader = new TimeInputReader(scenario, unit);
        foreach (Entry entry in definitions)
            scope.Named[entry.Name] = scope.Read(entry.Value);
        List<Flow> routes = flows.ConvertAll(ReadFlow);
        Cycles.Break(scope.Named);

        string name = root["name"].AsText() ?? defaultName;
        return new Model(
            ReadCompartments(compartments),
            definitions.ConvertAll(entry => new Definition(entry.Name, scope.Named[entry.Name].Value)),
            routes.ConvertAll(flow => flow with { Rate = scope.Named[flow.Name].Value }),
            ReadByCompartment(root["equations"]),
            inputs.ConvertAll(entry => inputReader.Read(entry, labels.GetValueOrDefault(entry.Name))))
        {
            Name = name,
            Title = root["title"].AsText() ?? name,
            Source = root["source"].AsText(),
            TimeUnit = unit,
            Parameters = [.. parameters.Values],
            Reproduction = ReadReproduction(root["reproduction"]),
        };

        // A scenario's input takes the place of the model's parameter or input of that name, and keeps its label.
        bool IsKept(Entry entry) => !replaced.Contains(entry.Name) || !labels.TryAdd(entry.Name, entry.Value["label"].AsText());
    }

    /// <summary>Once every formula has been read: an override that reaches none of them changes nothing.</summary>
    public void ReportUnusedOverrides()
    {
        if (!scope.IsComplete)
            return;
        HashSet<string> own = [.. Overridable(root).Select(entry => entry.Name)];
        foreach (Entry entry in Overridable(scenario))
        {
            if (scope.IsUsed(entry.Name) || scope.KindOf(entry.Name) is not (NameKind.Parameter or NameKind.Input))
                continue;
            if (own.Contains(entry.Name))
            {
                entry.Key.Warn($"No formula uses '{entry.Name}', so its value changes nothing.");
                continue;
            }

            entry.Key.Fault(
                $"The model has no parameter '{entry.Name}', and no formula uses it.",
                Wording.Nearest(entry.Name, own) is { } nearest
                    ? $"Did you mean '{nearest}'?"
                    : "Correct the name, use it in a formula, or remove it.");
        }
    }

    private static List<Entry> Overridable(Node? file) => [.. file?["parameters"]?.Entries ?? [], .. file?["inputs"]?.Entries ?? []];

    public static TimeUnit ReadTimeUnit(Node? node) => node is null ? TimeUnit.Year
        : TimeUnit.All.FirstOrDefault(unit => unit.Name + "s" == node.Text)
        ?? TimeUnit.All[node.AsChoice([.. TimeUnit.All.Select(u => u.Name)]) ?? 0];

    private List<Entry> Declare(Node? section, NameKind kind, int limit, Func<Entry, bool>? isKept = null)
    {
        scope.IsComplete &= section is null || section.IsEmpty || section.Kind == NodeKind.Mapping;
        return section.AsEntries(limit).FindAll(entry => isKept?.Invoke(entry) != false && scope.Declare(entry.Key, kind));
    }

    private void OverrideParameters()
    {
        foreach (Entry entry in (scenario?["parameters"]).AsEntries(InputLimits.Parameters))
        {
            if (scope.KindOf(entry.Name) == NameKind.Compartment)
                entry.Key.Fault($"'{entry.Name}' is a compartment, not a parameter.", "Give its starting size under 'initial'.");
            else if (scope.KindOf(entry.Name) == NameKind.Input)
                entry.Key.Fault($"'{entry.Name}' is an input, not a parameter.", "Give its values under 'inputs' alone.");
            else if (parameters.TryGetValue(entry.Name, out Parameter? overridden)
                || (scope.IsComplete && scope.Declare(entry.Key, NameKind.Parameter)))
                parameters[entry.Name] = ParameterReader.Read(entry, overridden);
        }
    }

    private List<Compartment> ReadCompartments(List<Entry> declared)
    {
        var labels = new Dictionary<string, string>();
        foreach (Entry entry in declared.Concat((scenario?["initial"]).AsEntries().FindAll(e => scope.Expect(e.Key, NameKind.Compartment))))
        {
            Node? initial = entry.Value;
            if (initial.Kind == NodeKind.Mapping)
            {
                if (initial.WithKeys("initial", "label")!["label"].AsText() is { } label)
                    labels[entry.Name] = label;
                initial = Initials.ContainsKey(entry.Name) ? initial["initial"] : initial.Required("initial", "0");
            }

            if (initial is null || initial.LooksLikeRange())
                continue;
            Formula size = scope.Read(initial);
            bool isConstant = scope.RequireConstant(size, "A starting size", "Write it as a number, or in terms of parameters.");
            Initials[entry.Name] = isConstant ? size : size with { Value = Formula.Unknown };
        }

        return declared.ConvertAll(entry =>
            new Compartment(
                entry.Name,
                labels.GetValueOrDefault(entry.Name, entry.Name),
                Initials.GetValueOrDefault(entry.Name)?.Value ?? Formula.Unknown));
    }

    // The rate is left at 0 here, and filled in once circles have been looked for.
    private Flow ReadFlow(Entry entry)
    {
        const string Form = "Write FROM -> TO; rate, as in S -> I; beta * S * I. An empty side is the outside world.";
        Node node = entry.Value;
        string text = node.Text;
        int semicolon = text.IndexOf(';');
        int head = text.AsSpan(0, Math.Max(0, semicolon)).IndexOfAny('>', '→');
        int tail = head < 0 || text[head] == '→' ? head : head > 0 && ExpressionParser.IsMinus(text[head - 1]) ? head - 1 : -1;
        if (tail < 0)
        {
            node.Fault($"The flow '{entry.Name}' lacks its {(semicolon < 0 && text.Contains('>') ? "semicolon" : "route")}.", Form);
            node.IsSpoilt = true;
            scope.Named[entry.Name] = scope.Read(node);
            return new Flow(entry.Name, null, null, Expr.Zero);
        }

        (string from, string to) = (text[..tail].Trim(), text[(head + 1)..semicolon].Trim());
        if (from == to)
            node.Fault($"The flow '{entry.Name}' ends where it starts.", Form);
        scope.Named[entry.Name] = scope.Read(node, semicolon + 1);
        return new Flow(entry.Name, Side(from, 0), Side(to, head), Expr.Zero);

        string? Side(string name, int after) =>
            name.Length > 0 && scope.Expect(node, name, [NameKind.Compartment], text.IndexOf(name, after, StringComparison.Ordinal))
                ? name
                : null;
    }

    private Dictionary<string, Expr> ReadByCompartment(Node? section)
    {
        var formulas = new Dictionary<string, Expr>();
        foreach (Entry entry in section.AsEntries())
        {
            Expr formula = scope.ReadRunning(entry.Value)!;
            if (scope.Expect(entry.Key, NameKind.Compartment))
                formulas[entry.Name] = formula;
        }

        return formulas;
    }

    private Reproduction? ReadReproduction(Node? node)
    {
        if (node is null || node.IsEmpty)
            return null;
        node.WithKeys("compartments", "new");
        var compartments = new List<string>();
        foreach (Node item in Filled(node.Required("compartments", "[I, R]")).AsList())
        {
            if (compartments.Contains(item.Text))
                item.Fault($"'{item.Text}' is listed twice.", "Remove one.");
            else if (scope.Expect(item, NameKind.Compartment))
                compartments.Add(item.Text);
        }

        Node? newUse = Filled(node.Required("new", "{I: onset}"));
        foreach (Entry entry in newUse?.Entries ?? [])
        {
            if (compartments.Count > 0 && scope.KindOf(entry.Name) == NameKind.Compartment && !compartments.Contains(entry.Name))
            {
                entry.Key.Fault(
                    $"'{entry.Name}' has new use, but is not among the compartments of 'reproduction'.", "Add it to that list.");
            }
        }

        return new Reproduction(compartments, ReadByCompartment(newUse));

        static Node? Filled(Node? part) => part.NotEmpty("Name at least one compartment, or remove 'reproduction'.");
    }
}
