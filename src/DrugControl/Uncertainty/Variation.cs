using DrugControl.Input;
using DrugControl.Modeling;

namespace DrugControl.Uncertainty;

/// <summary>Which uncertain parameters the draws really move. A value that a region states for itself is held there.</summary>
internal static class Variation
{
    public static bool Varies(Scenario scenario, Parameter parameter) =>
        parameter.Distribution is not null
            && (scenario.Regions.Count == 0 || scenario.Regions.Any(region => !region.Values.ContainsKey(parameter.Name)));

    /// <summary>A sentence on the uncertain parameters that regions hold still, if there are any.</summary>
    public static IEnumerable<string> Warnings(Scenario scenario)
    {
        string[] held = [.. scenario.Model.Parameters
            .Where(p => p.Distribution is not null && scenario.Regions.Any(region => region.Values.ContainsKey(p.Name)))
            .Select(p => $"“{p.Label}”")];
        if (held.Length > 0)
        {
            yield return $"Where a region states its own {Wording.List(held, "or")}, that value was not varied, "
                + "so the intervals are too narrow.";
        }
    }
}
