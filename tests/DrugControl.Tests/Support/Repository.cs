using System.Text.Json.Nodes;

namespace DrugControl.Tests.Support;

/// <summary>Files of the checkout.</summary>
internal static class Repository
{
    public static readonly string Root = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    private static readonly string Answers = File.ReadAllText(Case("expected.json"));

    public static string Case(string file) => Path.Combine(Root, "tests", "DrugControl.Tests", "Reference", "cases", file);

    /// <summary>One of the field's classic problems, typed in as a new user would.</summary>
    public static string Classic(string name) => Path.Combine(Root, "tests", "DrugControl.Tests", "Reference", "classics", name + ".yaml");

    /// <summary>The independently computed answer of one kind (simulate, optimize, plan...) for a reference case.</summary>
    public static JsonNode Expected(string file, string kind) => JsonNode.Parse(Answers)[file][kind];

    public static TheoryData<string> CasesWith(string kind) =>
        [.. JsonNode.Parse(Answers).AsObject().Where(entry => entry.Value[kind] is not null).Select(entry => entry.Key)];

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "DrugControl.sln")) ? folder.FullName : FindRoot(folder.Parent);
}
