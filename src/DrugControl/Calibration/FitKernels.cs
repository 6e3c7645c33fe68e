using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Calibration;

/// <summary>
/// The model with controls at 0, compiled with its exact sensitivities to some of the unknowns.
/// Beside each quantity x goes, for each such unknown θ, the "companion" x + scale·∂x/∂θ. Carrying that, not the bare
/// slope, lets the integrator judge errors against x, so a slope that is 0 but for rounding cannot stall it.
/// Every list holds the plain quantities first, then the companions unknown by unknown.
/// </summary>
internal sealed class FitKernels
{
    private readonly string[] states;
    private readonly string[] varied;

    /// <summary>
    /// <paramref name="unknowns"/> names parameters and compartments; the first <paramref name="slopeCount"/> get companions.
    /// </summary>
    public FitKernels(Scenario scenario, IReadOnlyList<ObservedSeries> series, IReadOnlyList<string> unknowns, int slopeCount)
    {
        Model model = scenario.Model;
        states = [.. model.StateNames];
        varied = [.. unknowns.Take(slopeCount).Select(SymbolOf)];
        List<string> constants = [.. model.ParameterNames.Union(unknowns.Select(SymbolOf)), .. varied.Select(ScaleOf)];
        Slots = [.. unknowns.Select(name => constants.IndexOf(SymbolOf(name)))];
        Constants = [.. model.Parameters.Select(p => p.Value), .. new double[constants.Count - model.Parameters.Count]];

        string[] inputs = [.. states, .. varied.SelectMany(unknown => states.Select(state => CompanionOf(state, unknown))), Expr.TimeName];
        Expr[] initial = [.. model.Compartments.Select(c => unknowns.Contains(c.Name) ? Expr.Symbol(SymbolOf(c.Name)) : c.Initial)];
        Initial = Kernel.Compile(WithCompanions(Uncontrolled(scenario, initial)), [], constants);
        Stocks = Kernel.Compile(WithCompanions(Uncontrolled(scenario, series.Select(s => s.Stock))), inputs, constants);
        Expr[] both = WithCompanions(Uncontrolled(scenario, model.Rates.Concat(series.Select(s => s.Total))));
        Expr[][] blocks = [.. both.Chunk(states.Length + series.Count)];
        Rates = Kernel.Compile(
            [.. blocks.SelectMany(b => b[..states.Length]), .. blocks.SelectMany(b => b[states.Length..])], inputs, constants);
    }

    public int SlopeCount => varied.Length;

    /// <summary>The kernels' parameters: the model's own values, then room for fitted starting sizes, then for the scales.</summary>
    public double[] Constants { get; }

    /// <summary>Where each unknown stands among <see cref="Constants"/>.</summary>
    public int[] Slots { get; }

    public Kernel<double> Initial { get; }

    /// <summary>The compartments' rates with their companions, then the series' integrands with theirs.</summary>
    public Kernel<double> Rates { get; }

    public Kernel<double> Stocks { get; }

    public static Expr[] Uncontrolled(Scenario scenario, IEnumerable<Expr> formulas)
    {
        var controls = scenario.ControlNames.ToHashSet();
        return ScenarioSystem.Of(scenario).Emptying.Guard(ExprGraph.Rewrite(
            [.. formulas.Select(scenario.Model.Expand)], node => node.Op == Op.Symbol && controls.Contains(node.Name) ? Expr.Zero : node));
    }

    // These names hold spaces, so none can be a user's.
    private static string ScaleOf(string unknown) => $"scale of {unknown}";

    private static string CompanionOf(string state, string unknown) => $"{state} along {unknown}";

    private string SymbolOf(string unknown) => states.Contains(unknown) ? $"start of {unknown}" : unknown;

    private Expr[] WithCompanions(Expr[] formulas)
    {
        List<Expr> all = [.. formulas];
        foreach (string unknown in varied)
        {
            var velocity = states.ToDictionary(state => state, state => Expr.Symbol(CompanionOf(state, unknown)) - Expr.Symbol(state));
            velocity[unknown] = Expr.Symbol(ScaleOf(unknown));
            all.AddRange(formulas.Zip(Derivatives.Along(formulas, velocity.GetValueOrDefault), (value, change) => value + change));
        }

        return [.. all];
    }
}
