using DrugControl.Input.Yaml;

namespace DrugControl.Input.Sections;

/// <summary>Opens the files that make up a scenario, and checks the top level of each.</summary>
internal static class Documents
{
    private const int Format = 1;

    // A stored scenario may name a file of its own by one of these, from before they were built in.
    private static readonly string[] LaterBuiltIns = ["opioids"];

    public static Node Open(SourceText source)
    {
        Node root = YamlReader.Read(source);
        if (root.Kind != NodeKind.Mapping)
        {
            throw new InputException([source.Fault(
                root.Start, "This is not a scenario or a model: those have lines of the form key: value.",
                "Start one with: drugcontrol new")]);
        }

        // Nothing else is said of a newer file, whose keys may all be right.
        if (root["format"].AsNumber() is { } format && format != Format)
        {
            throw new InputException([format > Format
                ? source.Fault(
                    root["format"]!.Start,
                    $"This file has a newer format than this version of DrugControl, which reads format {Format}.",
                    "Update DrugControl.")
                : source.Fault(root["format"]!.Start, "There is no such format.", $"Write format: {Format}.")]);
        }

        return root;
    }

    public static bool IsModel(Node root) =>
        root["model"] is null && root["horizon"] is null && (root["compartments"] ?? root["flows"] ?? root["equations"]) is not null;

    public static void CheckScenario(Node root)
    {
        CheckKeys(root, ScenarioReader.Keys, ModelReader.Keys, "It belongs in the model: in its file, or indented under 'model'.");
        CheckFormatStated(root);
    }

    public static void CheckModel(Node root, bool isInline)
    {
        CheckKeys(root, ModelReader.Keys, ScenarioReader.Keys, "It belongs in the scenario, not in the model.");
        if (!isInline)
            CheckFormatStated(root);
        else if (root["format"].AsNumber() is not (null or Format))
            root["format"]!.Fault("An inline model has the format of its scenario.", "Remove this line.");
    }

    /// <summary>The model that a scenario holds or names, or null if it cannot be opened.</summary>
    public static Node? OpenModel(Node? node)
    {
        if (node?.Kind == NodeKind.Mapping)
        {
            CheckModel(node, isInline: true);
            return node;
        }

        if (node is null || NodeValues.Scalar(node, "a built-in name, a path or a model", "Write model: light-heavy.") is not { } path)
            return null;
        InputFile beside = node.Source.File.Beside(path);
        InputFile file = (LaterBuiltIns.Contains(path) && beside is { IsBuiltIn: false, Exists: true } ? null : BuiltIns.Model(path)) ?? beside;
        if (!file.Exists)
        {
            node.Fault(
                $"There is no built-in model or file {Wording.Quote(path)}.",
                Path.HasExtension(path) || file.NearestName() is not null
                    ? file.MendForMissing()
                    : Wording.Suggest(path, BuiltIns.ModelNames, "built-in models"));
            return null;
        }

        Findings findings = node.Source.Findings;
        Node? root = findings.Try(() => Open(SourceText.Read(file, findings)));
        if (root?["model"] is not null)
        {
            node.Fault($"{Wording.Quote(path)} is a scenario, not a model.", "Name the file that has the compartments and flows.");
            return null;
        }

        if (root is not null)
            CheckModel(root, isInline: false);
        return root;
    }

    private static void CheckKeys(Node root, string[] keys, string[] otherKeys, string mendForOther)
    {
        foreach (Entry entry in root.Entries)
        {
            if (Array.IndexOf(keys, entry.Name) < 0)
            {
                entry.ReportUnknown(
                    keys, otherKeys.Contains(entry.Name) ? entry.Name == "name" ? "Did you mean 'title'?" : mendForOther : null);
            }
        }
    }

    private static void CheckFormatStated(Node root)
    {
        if (root["format"] is null)
            root.Warn($"The file does not state its format, and is read as format {Format}. Add the line 'format: {Format}'.");
    }
}
