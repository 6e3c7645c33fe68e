using DrugControl.Input.Sections;
using DrugControl.Input.Starting;
using DrugControl.Input.Tables.Workbooks;
using DrugControl.Input.Writing;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;

namespace DrugControl.Input.Forms;

/// <summary>Opens a scenario as a form, with its model and tables put into its text, so that it needs no other file.</summary>
internal static class Standalone
{
    /// <summary>Opens the one scenario among some uploaded files. It may name the others, and nothing else.</summary>
    /// <exception cref="InputException">There is not just one, or it has faults.</exception>
    public static ScenarioForm Open(IReadOnlyDictionary<string, byte[]> files)
    {
        InputFile[] all = [.. files.Keys.Select(name => new InputFile(name) { Sandbox = files })];
        InputFile[] scenarios = all.Length == 1 ? all : Array.FindAll(all, file =>
            Path.GetExtension(file.Name).ToLowerInvariant() is ".yaml" or ".yml" && !Documents.IsModel(RootOf(file)));
        return scenarios is [var one] ? Open(one) : throw new InputException(
            $"These files hold {Wording.Count(scenarios.Length, "scenario")}.", "Choose one, with any model and tables that it names.");
    }

    /// <exception cref="InputException">The scenario has faults.</exception>
    public static ScenarioForm Open(InputFile file)
    {
        Scenario scenario = ScenarioFile.Load(file);
        string whole = ScenarioWriter.Write(scenario), name = scenario.Name.Length > 0 ? scenario.Name : "scenario";
        var place = InputFile.Alone(name + ".yaml");
        string[] ofOthers = [.. scenario.Warnings.Where(warning => !warning.StartsWith(file.Name + ":", StringComparison.Ordinal))];
        try
        {
            // The user's own text is kept only if it is still read as the same scenario.
            if (Inlined(RootOf(file)) is { } text && ScenarioWriter.Write(ScenarioFile.Parse(text, place)) == whole)
                return new ScenarioForm(name, text) { Warnings = ofOthers };
        }
        catch (InputException)
        {
            // Some table or model does not survive being moved, so all is written out afresh.
        }

        ScenarioFile.Parse(whole, place);
        return new ScenarioForm(name, whole) { Warnings = scenario.Warnings };
    }

    private static Node RootOf(InputFile file) => Documents.Open(SourceText.Read(file, new Findings()));

    /// <summary>Null if it names a workbook, other than for one place's deaths.</summary>
    private static string? Inlined(Node root)
    {
        var yaml = new YamlEditor(root.Source.Text);
        if (root["place"] is { } place && place["data"] is not null)
        {
            yaml.Set(PlaceText.Deaths(TableCounts.Of(place)), "place", "deaths");
            foreach (string key in TableSource.Keys.Concat(TableSource.TimeKeys))
                yaml.Set(null, "place", key);
        }

        string[][] tables =
        [
            ["regions"], ["regions", "data"], ["places", "data"], ["calibration", "data"],
            .. root["inputs"].AsEntries().Select(input => new[] { "inputs", input.Name, "data" }),
        ];
        foreach (string[] path in tables)
        {
            if (yaml.At(path) is not { Kind: NodeKind.Scalar, IsEmpty: false } named || named.Text.Trim().Contains('\n'))
                continue;
            InputFile table = root.Source.File.Beside(named.Text);
            ArraySegment<byte> bytes = table.ReadBytes(InputLimits.YamlBytes);
            if (Workbook.IsOne(bytes))
                return null;
            using StreamReader reader = new EncodedText(table.Name, bytes).Open();
            yaml.SetLines(reader.ReadToEnd().ReplaceLineEndings("\n"), isLiteral: true, path);
        }

        if (root["model"]!.Kind == NodeKind.Scalar)
            InlineModel(yaml, Documents.OpenModel(root["model"])!);
        return yaml.Text;
    }

    private static void InlineModel(YamlEditor yaml, Node model)
    {
        string name = YamlText.Scalar(Path.GetFileNameWithoutExtension(model.Source.File.Name));
        if (model.Source.File.IsBuiltIn)
            yaml.Set(name, "model");
        else
            yaml.SetLines((model["name"] is null ? $"name: {name}\n" : "") + model.Source.Text, isLiteral: false, "model");
    }
}
