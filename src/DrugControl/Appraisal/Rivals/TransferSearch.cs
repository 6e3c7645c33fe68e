using DrugControl.Dynamics;
using DrugControl.Numerics;
using DrugControl.Uncertainty;

namespace DrugControl.Appraisal.Rivals;

/// <summary>
/// Finds a few transfers of money of which one is nearly the best in any draw. Each programme's response curve is measured in each
/// draw, and the money goes to the steepest segments first. The curves only propose: what they choose is simulated afterwards.
/// The work grows in step with the number of programmes.
/// </summary>
internal sealed class TransferSearch
{
    private const int TrainingDraws = 160, MostPlans = 32;

    // Another plan is not worth its runs if it adds less than this share to what the plans before it gain.
    private const double LeastAddedShare = 1e-3;

    // Knots: as shares of a programme's own amount, and above that as shares of the pot.
    private static readonly double[] Cuts = [0, 0.4, 0.75, 1], Rises = [0.02, 0.07, 0.2, 0.5, 1];

    private readonly GrantTransfers transfers;
    private readonly double[][] knots;

    // By programme, knot and draw: the change in the objective from that of the plan.
    private readonly double[][][] changes;
    private readonly int[] draws;

    private TransferSearch(GrantTransfers transfers, Run plan, GridReplay replay, int count, CancellationToken cancellation)
    {
        this.transfers = transfers;
        knots = [.. transfers.Amounts.Select((_, j) => KnotsOf(j))];
        double[] own = replay.Objectives(plan.Policies, count);
        changes = new double[knots.Length][][];
        Cores.For(knots.Length, j => changes[j] = Array.ConvertAll(knots[j], amount => Change(j, amount)), cancellation);
        draws = [.. Enumerable.Range(0, count).Where(d => changes.All(curve => curve.All(knot => double.IsFinite(knot[d]))))];

        double[] Change(int j, double amount) => amount == transfers.Amounts[j]
            ? new double[count]
            : [.. replay.Objectives(transfers.Alone(j, amount), count).Zip(own, (moved, kept) => moved - kept)];
    }

    /// <summary>Each plan is given by its amounts, the most useful first.</summary>
    public static List<double[]> Run(GrantTransfers transfers, Run plan, GridReplay replay, int draws, CancellationToken cancellation) =>
        new TransferSearch(transfers, plan, replay, Math.Min(TrainingDraws, draws), cancellation).Cover();

    private double[] KnotsOf(int j)
    {
        (double own, (double least, double most)) = (transfers.Amounts[j], transfers.RangeOf(j));
        IEnumerable<double> amounts = Cuts.Select(share => share * own).Concat(Rises.Select(share => own + (share * transfers.Pot)));
        return [.. amounts.Select(amount => Math.Clamp(amount, least, most)).Distinct().Order()];
    }

    /// <summary>Of each draw's best amounts, takes in turn those that add most over all the draws: greedy facility location.</summary>
    private List<double[]> Cover()
    {
        double[][] candidates = Array.ConvertAll(draws, BestIn), predicted = Array.ConvertAll(candidates, Predict);
        var gained = new double[draws.Length];
        var chosen = new List<double[]>();
        while (chosen.Count < MostPlans && candidates.Length > 0)
        {
            double[] added = Array.ConvertAll(predicted, Added);
            int next = Array.IndexOf(added, added.Max());
            if (added[next] <= LeastAddedShare * gained.Sum())
                break;
            chosen.Add(candidates[next]);
            for (int i = 0; i < gained.Length; i++)
                gained[i] = Math.Max(gained[i], -predicted[next][i]);
        }

        return chosen;

        double Added(double[] change)
        {
            double sum = 0;
            for (int i = 0; i < gained.Length; i++)
                sum += Math.Max(0, -change[i] - gained[i]);
            return sum;
        }
    }

    private double[] BestIn(int draw)
    {
        var at = new int[knots.Length];
        double[] amounts = Array.ConvertAll(knots, own => own[0]);
        for (double left = transfers.Pot - amounts.Sum(); left > 0 && Steepest(at, draw) is var (j, knot); at[j] = knot)
        {
            double move = Math.Min(left, knots[j][knot] - amounts[j]);
            amounts[j] += move;
            left -= move;
        }

        return amounts;
    }

    /// <summary>The move to any higher knot that lowers the objective most for its money; null if none lowers it.</summary>
    private (int Programme, int Knot)? Steepest(int[] at, int draw)
    {
        (int, int)? best = null;
        double steepest = 0;
        for (int j = 0; j < at.Length; j++)
        {
            for (int knot = at[j] + 1; knot < knots[j].Length; knot++)
            {
                double slope = (changes[j][knot][draw] - changes[j][at[j]][draw]) / (knots[j][knot] - knots[j][at[j]]);
                if (slope < steepest)
                    (best, steepest) = ((j, knot), slope);
            }
        }

        return best;
    }

    /// <summary>The change in each draw, taking the programmes' curves to add up.</summary>
    private double[] Predict(double[] amounts)
    {
        var change = new double[draws.Length];
        foreach (int j in Enumerable.Range(0, knots.Length).Where(j => knots[j].Length > 1))
        {
            int above = Math.Clamp(knots[j].Count(knot => knot < amounts[j]), 1, knots[j].Length - 1);
            double share = (amounts[j] - knots[j][above - 1]) / (knots[j][above] - knots[j][above - 1]);
            for (int i = 0; i < change.Length; i++)
                change[i] += double.Lerp(changes[j][above - 1][draws[i]], changes[j][above][draws[i]], share);
        }

        return change;
    }
}
