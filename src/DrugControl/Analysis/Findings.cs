using DrugControl.Dynamics;

namespace DrugControl.Analysis;

/// <summary>All that <c>analyze</c> reports.</summary>
internal sealed record Findings(ModelAnalysis Analysis, PopulationBalance Balance)
{
    public FrozenModel Model => Analysis.Model;

    public IReadOnlyDictionary<string, double> Elasticities { get; private init; } = new Dictionary<string, double>();

    /// <summary>With every control at 0.</summary>
    public double? BaselineR0 { get; private init; }

    public IReadOnlyList<ControlThreshold> Thresholds { get; private init; } = [];

    /// <summary>Under the same controls and time, in the scenario's order.</summary>
    public IReadOnlyList<double?> R0ByRegion { get; private init; } = [];

    public GlobalSensitivity? Sensitivity { get; init; }

    /// <summary>Names of the controls that are not at 0.</summary>
    public IReadOnlyList<string> ActiveControls => [.. Model.Scenario.ControlNames.Where(name => Model.ValueOf(name) != 0)];

    public static Findings Of(FrozenModel model, CancellationToken cancellation = default)
    {
        ModelAnalysis analysis = Analyzer.Analyze(model, cancellation);
        NextGeneration generation = analysis.Generation;
        double? baseline = generation.At(model.With([.. model.Scenario.ControlNames.Select(name => (name, 0.0))])).Value;
        var byRegion = new double?[model.Scenario.Regions.Count];
        Cores.For(byRegion.Length, r => byRegion[r] = generation.At(In(model, r)).Value, cancellation);
        return new(analysis, PopulationBalance.Of(model))
        {
            Elasticities = analysis.R0 is { } r0 ? LocalSensitivity.Elasticities(model, generation, r0, cancellation) : new Dictionary<string, double>(),
            BaselineR0 = baseline,
            Thresholds = (baseline ?? analysis.R0) is null ? [] : ControlThreshold.AllOf(model, generation, cancellation),
            R0ByRegion = byRegion,
        };
    }

    private static Conditions In(FrozenModel model, int region)
    {
        Place place = ScenarioSystem.Of(model.Scenario).Places[region];
        return new([.. place.Parameters, .. model.Given.Constants[place.Parameters.Length..]], place.Initial);
    }
}
