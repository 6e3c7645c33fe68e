using System.Numerics;

namespace DrugControl.Analysis;

/// <summary>Whether anybody uses drugs in a steady state.</summary>
public enum EquilibriumKind
{
    /// <summary>The model has neither a <c>reproduction</c> section nor a <c>prevalence</c> to tell by.</summary>
    Unclassified,

    /// <summary>Nobody uses drugs.</summary>
    DrugFree,

    /// <summary>Drug use persists.</summary>
    Endemic,
}

/// <summary>What the eigenvalues say of small disturbances.</summary>
public enum Stability
{
    /// <summary>The largest real part is 0, or the rates have no slope there, so they do not say.</summary>
    Undecided,

    /// <summary>All small disturbances that keep the conserved totals die away.</summary>
    Stable,

    /// <summary>Some disturbance grows.</summary>
    Unstable,
}

/// <summary>A state in which no compartment changes.</summary>
public sealed record Equilibrium
{
    internal Equilibrium(SteadySystem system, double[] point)
    {
        FrozenModel model = system.Model;
        Point = point;
        State = new OrderedDictionary<string, double>(system.Free.Select(i => KeyValuePair.Create(model.Model.StateNames[i], point[i])));
        Prevalence = model.Prevalence is null ? null : model.Evaluate(model.Prevalence, point, system.Constants);
        Kind = Prevalence is null ? EquilibriumKind.Unclassified
            : (model.Use.Length > 0 ? model.Use.All(i => point[i] == 0) : Prevalence == 0) ? EquilibriumKind.DrugFree
            : EquilibriumKind.Endemic;
        Complex[]? eigenvalues = system.Eigenvalues(point);
        Eigenvalues = eigenvalues ?? [];
        HasSlopes = eigenvalues is not null;
        Stability = HasSlopes ? Verdict(eigenvalues) : SteepStability.Of(system, point);
    }

    /// <summary>Drug-free or endemic.</summary>
    public EquilibriumKind Kind { get; }

    /// <summary>Each compartment's size. Tallies that affect nothing, such as deaths so far, are left out.</summary>
    public IReadOnlyDictionary<string, double> State { get; }

    /// <summary>The Jacobian's eigenvalues, largest real part first, without the 0 that each conserved total adds.</summary>
    /// <remarks>There are none where a slope is infinite or undefined.</remarks>
    public IReadOnlyList<Complex> Eigenvalues { get; }

    /// <summary>Local stability.</summary>
    public Stability Stability { get; }

    /// <summary>Whether this stands for a whole line or surface of equilibria.</summary>
    public bool IsOneOfMany { get; internal init; }

    /// <summary>The state in the model's order, with tallies at 0.</summary>
    internal double[] Point { get; }

    internal double? Prevalence { get; }

    /// <summary>False where a slope is infinite or undefined, so that there are no eigenvalues.</summary>
    internal bool HasSlopes { get; }

    internal static Stability Verdict(Complex[]? eigenvalues) => eigenvalues switch
    {
        null or [] or [{ Real: 0 }, ..] => Stability.Undecided,
        [{ Real: > 0 }, ..] => Stability.Unstable,
        _ => Stability.Stable,
    };
}
