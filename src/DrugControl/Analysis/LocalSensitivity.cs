using DrugControl.Expressions;

namespace DrugControl.Analysis;

/// <summary>The percentage by which R0 changes for one per cent more of a parameter, the shift of the drug-free state included.</summary>
internal static class LocalSensitivity
{
    // R0 is good to about 1e-14, so central differences at this step are good to about 1e-9.
    private const double Step = 1e-5;

    /// <summary>For every parameter of the dynamics. NaN where any change leaves no R0, as when births must equal deaths.</summary>
    public static IReadOnlyDictionary<string, double> Elasticities(
        FrozenModel model, NextGeneration generation, double r0, CancellationToken cancellation)
    {
        var elasticities = new OrderedDictionary<string, double>();
        if (r0 == 0)
            return elasticities;
        HashSet<string> used = [.. model.Model.Rates.Concat(model.InitialFormulas).SelectMany(ExprGraph.Symbols)];
        foreach (string name in model.Model.ParameterNames.Where(used.Contains))
        {
            cancellation.ThrowIfCancellationRequested();
            double At(int steps) => generation.At(model.With((name, model.ValueOf(name) * (1 + (steps * Step))))).Value ?? double.NaN;
            (double up, double down) = (At(1), At(-1));
            double change = double.IsNaN(up) ? (3 * r0) - (4 * down) + At(-2)
                : double.IsNaN(down) ? (4 * up) - (3 * r0) - At(2)
                : up - down;
            elasticities[name] = Math.Round(change / (2 * Step * r0), 8) + 0.0;
        }

        return elasticities;
    }
}
