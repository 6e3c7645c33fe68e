using DrugControl.Input.Sections;
using DrugControl.Input.Starting;
using DrugControl.Input.Writing;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;

namespace DrugControl.Input.Forms;

/// <summary>A programme's line on a form. <see cref="Per"/> is what its price buys; null where the price is a share of a formula.</summary>
internal sealed record FormProgramme(string Name, string Label, string? Per, bool HasCapacity);

internal sealed record FormChoice(string Name, string Label);

/// <summary>
/// A sound scenario that names no other file, seen as a form: the fields that it offers and their values. <see cref="FormFiller"/> writes
/// changes back. Safe to share between threads.
/// </summary>
internal sealed class ScenarioForm
{
    /// <summary>The strategies that a form writes for a proposal.</summary>
    public const string ProposalName = "Our proposal", BestName = "Best plan";

    /// <summary>The price of a programme whose cost is a formula, as it stands.</summary>
    public const string FullPrice = "100%";

    private const int AllDigits = 15;

    private static readonly Lazy<ScenarioForm> Empty = new(NewPlace);

    private readonly Dictionary<string, string> values = [];
    private readonly Node root;

    public ScenarioForm(string name, string text)
    {
        (Name, Text) = (name, text);
        Node own = Documents.Open(new SourceText(InputFile.Alone(name), text, new Findings()));
        Model = Documents.OpenModel(own["model"])!;
        root = own.Over(Model["defaults"]);
        Periods = (int)((root["periods"] ?? root["years"]).AsNumber() ?? 1);
        HasGrants = root["grants"] is { } grants && (grants.Kind != NodeKind.Scalar || grants.IsEmpty || grants.AsFlag() == true);
        IEnumerable<Entry> named = Model["controls"].AsEntries().Concat(root["programmes"].AsEntries());
        Programmes = [.. named.Select(entry => entry.Name).Distinct().Select(Read)];
        if (root["place"] is { } place)
            ReadPlace(place);
        ReadMoney();
        if (Model["place"] is not null && (own["objective"] is not { } aim || YamlEditor.Flow(aim) == PlaceText.DeathsObjective))
            values[Fields.Aim] = own["objective"] is null ? Fields.ModelAim : Fields.DeathsAim;
        if (TakesGrants)
            ReadGrants();
    }

    /// <summary>The form for a new place.</summary>
    public static ScenarioForm Blank => Empty.Value;

    /// <summary>The stem of its file; empty for <see cref="Blank"/>.</summary>
    public string Name { get; }

    public string Text { get; }

    public Node Model { get; }

    /// <summary>A field is on the form if it has a value here, even an empty one. The cells of tables are here only where filled.</summary>
    public IReadOnlyDictionary<string, string> Values => values;

    public IReadOnlyList<FormProgramme> Programmes { get; }

    /// <summary>What was said of the tables that were put into its text, which reading that text will not say again.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public int Periods { get; }

    public bool HasGrants { get; }

    /// <summary>Whether it has tables of pins and a proposal. With regions, an amount would go to every one of them.</summary>
    public bool TakesGrants => HasGrants && (root["regions"] ?? root["places"]) is null;

    /// <summary>Whether its strategy of that name is one that the form shows, and so may replace.</summary>
    public bool HasProposal { get; private set; }

    public string Title => root["title"].AsText() ?? Name;

    public string Currency => root["currency"].AsText() ?? "";

    public string? PriceYear => root["price_year"].AsText();

    public IReadOnlyList<FormChoice> DeathKinds => Choices("deaths_from");

    public IReadOnlyList<FormChoice> Figures => Choices("figures");

    /// <summary>A number as a field shows it.</summary>
    public static string Shown(double? number) => number is { } value ? Numbers.Text(value, AllDigits) : "";

    /// <summary>The section that holds a programme's price and rules.</summary>
    public static string SectionOf(FormProgramme programme) => programme.Per is null ? "controls" : "programmes";

    private static ScenarioForm NewPlace()
    {
        Node model = Documents.Open(SourceText.Read(BuiltIns.Model(PlaceForm.UsualModel)!, new Findings()));
        var form = new ScenarioForm("", PlaceText.Write(new PlaceForm("", 0) { Population = 0, StartYear = 0 }, PlaceForm.UsualModel, model));
        foreach (string field in new[] { Fields.Name, Fields.Population, Fields.Budget, Fields.Start })
            form.values[field] = "";
        return form;
    }

