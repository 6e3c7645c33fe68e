using System.Runtime.CompilerServices;
using DrugControl.Planning.Judging;

namespace DrugControl.Planning.Search;

/// <summary>Simulated annealing on the true dynamics. Chains advance together, so that their trials fill the SIMD lanes.</summary>
internal static class Annealer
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
        Problem problem, Candidate start, Shortlist shortlist, double heat, double work, int seed, int chainCount = Chains)
    {
        if (problem.Menu.Free.Length == 0)
            return;
        IJudge judge = problem.NewJudge();
        var effects = new Effects(problem);
        effects.Measure(judge, start.Choice, start.Outcome, shortlist);
        var chains = new Chain[chainCount];
        for (int i = 0; i < chainCount; i++)
            chains[i] = new Chain(problem, start, effects.Copy(), shortlist, (seed * Chains) + i);

        (Chain[] waiting, int[][] trials, double[][] outcomes) = (new Chain[chainCount], new int[chainCount][], new double[chainCount][]);
        for (double done = 0; done < work && !problem.Stop.IsCancellationRequested;)
        {
            double now = heat * Math.Pow(Cold / heat, done / work);
            int count = 0;
            done = 0;
            foreach (Chain chain in chains)
            {
                if (chain.Propose(judge, now))
                    (waiting[count], trials[count], outcomes[count++]) = (chain, chain.Trial, chain.TrialOutcome);
                done += chain.WorkDone;
            }

            judge.Judge(trials.AsSpan(0, count), outcomes);
            for (int i = 0; i < count; i++)
                waiting[i].Decide();
        }
    }
}
