using DrugControl.Input.Sections;
using DrugControl.Input.Yaml;
using DrugControl.Modeling;

namespace DrugControl.Input;

/// <summary>Reads scenarios, with the models and tables that they name.</summary>
public static class ScenarioFile
{
    /// <summary>The names of the built-in scenarios, each of which <see cref="Load(string)"/> accepts.</summary>
    public static IReadOnlyList<string> BuiltInNames => BuiltIns.ScenarioNames;

    /// <summary>Reads the file at this path or, if there is none, the built-in scenario of this name.</summary>
    /// <exception cref="InputException">The scenario has faults; all that were found are listed.</exception>
    public static Scenario Load(string pathOrBuiltInName) => Load(pathOrBuiltInName, acceptsModel: false, out _);

    /// <summary>Reads a scenario from text. Paths in it are relative to <paramref name="folder"/>, or else to the current folder.</summary>
    /// <exception cref="InputException">The scenario has faults; all that were found are listed.</exception>
    public static Scenario Parse(string yamlText, string? folder = null)
    {
        ArgumentNullException.ThrowIfNull(yamlText);
        return Parse(yamlText, new InputFile(Path.Combine(folder ?? "", "scenario")));
    }

    /// <summary>Reads text as if it were this file's.</summary>
    internal static Scenario Parse(string yamlText, InputFile file)
    {
        if (yamlText.Length > InputLimits.YamlBytes)
        {
            throw new InputException(
                InputLimits.Exceeded("characters", yamlText.Length, InputLimits.YamlBytes), "Move long lists of regions to a table.");
        }

        return Read(new SourceText(file, yamlText, new Findings()), acceptsModel: false, out _);
    }

    /// <summary>With <paramref name="acceptsModel"/>, a model's own file is put in a scenario with no costs or burden.</summary>
    internal static Scenario Load(string pathOrBuiltInName, bool acceptsModel, out bool isModel)
    {
        ArgumentNullException.ThrowIfNull(pathOrBuiltInName);
        return Read(SourceText.Read(Locate(pathOrBuiltInName), new Findings()), acceptsModel, out isModel);
    }

    /// <summary>Reads exactly this file: a built-in, say, though the current folder has a file of its name.</summary>
    internal static Scenario Load(InputFile file, bool acceptsModel = false) =>
        Read(SourceText.Read(file, new Findings()), acceptsModel, out _);

    /// <summary>The file at this path or, if there is none, the built-in scenario of this name.</summary>
    internal static InputFile Locate(string name)
    {
        var file = new InputFile(name);
        if (file.Exists)
            return file;
        return BuiltIns.Scenario(name) ?? throw new InputException(
            $"There is no file or built-in scenario {Wording.Quote(name)}.",
            Directory.Exists(name) || file.NearestName() is not null ? file.MendForMissing()
            : Wording.Nearest(Path.GetFileNameWithoutExtension(name), BuiltInNames) is { } nearest ? $"Did you mean the built-in '{nearest}'?"
            : $"Check the path. The built-in scenarios are {Wording.List(BuiltInNames)}.");
    }

    private static Scenario Read(SourceText source, bool acceptsModel, out bool isModel)
    {
        Findings findings = source.Findings;
        Node? root = findings.Try(() => Documents.Open(source));
        bool isAlone = isModel = root is not null && Documents.IsModel(root);
        if (isAlone && !acceptsModel)
        {
            throw new InputException(
                "This is a model, and running it needs a scenario: a horizon, costs and an objective.",
                $"Start one with: drugcontrol new my-scenario.yaml --model {source.File.Name}",
                source.File.Name);
        }

        Scenario? scenario = root is null ? null : findings.Try(() =>
        {
            var reader = new ScenarioReader(root, Path.GetFileNameWithoutExtension(source.File.Name));
            return isAlone ? reader.ReadModelAlone() : reader.Read();
        });
        findings.ThrowIfFaulty();
        return scenario! with { Warnings = findings.Warnings, InputPaths = findings.Paths };
    }
}
