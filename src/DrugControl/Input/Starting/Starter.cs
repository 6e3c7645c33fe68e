using System.Text;
using DrugControl.Input.Sections;
using DrugControl.Input.Writing;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;

namespace DrugControl.Input.Starting;

/// <summary>The files of a new, commented scenario, by their names in its folder.</summary>
internal sealed class Starter
{
    private readonly string stem;

    private Starter(string fileName) => stem = Path.GetFileNameWithoutExtension(fileName);

    public Dictionary<string, byte[]> Files { get; } = [];

    /// <summary>For a place, how its file is read.</summary>
    public Scenario? Scenario { get; private set; }

    /// <summary>Copies a built-in with its tables. Without <paramref name="copiesModel"/>, the model is named as a built-in.</summary>
    public static Starter FromBuiltIn(string builtIn, string fileName, bool copiesModel)
    {
        InputFile file = Find(builtIn);
        var starter = new Starter(fileName);
        Node root = Documents.Open(SourceText.Read(file, new Findings()));
        string text = root.Source.Text;
        Node model = root["model"]!;
        Node? data = root["calibration"]?["data"];
        IEnumerable<Node> tables = new[] { root["regions"], root["regions"]?["data"], data }.OfType<Node>()
            .Where(node => node.Kind == NodeKind.Scalar && !node.Text.Contains('\n'));
        foreach (Node node in tables.Append(model).OrderByDescending(node => node.Start))
        {
            string? name = node == model ? starter.TakeModel(model, copiesModel) : starter.TakeTable(node, isObserved: node == data);
            if (name is not null)
                text = $"{text[..node.Start].TrimEnd()} {YamlText.Scalar(name)}{text[node.End..]}";
        }

        if (root["place"] is null)
            starter.AddScenario(fileName, text, ScenarioFile.Load(file));
        else
            starter.Files[fileName] = Encoding.UTF8.GetBytes(text);
        return starter;
    }

    /// <summary>Starts a scenario for a place, on a built-in that has one. <paramref name="path"/> is where it will stand.</summary>
    public static Starter FromPlace(string builtIn, PlaceForm form, string path, bool copiesModel)
    {
        var starter = new Starter(path);
        Node model = Documents.Open(SourceText.Read(Find(builtIn), new Findings()))["model"]!;
        if (Documents.OpenModel(model) is not { } opened || opened["place"] is null)
            throw new InputException($"The built-in '{builtIn}' cannot be scaled to a place.", $"Use --from {PlaceForm.UsualModel}.");
        starter.Scenario = ScenarioFile.Parse(PlaceText.Write(form, model.Text, opened), new InputFile(path));
        starter.Files[Path.GetFileName(path)] = Encoding.UTF8.GetBytes(PlaceText.Write(form, starter.TakeModel(model, copiesModel)!, opened));
        return starter;
    }

    /// <summary>Starts a scenario for a model alone, which the new file will name as <paramref name="modelPath"/>.</summary>
    public static Starter FromModel(Scenario alone, string modelPath, string fileName)
    {
        Model model = alone.Model;
        string burden = model.Find(Indicator.Prevalence) is not null
            ? Indicator.Prevalence
            : string.Join(" + ", model.Reproduction?.Compartments ?? [model.StateNames[^1]]);
        var yaml = new YamlText();
        yaml.Line("# The horizon, costs and burden here are placeholders. Put your own in their place.");
        yaml.Add("format", "1");
        yaml.Add("title", YamlText.Scalar(model.Title));
        yaml.Add("model", YamlText.Scalar(modelPath));
        yaml.Add("horizon", YamlText.Number(Math.Round(5 / model.TimeUnit.Years)));
        yaml.Add("periods", "5");
        yaml.Add("discount", "3%");
        yaml.Section("controls", alone.Programmes.Select(p => (p.Name, (string?)$"{{cost: 1000 * {p.Name}^2}}")));
        yaml.Section("objective", ("burden", YamlText.Scalar(burden)), ("value", "1"));
        yaml.Add("grants", alone.Programmes.All(p => p.Min == 0) ? "{}" : null);

        var starter = new Starter(fileName);
        starter.AddScenario(
            fileName, yaml.ToString(), alone with { Periods = 5, Grants = alone.Programmes.All(p => p.Min == 0) ? new GrantTerms() : null });
        return starter;
    }

    private static InputFile Find(string builtIn) => BuiltIns.Scenario(builtIn) ?? throw new InputException(
        $"There is no built-in scenario {Wording.Quote(builtIn)}.", Wording.Suggest(builtIn, BuiltIns.ScenarioNames, "built-in scenarios"));

    private void AddScenario(string fileName, string text, Scenario scenario) =>
        Files[fileName] = Encoding.UTF8.GetBytes(Guide.ForScenario(text, scenario, fileName));

    /// <summary>What the new scenario names as its model; null to leave an inline model where it is.</summary>
    private string? TakeModel(Node model, bool copies)
    {
        InputFile? file = model.Kind == NodeKind.Scalar ? BuiltIns.Model(model.Text) ?? model.Source.File.Beside(model.Text) : null;
        if (!copies)
            return Path.GetFileNameWithoutExtension(file?.Name);
        string name = $"{stem}-model.yaml";
        Files[name] = Encoding.UTF8.GetBytes(Guide.ForModel(file is null ? Unindent(model) : SourceText.Read(file, new Findings()).Text));
        return name;
    }

    private static string Unindent(Node model)
    {
        string indent = new(' ', model.Start - model.Source.LineStart(model.Start));
        return "format: 1\n" + model.Source.Text[model.Start..model.End].Replace("\n" + indent, "\n", StringComparison.Ordinal);
    }

    private string TakeTable(Node path, bool isObserved)
    {
        InputFile file = path.Source.File.Beside(path.Text);
        string name = $"{stem}-{(isObserved ? "data" : "regions")}{Path.GetExtension(file.Name)}";
        Files[name] = [.. file.ReadBytes(InputLimits.TableBytes)];
        return name;
    }
}
