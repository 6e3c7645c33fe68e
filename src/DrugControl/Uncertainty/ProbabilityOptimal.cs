using System.Runtime.CompilerServices;
using DrugControl.Economics;

namespace DrugControl.Uncertainty;

/// <summary>A strategy's cost and effect in each draw. <see cref="Misses"/> marks the draws in which it cannot win.</summary>
internal sealed record StrategySamples(ComparedStrategy Strategy, double[] Cost, double[] Effect, bool[]? Misses = null);

/// <summary>Each contender's number of draws won, the one with the best mean, and what always knowing the winner would add to it.</summary>
internal sealed record OptimalityCounts(double[] Wins, int BestOnAverage, double Evpi, double EvpiError);

/// <summary>
/// The probability that each strategy is optimal, and the expected value of perfect information, counted draw by draw (Briggs,
/// Claxton and Sculpher, Decision Modelling for Health Economic Evaluation, 2006).
/// </summary>
internal static class ProbabilityOptimal
{
    // Scores that agree to this share are a tie.
    private const double Rounding = 1e-12;

    /// <summary>The score is <c>effectWeight·effect − costWeight·cost</c>. Those that tie in a draw share it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static OptimalityCounts Of(StrategySamples[] contenders, double effectWeight, double costWeight, bool heedsMisses = false)
    {
        int draws = contenders[0].Cost.Length;
        double[] wins = new double[contenders.Length], scores = new double[contenders.Length];
        double[] losses = new double[contenders.Length], squares = new double[contenders.Length];
        for (int d = 0; d < draws; d++)
        {
            double best = double.NegativeInfinity;
            for (int s = 0; s < scores.Length; s++)
            {
                StrategySamples one = contenders[s];
                scores[s] = heedsMisses && one.Misses![d] ? double.NaN : (effectWeight * one.Effect[d]) - (costWeight * one.Cost[d]);
                best = scores[s] > best ? scores[s] : best;
            }

            double least = best - (Rounding * Math.Abs(best));
            int winners = 0;
            foreach (double score in scores)
                winners += score >= least ? 1 : 0;
            double share = 1.0 / winners;
            for (int s = 0; s < scores.Length; s++)
            {
                double loss = scores[s] >= least ? 0 : best - scores[s];
                wins[s] += scores[s] >= least ? share : 0;
                losses[s] += loss;
                squares[s] += loss * loss;
            }
        }

        // The best mean score is the least mean loss, and that loss is the value of perfect information.
        int leader = Array.IndexOf(losses, losses.Min());
        double evpi = losses[leader] / draws;
        return new OptimalityCounts(
            wins, leader, evpi, Math.Sqrt(Math.Max(0, (squares[leader] / draws) - (evpi * evpi)) / Math.Max(1, draws - 1)));
    }
}
