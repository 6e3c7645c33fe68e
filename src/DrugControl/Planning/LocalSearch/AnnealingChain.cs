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

    // The share of its size that stands in for the typical step of a row that no level moves.
    private const double LeastStep = 1e-6;

    // Penalties ease while the walk is within the limits and stiffen faster while it is not, between these multiples of the usual.
    private const double Easing = 1.03, Stiffening = 1.08, LeastPenalty = 1e-2, MostPenalty = 1e6;

    // The least share of its effects by which a prediction may be wrong.
    private const double Doubt = 0.01;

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
        typicalStep = typical[0] > 0 ? typical[0] : LeastStep * problem.Accuracy.Sizes[0];
        usualPenalties = [.. typical.Select((step, r) => typicalStep / Math.Max(step, LeastStep * problem.Accuracy.Sizes[r]))];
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
        steps++;
        if (steps % StepsBetweenRepricing == 0)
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
            double doubt = effects.Predict(current, outcome, Trial, predicted) * Doubt / random.NextUniform();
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
        double[] upper = problem.UpperBounds;
        for (int r = 1; r < upper.Length; r++)
        {
            if (of[r] > upper[r])
                merit += penalties[r] * (of[r] - upper[r]);
        }

        return merit;
    }

    private void Reprice()
    {
        bool isWithin = problem.Violation(outcome) == 0;
        for (int r = 1; r < penalties.Length; r++)
        {
            if (isWithin)
                penalties[r] = Math.Max(penalties[r] / Easing, LeastPenalty * usualPenalties[r]);
            else if (outcome[r] > problem.UpperBounds[r])
                penalties[r] = Math.Min(penalties[r] * Stiffening, MostPenalty * usualPenalties[r]);
        }
    }

    private void Measure(IScheduleEvaluator evaluator)
    {
        effects.Measure(evaluator, current, outcome, shortlist);
        WorkDone += effects.Count * problem.Work;
        (evaluatedSinceMeasuring, hasMoved) = (0, false);
    }
}
