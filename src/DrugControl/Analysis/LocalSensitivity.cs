using DrugControl.Expressions;

namespace DrugControl.Analysis;

/// <summary>The percentage by which R0 changes for one per cent more of a parameter, the shift of the drug-free state included.</summary>
internal static class LocalSensitivity
{
    // R0 is good to about 1e-14, so central differences at this step are good to about 1e-9.
    private const double Step = 1e-5;
    private const int Decimals = 8;

    // A periodic R0 is good to about 1e-9, so differences at this step are good to about 1e-6.
    private const double PeriodicStep = 1e-3;
    private const int PeriodicDecimals = 5;

    /// <summary>For every parameter of the dynamics. NaN where any change leaves no R0, as when births must equal deaths.</summary>
    public static IReadOnlyDictionary<string, double> Elasticities(ModelAnalysis analysis, CancellationToken cancellation)
    {
        FrozenModel model = analysis.Model;
        var elasticities = new OrderedDictionary<string, double>();
        if (analysis.R0 is not { } r0 || r0 == 0)
            return elasticities;
        (double step, int decimals) = analysis.R0Kind == ReproductionKind.Periodic ? (PeriodicStep, PeriodicDecimals) : (Step, Decimals);
        HashSet<string> used = [.. model.Model.Rates.Concat(model.InitialFormulas).SelectMany(ExprGraph.Symbols)];
        foreach (string name in model.Model.ParameterNames.Where(used.Contains))
        {
            cancellation.ThrowIfCancellationRequested();
            double At(int steps) => analysis.R0Under(model.With((name, model.ValueOf(name) * (1 + (steps * step))))) ?? double.NaN;
            (double up, double down) = (At(1), At(-1));
            double change = double.IsNaN(up) ? (3 * r0) - (4 * down) + At(-2)
                : double.IsNaN(down) ? (4 * up) - (3 * r0) - At(2)
                : up - down;
            elasticities[name] = Math.Round(change / (2 * step * r0), decimals) + 0.0;
        }

        return elasticities;
    }
}