    private List<FormChoice> Choices(string key) =>
        (Model["place"]?[key]).AsEntries().ConvertAll(entry => new FormChoice(entry.Name, entry.Value["label"]?.Text ?? entry.Name));

    private FormProgramme Read(string name)
    {
        (Node? offer, Node? entry, Node? control) = (Model["menu"]?["programmes"]?[name], root["programmes"]?[name], root["controls"]?[name]);
        string label = (entry?["label"] ?? control?["label"] ?? Model["controls"]?[name]?["label"])?.Text ?? name;
        if ((offer ?? entry) is null)
        {
            values[Fields.On(name)] = (control?["max"]).AsNumber() == 0 ? Fields.No : Fields.Yes;
            if (control?["cost"] is not null)
                values[Fields.Price(name)] = FullPrice;
            return new FormProgramme(name, label, null, HasCapacity: false);
        }

        string parameter = offer?["price"]?.Text ?? "";
        Node?[] prices = [entry?["price"], root["parameters"]?[parameter], Model["parameters"]?[parameter]];
        Node? price = prices.Select(own => own?.Kind == NodeKind.Mapping ? own["value"] : own).FirstOrDefault(own => own is not null);
        Node? flag = entry is { Kind: NodeKind.Scalar, IsEmpty: false } ? entry : entry?["on"];
        values[Fields.On(name)] = flag.AsFlag() == false ? Fields.No : Fields.Yes;
        values[Fields.Price(name)] = Shown(price.AsNumber());
        values[Fields.Capacity(name)] = Shown((entry?["capacity"]).AsNumber());
        return new FormProgramme(name, label, offer?["per"]?.Text ?? "a person, for a year", offer is null || offer["capacity"] is not null);
    }

    private void ReadPlace(Node place)
    {
        values[Fields.Name] = place["name"].AsText() ?? "";
        values[Fields.Population] = Shown(place["population"].AsNumber());
        values[Fields.Deaths] = TypedDeaths.Write(place["deaths"].AsEntries().Select(entry => (entry.Name, entry.Value.Text)));
        values[Fields.DeathsFrom] = place["deaths_from"]!.Text.ToLowerInvariant();
        values[Fields.Source] = place["source"].AsText() ?? "";
        values[Fields.Start] = root["start_year"]!.Text;
        foreach (FormChoice figure in Figures)
            values[Fields.Figure(figure.Name)] = Shown(place[figure.Name].AsNumber());
    }

    private void ReadMoney()
    {
        (double? sum, values[Fields.Timing]) = BudgetText.Read(root["budget"], Periods);
        values[Fields.Budget] = Shown(sum);
        if (root["years"] is not null && root["periods"] is null)
            values[Fields.Years] = Shown(Periods);
        if (!HasGrants)
            return;
        values[Fields.Inflation] = Numbers.Percent(root["inflation"].AsNumber() ?? 0, AllDigits - 2);
        Node terms = root["grants"]!;
        bool isFree = terms["unbroken"].AsFlag() == false || GrantReader.ReadChange(terms["max_change"]) == double.PositiveInfinity;
        values[Fields.Steady] = isFree ? Fields.No : Fields.Yes;
    }

    private void ReadGrants()
    {
        Node? proposal = root["strategies"]?[ProposalName];
        HasProposal = proposal?.Entries.TrueForAll(row => row.Value.Kind == NodeKind.List) == true;
        foreach (string name in Programmes.Select(programme => programme.Name))
        {
            ReadRow(Fields.Pins, name, root["programmes"]?[name]?["fixed"] ?? root["controls"]?[name]?["fixed"]);
            ReadRow(Fields.Proposal, name, HasProposal ? proposal![name] : null);
        }

        void ReadRow(string table, string programme, Node? row)
        {
            foreach ((int period, Node cell) in row.AsList().Index().Where(cell => cell.Item.Text != ProgrammeReader.Planned))
                values[Fields.Cell(table, programme, period)] = Shown(cell.AsNumber());
        }
    }
}
