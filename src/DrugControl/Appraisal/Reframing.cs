using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Appraisal;

/// <summary>
/// The question asked another way: with another follow-up, or for deaths alone. <see cref="Best"/> is the best plan found for it,
/// and <see cref="Own"/> the recommended plan, both run under <see cref="Scenario"/>.
/// </summary>
internal sealed record Reframing(Scenario Scenario, bool IsDeathsAlone, Run Best, Run Own)
{
    // In years: about a term of office, tried where the follow-up is at least twice that.
    private const double ShortFollowUp = 5;

    // In years: long enough for prevention in schools to tell. Only a model that is scaled to a place stays put for so long.
    private const double LongFollowUp = 40;

    // The mix changes if a programme's money moves by the first share of all, and that adds the second share to the gain.
    private const double NotableShift = 0.1, NotableGain = 0.01;

    /// <summary>Whether the best plan funds other things, and is clearly the better for it.</summary>
    public bool ChangesMix { get; private init; }

    /// <summary>For each programme, the best plan's new money less that of the recommended one.</summary>
    public IReadOnlyList<double> Shifts =>
        [.. Funding.Of(Scenario, Best).Zip(Funding.Of(Scenario, Own), (best, own) => best.NewMoney - own.NewMoney)];

    /// <summary>One search for each other way to ask. None where a target decides the plan, or no new money is spent.</summary>
    public static IEnumerable<Func<Reframing?>> Searches(AppraisalReport appraisal, Replanner replanner, CancellationToken cancellation)
    {
        Scenario scenario = appraisal.Scenario;
        if (appraisal.Funded?.Run is not { Spend: > 0 } funded || appraisal.SeeksTarget)
            yield break;
        double term = ShortFollowUp / scenario.Model.TimeUnit.Years;
        if (scenario.FollowUp >= 2 * term)
            yield return () => Of(scenario with { FollowUp = term }, isDeathsAlone: false);
        if (scenario.FollowUp > 0)
            yield return () => Of(scenario with { FollowUp = 0 }, isDeathsAlone: false);
        double lifetime = LongFollowUp / scenario.Model.TimeUnit.Years;
        if (scenario.Locality is not null && 2 * scenario.FollowUp <= lifetime)
            yield return () => Of(scenario with { FollowUp = lifetime }, isDeathsAlone: false);

        // With no budget, the plan for deaths alone is simply to fund everything.
        if (funded.Deaths > 0 && !BurdenKind.IsDeaths(scenario) && scenario.Budget.Available is not null)
        {
            var deaths = new Objective { Burden = Expr.Symbol(Indicator.Deaths), Unit = "deaths", Minimize = Goal.Burden };
            yield return () => Of(scenario with { Objective = deaths }, isDeathsAlone: true);
        }

        Reframing? Of(Scenario variant, bool isDeathsAlone)
        {
            Run? Under(Run run) => Replanner.TrySimulate(variant, run.Policies, cancellation);
            if (Under(appraisal.Robust?.Ordinary.Run ?? funded) is not { } own || Under(appraisal.Comparison.Idle!.Run!) is not { } idle)
                return null;
            if (replanner.Rivals(variant) is not [_, ..] others)
                return null;
            Run best = others.Prepend(own).MinBy(run => run.Objective)!;
            var found = new Reframing(variant, isDeathsAlone, best, own);
            return found with
            {
                ChangesMix = found.Shifts.Max(Math.Abs) >= NotableShift * Funding.Of(variant, own).Sum(funding => funding.NewMoney)
                    && NoiseFloor.Minus(own.Objective, best.Objective) > NotableGain * Math.Abs(idle.Objective - best.Objective),
            };
        }
    }
}
