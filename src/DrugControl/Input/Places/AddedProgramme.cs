using DrugControl.Input.Sections;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;

namespace DrugControl.Input.Places;

/// <summary>
/// Writes the formulas of a programme that a scenario describes by whom it reaches, what it changes and what it costs. Its level is the
/// share of its capacity that is used, and each flow that it changes is scaled for the share of the group that is reached.
/// </summary>
internal sealed class AddedProgramme(ScenarioExpansion expansion, Entry entry, Node menu)
{
    public static readonly string[] Keys = ["reaches", "changes", "source", "evidence", "finding"];

    // A plain number above this is more likely a percentage with its sign left off.
    private const double MostPlainChange = 3;

    private readonly Node node = entry.Value;
    private readonly string name = entry.Name, label = entry.Value["label"].AsText() ?? entry.Name;

    /// <summary>False if it is at fault.</summary>
    public static bool Add(ScenarioExpansion expansion, Entry entry, Node menu)
    {
        Findings findings = entry.Value.Source.Findings;
        int faults = findings.FaultCount;
        if ((entry.Value["reaches"] ?? entry.Value["changes"]) is null)
        {
            entry.Key.Fault(
                $"There is no programme {Wording.Quote(entry.Name)} on the menu.",
                Wording.Suggest(entry.Name, menu["programmes"].AsEntries().Select(offer => offer.Name), "programmes")
                    + " To add one, give it 'reaches', 'changes' and 'price'.");
        }
        else if (new Scope().Declare(entry.Key, NameKind.Control))
        {
            new AddedProgramme(expansion, entry, menu).Write();
        }

        return findings.FaultCount == faults;
    }

    private void Write()
    {
        int faults = node.Source.Findings.FaultCount;
        node.WithKeys([.. Keys, .. MenuReader.Keys]);
        if (expansion.Model.Entries.Exists(
            section => section.Name is "compartments" or "parameters" or "define" or "flows" && section.Value[name] is not null))
            entry.Key.Fault($"The model already uses the name '{name}'.", "Choose another.");
        List<Entry> groups = menu["groups"].AsEntries();
        int? choice = node.Required("reaches", groups.FirstOrDefault()?.Name ?? "a group").AsChoice([.. groups.Select(group => group.Name)]);
        Node? price = node.Required("price", "500");
        Node? changes = node.Required("changes", "{overdose_deaths: -10%}").NotEmpty("Say what it changes, as in overdose_deaths: -10%.");
        if (choice is null || price is null || changes is null)
            return;

        Node group = groups[choice.Value].Value.WithKeys("size", "changes")!;
        string size = $"({group.Required("size", "U").AsText()})", capacity = MenuReader.Limited(size, node);
        changes.WithKeys([.. group["changes"].AsEntries().Select(change => change.Name)]);
        List<(Entry Change, Node Ratio)> ratios = changes.AsEntries().ConvertAll(change => (change, RatioOf(change)));
        Node stated = MenuReader.PriceOf(price).WithDefault(price.Made($"{label}: cost for a person, for a year"), "label");
        if (node.Source.Findings.FaultCount > faults)
            return;

        string share = node["capacity"] is null ? name : $"{name} * {capacity} / {size}";
        foreach ((Entry change, Node ratio) in ratios)
            Scale(group["changes"]![change.Name].AsTexts(), $"{name}_{change.Name}", ratio, share);
        string strain = menu["strain"].AsText() is { } rise ? $" * (1 + {rise} * {name})" : "";
        Node control = node.Mapping(
            ("cost", node.Made($"{name}_price * {name} * {capacity}{strain}")),
            ("reach", node.Made($"{name} * {capacity}")),
            ("evidence", node["evidence"] ?? node.Made(HasSource ? "observational" : "assumed")),
            ("finding", node["finding"]));
        expansion.Model = expansion.Model.With(node.Mapping(), "controls", name);
        expansion.Root = expansion.Root.With(control, "controls", name).With(stated, "parameters", $"{name}_price");
    }

    private bool HasSource => !ParameterReader.ReadProvenance(node).IsAssumed;

    /// <summary>The change as a ratio of rates. With no range, it may be anything from none to twice as much.</summary>
    private Node RatioOf(Entry change)
    {
        Node at = change.Value, stated = at.Kind == NodeKind.Mapping ? at.WithKeys("value", "range")!.Required("value", "-10%") ?? at : at;
        double value = stated.AsNumber() ?? 0;
        (double low, double high) = at["range"].AsInterval() ?? (Math.Max(-1, Math.Min(0, 2 * value)), Math.Max(0, 2 * value));
        if (value < -1 || low < -1 || (value > MostPlainChange && !stated.Text.Contains('%')))
            stated.Fault($"This would change {Wording.Quote(change.Name)} by {Numbers.Percent(low < -1 ? low : value, 4)}.",
                "Write, for example, -10% or +25%.");
        else if (value < low || value > high)
            stated.Fault("This value is outside its range.", "Widen the range, or correct the value.");
        if (node["evidence"] is { } grade && !HasSource && !grade.Text.Equals("assumed", StringComparison.OrdinalIgnoreCase))
            grade.Fault("Evidence needs a source.", "Add 'source', or remove 'evidence', and the effect counts as assumed.");

        var range = new Node(at.Source, NodeKind.List, at.Start);
        range.Items.AddRange(Ratio(low), Ratio(high));
        return at.Mapping(
            ("value", Ratio(value)),
            ("label", at.Made($"{label}: {change.Name.Replace('_', ' ')}, against none")),
            ("source", node["source"]),
            ("distribution", low < high ? at.Made("triangular") : null),
            ("range", low < high ? range : null));

        Node Ratio(double share) => at.Made(Numbers.Round(1 + share, 12));
    }

    private void Scale(List<string> flows, string parameter, Node ratio, string share)
    {
        bool isObserved = HasSource && node["evidence"]?.Text.ToLowerInvariant() is null or "observational";
        string real = isObserved && menu["causal_share"].AsText() is { } power ? $"{parameter} ^ {power}" : parameter;
        expansion.Root = expansion.Root.With(ratio, "parameters", parameter);
        foreach (string flow in flows)
        {
            if (expansion.Model["flows"]?[flow] is { } old && old.Text.Split(';', 2) is [var route, var rate])
                expansion.Model = expansion.Model.With(old.Made($"{route}; ({rate}) * (1 + ({real} - 1) * {share})"), "flows", flow);
            else
                menu.Fault($"The menu names {Wording.Quote(flow)}, which is no flow of the model.", "Correct the name.");
        }
    }
}
