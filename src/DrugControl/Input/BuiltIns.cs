namespace DrugControl.Input;

/// <summary>The scenarios, models and tables that are embedded in the library, under paths that start with "scenarios/".</summary>
internal static class BuiltIns
{
    private const string ScenarioFolder = "scenarios/";
    private const string ModelFolder = "scenarios/models/";
    private const string Extension = ".yaml";

    private static readonly string[] Resources = typeof(BuiltIns).Assembly.GetManifestResourceNames();

    public static IReadOnlyList<string> ScenarioNames => NamesIn(ScenarioFolder);

    public static IReadOnlyList<string> ModelNames => NamesIn(ModelFolder);

    public static InputFile? Scenario(string name) => Find(ScenarioFolder + name + Extension);

    public static InputFile? Model(string name) => Find(ModelFolder + name + Extension);

    public static Stream? Open(string path) =>
        ResourceAt(path) is { } resource ? typeof(BuiltIns).Assembly.GetManifestResourceStream(resource) : null;

    private static InputFile? Find(string path) => ResourceAt(path) is null ? null : new InputFile(path, IsBuiltIn: true);

    // A build on Windows names its resources with backslashes.
    private static string? ResourceAt(string path) => Array.Find(Resources, resource => resource.Replace('\\', '/') == path);

    private static string[] NamesIn(string folder) =>
    [
        .. Resources.Select(resource => resource.Replace('\\', '/'))
            .Where(path => path.StartsWith(folder, StringComparison.Ordinal) && path.EndsWith(Extension, StringComparison.Ordinal))
            .Select(path => path[folder.Length..^Extension.Length])
            .Where(name => !name.Contains('/'))
            .Order(StringComparer.Ordinal),
    ];
}
