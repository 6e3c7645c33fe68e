using System.Runtime.CompilerServices;
using DrugControl.Planning.Evaluation;

namespace DrugControl.Planning.LocalSearch;

/// <summary>
/// Simulated annealing on the true dynamics. Chains advance together, so that their trials fill the SIMD lanes. See Kirkpatrick, Gelatt
/// and Vecchi, "Optimization by simulated annealing", 1983.
/// </summary>
internal static class SimulatedAnnealing
{
    /// <summary>Fixed, so that the result does not depend on how many lanes the processor has.</summary>
    public const int Chains = 4;

    /// <summary>Hot enough to forget the start.</summary>
    public const double Hot = 1;

    /// <summary>Hot enough to rearrange a good schedule, but not to lose it.</summary>
    public const double Warm = 0.1;

    private const double Cold = 0.004;

    /// <summary>Cools from <paramref name="heat"/> over the given work. The start must keep the rules.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(
        ScheduleProblem problem, Candidate start, Shortlist shortlist, double heat, double work, int seed, int chainCount = Chains)
    {
        if (problem.Space.Free.Length == 0)
            return;
        IScheduleEvaluator evaluator = problem.NewEvaluator();
        var effects = new MarginalEffects(problem);
        effects.Measure(evaluator, start.Choice, start.Outcome, shortlist);
        var chains = new AnnealingChain[chainCount];
        for (int i = 0; i < chainCount; i++)
            chains[i] = new AnnealingChain(problem, start, effects.Copy(), shortlist, (seed * Chains) + i);

        (AnnealingChain[] waiting, int[][] trials, double[][] outcomes) =
            (new AnnealingChain[chainCount], new int[chainCount][], new double[chainCount][]);
        for (double done = 0; done < work && !problem.Stop.IsCancellationRequested;)
        {
            double now = heat * Math.Pow(Cold / heat, done / work);
            int count = 0;
            done = 0;
            foreach (AnnealingChain chain in chains)
            {
                if (chain.Propose(evaluator, now))
                    (waiting[count], trials[count], outcomes[count++]) = (chain, chain.Trial, chain.TrialOutcome);
                done += chain.WorkDone;
            }

            evaluator.Evaluate(trials.AsSpan(0, count), outcomes);
            for (int i = 0; i < count; i++)
                waiting[i].Decide();
        }
    }
}
