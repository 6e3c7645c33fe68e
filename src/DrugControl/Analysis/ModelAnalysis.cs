namespace DrugControl.Analysis;

/// <summary>A model's threshold and steady states, with its controls and time held still.</summary>
public sealed record ModelAnalysis
{
    internal ModelAnalysis(FrozenModel model, NextGeneration generation, ReproductionNumber number, SteadySystem system) =>
        (Model, Generation, Number, System) = (model, generation, number, system);

    /// <summary>The reproduction number by the next-generation matrix, or null if there is none.</summary>
    public double? R0 => Number.Value;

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

    /// <summary>Drug use can persist although the reproduction number is below 1.</summary>
    internal bool HasBackwardBifurcation => R0 < 1 && Equilibria.Any(e => e.Kind == EquilibriumKind.Endemic);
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
