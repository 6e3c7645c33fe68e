using DrugControl.Input.Sections;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;

namespace DrugControl.Input.Places;

/// <summary>
/// Rewrites what an analyst may write (years, a place, programmes from a menu) and a model's defaults as the keys that a modeller would
/// write, so that the other readers and the solvers need not know of them.
/// </summary>
internal sealed class ScenarioExpansion
{
    private const int MostYears = 200;

    private static readonly string[] OwnKeys = ["format", "model", "place", "places", "programmes", "years", "regions", "calibration"];

    /// <summary><paramref name="model"/> is null where it could not be opened.</summary>
    public ScenarioExpansion(Node root, Node? model)
    {
        (Root, Model) = (root, model ?? new Node(root.Source, NodeKind.Mapping, 0) { IsSpoilt = true });
        if (model?["defaults"] is { IsEmpty: false } defaults)
            TakeDefaults(defaults.WithKeys([.. ScenarioReader.Keys.Except(OwnKeys)])!);
        if (root["years"] is { } years)
            TakeYears(years);
        if (model is null)
            return;
        PlaceReader.Apply(this);
        MenuReader.Apply(this);
    }

    public Node Root { get; set; }

    public Node Model { get; set; }

    public List<string> SwitchedOff { get; } = [];

    public Locality? Locality { get; set; }

    public IReadOnlyList<Region> Regions { get; set; } = [];

    /// <summary>Adds a remark for the brief, after those that there are.</summary>
    public void AddNotes(params IEnumerable<Node> notes)
    {
        var all = new Node(Root.Source, NodeKind.List, Root["notes"]?.Start ?? 0) { Key = "notes" };
        all.Items.AddRange(Root["notes"].AsList().Concat(notes));
        Root = Root.With(all, "notes");
    }

    /// <summary>The last step, for a scenario with no faults.</summary>
    public Scenario Finish(Scenario scenario) =>
        (Model["menu"] is null ? scenario : Pruning.Without(scenario, SwitchedOff)) with { Locality = Locality };

    private void TakeDefaults(Node defaults)
    {
        // A unit and its value belong to their own burden.
        if (Root["objective"]?["burden"] is not null)
            defaults = defaults.Without("objective", "unit").Without("objective", "value").Without("objective", "final_burden");
        bool hasOwnNotes = Root["notes"] is not null;
        Root = Root.Over(defaults);
        if (hasOwnNotes)
            AddNotes(defaults["notes"].AsList());
    }

    private void TakeYears(Node years)
    {
        if (years.Source == Root["horizon"]?.Source)
            years.Fault("'years' and 'horizon' both say how long the funding lasts.", "Remove one.");
        int count = years.AsWhole(1, MostYears) ?? 1;
        Root = Root.With(years.Made(count / ModelReader.ReadTimeUnit(Model["time_unit"]).Years), "horizon")
            .WithDefault(years.Made(count), "periods");
    }
}
