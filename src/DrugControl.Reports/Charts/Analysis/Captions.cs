using DrugControl.Analysis;

namespace DrugControl.Reports.Charts.Analysis;

internal static class Captions
{
    /// <summary>"Contact rate (beta)", or the bare name of anything without a label.</summary>
    public static string Of(FrozenModel model, string name)
    {
        string? label = model.Model.Parameters.FirstOrDefault(p => p.Name == name)?.Label
            ?? model.Model.Compartments.FirstOrDefault(c => c.Name == name)?.Label
            ?? model.Scenario.Programmes.FirstOrDefault(p => p.Name == name)?.Label;
        return string.IsNullOrEmpty(label) || label == name ? name : $"{label} ({name})";
    }
}
