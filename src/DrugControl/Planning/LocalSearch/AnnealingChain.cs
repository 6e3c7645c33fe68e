using System.Runtime.CompilerServices;
using DrugControl.Numerics;
using DrugControl.Planning.Evaluation;

namespace DrugControl.Planning.LocalSearch;

/// <summary>
/// One annealing walk over schedules. It may cross the limits at a price, which it adjusts so as to stay near them, where the best
/// schedules are. Most moves are hopeless, and their predicted outcome turns them away without a simulation.
/// </summary>
internal sealed class AnnealingChain
{
    private const int MostTries = 24;
    private const int StepsBetweenRepricing = 8;

    private readonly ScheduleProblem problem;
    private readonly Shortlist shortlist;
    private readonly SplitMix64 random;
    private readonly Moves moves;
    private readonly MarginalEffects effects;
    private readonly int[] current;
    private readonly double[] outcome, predicted, penalties, usualPenalties;
    private readonly double typicalStep, tryWork;
    private double threshold;
    private int steps, evaluatedSinceMeasuring;
    private bool hasMoved;

    /// <summary>The effects, measured at the start, become this chain's own.</summary>
    public AnnealingChain(ScheduleProblem problem, Candidate start, MarginalEffects effects, Shortlist shortlist, int seed)
    {
        (this.problem, this.effects, this.shortlist) = (problem, effects, shortlist);
        random = new SplitMix64(seed);
        moves = new Moves(problem.Space, random);
        (current, Trial) = ([.. start.Choice], [.. start.Choice]);
        (outcome, predicted, TrialOutcome) = ([.. start.Outcome], new double[problem.Width], new double[problem.Width]);
        tryWork = 110 + (4 * problem.Width) + (problem.Space.HasRules ? 2 * current.Length : 0);
        double[] typical = effects.TypicalSteps();
        typicalStep = typical[0] > 0 ? typical[0] : 1e-6 * problem.Accuracy.Sizes[0];
        usualPenalties = [.. typical.Select((step, r) => typicalStep / Math.Max(step, 1e-6 * problem.Accuracy.Sizes[r]))];
        penalties = [.. usualPenalties];
    }

    public int[] Trial { get; }

    /// <summary>For the caller to fill between <see cref="Propose"/> and <see cref="Decide"/>.</summary>
    public double[] TrialOutcome { get; }

    public double WorkDone { get; private set; }

    /// <summary>Looks for a move that is worth simulating. <paramref name="heat"/> is relative to the effect of a typical step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Propose(IScheduleEvaluator evaluator, double heat)
    {
        if (++steps % StepsBetweenRepricing == 0)
            Reprice();
        if (hasMoved && evaluatedSinceMeasuring >= 4 * effects.Count)
            Measure(evaluator);
        threshold = Merit(outcome) - (heat * typicalStep * Math.Log(random.NextUniform()));
        for (int tries = 0; tries < MostTries; tries++)
        {
            WorkDone += tryWork;
            current.AsSpan().CopyTo(Trial);
            moves.Apply(Trial);
            if (current.AsSpan().SequenceEqual(Trial))
                continue;

            // Effects interact, so a prediction gets the benefit of a doubt that is usually small and now and then large.
            double doubt = effects.Predict(current, outcome, Trial, predicted) * 0.01 / random.NextUniform();
            if (!(Merit(predicted) > threshold + doubt) && problem.Space.Keeps(Trial))
                return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decide()
    {
        WorkDone += problem.Work;
        evaluatedSinceMeasuring++;
        shortlist.Offer(problem, Trial, TrialOutcome);
        if (Merit(TrialOutcome) > threshold)
            return;
        Trial.CopyTo(current, 0);
        TrialOutcome.CopyTo(outcome, 0);
        hasMoved = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Merit(double[] of)
    {
        double merit = problem.Score(of);
        double[] room = problem.UpperBounds;
        for (int r = 1; r < room.Length; r++)
        {
            if (of[r] > room[r])
                merit += penalties[r] * (of[r] - room[r]);
        }

        return merit;
    }

    private void Reprice()
    {
        bool isWithin = problem.Violation(outcome) == 0;
        for (int r = 1; r < penalties.Length; r++)
        {
            if (isWithin)
                penalties[r] = Math.Max(penalties[r] / 1.03, 1e-2 * usualPenalties[r]);
            else if (outcome[r] > problem.UpperBounds[r])
                penalties[r] = Math.Min(penalties[r] * 1.08, 1e6 * usualPenalties[r]);
        }
    }

    private void Measure(IScheduleEvaluator evaluator)
    {
        effects.Measure(evaluator, current, outcome, shortlist);
        WorkDone += effects.Count * problem.Work;
        (evaluatedSinceMeasuring, hasMoved) = (0, false);
    }
}
