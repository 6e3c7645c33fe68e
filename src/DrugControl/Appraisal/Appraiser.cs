using DrugControl.Analysis;
using DrugControl.Appraisal.Rivals;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Numerics;
using DrugControl.Planning;
using DrugControl.Uncertainty;

namespace DrugControl.Appraisal;

/// <summary>Does the work behind a brief: the comparison first, and then, side by side, everything that builds on it.</summary>
internal sealed class Appraiser
{
    // The search starts from the featured option, so it needs less than the usual effort.
    private const double ScheduleEffort = 0.4;

    // Spending tails off where the last period has under this share of the peak.
    private const double TailShare = 0.75;

    // A longer follow-up undoes that if it multiplies the last period's spend by the factor, and adds the share of the peak.
    private const double RecoveryFactor = 1.5, RecoveryShare = 0.05;

    private readonly AppraisalReport basis;
    private readonly Scenario scenario;
    private readonly ContinuousVariants? continuous;
    private readonly PlanOptions planning;
    private readonly CancellationToken cancellation;

    private Appraiser(AppraisalReport compared, CancellationToken cancellation)
    {
        (scenario, this.cancellation) = (compared.Scenario, cancellation);
        planning = new PlanOptions { Progress = compared.Options.Progress };
        continuous = ContinuousVariants.Of(compared, cancellation);
        basis = continuous is null ? compared with { BestSchedule = BestSchedule(compared) } : compared;
    }

    /// <exception cref="NoAnswerException">The model diverges with no intervention.</exception>
    public static AppraisalReport Run(Scenario scenario, AppraisalOptions options, CancellationToken cancellation = default)
    {
        if (options.Draws < 0)
            throw new InputException("The number of draws is negative.", "Give 0 to leave uncertainty out.");
        if (options.Draws is > 0 and var draws)
            UncertaintyAnalysis.Check(scenario, draws);
        if (options.Robust)
            RobustPlanner.Check(scenario, new RobustOptions());
        var comparing = new CompareOptions { Combinations = options.Combinations, Reference = options.Reference, Progress = options.Progress };
        Comparison comparison = ClosestApproach.AddTo(StrategyComparer.Compare(scenario, comparing, cancellation), cancellation);
        (comparison, RobustPlan? robust) = options.Robust ? RobustChoice.Of(comparison, options, cancellation) : (comparison, null);
        return new Appraiser(new AppraisalReport(comparison, options) { Robust = robust }, cancellation).Complete();
    }

    private int Draws => basis.Options.Draws ?? (UncertaintyAnalysis.HasUncertainty(scenario) ? AppraisalOptions.DefaultDrawsOf(scenario) : 0);

    private AppraisalReport Complete()
    {
        (BudgetCurve? budgets, Delay? delay, Run? longer, Run? finer) = (null, null, null, null);
        (BreakEvenAnalysis? breakEven, PlanConfidence? confidence, ReproductionNumber? reproduction) = (null, null, null);
        (UncertaintyReport? Report, string? Failure) draws = default;
        IReadOnlyList<HarmfulProgramme> harmful = [];
        IReadOnlyList<AccountYear> accounts = [];
        var replanner = new Replanner(basis, cancellation);
        Func<Reframing?>[] searches = [.. Reframing.Searches(basis, replanner, cancellation)];
        var reframings = new Reframing?[searches.Length];
        Func<OutlookTrial?>[] futures = [.. OutlookTrial.Searches(basis, replanner, cancellation)];
        var outlooks = new OutlookTrial?[futures.Length];

        // No step reads what another sets, so their order cannot matter. The longest start first.
        Action[] steps =
        [
            () =>
            {
                finer = FinerLevels.Of(basis, cancellation);
                confidence = Draws > 0 ? PlanConfidence.Of(basis, replanner, finer, Draws, cancellation) : null;
            },
            () => budgets = TraceBudgets(),
            () => draws = Draw(),
            () => delay = StartLate(),
            .. searches.Select((search, i) => (Action)(() => reframings[i] = search())),
            .. futures.Select((search, i) => (Action)(() => outlooks[i] = search())),
            () => longer = ExtendFollowUp(),
            () => harmful = basis.Recommended?.Run is { } run ? HarmfulProgramme.Of(scenario, run, cancellation) : [],
            () => accounts = basis.Funded?.Run is { } run ? AccountYear.Of(scenario, run, basis.Reference.Run, cancellation) : [],
            () => (reproduction, breakEven) = (NextGeneration.Of(scenario), FindBreakEven()),
        ];
        int next = -1;
        Cores.For(steps.Length, _ => steps[Interlocked.Increment(ref next)](), cancellation);

        confidence = draws.Report is null ? null : confidence;
        IEnumerable<Run?> spending = budgets?.Points.Select(point => point.Run).Where(run => run?.Spend != 0) ?? [];
        IEnumerable<Run> shown = spending.Append(basis.Funded?.Run).Append(basis.Reference.Run).OfType<Run>().Distinct();
        return basis with
        {
            Budgets = budgets,
            Uncertainty = draws.Report,
            UncertaintyFailure = draws.Failure,
            Confidence = confidence,
            Drivers = KeyDrivers.Of(basis.Comparison, basis.Featured, confidence, draws.Report?.Tornado, cancellation),
            Reframings = [.. reframings.OfType<Reframing>()],
            Outlooks = [.. outlooks.OfType<OutlookTrial>()],
            WithFinerLevels = finer,
            Harmful = harmful,
            Delay = delay,
            WithLongerFollowUp = longer,
            Reproduction = reproduction,
            BreakEven = breakEven,
            Accounts = accounts,
            YearlyViews = shown.ToDictionary(run => run, run => YearlyView.Of(scenario, run, cancellation)).AsReadOnly(),
        };
    }

