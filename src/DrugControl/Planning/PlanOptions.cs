using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Planning.CpSat;

namespace DrugControl.Planning;

/// <summary>Settings for the planner. The defaults need no tuning.</summary>
public sealed record PlanOptions
{
    /// <summary>How much work to do, as a multiple of the usual. Work is counted, not timed, so the answer is repeatable.</summary>
    public double Effort { get; init; } = 1;

    /// <summary>When to stop searching and return the best so far. A search that is cut short is not repeatable.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Makes cancelling return the best schedule so far, where there is one, instead of throwing.</summary>
    public bool KeepBestOnCancel { get; init; }

    /// <summary>
    /// Controls that are not planned, with their level in each period, the same in every region. They pay set-up costs and
    /// count towards <c>max_active</c>; their other rules are not checked.
    /// </summary>
    internal IReadOnlyDictionary<string, IReadOnlyList<double>> Held { get; init; } = new Dictionary<string, IReadOnlyList<double>>();

    /// <summary>Schedules to start from, each as a <see cref="Run.Policies"/>. The plan is no worse than any that is allowed.</summary>
    internal IReadOnlyList<IReadOnlyList<Policy>> Starts { get; init; } = [];

    /// <summary>Money to leave unspent under caps on spending, by the cap's name.</summary>
    internal IReadOnlyDictionary<string, double> Reserves { get; init; } = new Dictionary<string, double>();

    /// <summary>False skips what only serves as evidence: the relaxed optimum, the yardsticks and a lengthy proof.</summary>
    internal bool WantsEvidence { get; init; } = true;

    /// <summary>False skips the search for the limits that conflict, where there is no schedule.</summary>
    internal bool ExplainsFailure { get; init; } = true;

    /// <summary>The most work that CP-SAT gets to decide whether the rules contradict each other.</summary>
    internal double RuleWork { get; init; } = ScheduleModel.MostWork;

    /// <summary>With grants: for a place, the draws over which the mean objective is to be least.</summary>
    internal Func<int, IReadOnlyList<Place>>? Draws { get; init; }

    /// <summary>The stages to leave out.</summary>
    internal PlanStages Skipped { get; init; }

    /// <summary>Told what the search is doing, from any thread.</summary>
    internal Action<string>? Progress { get; init; }

    /// <summary>For a question close to one already answered, whose answer is among the starts.</summary>
    internal PlanOptions Near(params IEnumerable<Run> answers) => this with
    {
        Effort = Effort * 0.2,
        Starts = [.. answers.Select(run => run.Policies)],
        WantsEvidence = false,
        ExplainsFailure = false,
    };
}
