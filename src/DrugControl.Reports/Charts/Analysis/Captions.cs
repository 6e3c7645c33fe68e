using DrugControl.Analysis;
using DrugControl.Expressions;
using DrugControl.Modeling;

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

    /// <summary>Ends the title of a figure of one moment's rates.</summary>
    public static string Frozen(FrozenModel model) => $" (a snapshot, with t frozen at {Numbers.Text(model.ValueOf(Expr.TimeName))})";

    /// <summary>"Stable", or "Stable if frozen" where the rates vary with time.</summary>
    public static string Of(Stability stability, bool isSnapshot) => isSnapshot ? $"{stability} if frozen" : stability.ToString();
}
