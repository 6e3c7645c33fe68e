using DrugControl.Planning;

namespace DrugControl.Uncertainty;

/// <summary><see cref="Draws"/> are used to choose the schedule, and as many fresh ones to judge it.</summary>
internal sealed record RobustOptions(double Chance = RobustOptions.UsualChance, int Draws = RobustOptions.UsualDraws, int Seed = 1)
{
    public const double UsualChance = 0.95;
    public const int UsualDraws = 4000;
}

/// <summary>How a schedule fares over draws. A failed draw is left out of the estimates, and counts as keeping nothing.</summary>
internal sealed record RobustVerdict(
    Estimate Objective, Estimate Burden, Estimate Spend, Chance KeepsBudgets, Chance KeepsConstraints, int Failed)
{
    public static RobustVerdict Of(DrawOutcomes outcomes)
    {
        int[] sound = [.. Enumerable.Range(0, outcomes.Count).Where(draw => !outcomes.Failed(draw))];
        return new RobustVerdict(
            Over(sound, outcomes.Objective),
            Over(sound, outcomes.Burden),
            Over(sound, outcomes.Spend),
            Chance.Of(sound.Count(outcomes.KeepsBudgets), outcomes.Count),
            Chance.Of(sound.Count(outcomes.KeepsConstraints), outcomes.Count),
            outcomes.Count - sound.Length);
    }

    public static Estimate Over(int[] draws, Func<int, double> value) =>
        draws.Length == 0 ? new Estimate(double.NaN, double.NaN, double.NaN, double.NaN)
            : SampleStatistics.Of(draws.Select(value).ToArray());
}

/// <summary>
/// The schedule with the best mean objective found among those that keep the budgets often enough. It and the ordinary plan are
/// judged on the same fresh draws; <see cref="ExtraObjective"/> is its objective less the ordinary plan's, draw by draw.
/// </summary>
internal sealed record RobustPlan(
    RobustOptions Options, Plan Plan, RobustVerdict Verdict, Plan Ordinary, RobustVerdict OrdinaryVerdict, Estimate ExtraObjective)
{
    public bool MeetsChance => Verdict.KeepsBudgets.Share >= Options.Chance;
}
