using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Analysis;

/// <summary>All that <c>analyze</c> reports.</summary>
internal sealed record AnalysisReport(ModelAnalysis Analysis, PopulationBalance Balance)
{
    public FrozenModel Model => Analysis.Model;

    public IReadOnlyDictionary<string, double> Elasticities { get; private init; } = new Dictionary<string, double>();

    /// <summary>With every control at 0.</summary>
    public ReproductionNumber Baseline { get; private init; } = new(null, null);

    public double? BaselineR0 => Baseline.Value;

    public IReadOnlyList<ControlThreshold> Thresholds { get; private init; } = [];

    /// <summary>Under the same controls and time, in the scenario's order.</summary>
    public IReadOnlyList<ReproductionNumber> ByRegion { get; private init; } = [];

    public GlobalSensitivity? Sensitivity { get; init; }

    /// <summary>The balance's bound, unless a negative compartment could break it.</summary>
    public double? PopulationBound => Balance.IsConstant || Analysis.Positivity.CanGoNegative.Count == 0 ? Balance.Bound : null;

    /// <summary>Names of the controls that are not at 0.</summary>
    public IReadOnlyList<string> ActiveControls => [.. Model.Scenario.ControlNames.Where(name => Model.ValueOf(name) != 0)];

    public IEnumerable<string> Warnings()
    {
        if (Analysis is { R0Kind: ReproductionKind.Snapshot, R0: not null })
        {
            yield return $"The rates change with time, so R0 is only a snapshot at t = {Numbers.Text(Model.ValueOf(Expr.TimeName))}, "
                + "and not a threshold.";
        }

        if (Analysis.Number.Caveat(Model.Scenario) is { } caveat)
            yield return caveat;
        if (Analysis.HasBackwardBifurcation)
        {
            yield return "R0 < 1 is not enough here. There is an endemic equilibrium all the same (a backward bifurcation), "
                + "so drug use that is already common can persist.";
        }

        foreach (ControlThreshold threshold in Thresholds.Where(threshold => threshold.IsEnough == false && threshold.Level > 0))
        {
            yield return $"Bringing R0 to just below 1 with {threshold.Control ?? "all the controls"} is not enough: "
                + "an endemic equilibrium remains (a backward bifurcation).";
        }

        foreach (string name in Analysis.Positivity.CanGoNegative)
            yield return $"{name} can go negative: it can keep falling when it is empty.";
        foreach (BalanceTerm term in Balance.Terms.Where(term => term.IsSuspect))
        {
            yield return $"People appear in {term.Compartment} at {ExpressionPrinter.Text(term.Formula)}, which no compartment loses. "
                + "Unless these are births or arrivals, an equation has a slip.";
        }

        if (Sensitivity is { Dropped: > 0 } sampled)
        {
            yield return $"{Numbers.Text(sampled.Dropped)} of {Numbers.Text(sampled.Options.Samples)} samples have no value of "
                + $"{sampled.Outcome.Label} and are left out, which may bias the rest.";
        }
    }

    public static AnalysisReport Of(FrozenModel model, CancellationToken cancellation = default)
    {
        ModelAnalysis analysis = Analyzer.Analyze(model, cancellation);
        NextGeneration generation = analysis.Generation;
        ReproductionNumber baseline = generation.At(model.With([.. model.Scenario.ControlNames.Select(name => (name, 0.0))]));
        var byRegion = new ReproductionNumber[model.Scenario.Regions.Count];
        Cores.For(byRegion.Length, r => byRegion[r] = generation.At(In(model, r)), cancellation);
        return new(analysis, PopulationBalance.Of(model))
        {
            Elasticities = LocalSensitivity.Elasticities(analysis, cancellation),
            Baseline = baseline,
            Thresholds = (baseline.Value ?? analysis.R0) is null ? [] : ControlThreshold.AllOf(analysis, cancellation),
            ByRegion = byRegion,
        };
    }

    private static Conditions In(FrozenModel model, int region)
    {
        Place place = ScenarioSystem.Of(model.Scenario).Places[region];
        return new([.. place.Parameters, .. model.Given.Constants[place.Parameters.Length..]], place.Initial);
    }
}
