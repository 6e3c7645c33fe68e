using DrugControl.Analysis;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Reports.Charts;
using DrugControl.Reports.Documents;
using DrugControl.Uncertainty;

namespace DrugControl.Reports.Briefs;

/// <summary>Everything that a brief reports, and the judgements that more than one part of it makes.</summary>
internal sealed class Evidence
{
    public Evidence(Comparison comparison, BriefOptions options)
    {
        (Comparison, Options) = (comparison, options);
        Swatches = Charts.Swatches.OfStrategies(comparison.Strategies.Select(option => option.Name), Scenario);
        Funded = Recommended is { } chosen && Funds(chosen.Run!) ? chosen : null;
        ComparedStrategy[] active = [.. comparison.Strategies.Where(option => option.Run is { } run && Funds(run))];
        Featured = Funded ?? (Recommended is null
            ? active.Append(Baseline).OrderBy(Shortfall).ThenBy(option => option.Run!.Objective).First()
            : active.OrderBy(option => !option.CanBeRecommended).ThenBy(option => option.Run!.Objective).FirstOrDefault(Baseline));

        static double Shortfall(ComparedStrategy option) => option.Run!.Limits.Sum(limit => Math.Max(0, limit.Breach));
    }

    public Comparison Comparison { get; }

    public BriefOptions Options { get; }

    public Scenario Scenario => Comparison.Scenario!;

    public IReadOnlyDictionary<string, Swatch> Swatches { get; }

    public ComparedStrategy Baseline => Comparison.Baseline!;

    public ComparedStrategy? Recommended => Comparison.Recommended;

    /// <summary>The recommended option, if it runs any programme.</summary>
    public ComparedStrategy? Funded { get; }

    /// <summary>
    /// The option that is shown in detail: the funded one; else the best that funds something, or the closest to the limits.
    /// </summary>
    public ComparedStrategy Featured { get; }

    public UncertaintyReport? Uncertainty { get; set; }

    public string? UncertaintyFailure { get; set; }

    public IReadOnlyList<Parameter> Drivers { get; set; } = [];

    public BudgetCurve? Budgets { get; set; }

    public Delay? Delay { get; set; }

    /// <summary>The best schedule of all the programmes; not sought where their best continuous controls are recommended.</summary>
    public Plan? BestSchedule { get; set; }

    /// <summary>
    /// The funded option solved again with a long follow-up, set only where that undoes a fall in its last period's spend.
    /// </summary>
    public Run? LongerView { get; set; }

    public ReproductionNumber? Reproduction { get; set; }

    public bool SeeksTarget => TornadoAnalysis.SeeksTarget(Scenario);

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
        BestSchedule?.Run is { } run && (Recommended?.Run is not { } chosen || ClearlyBeats(run, chosen)) ? run : null;

    /// <summary>Set where the recommendation is to fund nothing.</summary>
    public Threshold? Threshold { get; set; }

    /// <summary>Whether any programme that the featured option pays for has a cost that rests on no sourced input.</summary>
    public bool HasUnsourcedCosts => Funding.Of(Scenario, Featured.Run!).Any(funding => funding.Total != 0
        && !Scenario.Model.Parameters.Any(p => !p.IsAssumed && Scenario.Model.Expand(funding.Programme.Cost).Symbols().Contains(p.Name)));

    /// <summary>A difference, or 0 where integration error could account for it.</summary>
    public static double Minus(double a, double b) => Math.Abs(a - b) <= 1e-7 * Math.Max(Math.Abs(a), Math.Abs(b)) ? 0 : a - b;

    public bool Funds(Run run) => Funding.Of(Scenario, run).Any(funding => funding.IsUsed);

    /// <summary>A difference from no intervention, which for an option that runs nothing is 0 but for integration error.</summary>
    public double? Change(ComparedStrategy option, double? difference) =>
        option.Run is null || difference is null ? null : Funds(option.Run) ? difference : 0;

    public bool IsFunded(Run? run) => run is not null && Funded?.Run is { } funded && IsSamePlan(run, funded);

    public int FundedRegions(Run run) => run.Regions.Values.Count(Funds);

    /// <summary>Whether two runs differ by no more than the solvers' noise, as when one option's best is to copy another.</summary>
    public bool IsSamePlan(Run first, Run second)
    {
        if (first.Regions.Count > 0)
            return first.Regions.All(region => IsSamePlan(region.Value, second.Regions[region.Key]));

        // On a very small budget all levels are nearly 0, and only the spend tells plans apart.
        bool spendsAlike = Math.Abs(first.Spend - second.Spend) <= 0.01 * Math.Abs(first.Spend) || !(Funds(first) || Funds(second));
        return spendsAlike && Funding.Of(Scenario, first).Zip(Funding.Of(Scenario, second)).All(pair => pair.First.Matches(pair.Second));
    }

    /// <summary>Whether the option was free to choose every programme's level.</summary>
    public bool IsBestOfAll(ComparedStrategy option) =>
        option.Resolved!.Strategy.Settings.Values.Count(s => s.Kind != SettingKind.Given) == Scenario.Programmes.Count;

    public int IndexOfHorizon(Run run) => run.Time.TakeWhile(t => t - Scenario.StartTime < Scenario.Horizon * (1 - 1e-9)).Count();

    public double? PrevalenceAtHorizon(Run run) => run.Indicators.GetValueOrDefault(Indicator.Prevalence)?[IndexOfHorizon(run)];

    /// <summary>A table with a row for each of these options, in its colour, and the recommended one stressed.</summary>
    public TableBuilder<ComparedStrategy> Rows(IEnumerable<ComparedStrategy> options) =>
        new TableBuilder<ComparedStrategy>(Scenario, options) { IsStrong = s => s == Recommended, Colour = s => Swatches[s.Name].Colour }
            .Column("Option", option => option.Name);

    public Cell StandingOf(ComparedStrategy option) => option == Recommended ? "Recommended"
        : option.Status.IsRanked() && !option.CanBeRecommended ? "Breaks the rules"
        : option != Baseline && option.Status.IsRanked() && !Funds(option.Run!) ? "Funds nothing"
        : Comparison.Ties.Contains(option) ? (IsSamePlan(option.Run!, Recommended!.Run!) ? "Same as recommended" : "Ties for best")
        : option.Status switch
        {
            StrategyStatus.Frontier => "Efficient",
            StrategyStatus.Dominated => "Beaten",
            StrategyStatus.ExtendedlyDominated => "Beaten by a mix",
            StrategyStatus.OverLimit => "Outside the limits",
            StrategyStatus.Ideal => "An ideal only",
            _ => Unsolved.Contains(option) ? "Not solved" : "Cannot keep the limits",
        };

    private bool ClearlyBeats(Run run, Run rival) => rival.Objective - run.Objective
        > Math.Max(0.01 * Math.Abs(Baseline.Run!.Objective - rival.Objective), 1e-4 * Math.Abs(rival.Objective));
}
