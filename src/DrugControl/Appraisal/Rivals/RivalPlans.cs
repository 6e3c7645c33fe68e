using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Numerics;
using DrugControl.Uncertainty;

namespace DrugControl.Appraisal.Rivals;

/// <summary>
/// The plans that could turn out better than the recommended one. Each keeps the limits and rules at the stated values. Where the
/// scenario's own options leave no free choice of programmes, they are the only rivals.
/// </summary>
internal sealed class RivalPlans(AppraisalReport appraisal, Replanner replanner, CancellationToken cancellation)
{
    // Up to this many funded programmes, every subset is left out. Beyond, each is left out in turn.
    private const int MostForSubsets = 4;

    // Transfers take no heed of the step of the grants, so there must be this many in a period's money.
    private const double LeastSteps = 40;

    private readonly Scenario scenario = appraisal.Scenario;
    private readonly Run own = appraisal.Recommended!.Run!;

    /// <summary>The recommended plan comes first. One with finer levels is a rival where the scenario states no levels or step.</summary>
    public List<Run> Find(GridReplay? replay, Run? finer, int draws)
    {
        IEnumerable<Run> options = appraisal.Comparison.Strategies.Where(option => option.CanBeRecommended).Select(option => option.Run!);
        IEnumerable<Run> others = !replanner.IsOpen ? [] : Transferred(replay, draws) is { } transferred ? transferred : Replanned();
        if (finer is not null && scenario.Grants is null && scenario.Programmes.All(programme => programme.StatedLevels is null))
            others = others.Append(finer);
        List<Run> plans = [own];
        foreach (Run run in options.Concat(others))
        {
            if (!plans.Exists(known => NoiseFloor.Minus(known.Objective, run.Objective) == 0 && appraisal.IsSamePlan(known, run)))
                plans.Add(run);
        }

        return plans;
    }

    /// <summary>Null where money cannot be moved freely, or most moves break a limit or a rule.</summary>
    private Run[]? Transferred(GridReplay? replay, int draws)
    {
        if (scenario.Grants is null || replay is null || GrantSizes.Typical(scenario) < LeastSteps * GrantSizes.StepOf(scenario))
            return null;
        var transfers = new GrantTransfers(scenario, own);
        List<double[]> proposed = TransferSearch.Run(transfers, own, replay, draws, cancellation);
        Run[] allowed = Found([.. proposed.Select(amounts => (Func<Run?>)(() => transfers.TryRun(amounts, cancellation)))]);
        return 2 * allowed.Length >= proposed.Count ? allowed : null;
    }

    /// <summary>The best plans without some programmes, and with an even share of the money earmarked for each that has none.</summary>
    private Run[] Replanned()
    {
        Funding[] open = [.. Funding.Of(scenario, own).Where(funding => PlanConfidence.IsOptional(scenario, funding.Programme))];
        double share = (scenario.Budget.Available ?? own.Spend) / Math.Max(2, open.Length);
        IEnumerable<Func<Run?>> without = LeftOut([.. open.Where(funding => funding.IsNew).Select(funding => funding.Programme)])
            .Select(left => (Func<Run?>)(() => replanner.Solve(scenario, left)));
        IEnumerable<Func<Run?>> with = open.Where(funding => !funding.IsNew && share > 0 && !funding.Programme.Cost.IsZero)
            .Select(funding => (Func<Run?>)(() => Earmarked(funding, share)));
        return Found([.. without, .. with]);
    }

    private static IEnumerable<Programme[]> LeftOut(Programme[] funded) => funded.Length > MostForSubsets
        ? funded.Chunk(1)
        : Enumerable.Range(1, (1 << funded.Length) - 1).Select(mask => funded.Where((_, j) => (mask & (1 << j)) != 0).ToArray());

    private Run? Earmarked(Funding funding, double amount)
    {
        double least = Math.Min(funding.Total + amount, funding.Programme.MaxSpend ?? double.MaxValue);
        Programme earmarked = funding.Programme with { MinSpend = least };
        Scenario variant = scenario with { Programmes = [.. scenario.Programmes.Select(p => p == funding.Programme ? earmarked : p)] };
        return replanner.Solve(variant) is { } run ? Replanner.TrySimulate(scenario, run.Policies, cancellation) : null;
    }

    private Run[] Found(Func<Run?>[] searches)
    {
        var runs = new Run?[searches.Length];
        Cores.For(runs.Length, i => runs[i] = searches[i](), cancellation);
        return [.. runs.OfType<Run>()];
    }
}
