using DrugControl.Input.Yaml;

namespace DrugControl.Input.Places;

/// <summary>Applies a scenario's <c>programmes</c> to its model's <c>menu</c>: each may be switched off, repriced, limited or added.</summary>
internal static class MenuReader
{
    public const string LocalPrice = "A local price, as the scenario gives it";

    public static readonly string[] ModelKeys = ["programmes", "groups", "strain", "causal_share"];

    /// <summary>These mean what they do under <c>controls</c>.</summary>
    public static readonly string[] PassedKeys =
        ["label", "fixed", "min_spend", "max_spend", "setup_cost", "min_grant", "min_run", "max_change"];

    public static readonly string[] Keys = ["price", "capacity", "on", .. PassedKeys];

    public static void Apply(ScenarioExpansion expansion)
    {
        Node? section = expansion.Root["programmes"];
        if (expansion.Model["menu"].WithKeys(ModelKeys) is not { } menu)
        {
            section?.Fault("This model has no menu of programmes.", "Give their costs under 'controls', or use model: opioids.");
            return;
        }

        foreach (Entry entry in section.AsEntries(InputLimits.Controls))
        {
            Node? offer = menu["programmes"]?[entry.Name];
            if (offer is not null && entry.Value is { Kind: NodeKind.Scalar, IsEmpty: false })
            {
                if (ReadSwitch(entry.Value) == false)
                    SwitchOff(expansion, entry);
                continue;
            }

            if (offer is not null)
                Change(expansion, entry, offer.WithKeys("price", "per", "capacity")!);
            else if (!AddedProgramme.Add(expansion, entry, menu))
                continue;
            Node passed = entry.Value.Mapping(PassedKeys.Select(key => (key, entry.Value[key])));
            expansion.Root = expansion.Root.With(passed, "controls", entry.Name);
            if (entry.Value["on"].AsFlag() == false)
                SwitchOff(expansion, entry);
        }
    }

    /// <summary>A price alone, or with the keys of a parameter.</summary>
    public static Node PriceOf(Node price)
    {
        (price["value"] ?? price).AsPositive();
        return (price.Kind == NodeKind.Mapping ? price : price.Mapping(("value", price))).WithDefault(price.Made(LocalPrice), "source");
    }

    /// <summary>The formula, held to the entry's <c>capacity</c> if it has one.</summary>
    public static string Limited(string formula, Node entry) =>
        entry["capacity"].AsPositive() is { } most ? $"min({entry.Made(most).Text}, {formula})" : formula;

    private static bool? ReadSwitch(Node node)
    {
        if (node.Text is not [>= '0' and <= '9' or '$', ..])
            return node.AsFlag();
        node.Fault($"{node.Subject} must say what this number is.", "Write {price: 500}, {fixed: [250_000]} or off.");
        return null;
    }

    private static void Change(ScenarioExpansion expansion, Entry entry, Node offer)
    {
        Node node = entry.Value;
        foreach (Entry key in node.AsEntries().Where(key => !Keys.Contains(key.Name)))
            key.ReportUnknown(
                Keys, AddedProgramme.Keys.Contains(key.Name) ? "It is for a programme of your own, which needs a new name." : null);
        if (node["price"] is { } price && offer.Required("price", "a_parameter").AsText() is { } name)
        {
            // The model's own price keeps its source and its uncertainty.
            Node? usual = expansion.Model["parameters"]?[name];
            if (price.Kind == NodeKind.Mapping || price.AsPositive() is { } own && own != (usual?["value"] ?? usual).AsNumber())
                expansion.Root = expansion.Root.With(PriceOf(price), "parameters", name);
        }

        if (node["capacity"] is not null && offer.Required("capacity", "a_definition").AsText() is { } capacity
            && expansion.Model["define"]?[capacity] is { } formula)
            expansion.Model = expansion.Model.With(formula.Made(Limited(formula.Text, node)), "define", capacity);
    }

    private static void SwitchOff(ScenarioExpansion expansion, Entry entry)
    {
        expansion.SwitchedOff.Add(entry.Name);
        Node root = expansion.Root;
        IEnumerable<Node?> promises = root["strategies"].AsEntries().Select(strategy => strategy.Value[entry.Name])
            .Concat([root["controls"]?[entry.Name]?["fixed"], root["controls"]?[entry.Name]?["min_spend"]]);
        foreach (Node promise in promises.OfType<Node>())
            promise.Fault($"'{entry.Name}' is switched off, so it cannot be funded.", "Remove this, or switch it on.");
    }
}
