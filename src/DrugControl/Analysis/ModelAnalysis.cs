namespace DrugControl.Analysis;

/// <summary>A model's threshold and steady states, with its controls held still.</summary>
public sealed record ModelAnalysis
{
    internal ModelAnalysis(FrozenModel model, NextGeneration generation, ReproductionNumber number, SteadySystem system) =>
        (Model, Generation, Number, System) = (model, generation, number, system);

    /// <summary>The reproduction number, or null if there is none. Read <see cref="R0Kind"/> before comparing it with 1.</summary>
    public double? R0 => Number.Value;

    /// <summary>Whether <see cref="R0"/> is a threshold, for constant or periodic rates, or only a snapshot of rates that change.</summary>
    public ReproductionKind R0Kind => Number.Kind;

    /// <summary>The time after which periodic rates repeat, in the model's unit; null for any others.</summary>
    public double? Period => Number.Period;

    /// <summary>Why <see cref="R0"/> is null, in words.</summary>
    public string? WhyNoR0 => Number.WhyNot;

    /// <summary>The equilibria found from many starts, drug-free first. A search cannot prove that there are no others.</summary>
    public IReadOnlyList<Equilibrium> Equilibria { get; internal init; } = [];

    internal FrozenModel Model { get; }

    internal NextGeneration Generation { get; }

    internal ReproductionNumber Number { get; }

    internal SteadySystem System { get; }

    internal Positivity Positivity { get; init; } = new([], []);

    internal Attraction Attraction { get; init; } = new([], []);

    /// <summary>Whether the equilibria and the runs are those of one moment's rates, and so support no verdict.</summary>
    internal bool VariesWithTime => R0Kind != ReproductionKind.Constant;

    /// <summary>Drug use can persist although the reproduction number is below 1.</summary>
    internal bool HasBackwardBifurcation => !VariesWithTime && R0 < 1 && Equilibria.Any(e => e.Kind == EquilibriumKind.Endemic);

    /// <summary>What to call <see cref="R0"/> within a sentence.</summary>
    internal string R0Name => R0Kind switch
    {
        ReproductionKind.Periodic => "periodic R0",
        ReproductionKind.Snapshot => "snapshot R0",
        _ => "R0",
    };

    /// <summary>R0 under other conditions, to set beside this one. Snapshots and true thresholds are never mixed.</summary>
    internal double? R0Under(Conditions conditions) =>
        R0Kind == ReproductionKind.Snapshot ? Generation.Frozen(conditions).Value
        : Generation.At(conditions) is { Kind: not ReproductionKind.Snapshot } number ? number.Value
        : null;
}

/// <summary>
/// Evidence on global stability: how each start ended, the scenario's own first, and for those that settled, the position of their
/// equilibrium in the list (else -1).
/// </summary>
internal sealed record Attraction(IReadOnlyList<Fate> Fates, IReadOnlyList<int> Destinations)
{
    public int Reaching(int equilibrium) => Destinations.Count(destination => destination == equilibrium);

    public int Count(Fate fate) => Fates.Count(f => f == fate);
}
