using System.Collections.ObjectModel;
using DrugControl.Analysis;
using DrugControl.Appraisal.Rivals;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Uncertainty;

namespace DrugControl.Appraisal;

/// <summary>Everything that a brief reports, and the judgements that it puts into words.</summary>
internal sealed record AppraisalReport
{
    // A lead below this share of the whole gain is too small for any model of this kind to vouch for.
    private const double NarrowLead = 0.01;

    // Where the gain is near 0, a lead must also pass this share of the objective, which is well above the solvers' error.
    private const double LeastLead = 1e-4;

    // Two solves of one problem spend the same to within this share.
    private const double SameSpend = 0.01;

    // Survivors explain a rise in use if they are this share of it, which allows for their being summed by trapezoids.
    private const double NearlyAll = 0.98;

    // A run's times are sums of steps, so the one at the horizon can fall short of it by this share.
    private const double TimeRounding = 1e-9;

    public AppraisalReport(Comparison comparison, AppraisalOptions options)
    {
        (Comparison, Options) = (comparison, options);
        Funded = Recommended is { } chosen && Funds(chosen.Run!) ? chosen : null;
        ComparedStrategy[] active = [.. comparison.Strategies.Where(option => option.Run is { } run && Funds(run))];
        Featured = Funded ?? (Recommended is null
            ? ClosestApproach.Among(active.Append(Idle))
            : active.OrderBy(option => !option.CanBeRecommended).ThenBy(option => option.Run!.Objective).FirstOrDefault(Idle));
    }

    public Comparison Comparison { get; }

    public AppraisalOptions Options { get; }

    public Scenario Scenario => Comparison.Scenario!;

    public ComparedStrategy Baseline => Comparison.Baseline!;

    /// <inheritdoc cref="Comparison.Idle"/>
    public ComparedStrategy Idle => Comparison.Idle!;

    /// <summary>What every gain and all new money is measured from.</summary>
    public ComparedStrategy Reference => Comparison.Reference!;

    public ComparedStrategy? Recommended => Comparison.Recommended;

    /// <summary>The recommended option, if it runs any programme beyond what is committed.</summary>
    public ComparedStrategy? Funded { get; }

    /// <summary>
    /// The option that is shown in detail: the funded one; else the best that funds something, or the closest to the limits.
    /// </summary>
    public ComparedStrategy Featured { get; }

    public UncertaintyReport? Uncertainty { get; init; }

    public string? UncertaintyFailure { get; init; }

    public PlanConfidence? Confidence { get; init; }

    public IReadOnlyList<Reframing> Reframings { get; init; } = [];

    public PopulationGrowth? Runaway => PopulationGrowth.Of(Scenario, Baseline.Run!);

    /// <summary>Those of the scenario's outlooks in which the model has an answer.</summary>
    public IReadOnlyList<OutlookTrial> Outlooks { get; init; } = [];

    /// <summary>The best plan found with finer levels or steps, where that clearly beats the recommendation or there is none.</summary>
    public Run? WithFinerLevels { get; init; }

    public IReadOnlyList<HarmfulProgramme> Harmful { get; init; } = [];

    public IReadOnlyList<Parameter> Drivers { get; init; } = [];

    /// <summary>Set where the funded option was planned over draws.</summary>
    public RobustPlan? Robust { get; init; }

    /// <summary>The funded option's, where it is a plan of grants.</summary>
    public IReadOnlyList<AccountYear> Accounts { get; init; } = [];

    public BudgetCurve? Budgets { get; init; }

    public Delay? Delay { get; init; }

    /// <summary>The best schedule of all the programmes; not sought where their best continuous controls are recommended.</summary>
    public Plan? BestSchedule { get; init; }

    /// <summary>
    /// The funded option solved again with a long follow-up, set only where that undoes a fall in its last period's spend.
    /// </summary>
    public Run? WithLongerFollowUp { get; init; }

    public ReproductionNumber? Reproduction { get; init; }

    /// <summary>For the funded run and the reference, and for each run of <see cref="Budgets"/> that spends anything.</summary>
    public IReadOnlyDictionary<Run, YearlyView> YearlyViews { get; init; } = ReadOnlyDictionary<Run, YearlyView>.Empty;

    /// <summary>The total that other budgets are set against: the scenario's or, where it has none, what is spent.</summary>
    public double PresentBudget => Scenario.Budget.Available ?? (BestSchedule?.Run ?? Featured.Run!).Spend;

    public bool SeeksTarget => TornadoAnalysis.SeeksTarget(Scenario);

    /// <summary>Whether nothing is funded while the burden has no stated value, which is then no advice at all.</summary>
    public bool AwaitsValue => Scenario.LacksValue && Recommended is not null && Funded is null && Unsolved.Count == 0;

    /// <summary>The options whose calculation failed, as against those that cannot keep the limits.</summary>
    public IReadOnlyList<ComparedStrategy> Unsolved =>
        [.. Comparison.Strategies.Where(option => option.Run is null && option.Resolved!.FailureReason != NoAnswerReason.Infeasible)];

    /// <summary>The limits that the featured option breaks, the worst first.</summary>
    public IReadOnlyList<LimitStatus> Broken =>
        [.. Featured.Run!.Limits.Where(limit => !limit.IsKept).OrderByDescending(limit => limit.Breach)];

    /// <summary>The funded option or its copy, if that was free to use every programme: the best of all may use only one.</summary>
    public ComparedStrategy? FundedAsBestOfAll =>
        Comparison.Ties.Prepend(Funded).FirstOrDefault(option => IsFunded(option?.Run) && IsBestOfAll(option!));

