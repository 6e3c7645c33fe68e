namespace DrugControl.Planning;

/// <summary>The parts of a search that can be switched off, to measure what each earns.</summary>
[Flags]
internal enum PlanStages
{
    None = 0,

    /// <summary>The start from the optimum with no rules.</summary>
    Relaxation = 1,

    /// <summary>Grants: CP-SAT's choice of when each programme is funded.</summary>
    Choice = 2,

    /// <summary>Grants: the runs that are best for each programme at the money's prices.</summary>
    PricedRuns = 4,

    /// <summary>Grants: the linear programmes that tune the amounts of given runs.</summary>
    Tuning = 8,

    /// <summary>The random walks among levels, or among a few steps of a grant.</summary>
    Annealing = 16,

    /// <summary>Levels: branch and bound.</summary>
    CompleteSearch = 32,

    /// <summary>Grants: CP-SAT's choice of whole steps, without which amounts are rounded down.</summary>
    Rounding = 64,
}
