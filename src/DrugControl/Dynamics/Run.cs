using System.Collections.ObjectModel;
using DrugControl.Modeling;
using Series = System.Collections.Generic.IReadOnlyDictionary<string, System.Collections.Generic.IReadOnlyList<double>>;

namespace DrugControl.Dynamics;

/// <summary>
/// What happens under given controls, over the horizon and the follow-up. With regions, everything is the sum over them,
/// and the controls are in each region's own run.
/// </summary>
public sealed record Run
{
    private static readonly Series None = ReadOnlyDictionary<string, IReadOnlyList<double>>.Empty;

    internal Run()
    {
    }

    /// <summary>Values of <c>t</c>. A time is repeated where a control or a formula jumps.</summary>
    public IReadOnlyList<double> Time { get; internal init; } = [];

    /// <summary>Each compartment's size at each time.</summary>
    public Series States { get; internal init; } = None;

    /// <summary>Each control's level at each time; it is linear in between or, with grants, nearly so.</summary>
    public Series Controls { get; internal init; } = None;

    /// <summary>The discounted burden, final burden included.</summary>
    public double Burden { get; internal init; }

    /// <summary>The discounted cost of programmes, set-up and <c>other_cost</c>.</summary>
    public double Cost { get; internal init; }

    /// <summary>The quantity that the scenario minimises.</summary>
    public double Objective { get; internal init; }

    /// <summary>The undiscounted cash that budgets limit. With grants, it includes any that the programmes could not use.</summary>
    public double Spend => SpendByPeriod.Sum();

    /// <summary>The cash spent in each period.</summary>
    public IReadOnlyList<double> SpendByPeriod { get; internal init; } = [];

    /// <summary>The cash spent on each control in each period, set-up costs included.</summary>
    public Series SpendByControl { get; internal init; } = None;

    /// <summary>The cash granted to each programme in each period, without set-up costs; empty unless the scenario has grants.</summary>
    public Series Grants { get; internal init; } = None;

    /// <summary>The part of each of <see cref="Grants"/> that was more than the programme could use at its highest level.</summary>
    public Series UnusedGrants { get; internal init; } = None;

    /// <summary>Each region's own run; empty if the scenario has no regions.</summary>
    public IReadOnlyDictionary<string, Run> Regions { get; internal init; } = ReadOnlyDictionary<string, Run>.Empty;

    /// <summary>Whether every budget, earmark and constraint is kept. Schedule rules are not judged here.</summary>
    public bool IsWithinLimits => Limits.All(limit => limit.IsKept);

    internal double UndiscountedBurden { get; init; }

    internal double UndiscountedCost { get; init; }

    /// <summary>Each control's mean level in each period. Only in the run of one place.</summary>
    internal Series MeanLevels { get; init; } = None;

    /// <summary>With grants: the other cost in each period and then in the follow-up, undiscounted and at the prices of its day.</summary>
    internal IReadOnlyList<double> OtherCashByPeriod { get; init; } = [];

    internal double Unused => UnusedGrants.Values.Sum(row => row.Sum());

    /// <summary>People served in each period, for the controls that have a <c>reach</c>.</summary>
    internal Series ReachByControl { get; init; } = None;

    /// <summary>Those of population, prevalence, incidence and deaths that the model defines, at each time.</summary>
    internal Series Indicators { get; init; } = None;

    internal double? FinalPrevalence => Indicators.GetValueOrDefault(Indicator.Prevalence)?[^1];

    internal double? PeakPrevalence { get; init; }

    /// <summary>The undiscounted integral of incidence.</summary>
    internal double? NewUsers { get; init; }

    /// <summary>The undiscounted integral of deaths.</summary>
    internal double? Deaths { get; init; }

    /// <summary>The scenario's spend limits in order, then each place's constraints. A region's own run has its constraints only.</summary>
    internal IReadOnlyList<LimitStatus> Limits { get; init; } = [];

    /// <summary>For each constraint that holds at all times, its worst excess since the entry of <see cref="Time"/> before.</summary>
    internal IReadOnlyList<double[]?> PathExcess { get; init; } = [];

    /// <summary>For each constraint that holds at all times, its worst excess in each period. Only in the run of one place.</summary>
    internal IReadOnlyList<double[]> WorstExcessByPeriod { get; init; } = [];

    /// <summary>The controls that gave this run, one policy for each place.</summary>
    internal IReadOnlyList<Policy> Policies { get; init; } = [];
}
