using DrugControl.Analysis;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Numerics;
using DrugControl.Planning;
using DrugControl.Uncertainty;

namespace DrugControl.Reports.Briefs;

/// <summary>Does the work behind a brief: the comparison first, and then, side by side, everything that builds on it.</summary>
internal sealed class Inquiry(Evidence evidence, CancellationToken cancellation)
{
    private readonly Scenario scenario = evidence.Scenario;
    private readonly ContinuousVariants? continuous = ContinuousVariants.Of(evidence, cancellation);

    /// <exception cref="NoAnswerException">The model diverges with no intervention.</exception>
    public static Evidence Run(Scenario scenario, BriefOptions options, CancellationToken cancellation = default)
    {
        if (options.Draws is > 0 and var draws)
            UncertaintyAnalysis.Check(scenario, draws);
        var comparing = new CompareOptions { Combinations = options.Combinations, Progress = options.Progress };
        var evidence = new Evidence(StrategyComparer.Compare(scenario, comparing, cancellation), options);
        var inquiry = new Inquiry(evidence, cancellation);
        evidence.BestSchedule = inquiry.continuous is null ? inquiry.BestSchedule() : null;

        // Each step sets evidence of its own, so their order cannot matter.
        Action[] steps = [inquiry.TraceBudgets, inquiry.Draw, inquiry.StartLate, inquiry.LookFurther, inquiry.Explain];
        int next = -1;
        Cores.For(steps.Length, _ => steps[Interlocked.Increment(ref next)](), cancellation);
        return evidence;
    }

    private Plan? BestSchedule()
    {
        Plan? compared = evidence.Comparison.Strategies.OrderBy(option => option != evidence.Recommended)
            .Where(option => evidence.IsBestOfAll(option) && option.Resolved!.Optimum is null).Select(option => option.Resolved!.Plan)
            .FirstOrDefault();
        bool isWorthSeeking = scenario.Programmes.Any(p => !p.Cost.IsZero || p.SetupCost > 0) && !evidence.Comparison.Strategies.Any(
            option => option.Run is null && evidence.IsBestOfAll(option) && option.Resolved!.Uses(SettingKind.Planned));
        PlanOptions options = new PlanOptions { Progress = evidence.Options.Progress }.Near(evidence.Featured.Run!) with { Effort = 0.4 };
        return compared ?? (isWorthSeeking ? Planner.TryPlan(scenario, options, cancellation) : null);
    }

    private void TraceBudgets()
    {
        Run basis = evidence.BestSchedule?.Run ?? evidence.Featured.Run!;
        if ((scenario.Budget.Available ?? basis.Spend) <= 0 || scenario.Programmes.Count == 0)
            return;
        var options = new PlanOptions { Progress = evidence.Options.Progress };
        evidence.Budgets = continuous?.Budgets()
            ?? BudgetCurve.Trace(scenario, BudgetCurve.UsualTotals(scenario, basis), evidence.BestSchedule, options, cancellation);
    }

    private void StartLate()
    {
        if (scenario.Periods > 1 && continuous is not null)
            evidence.Delay = continuous.StartLate();
        else if (scenario.Periods > 1 && evidence.BestSchedule is { } plan && evidence.Funds(plan.Run))
            evidence.Delay = Delay.Of(scenario, plan, new PlanOptions { Progress = evidence.Options.Progress }, cancellation);
    }

    private void Draw()
    {
        BriefOptions options = evidence.Options;
        int draws = options.Draws ?? (UncertaintyAnalysis.HasUncertainty(scenario) ? BriefOptions.DefaultDraws : 0);
        try
        {
            if (draws > 0)
                evidence.Uncertainty = UncertaintyAnalysis.Run(evidence.Comparison, draws, options.Seed, options.Progress, cancellation);
        }
        catch (NoAnswerException failure)
        {
            evidence.UncertaintyFailure = failure.Message;
        }

        evidence.Drivers = Drivers.Of(evidence.Comparison, evidence.Featured, evidence.Uncertainty?.Tornado, cancellation);
    }

    /// <summary>
    /// Funding may fall at the end because the need has fallen. Only solving again with more time counted shows that the horizon is
    /// to blame.
    /// </summary>
    private void LookFurther()
    {
        if (evidence.Funded is not { Resolved: { } chosen, Run.SpendByPeriod: var spend } || chosen is { Plan: null, Optimum: null })
            return;
        if (scenario.FollowUp >= scenario.Horizon / 2 || !scenario.Objective.FinalBurden.IsZero || spend[^1] >= 0.75 * spend.Max())
            return;

        Run? longer = StrategyResolver.TryResolve(scenario with { FollowUp = scenario.Horizon }, chosen.Strategy, null, cancellation).Run;
        if (longer?.SpendByPeriod[^1] > Math.Max(1.5 * spend[^1], spend[^1] + (0.05 * spend.Max())))
            evidence.LongerView = longer;
    }

    private void Explain()
    {
        evidence.Reproduction = NextGeneration.Of(scenario);
        bool weighsBurden = scenario.Objective.Minimize != Goal.Cost && scenario.Outcome().Exists;
        if (evidence is { Recommended: not null, Funded: null } && weighsBurden && scenario.Programmes.Count > 0)
            evidence.Threshold = Threshold.Of(evidence, cancellation);
    }
}
