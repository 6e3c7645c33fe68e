using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Analysis;

/// <summary>A parameter or control, and the values that a figure takes it through.</summary>
internal sealed record Sweep(string Name, double Low, double High)
{
    public double At(int step, int steps) => double.Lerp(Low, High, (double)step / steps);

    /// <summary>A control's bounds; or a half either side of a parameter's value, stretched to where R0 should cross 1.</summary>
    public static Sweep Around(ModelAnalysis analysis, string name, IReadOnlyDictionary<string, double> elasticities)
    {
        if (analysis.Model.Scenario.Programmes.FirstOrDefault(p => p.Name == name) is { } control && control.Max > control.Min)
            return new(name, control.Min, control.Max);
        double value = analysis.Model.ValueOf(name);
        if (value == 0)
            return new(name, 0, 1);

        double elasticity = elasticities.GetValueOrDefault(name);
        double crossing = Math.Abs(elasticity) > 0.1 ? Math.Clamp(Math.Pow(analysis.R0 ?? 1, -1 / elasticity), 0.05, 10) : 1;

        // The fold of a backward bifurcation can lie far below the crossing.
        double least = analysis.HasBackwardBifurcation && elasticity > 0 ? 0.02 : Math.Min(0.5, crossing / 2);
        (double a, double b) = (Numbers.Round(value * least, 2), Numbers.Round(value * Math.Max(1.5, crossing * 1.5), 2));
        return new(name, Math.Min(a, b), Math.Max(a, b));
    }

    /// <summary>The parameters of the dynamics, most telling first: those that raise new use, then by their elasticities.</summary>
    public static IReadOnlyList<string> Candidates(FrozenModel model, IReadOnlyDictionary<string, double> elasticities)
    {
        IEnumerable<Expr> newUse = model.Model.Reproduction?.NewUse.Values.Select(model.Model.Expand) ?? [];
        IReadOnlyList<string> contact = model.ParametersIn(newUse);
        return
        [
            .. from name in model.ParametersIn(model.Model.Rates)
               where model.ValueOf(name) != 0 && !double.IsNaN(elasticities.GetValueOrDefault(name))
               let elasticity = Math.Round(elasticities.GetValueOrDefault(name), 4)
               orderby contact.Contains(name) && elasticity >= 0 descending, Math.Abs(elasticity) descending
               select name,
        ];
    }
}
