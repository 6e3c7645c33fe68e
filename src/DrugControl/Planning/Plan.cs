using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Numerics;
using Series = System.Collections.Generic.IReadOnlyDictionary<string, System.Collections.Generic.IReadOnlyList<double>>;

namespace DrugControl.Planning;

/// <summary>How the search for a schedule ended.</summary>
public enum PlanStatus
{
    /// <summary>The search ran its course. A better schedule may exist.</summary>
    BestFound,

    /// <summary>Every other schedule was simulated or ruled out.</summary>
    Proven,

    /// <summary>The best found when the time limit came.</summary>
    TimeLimit,

    /// <summary>The best found when the search was cancelled.</summary>
    Interrupted,
}

/// <summary>A schedule that keeps every budget, constraint and rule, with the evidence for it.</summary>
public sealed record Plan
{
    internal Plan(Run run, PlanStatus status) => (Run, Status) = (run, status);

    /// <summary>The accurate simulation of the schedule.</summary>
    public Run Run { get; }

    /// <summary>How the search ended.</summary>
    public PlanStatus Status { get; internal init; }

    /// <summary>
    /// Each control's level in each period or, with grants, its mean level. With regions this is empty: see <see cref="RegionSchedules"/>.
    /// </summary>
    public Series Schedule => Run.Regions.Count == 0 ? ScheduleOf(Run) : new Dictionary<string, IReadOnlyList<double>>();

    /// <summary>Each programme's amount in each period, summed over any regions; empty unless the scenario has grants.</summary>
    public Series Grants => Run.Grants;

    /// <summary>Each region's schedule; empty if the scenario has no regions.</summary>
    public IReadOnlyDictionary<string, Series> RegionSchedules => Run.Regions.ToDictionary(r => r.Key, r => ScheduleOf(r.Value));

    /// <summary>
    /// The optimum with controls constant in each period but free between their bounds, and no schedule rules; null if it
    /// was not found. It is a local optimum, so the gap to it is evidence and not proof.
    /// </summary>
    public double? RelaxedObjective { get; internal init; }

    /// <summary>How far the objective is above the relaxed optimum, relative to it.</summary>
    public double? Gap => RelaxedObjective is { } relaxed and not 0 ? (Run.Objective - relaxed) / Math.Abs(relaxed) : null;

    /// <summary>How far the objective is below that of doing nothing; null where evidence was not sought, or that run diverges.</summary>
    public double? Gain => NoIntervention?.Objective - Run.Objective;

    internal Run? NoIntervention { get; init; }

    /// <summary>With grants: the best plan found with no limit on change and with breaks allowed, where that was sought.</summary>
    internal Run? WithoutSteadiness { get; init; }

    /// <summary>How far the objective is above the relaxed optimum, as a share of the gain.</summary>
    internal double? GapOfGain => ShareOfGain(Run.Objective - RelaxedObjective);

    /// <summary>Why there is no relaxed optimum, where one was sought.</summary>
    internal string? RelaxationFailure { get; init; }

    /// <summary>Null where there is no budget, or evidence was not wanted.</summary>
    internal EvenEffort? EvenEffort { get; init; }

    /// <summary>The best plans when each region gets money in proportion to its population; null if there are none.</summary>
    internal Run? ByPopulation { get; init; }

    /// <summary>The entries of the run's limits that stand in the way of a better schedule.</summary>
    internal IReadOnlyList<LimitStatus> Binding { get; init; } = [];

    /// <summary>The schedule rules that stand in the way of a better schedule, in words.</summary>
    internal IReadOnlyList<string> BindingRules { get; init; } = [];

    /// <summary>The budget that is not spent; null where there is none.</summary>
    internal double? MoneyLeft => Run.Limits
        .Where(limit => limit.Spend?.Kind is SpendLimitKind.Total or SpendLimitKind.Period or SpendLimitKind.CarryOver)
        .GroupBy(limit => limit.Spend!.Kind)
        .Select(limits => limits.Key == SpendLimitKind.Period ? limits.Sum(limit => limit.Bound) : limits.Last().Bound)
        .Min(available => (double?)(available - Run.Spend > Rounding.Slack * available ? available - Run.Spend : 0));

    internal double SolveSeconds { get; init; }

    internal bool IsCutShort => Status is PlanStatus.TimeLimit or PlanStatus.Interrupted;

    /// <summary>A difference in the objective as a share of the gain; null if there is none to speak of.</summary>
    internal double? ShareOfGain(double? difference) =>
        Gain is { } gain && Math.Abs(gain) > Rounding.Slack * Math.Abs(Run.Objective) ? difference / Math.Abs(gain) : null;

    /// <summary>The levels behind the run of one place.</summary>
    internal static Series ScheduleOf(Run run) => run.MeanLevels;
}
