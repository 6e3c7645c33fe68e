using System.CommandLine;
using System.Text.Json.Nodes;
using DrugControl.Cli.Summaries;
using DrugControl.Input;
using DrugControl.Input.Starting;
using DrugControl.Modeling;
using DrugControl.Reports.Json;
using DrugControl.Reports.Output;

namespace DrugControl.Cli.Commands;

internal sealed class NewCommand : Subcommand
{
    private const string UsualBuiltIn = "light-heavy";

    private readonly Argument<string?> file =
        new("FILE") { Arity = ArgumentArity.ZeroOrOne, Description = "The scenario to write [default: scenario.yaml]" };
    private readonly Option<string?> from = new("--from")
    {
        Description = $"The built-in to start from [default: the one that FILE is named after, "
            + $"{PlaceForm.UsualModel} for a place, or else {UsualBuiltIn}]",
        HelpName = "NAME",
    };

    private readonly Option<bool> copyModel = new("--copy-model") { Description = "Also write a copy of the built-in's model, to edit" };
    private readonly Option<string?> model =
        new("--model") { Description = "Start from a model file of your own, not from a built-in", HelpName = "PATH" };
    private readonly PlaceFlags place = new();
    private readonly Option<bool> force = Flags.ForceAny();

    public NewCommand()
        : base(
            "new",
            "Write a commented scenario to edit, which runs as it stands",
            PlaceFlags.Example)
    {
        Arguments.Add(file);
        this.AddOptions([from, .. place.All, copyModel, model, force]);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        string path = PathOf(UnknownOption.Refuse(parsed.GetValue(file), this) ?? "scenario");
        (string folder, string name) = (Path.GetDirectoryName(path) ?? "", Path.GetFileName(path));
        string stem = Path.GetFileNameWithoutExtension(name);
        PlaceForm? form = place.Read(parsed, path);
        string builtIn = parsed.GetValue(from)
            ?? (form is not null ? PlaceForm.UsualModel : ScenarioFile.BuiltInNames.Contains(stem) ? stem : UsualBuiltIn);
        string? modelPath = parsed.GetValue(model);
        Scenario? alone = modelPath is null ? null : LoadModel(modelPath, parsed);
        Starter starter = form is not null ? ForPlace(builtIn, form, path, parsed.GetValue(copyModel))
            : alone is null ? Starter.FromBuiltIn(builtIn, name, parsed.GetValue(copyModel))
            : Starter.FromModel(alone, Path.GetRelativePath(Path.Combine(".", folder), modelPath!).Replace('\\', '/'), name);

        IReadOnlyList<string> inputs = (alone ?? starter.Scenario)?.InputPaths ?? [];
        var output = new OutputFolder(folder, Name, inputs, parsed.GetValue(force)) { KeepsManifest = false, RemovesStaleFiles = false };
        foreach ((string part, byte[] content) in starter.Files)
            output.Add(part, content);
        string[] written = [.. output.Commit(terminal.Interrupt).OrderBy(each => Path.GetFileName(each) != name)];

        starter.Scenario?.Warnings.ToList().ForEach(terminal.Warn);
        if (WantsJson(parsed))
        {
            terminal.WriteJson(new JsonObject { ["files"] = JsonValues.List(written) });
            return ExitCode.Done;
        }

        string shown = Wording.AsTyped(path);
        terminal.WriteLine(
            $"Wrote {Wording.List(written)}, from {(alone is null ? $"the built-in '{builtIn}'" : $"the model {modelPath}")}.");
        if (starter.Scenario?.Locality is { } locality)
            terminal.WriteLine($"The place: {ScenarioOutline.Describe(locality)}.");
        string next = form is null ? "Put in your own figures" : "Look over its kind of deaths, its programmes and its prices";
        terminal.WriteLine($"{next}, then run:\n  drugcontrol check {shown}\n  drugcontrol brief {shown}");
        return ExitCode.Done;
    }

    /// <summary>The faults point into the file that would have been written, so a last word says how options stand for its lines.</summary>
    private static Starter ForPlace(string builtIn, PlaceForm form, string path, bool copiesModel)
    {
        try
        {
            return Starter.FromPlace(builtIn, form, path, copiesModel);
        }
        catch (InputException failure) when (failure.Diagnostics[0].File.Length > 0)
        {
            string mend = form.Table is null ? "Correct the options that gave these values."
                : "Here, name columns as in --column deaths=HEADING, and pick rows as in --where COLUMN=VALUE.";
            throw new InputException([.. failure.Diagnostics, new Diagnostic("", 0, 0, $"{path} was not written.", mend)]);
        }
    }

    private static string PathOf(string typed)
    {
        if (Path.GetFileNameWithoutExtension(typed).Trim('.', ' ').Length == 0 || typed.Any(char.IsControl))
        {
            throw new InputException(
                $"{Wording.Quote(typed)} does not name a file.", "Give a path that ends in a file name, such as my-town.yaml.");
        }

        return Path.GetExtension(typed).ToLowerInvariant() is ".yaml" or ".yml" ? typed : typed + ".yaml";
    }

    private Scenario LoadModel(string path, ParseResult parsed)
    {
        if (parsed.FirstGiven([from, copyModel, .. place.All]) is { } other)
        {
            throw new InputException($"--model starts from your own model, and {other.Name} from a built-in.", "Use one or the other.");
        }

        Scenario scenario = ScenarioFile.Load(path, acceptsModel: true, out bool isModel);
        return isModel ? scenario : throw new InputException(
            $"{Wording.Quote(path)} is a scenario, not a model.",
            scenario.InputPaths.Count == 0
                ? $"To start from this built-in, use --from {path}."
                : "Name the file that has the compartments and flows.");
    }
}
