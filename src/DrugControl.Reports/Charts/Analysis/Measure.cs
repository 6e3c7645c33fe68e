using DrugControl.Analysis;
using DrugControl.Expressions;

namespace DrugControl.Reports.Charts.Analysis;

/// <summary>A compartment or definition, to be plotted.</summary>
internal sealed class Measure(FrozenModel model, string label, Expr expanded)
{
    private readonly Kernel<double> kernel = model.Compile([expanded]);

    public string Label => label;

    public static Measure Named(FrozenModel model, string name) =>
        new(model, Captions.Of(model, name), model.Model.Expand(Expr.Symbol(name)));

    /// <summary>Prevalence, or for a model that has none, its last compartment.</summary>
    public static Measure Main(FrozenModel model) =>
        model.Prevalence is { } prevalence ? new(model, "Prevalence", prevalence) : Named(model, model.Model.StateNames[model.Active[^1]]);

    public double At(double[] state, double[] constants)
    {
        Span<double> value = stackalloc double[1];
        kernel.Evaluate(state, constants, value);
        return value[0];
    }
}