    /// <summary>The limits that hold the funded option back, where it was optimised.</summary>
    public IEnumerable<LimitStatus> Binding =>
        Funded?.Resolved!.Optimum?.ShadowPrices.Select(price => price.Limit) ?? Funded?.Resolved!.Plan?.Binding ?? [];

    /// <summary>
    /// A schedule within the limits that clearly beats every option compared, as can happen when the scenario lists its own.
    /// </summary>
    public Run? Unlisted =>
        Robust is null && BestSchedule?.Run is { } run && (Recommended?.Run is not { } chosen || ClearlyBeats(run.Objective, chosen))
            ? run : null;

    /// <summary>The best option that would beat the recommended one, were it not barred by the limits or rules.</summary>
    public ComparedStrategy? Barred => Comparison.Strategies
        .Where(option => !option.CanBeRecommended && option.Run is not null && Recommended is not null)
        .Where(option => NoiseFloor.Minus(Recommended!.Run!.Objective, option.Run!.Objective) > 0)
        .MinBy(option => option.Run!.Objective);

    /// <summary>Whether the funded option leads the runner-up by too little to choose between them.</summary>
    public bool IsCloseCall => Funded?.Run is { } run
        && Comparison.RunnerUp?.Run!.Objective - run.Objective < NarrowLead * Math.Abs(Idle.Run!.Objective - run.Objective);

    /// <summary>Set where the recommendation is to fund nothing.</summary>
    public BreakEvenAnalysis? BreakEven { get; init; }

    /// <summary>Whether any programme that the featured option pays for has a cost that rests on no sourced input.</summary>
    public bool HasUnsourcedCosts => Funding.Of(Scenario, Featured.Run!).Any(funding => funding.Total != 0
        && !Scenario.Model.Parameters.Any(p => !p.IsAssumed && Scenario.Model.Expand(funding.Programme.Cost).Symbols().Contains(p.Name)));

    /// <summary>Whether it runs anything that is not already committed.</summary>
    public bool Funds(Run run) => Funding.Of(Scenario, run).Any(funding => funding.IsNew);

    public Increment Over(Run run, Run? than = null) => new(Scenario, run, than ?? Reference.Run!);

    /// <summary>An option's difference from the reference, without what integration error leaves between two that run nothing new.</summary>
    public double? Change(ComparedStrategy option, Func<ComparedStrategy, double?> quantity) =>
        option.Run is null || quantity(option) - quantity(Reference) is not { } difference ? null
        : !Funds(option.Run) && IsSamePlan(option.Run, Reference.Run!) ? 0
        : difference;

    public bool IsFunded(Run? run) => run is not null && Funded?.Run is { } funded && IsSamePlan(run, funded);

    public int FundedRegions(Run run) => run.Regions.Values.Count(Funds);

    /// <summary>Whether two runs differ by no more than the solvers' noise, as when one option's best is to copy another.</summary>
    public bool IsSamePlan(Run first, Run second)
    {
        if (first.Regions.Count > 0)
            return first.Regions.All(region => IsSamePlan(region.Value, second.Regions[region.Key]));

        // On a very small budget all levels are nearly 0, and only the spend tells plans apart.
        bool spendsAlike = Math.Abs(first.Spend - second.Spend) <= SameSpend * Math.Abs(first.Spend) || !(Funds(first) || Funds(second));
        return spendsAlike && Funding.Of(Scenario, first).Zip(Funding.Of(Scenario, second)).All(pair => pair.First.Matches(pair.Second));
    }

    /// <summary>Whether the option was free to choose every programme's level.</summary>
    public bool IsBestOfAll(ComparedStrategy option) =>
        option.Resolved!.Strategy.Settings.Values.Count(s => s.Kind != SettingKind.Given) == Scenario.Programmes.Count;

    public int IndexOfHorizon(Run run) =>
        run.Time.TakeWhile(t => t - Scenario.StartTime < Scenario.Horizon * (1 - TimeRounding)).Count();

    public double? PrevalenceAtHorizon(Run run) => run.Indicators.GetValueOrDefault(Indicator.Prevalence)?[IndexOfHorizon(run)];

    /// <summary>
    /// Whether the deaths that a run averts by the horizon are enough to account for the rise in the number of people who use drugs
    /// then, while no more people start.
    /// </summary>
    public bool SurvivalExplainsRise(Run run)
    {
        Run than = Reference.Run!;
        return PrevalenceAtHorizon(run) - PrevalenceAtHorizon(than) is > 0 and var rise
            && ToHorizon(than, Indicator.Deaths) - ToHorizon(run, Indicator.Deaths) is { } survivors && survivors >= NearlyAll * rise
            && !(ToHorizon(run, Indicator.Incidence) - ToHorizon(than, Indicator.Incidence) > rise / 2);
    }

    public bool ClearlyBeats(double objective, Run rival) => rival.Objective - objective
        > Math.Max(NarrowLead * Math.Abs(Idle.Run!.Objective - rival.Objective), LeastLead * Math.Abs(rival.Objective));

    private double? ToHorizon(Run run, string indicator) => run.Indicators.GetValueOrDefault(indicator) is { } rate
        ? Enumerable.Range(0, IndexOfHorizon(run)).Sum(i => (rate[i] + rate[i + 1]) * (run.Time[i + 1] - run.Time[i]) / 2)
        : null;
}
