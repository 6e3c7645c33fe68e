using DrugControl.Modeling;
using DrugControl.Numerics;
using DrugControl.Planning.Evaluation;

namespace DrugControl.Planning.Regions;

/// <summary>Prices the shared limits: by turns the master sets prices, and every region offers its best schedules at them.</summary>
internal sealed class ColumnGeneration(IReadOnlyList<ColumnPool> pools, SharedLimits limits, Action<string>? progress, CancellationToken stop)
    : IDisposable
{
    private const int MostRounds = 25;

    // Pricing ends when new columns could gain no more than this share of the objective's size or, among the far more columns
    // that grants offer, of the gain.
    private const double Settled = 1e-6, GrantsSettled = 2e-4;

    // Grants swing far with prices, so those tried keep this share of the best so far (Wentges, 1997).
    private const double Smoothing = 0.6;

    private readonly bool hasGrants = pools[0].Problem.Space.Grants is not null;
    private (double Bound, double[]? Prices) best = (double.NegativeInfinity, null);
    private int rounds;

    public RestrictedMaster Master { get; } = new(pools, limits);

    /// <summary>Quick searches find new columns until the prices settle.</summary>
    public void Settle()
    {
        double gain = pools.Sum(pool => pool.Problem.Accuracy.Gain);
        for (int i = 0; i < MostRounds && !stop.IsCancellationRequested; i++)
        {
            progress?.Invoke($"Pricing the shared budget among {Numbers.Text(pools.Count)} regions, round {Numbers.Text(++rounds)}");
            double[] prices = hasGrants
                && best.Prices is { } centre ? [.. Master.Prices.Zip(centre, (a, b) => double.Lerp(a, b, Smoothing))] : Master.Prices;
            double promised = Offer(prices, 0, 3);
            if (hasGrants ? Master.Objective - best.Bound <= GrantsSettled * gain : promised <= Settled * limits.Sizes[0])
                return;
        }
    }

    /// <summary>One round of longer searches, each of which keeps so many columns.</summary>
    public void LookAfield(double work, int keep)
    {
        progress?.Invoke("Trying other schedules in each region");
        Offer(Master.Prices, work, keep);
    }

    public void Dispose() => Master.Dispose();

    /// <summary>Returns the most by which the new columns could lower the objective.</summary>
    private double Offer(double[] prices, double work, int keep)
    {
        var gains = new double[pools.Count];
        Cores.For(pools.Count, r =>
        {
            ScheduleProblem priced = pools[r].Problem with { Prices = prices };
            gains[r] = pools[r].Columns.Min(column => priced.Score(column.Outcome)) - pools[r].Search(priced, work, keep).Score;
        });
        Master.Solve(prices);

        // The Lagrangian bound, as far as the regions' searches are exact. New columns may show an earlier one to have been too high.
        double Bound(double[] at) => limits.Sum([.. pools.Select(pool => pool.BestAt(at))])
            .Select((sum, r) => r == 0 ? sum : at[r] * (sum - limits.UpperBounds[r])).Sum();
        best = new[] { best.Prices, prices }.OfType<double[]>().Select(at => (Bound: Bound(at), Prices: (double[]?)at)).MaxBy(own => own.Bound);
        return gains.Sum();
    }
}
