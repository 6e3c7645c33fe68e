using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Planning;

namespace DrugControl.Appraisal;

/// <summary>Plans again with finer levels, or a finer step of the grants, under all the other rules: what coarse ones forgo.</summary>
internal static class FinerLevels
{
    // Besides the programme's own levels: so many even ones, and so many of those that the relaxed optimum takes.
    private const int EvenLevels = 10, MostRelaxedLevels = 12;

    // Those are lowered by this share, so that the relaxation's own tolerance cannot take them over a budget; and raised, for a target.
    private const double Nudge = 2e-3;

    /// <summary>Null unless some option chose among set levels of all the programmes, and finer ones clearly beat the recommendation.</summary>
    public static Run? Of(AppraisalReport appraisal, CancellationToken cancellation)
    {
        Scenario scenario = appraisal.Scenario;
        ComparedStrategy[] free = [.. appraisal.Comparison.Strategies.Where(appraisal.IsBestOfAll)];
        if (!free.Any(option => option.Resolved!.Uses(SettingKind.Planned)) || appraisal.Robust is not null)
            return null;
        Run? own = appraisal.Recommended?.Run;
        if (own is not null && appraisal.BestSchedule?.RelaxedObjective is { } bound && !appraisal.ClearlyBeats(bound, own))
            return null;
        Run? finer = scenario.Grants is null ? OfLevels(scenario, own, cancellation) : OfGrants(scenario, own, cancellation);
        return finer is not null && (own is null || appraisal.ClearlyBeats(finer.Objective, own)) ? finer : null;
    }

    private static Run? OfGrants(Scenario scenario, Run? own, CancellationToken cancellation)
    {
        Scenario usual = scenario with { Grants = scenario.Grants! with { Step = null } };
        return GrantSizes.StepOf(usual) < GrantSizes.StepOf(scenario) ? Plan(usual, cancellation, own) : null;
    }

    private static Run? OfLevels(Scenario scenario, Run? own, CancellationToken cancellation)
    {
        if (Planner.Relax(scenario, new PlanOptions(), own, cancellation).Optimum?.Run is not { } relaxed)
            return null;
        Programme[] programmes = [.. scenario.Programmes.Select(p => p with { StatedLevels = LevelsOf(p, relaxed) })];
        Run? under = Replanner.TrySimulate(scenario, [.. relaxed.Regions.Values.DefaultIfEmpty(relaxed).Select(Lowered)], cancellation);
        try
        {
            return Plan(scenario with { Programmes = programmes }, cancellation, under, own);
        }
        catch (Input.InputException)
        {
            // There are too many levels and periods to plan.
            return null;
        }

        Policy Lowered(Run place) => Policy.OfSchedule(scenario, [.. programmes.Select(p => place.MeanLevels[p.Name]
            .Select(level => p.Levels.LastOrDefault(offered => offered <= level * (1 + (Nudge / 2)), p.Levels[0])).ToArray())]);
    }

    private static double[] LevelsOf(Programme programme, Run relaxed)
    {
        (double least, double most) = (programme.Levels[0], programme.Levels[^1]);
        double[] taken = [.. relaxed.Regions.Values.DefaultIfEmpty(relaxed).SelectMany(place => place.MeanLevels[programme.Name]).Order()];
        IEnumerable<double> near = taken.Chunk(1 + ((taken.Length - 1) / MostRelaxedLevels))
            .SelectMany(run => new[] { run[0] * (1 - Nudge), run[^1] * (1 + Nudge) })
            .Where(level => Math.Abs(level) > Nudge * Nudge * (most - least));
        IEnumerable<double> even = Enumerable.Range(0, EvenLevels).Select(i => double.Lerp(least, most, (double)i / EvenLevels));
        return [.. near.Concat(even).Where(level => level >= programme.Min && level < most).Concat(programme.Levels).Distinct().Order()];
    }

    private static Run? Plan(Scenario finer, CancellationToken cancellation, params Run?[] starts) =>
        Planner.TryPlan(finer, new PlanOptions().Near(starts.OfType<Run>()), cancellation)?.Run;
}