    private Plan? BestSchedule(AppraisalReport compared)
    {
        ComparedStrategy[] free = [.. compared.Comparison.Strategies.Where(compared.IsBestOfAll)];
        Plan? known = free.OrderBy(option => option != compared.Recommended).FirstOrDefault(option => option.Resolved!.Optimum is null)
            ?.Resolved!.Plan;
        known = known is not null && known == compared.Robust?.Plan ? compared.Robust.Ordinary : known;
        bool isWorthSeeking = scenario.Programmes.Any(p => !p.Cost.IsZero || p.SetupCost > 0)
            && !free.Any(option => option.Run is null && option.Resolved!.Uses(SettingKind.Planned));
        PlanOptions near = planning.Near(compared.Featured.Run!) with { Effort = ScheduleEffort };
        return known ?? (isWorthSeeking ? Planner.TryPlan(scenario, near, cancellation) : null);
    }

    private BudgetCurve? TraceBudgets()
    {
        if (basis.PresentBudget <= 0 || scenario.Programmes.Count == 0)
            return null;
        IReadOnlyList<double> totals = BudgetCurve.UsualTotals(scenario, basis.BestSchedule?.Run ?? basis.Featured.Run!);
        return continuous?.Budgets() ?? BudgetCurve.Trace(scenario, totals, basis.BestSchedule, planning, cancellation);
    }

    private Delay? StartLate() => scenario.Periods == 1 ? null
        : continuous is not null ? continuous.StartLate()
        : basis.BestSchedule is { } plan && basis.Funds(plan.Run) ? Delay.Of(scenario, plan, planning, cancellation)
        : null;

    private (UncertaintyReport? Report, string? Failure) Draw()
    {
        AppraisalOptions options = basis.Options;
        try
        {
            return (Draws > 0 ? UncertaintyAnalysis.Run(basis.Comparison, Draws, options.Seed, options.Progress, cancellation) : null, null);
        }
        catch (NoAnswerException failure)
        {
            return (null, failure.Message);
        }
    }

    /// <summary>
    /// Funding may fall at the end because the need has fallen. Only solving again with more time counted shows that the horizon is
    /// to blame.
    /// </summary>
    private Run? ExtendFollowUp()
    {
        if (basis.Funded is not { Resolved: { } chosen, Run.SpendByPeriod: var spend } || chosen is { Plan: null, Optimum: null })
            return null;
        (double last, double peak) = (spend[^1], spend.Max());
        if (scenario.FollowUp >= scenario.Horizon / 2 || !scenario.Objective.FinalBurden.IsZero || last >= TailShare * peak)
            return null;

        Run? longer = StrategyResolver.TryResolve(scenario with { FollowUp = scenario.Horizon }, chosen.Strategy, null, cancellation).Run;
        return longer?.SpendByPeriod[^1] > Math.Max(RecoveryFactor * last, last + (RecoveryShare * peak)) ? longer : null;
    }

    private BreakEvenAnalysis? FindBreakEven()
    {
        bool weighsBurden = scenario.Objective.Minimize != Goal.Cost && scenario.HasBurden;
        return basis is { Recommended: not null, Funded: null } && weighsBurden && scenario.Programmes.Count > 0
            ? BreakEvenAnalysis.Of(basis, cancellation)
            : null;
    }
}
