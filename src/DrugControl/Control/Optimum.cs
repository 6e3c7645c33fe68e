using System.Collections.ObjectModel;
using DrugControl.Dynamics;
using Series = System.Collections.Generic.IReadOnlyDictionary<string, System.Collections.Generic.IReadOnlyList<double>>;

namespace DrugControl.Control;

/// <summary>
/// What loosening one binding limit would buy. <see cref="Price"/> is the change in the objective for each unit by which
/// the limit's bound rises, so it is negative for a budget. <see cref="Limit"/> is an entry of the run's limits.
/// </summary>
internal sealed record ShadowPrice(LimitStatus Limit, double Price, string Meaning);

/// <summary>The best continuous controls, with the evidence for them. Only a converged answer is ever returned.</summary>
public sealed record Optimum
{
    internal Optimum(Run run) => Run = run;

    /// <summary>The accurate simulation of the controls found.</summary>
    public Run Run { get; internal init; }

    /// <summary>
    /// For each compartment and time, what one more person there would add to the objective, in present value. With
    /// regions this is empty.
    /// </summary>
    public Series Costates { get; internal init; } = ReadOnlyDictionary<string, IReadOnlyList<double>>.Empty;

    /// <summary>Forward-backward sweeps, over all grids.</summary>
    public int Iterations { get; internal init; }

    /// <summary>How far the controls are from Pontryagin's minimum condition, relative to the objective.</summary>
    public double Residual { get; internal init; }

    /// <summary>The estimated relative error that the time grid leaves in the objective.</summary>
    public double GridError { get; internal init; }

    /// <summary>The worst relative breach of a budget or constraint; 0 if there is none.</summary>
    public double WorstBreach => Run.Limits.Select(limit => limit.Breach).Append(0).Max();

    internal IReadOnlyDictionary<string, Series> RegionCostates { get; init; } = ReadOnlyDictionary<string, Series>.Empty;

    /// <summary>True when the Hamiltonian is lower at distant levels, by more than the tolerance, but moving there did not help.</summary>
    internal bool IsOnlyLocal { get; init; }

    internal int Intervals { get; init; }

    internal double SolveSeconds { get; init; }

    /// <summary>One for each limit that binds.</summary>
    internal IReadOnlyList<ShadowPrice> ShadowPrices { get; init; } = [];

    /// <summary>The worse local optima that other starts reached, best first.</summary>
    internal IReadOnlyList<RivalOptimum> Rivals { get; init; } = [];

    /// <summary>True when the best choice leaves every control at its least, because nothing repays its cost.</summary>
    internal bool FundsNothing { get; init; }

    /// <summary>Where nothing is funded: the <c>value</c> above which something would be, or null if there is none.</summary>
    internal double? BreakEvenValue { get; init; }
}
