using DrugControl.Input.Yaml;
using DrugControl.Modeling;

namespace DrugControl.Input.Sections;

/// <summary>Reads what a scenario says of the evidence for each programme, and of the futures in which to try the plan.</summary>
internal static class EvidenceReader
{
    /// <summary>In the order of <see cref="EvidenceGrade"/>.</summary>
    public static readonly string[] Grades = ["trials", "observational", "inconclusive", "assumed"];

    private const int MostOutlooks = 12;

    /// <summary>A grade holds only while the parameters that it names under <c>effect</c> have their sources.</summary>
    public static Evidence? Read(Node root, string programme, Model model, Scope scope)
    {
        Node? node = root["controls"]?[programme];
        if (node is null || (node["evidence"] ?? node["finding"] ?? node["effect"]) is null
            || node.Required("evidence", "trials").AsChoice(Grades) is not { } grade)
            return null;
        List<Node> named = node["effect"].AsList().FindAll(name => scope.Expect(name, name.Text, [NameKind.Parameter, NameKind.Input]));
        Parameter[] effects = [.. model.Parameters.Where(parameter => named.Exists(name => name.Text == parameter.Name))];

        // A finding from the model's defaults says nothing of a value that the scenario puts in its place.
        Parameter? replaced = Array.Find(effects, effect => root["parameters"]?[effect.Name] is { } own
            && own.Source != node["evidence"]!.Source && (own.Kind != NodeKind.Mapping || own["value"] is not null));
        return new Evidence(
            effects.Any(effect => effect.IsAssumed) ? EvidenceGrade.Assumed : (EvidenceGrade)grade,
            replaced is null ? node["finding"].AsText()
                : $"This scenario gives its own effect, {(replaced.IsAssumed ? "with no source" : $"from: {replaced.Source}")}.");
    }

    public static List<Outlook> ReadOutlooks(Node? node, Scope scope) => node.AsEntries(MostOutlooks).ConvertAll(outlook => new Outlook(
        outlook.Name,
        outlook.Value.AsEntries().Where(entry => scope.Expect(entry.Key, NameKind.Parameter))
            .DistinctBy(entry => entry.Name).ToDictionary(entry => entry.Name, entry => entry.Value.AsNumber() ?? 0)));
}
