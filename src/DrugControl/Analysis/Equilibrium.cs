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
    /// <summary>The largest real part is 0, the rates have no slope there, or they vary with time, so they do not say.</summary>
    Undecided,

    /// <summary>All small disturbances that keep the conserved totals die away.</summary>
    Stable,

    /// <summary>Some disturbance grows.</summary>
    Unstable,
}

/// <summary>A state in which no compartment changes, with <c>t</c> held still.</summary>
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
        FrozenStability = HasSlopes ? Verdict(eigenvalues) : SteepStability.Of(system, point);
        IsSnapshot = model.VariesWithTime(system.Constants);
    }

    /// <summary>Drug-free or endemic.</summary>
    public EquilibriumKind Kind { get; }

    /// <summary>Each compartment's size. Tallies that affect nothing, such as deaths so far, are left out.</summary>
    public IReadOnlyDictionary<string, double> State { get; }

    /// <summary>The Jacobian's eigenvalues, largest real part first, without the 0 that each conserved total adds.</summary>
    /// <remarks>There are none where a slope is infinite or undefined.</remarks>
    public IReadOnlyList<Complex> Eigenvalues { get; }

    /// <summary>Local stability. Undecided if the rates vary with time, since that of one moment's rates does not settle it.</summary>
    public Stability Stability => IsSnapshot ? Stability.Undecided : FrozenStability;

    /// <summary>Whether this stands for a whole line or surface of equilibria.</summary>
    public bool IsOneOfMany { get; internal init; }

    /// <summary>The state in the model's order, with tallies at 0.</summary>
    internal double[] Point { get; }

    internal double? Prevalence { get; }

    /// <summary>Whether the rates vary with time, so that this is an equilibrium only of those at one moment.</summary>
    internal bool IsSnapshot { get; }

    /// <summary>The stability that it would have if the rates stayed as they are.</summary>
    internal Stability FrozenStability { get; }

    /// <summary>False where a slope is infinite or undefined, so that there are no eigenvalues.</summary>
    internal bool HasSlopes { get; }

    internal static Stability Verdict(Complex[]? eigenvalues) => eigenvalues switch
    {
        null or [] or [{ Real: 0 }, ..] => Stability.Undecided,
        [{ Real: > 0 }, ..] => Stability.Unstable,
        _ => Stability.Stable,
    };
}
