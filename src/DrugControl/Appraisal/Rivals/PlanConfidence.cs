using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Uncertainty;

namespace DrugControl.Appraisal.Rivals;

/// <summary>
/// How the recommendation fares against the best of its rivals in each draw. Better rivals may exist, so losses are lower bounds.
/// </summary>
/// <param name="Draws">Those in which no plan failed.</param>
/// <param name="Plans">The recommended one and its rivals.</param>
/// <param name="WorthFunding">For each programme that is optional, how often a draw's best plan gives it new money.</param>
/// <param name="Loss">The objective under the recommendation less that under the draw's best plan.</param>
/// <param name="BestGain">The mean by which each draw's best plan beats the reference.</param>
/// <param name="Inputs">The value of learning each input, and each group.</param>
internal sealed record PlanConfidence(
    int Draws, int Plans, IReadOnlyList<(Programme Programme, Chance Chance)> WorthFunding, Estimate Loss, double BestGain,
    IReadOnlyList<InputValue> Inputs)
{
    // Draws times places.
    private const int MostPlaceDraws = 6000;

    // A rival must win by this share of the mean gain, which is more than the error of its replay.
    private const double LeastLead = 1e-3;

    // A programme that gets less than this share of a plan's new money is not counted as funded by it.
    private const double LeastShare = 0.005;

    // Learning an input is worth a mention from this share of the loss.
    private const double NotableShare = 0.01;

    /// <summary>The mean loss as a share of what could be gained; null where that would mean nothing.</summary>
    public double? ShareLost => BestGain > 0 && Loss.Mean <= BestGain ? Loss.Mean / BestGain : null;

    public IEnumerable<InputValue> WorthLearning => Inputs.Where(input => input.Value > NotableShare * Loss.Mean && Loss.Mean > 0);

    /// <summary>False where an earmark or commitments leave no choice of whether to fund it.</summary>
    public static bool IsOptional(Scenario scenario, Programme programme) =>
        programme.Fixed.Count < scenario.Periods && !(programme.MinSpend > (scenario.Grants is null ? 0 : programme.Fixed.Sum()));

    /// <summary>Null where there is no rival, or no price on the miss of a target by which to judge one.</summary>
    public static PlanConfidence? Of(AppraisalReport appraisal, Replanner replanner, Run? finer, int count, CancellationToken cancellation)
    {
        Scenario scenario = appraisal.Scenario;
        if (appraisal.Recommended is null || appraisal.SeeksTarget || appraisal.AwaitsValue)
            return null;
        int affordable = MostPlaceDraws / Math.Max(1, scenario.Regions.Count);
        count = Math.Min(count, Math.Clamp(affordable, AppraisalOptions.LeastDraws, AppraisalOptions.DefaultDraws));
        var draws = DrawSet.Sample(scenario, count, appraisal.Options.Seed);
        Run idle = appraisal.Comparison.Idle!.Run!;
        var grid = GridReplay.Of(draws, appraisal.Featured.Run!, idle, cancellation);
        List<Run> plans = new RivalPlans(appraisal, replanner, cancellation).Find(grid, finer, count);
        if (plans.Count < 2)
            return null;

        double[][] objectives = DrawnObjectives.Of(draws, [.. plans, appraisal.Reference.Run!], grid, idle, cancellation);
        int[] used = [.. Enumerable.Range(0, count).Where(d => objectives.All(own => double.IsFinite(own[d])))];
        double[][] gains = [.. objectives.SkipLast(1).Select(own => Array.ConvertAll(used, d => objectives[^1][d] - own[d]))];
        return 2 * used.Length > count ? From(scenario, plans, gains, InputValue.Among(draws, used, gains)) : null;
    }

    private static PlanConfidence From(Scenario scenario, List<Run> plans, double[][] gains, IReadOnlyList<InputValue> inputs)
    {
        int count = gains[0].Length;
        double lead = LeastLead * gains[0].Average(Math.Abs);
        int[] winners =
            [.. Enumerable.Range(0, count).Select(d => Enumerable.Range(0, plans.Count).MaxBy(i => gains[i][d] + (i == 0 ? lead : 0)))];
        bool[][] funds = [.. plans.Select(plan => Funds(Funding.Of(scenario, plan)))];
        return new PlanConfidence(
            count,
            plans.Count,
            [.. scenario.Programmes.Index().Where(p => IsOptional(scenario, p.Item))
                .Select(p => (p.Item, Chance.Of(winners.Count(winner => funds[winner][p.Index]), count)))],
            SampleStatistics.Of(count, d => gains[winners[d]][d] - gains[0][d]),
            Enumerable.Range(0, count).Average(d => gains[winners[d]][d]),
            inputs);
    }

    private static bool[] Funds(IReadOnlyList<Funding> all) =>
        [.. all.Select(own => own.IsNew && (own.NewMoney == 0 || own.NewMoney >= LeastShare * all.Sum(funding => funding.NewMoney)))];
}
